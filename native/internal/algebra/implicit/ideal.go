// Package implicit finds the equations, mod p, of an irreducible set that is known
// only by its dimension and its random points, and proves that they are all.
package implicit

import (
	"context"
	"math"
	"slices"

	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

// Whole is the Degree of an ideal whose whole Gröbner basis is known.
const Whole = math.MaxInt32

// An Ideal is known by the part of a minimal grevlex basis up to a degree. That
// part generates it even after homogenising, so degrees never have to fall.
type Ideal struct {
	Ring   modpoly.Ring
	Basis  []modpoly.Poly
	Degree int
}

// Vanishes reports whether all of the equations hold at a point.
func Vanishes(r modpoly.Ring, equations []modpoly.Poly, point []uint32) bool {
	return !slices.ContainsFunc(equations, func(f modpoly.Poly) bool { return r.Eval(f, point) != 0 })
}

// UpTo returns the elements of the basis of at most a degree.
func (i Ideal) UpTo(ctx context.Context, degree int) ([]modpoly.Poly, error) {
	switch {
	case degree <= i.Degree || len(i.Basis) < 2 || TopDegree(i.Basis) < 2:
		return slices.DeleteFunc(slices.Clone(i.Basis), func(f modpoly.Poly) bool { return f.Degree() > degree }), nil
	case degree == Whole:
		return groebner.Basis(ctx, i.Ring, i.Basis)
	}
	basis, err := groebner.Truncated(ctx, i.Ring.Projective(), i.Ring.HomogenizeAll(i.Basis), degree)
	return i.Ring.DehomogenizeAll(basis), err
}

// Generators returns the positions in Basis of a smallest set that generates the
// homogenised ideal.
func (i Ideal) Generators(ctx context.Context) ([]int, error) {
	projective, basis := i.Ring.Projective(), i.Ring.HomogenizeAll(i.Basis)
	var positions []int
	var kept, implied []modpoly.Poly
	nonlinear := false
	for from, to := 0, 0; from < len(basis); from = to {
		degree := basis[from].Degree()
		if nonlinear {
			var err error
			if implied, err = groebner.Truncated(ctx, projective, kept, degree); err != nil {
				return nil, err
			}
		}
		for ; to < len(basis) && basis[to].Degree() == degree; to++ {
			if !slices.ContainsFunc(implied, func(g modpoly.Poly) bool { return slices.Equal(g.Exp(0), basis[to].Exp(0)) }) {
				positions, kept = append(positions, to), append(kept, basis[to])
			}
		}
		nonlinear = degree > 1
	}
	return positions, nil
}

// TopDegree is the highest degree among some polynomials, or 0.
func TopDegree(fs []modpoly.Poly) int {
	degree := 0
	for _, f := range fs {
		degree = max(degree, f.Degree())
	}
	return degree
}

// Annihilator returns the polynomials in some rising monomials that a span of
// functionals annihilates, in echelon form.
func Annihilator(ctx context.Context, r modpoly.Ring, monomials [][]uint32, span *modlinalg.Span) ([]modpoly.Poly, error) {
	if span.Rank() == len(monomials) {
		return nil, nil
	}
	values := modlinalg.Matrix{Rows: span.Rank(), Cols: len(monomials), Data: slices.Concat(span.Basis()...)}
	return modideal.Relations(ctx, r, monomials, values)
}

// Minimal drops each of some rising polynomials whose leading monomial is a
// multiple of an earlier one's.
func Minimal(fs []modpoly.Poly) []modpoly.Poly {
	var kept []modpoly.Poly
	for _, f := range fs {
		if !reducible(f.Exp(0), kept) {
			kept = append(kept, f)
		}
	}
	return kept
}

func reducible(monomial []uint32, basis []modpoly.Poly) bool {
	return slices.ContainsFunc(basis, func(g modpoly.Poly) bool { return modpoly.Divides(g.Exp(0), monomial) })
}

// keepVariables drops the other variables' exponents, where that leaves the terms in order.
func keepVariables(fs []modpoly.Poly, kept []int) []modpoly.Poly {
	narrowed := make([]modpoly.Poly, len(fs))
	for i, f := range fs {
		exps := make([]uint32, f.Len()*len(kept))
		for k := range f.Len() {
			from, to := f.Exp(k), exps[k*len(kept):]
			for j, v := range kept {
				to[j] = from[v]
			}
		}
		narrowed[i] = modpoly.Poly{Coeffs: f.Coeffs, Exps: exps}
	}
	return narrowed
}
