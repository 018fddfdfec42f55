package groebner

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

// A Family is a series of systems that differ only in their coefficients. The
// first is solved in full, and the rest by replaying its trace.
type Family struct {
	Ring modpoly.Ring

	learnt      *trace
	gens, shape []modpoly.Poly
}

// Basis returns elements of the ideal that have the leading monomials of a member's
// reduced basis. That they are in the ideal is proved. That they are a Gröbner
// basis is proved only for the first member, and is likely for the others.
func (fam *Family) Basis(ctx context.Context, gens []modpoly.Poly) ([]modpoly.Poly, error) {
	if fam.learnt != nil && slices.EqualFunc(gens, fam.gens, func(a, b modpoly.Poly) bool { return slices.Equal(a.Exps, b.Exps) }) {
		coeffs, err := fam.learnt.replay(ctx, newSolver(fam.Ring.Field, 1), fam.Ring.Field, coefficients(gens))
		if err == nil {
			return fam.withCoefficients(coeffs), nil
		}
		if !errors.Is(err, errStrayed) {
			return nil, err
		}
	}
	var err error
	fam.gens = slices.Clone(gens)
	if fam.shape, fam.learnt, err = learn(ctx, fam.Ring, gens); err != nil {
		fam.learnt = nil
	}
	return fam.shape, err
}

func (fam *Family) withCoefficients(coeffs []uint32) []modpoly.Poly {
	basis := make([]modpoly.Poly, len(fam.shape))
	for i, g := range fam.shape {
		basis[i], coeffs = modpoly.Poly{Coeffs: coeffs[:g.Len()], Exps: g.Exps}, coeffs[g.Len():]
		if slices.Contains(basis[i].Coeffs, 0) {
			basis[i] = fam.Ring.FromTerms(basis[i].Coeffs, g.Exps)
		}
	}
	return basis
}

// learn returns a reduced basis with the trace of its computation.
func learn(ctx context.Context, r modpoly.Ring, gens []modpoly.Poly) (basis []modpoly.Poly, learnt *trace, err error) {
	basis, err = widening(r.Vars, r.Eliminate, func(packing *layout) ([]modpoly.Poly, error) {
		e := newEngine(r.Field, packing)
		learnt = new(trace)
		e.trace = learnt
		return e.run(ctx, gens, math.MaxInt)
	})
	return basis, learnt, err
}
