package modideal

import (
	"context"
	"errors"
	"slices"

	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

// vanishingIdeal returns the ideal of finitely many points.
func vanishingIdeal(ctx context.Context, r modpoly.Ring, points [][]uint32) ([]modpoly.Poly, error) {
	if len(points) == 0 {
		return []modpoly.Poly{r.Const(1)}, nil
	}
	evaluate := func(k *Kernel) (modlinalg.Matrix, error) {
		values := modlinalg.New(len(points), len(k.Columns()))
		for i, point := range points {
			k.Evaluate(values.Row(i), point)
		}
		return values, nil
	}
	return kernelIdeal(ctx, r, evaluate, func([]modpoly.Poly) bool { return false })
}

// errWide says that a dense matrix would be too large to be worth its while.
var errWide = errors.New("too many monomials for dense linear algebra")

// interpolateUnion intersects two proper ideals, given by their bases, as the kernel of
// the map to both normal forms. That spares the many reductions to zero of an
// elimination. It knows when to stop because the Hilbert series of the
// intersection and the sum of the homogenised ideals add up to their own.
func interpolateUnion(ctx context.Context, r modpoly.Ring, a, b []modpoly.Poly) ([]modpoly.Poly, error) {
	projective := r.Projective()
	sum, err := groebner.Basis(ctx, projective, r.HomogenizeAll(slices.Concat(a, b)))
	if err != nil {
		return nil, err
	}
	parts := addSeries(groebner.HilbertNumerator(r, a), groebner.HilbertNumerator(r, b))
	overlap := groebner.HilbertNumerator(projective, sum)
	reduce := func(k *Kernel) (modlinalg.Matrix, error) {
		monomials := k.Monomials()
		if len(monomials) > briefColumns && IsBrief(ctx) {
			return modlinalg.Matrix{}, errLongUnion
		}
		if len(monomials) > denseDegree {
			return modlinalg.Matrix{}, errWide
		}
		top, err := remainderMatrix(ctx, r, a, monomials)
		if err != nil {
			return top, err
		}
		bottom, err := remainderMatrix(ctx, r, b, monomials)
		return modlinalg.Matrix{Rows: top.Rows + bottom.Rows, Cols: top.Cols, Data: append(top.Data, bottom.Data...)}, err
	}
	return kernelIdeal(ctx, r, reduce, func(basis []modpoly.Poly) bool {
		return slices.Equal(parts, addSeries(overlap, groebner.HilbertNumerator(r, basis)))
	})
}

// addSeries adds two numerators of Hilbert series.
func addSeries(a, b []int64) []int64 {
	sum := make([]int64, max(len(a), len(b)))
	copy(sum, a)
	for i, c := range b {
		sum[i] += c
	}
	for len(sum) > 0 && sum[len(sum)-1] == 0 {
		sum = sum[:len(sum)-1]
	}
	return sum
}

// remainderMatrix has the normal form of each monomial as a column. The
// monomials must rise, and include the standard ones below the last.
func remainderMatrix(ctx context.Context, r modpoly.Ring, basis []modpoly.Poly, monomials [][]uint32) (modlinalg.Matrix, error) {
	fs := make([]modpoly.Poly, len(monomials))
	for i, m := range monomials {
		fs[i] = modpoly.Monomial(m)
	}
	forms, err := groebner.NormalForms(ctx, r, basis, fs)
	var standard [][]uint32
	for i, f := range forms {
		if f.Equal(fs[i]) {
			standard = append(standard, monomials[i])
		}
	}
	return CoefficientMatrix(r, forms, standard), err
}

// CoefficientMatrix has a column for each polynomial and a row for each of the
// rising monomials, which must include those of the polynomials.
func CoefficientMatrix(r modpoly.Ring, fs []modpoly.Poly, monomials [][]uint32) modlinalg.Matrix {
	matrix := modlinalg.New(len(monomials), len(fs))
	for j, f := range fs {
		i := len(monomials) - 1
		for k, c := range f.Coeffs {
			if !slices.Equal(monomials[i], f.Exp(k)) {
				i, _ = slices.BinarySearchFunc(monomials[:i], f.Exp(k), r.Compare)
			}
			matrix.Set(i, j, c)
			i--
		}
	}
	return matrix
}

// kernelIdeal finds the kernel of a map that gives a column for each of a [Kernel]'s.
// It stops when no monomial is left or the basis is complete.
func kernelIdeal(ctx context.Context, r modpoly.Ring, apply func(*Kernel) (modlinalg.Matrix, error), complete func([]modpoly.Poly) bool) ([]modpoly.Poly, error) {
	k := NewKernel(r)
	for !complete(k.Basis) && !k.Exhausted() {
		values, err := apply(k)
		if err != nil {
			return nil, err
		}
		relations, err := Relations(ctx, r, k.Monomials(), values)
		if err != nil {
			return nil, err
		}
		k.Advance(relations)
	}
	return k.Basis, nil
}
