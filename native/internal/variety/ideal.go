package variety

import (
	"context"
	"slices"

	"github.com/zariski/zariski/native/internal/groebner"
	"github.com/zariski/zariski/native/internal/poly"
)

// Saturate returns the ideal of all g such that g times some power of f is in
// the given ideal: it removes the components on which f vanishes.
func Saturate(ctx context.Context, r poly.Ring, ideal []poly.Poly, f poly.Poly) ([]poly.Poly, error) {
	if f.Degree() == 0 {
		return groebner.Basis(ctx, r, ideal)
	}
	e := extend(r)
	gens := []poly.Poly{e.Sub(e.Mul(e.Var(0), e.embed(f)), e.Const(1))}
	for _, g := range ideal {
		gens = append(gens, e.embed(g))
	}
	return e.contract(ctx, gens)
}

// An extension is a ring with one more variable, the first, to be eliminated.
type extension struct {
	poly.Ring
	base     poly.Ring
	up, down []int
}

func extend(r poly.Ring) extension {
	e := extension{Ring: poly.Ring{Field: r.Field, Vars: r.Vars + 1, Eliminate: 1}, base: r, down: []int{-1}}
	for v := range r.Vars {
		e.up, e.down = append(e.up, v+1), append(e.down, v)
	}
	return e
}

func (e extension) embed(f poly.Poly) poly.Poly { return e.Rename(f, e.up) }

// contract returns the part of the ideal that lies in the base ring.
func (e extension) contract(ctx context.Context, gens []poly.Poly) ([]poly.Poly, error) {
	basis, err := groebner.Basis(ctx, e.Ring, gens)
	var kept []poly.Poly
	for _, f := range basis {
		if f.Exp(0)[0] == 0 {
			kept = append(kept, e.base.Rename(f, e.down))
		}
	}
	return kept, err
}

// isUnit reports whether one of the generators is a constant other than zero.
func isUnit(gens []poly.Poly) bool {
	return slices.ContainsFunc(gens, func(f poly.Poly) bool { return !f.IsZero() && f.Degree() == 0 })
}

func isLinear(gens []poly.Poly) bool {
	return !slices.ContainsFunc(gens, func(f poly.Poly) bool { return f.Degree() > 1 })
}

// contains reports whether the ideal with the given basis holds all of fs.
func contains(ctx context.Context, r poly.Ring, basis, fs []poly.Poly) (bool, error) {
	rests, err := groebner.NormalForms(ctx, r, basis, fs)
	return err == nil && !slices.ContainsFunc(rests, func(f poly.Poly) bool { return !f.IsZero() }), err
}

// comparePolys is a total order on the polynomials of one ring.
func comparePolys(a, b poly.Poly) int {
	if c := slices.Compare(a.Exps, b.Exps); c != 0 {
		return c
	}
	return slices.Compare(a.Coeffs, b.Coeffs)
}
