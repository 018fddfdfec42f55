package modideal

import (
	"context"
	"slices"

	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

// Saturate returns the ideal of all g such that g times some power of f is in
// the given ideal: it removes the components on which f vanishes.
func Saturate(ctx context.Context, r modpoly.Ring, ideal []modpoly.Poly, f modpoly.Poly) ([]modpoly.Poly, error) {
	if f.Degree() == 0 {
		return groebner.Basis(ctx, r, ideal)
	}
	e := extend(r)
	gens := []modpoly.Poly{e.Sub(e.Mul(e.Var(0), e.embed(f)), e.Const(1))}
	for _, g := range ideal {
		gens = append(gens, e.embed(g))
	}
	return e.contract(ctx, gens)
}

// An extension is a ring with one more variable, the first, to be eliminated.
type extension struct {
	modpoly.Ring
	base     modpoly.Ring
	up, down []int
}

func extend(r modpoly.Ring) extension {
	e := extension{Ring: modpoly.Ring{Field: r.Field, Vars: r.Vars + 1, Eliminate: 1}, base: r, down: []int{-1}}
	for v := range r.Vars {
		e.up, e.down = append(e.up, v+1), append(e.down, v)
	}
	return e
}

func (e extension) embed(f modpoly.Poly) modpoly.Poly { return e.Rename(f, e.up) }

// contract returns the part of the ideal that lies in the base ring.
func (e extension) contract(ctx context.Context, gens []modpoly.Poly) ([]modpoly.Poly, error) {
	basis, err := groebner.Basis(ctx, e.Ring, gens)
	var kept []modpoly.Poly
	for _, f := range basis {
		if f.Exp(0)[0] == 0 {
			kept = append(kept, e.base.Rename(f, e.down))
		}
	}
	return kept, err
}

// isUnit reports whether one of the generators is a constant other than zero.
func isUnit(gens []modpoly.Poly) bool {
	return slices.ContainsFunc(gens, func(f modpoly.Poly) bool { return !f.IsZero() && f.Degree() == 0 })
}

// sameIdeal compares reduced bases.
func sameIdeal(a, b []modpoly.Poly) bool { return slices.EqualFunc(a, b, modpoly.Poly.Equal) }

func isLinear(gens []modpoly.Poly) bool {
	return !slices.ContainsFunc(gens, func(f modpoly.Poly) bool { return f.Degree() > 1 })
}

// Contains reports whether the ideal with the given basis holds all of fs.
func Contains(ctx context.Context, r modpoly.Ring, basis, fs []modpoly.Poly) (bool, error) {
	rests, err := groebner.NormalForms(ctx, r, basis, fs)
	return err == nil && !slices.ContainsFunc(rests, func(f modpoly.Poly) bool { return !f.IsZero() }), err
}

// comparePolys is a total order on the polynomials of one ring.
func comparePolys(a, b modpoly.Poly) int {
	if c := slices.Compare(a.Exps, b.Exps); c != 0 {
		return c
	}
	return slices.Compare(a.Coeffs, b.Coeffs)
}
