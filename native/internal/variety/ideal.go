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

// homogenizeAll uses the last variable of r, which fs lack.
func homogenizeAll(r poly.Ring, fs []poly.Poly) []poly.Poly {
	forms := make([]poly.Poly, len(fs))
	for i, f := range fs {
		forms[i] = r.Homogenize(f)
	}
	return forms
}

// dehomogenizeAll sets the last variable of fs, which r lacks, to 1.
func dehomogenizeAll(r poly.Ring, fs []poly.Poly) []poly.Poly {
	return renameAll(r, fs, append(complement(r.Vars, nil), -1))
}

// isUnit reports whether one of the generators is a constant other than zero.
func isUnit(gens []poly.Poly) bool {
	return slices.ContainsFunc(gens, func(f poly.Poly) bool { return !f.IsZero() && f.Degree() == 0 })
}

// sameIdeal compares reduced bases.
func sameIdeal(a, b []poly.Poly) bool { return slices.EqualFunc(a, b, poly.Poly.Equal) }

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

func renameAll(r poly.Ring, fs []poly.Poly, to []int) []poly.Poly {
	renamed := make([]poly.Poly, len(fs))
	for i, f := range fs {
		renamed[i] = r.Rename(f, to)
	}
	return renamed
}

func substituteAll(ctx context.Context, r poly.Ring, fs, images []poly.Poly) (results []poly.Poly, err error) {
	results = make([]poly.Poly, len(fs))
	for i, f := range fs {
		if results[i], err = r.Substitute(ctx, f, images); err != nil {
			return nil, err
		}
	}
	return results, nil
}
