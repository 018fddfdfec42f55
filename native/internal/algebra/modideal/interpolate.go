package modideal

import (
	"context"
	"errors"
	"slices"

	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// vanishingIdeal returns the ideal of finitely many points.
func vanishingIdeal(ctx context.Context, r modpoly.Ring, points [][]uint32) ([]modpoly.Poly, error) {
	evaluate := func(monomials [][]uint32) (modlinalg.Matrix, error) {
		return monomialValues(r.Field, points, monomials), nil
	}
	return kernelIdeal(ctx, r, evaluate, func([]modpoly.Poly) bool { return false })
}

// errWide says that a dense matrix would be too large to be worth its while.
var errWide = errors.New("too many monomials for dense linear algebra")

// interpolateUnion intersects two ideals, given by their bases, as the kernel of
// the map to both normal forms. That spares the many reductions to zero of an
// elimination. It knows when to stop because the Hilbert series of the
// intersection and the sum of the homogenised ideals add up to their own.
func interpolateUnion(ctx context.Context, r modpoly.Ring, a, b []modpoly.Poly) ([]modpoly.Poly, error) {
	projective := modpoly.Ring{Field: r.Field, Vars: r.Vars + 1}
	sum, err := groebner.Basis(ctx, projective, homogenizeAll(projective, slices.Concat(a, b)))
	if err != nil {
		return nil, err
	}
	parts := addSeries(groebner.HilbertNumerator(r, a), groebner.HilbertNumerator(r, b))
	overlap := groebner.HilbertNumerator(projective, sum)
	reduce := func(monomials [][]uint32) (modlinalg.Matrix, error) {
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
		fs[i] = modpoly.Poly{Coeffs: []uint32{1}, Exps: m}
	}
	forms, err := groebner.NormalForms(ctx, r, basis, fs)
	var standard [][]uint32
	for i, f := range forms {
		if f.Equal(fs[i]) {
			standard = append(standard, monomials[i])
		}
	}
	return coefficientMatrix(r, forms, standard), err
}

// coefficientMatrix has a column for each polynomial and a row for each of the
// rising monomials, which must include those of the polynomials.
func coefficientMatrix(r modpoly.Ring, fs []modpoly.Poly, monomials [][]uint32) modlinalg.Matrix {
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

// kernelIdeal returns the ideal that is the kernel of a linear map, which takes
// monomials to columns, by the method of Buchberger and Möller. Degree by degree,
// a monomial whose column is independent of those of the smaller ones is
// standard; any other leads the polynomial that records the dependence. It stops
// when no monomial is left or the basis is complete.
func kernelIdeal(ctx context.Context, r modpoly.Ring, apply func([][]uint32) (modlinalg.Matrix, error), complete func([]modpoly.Poly) bool) ([]modpoly.Poly, error) {
	var basis []modpoly.Poly
	var standard [][]uint32
	for fresh := [][]uint32{make([]uint32, r.Vars)}; len(fresh) > 0 && !complete(basis); {
		known := len(standard)
		columns := slices.Concat(standard, fresh)
		values, err := apply(columns)
		if err != nil {
			return nil, err
		}
		pivots, err := modlinalg.Echelon(ctx, r.Field, values)
		if err != nil {
			return nil, err
		}
		for j := known; j < len(columns); j++ {
			if len(standard) < len(pivots) && pivots[len(standard)] == j {
				standard = append(standard, columns[j])
				continue
			}
			coeffs, exps := []uint32{1}, slices.Clone(columns[j])
			for i, m := range slices.Backward(standard) {
				coeffs, exps = append(coeffs, r.Field.Neg(values.At(i, j))), append(exps, m...)
			}
			basis = append(basis, r.FromTerms(coeffs, exps))
		}
		fresh = nextDegree(r, standard[known:], basis)
	}
	return basis, nil
}

// monomialValues has a row for each point and a column for each monomial.
func monomialValues(f modular.Field, points, monomials [][]uint32) modlinalg.Matrix {
	values := modlinalg.New(len(points), len(monomials))
	for j, m := range monomials {
		t := compile(modpoly.Poly{Coeffs: []uint32{1}, Exps: m})[0]
		for i, point := range points {
			value, _ := t.without(f, point, -1)
			values.Set(i, j, value)
		}
	}
	return values
}

// nextDegree returns, rising, the products of the monomials with a variable
// that no leading monomial of the basis divides.
func nextDegree(r modpoly.Ring, monomials [][]uint32, basis []modpoly.Poly) [][]uint32 {
	var products [][]uint32
	for _, m := range monomials {
		for v := range r.Vars {
			product := slices.Clone(m)
			product[v]++
			if !slices.ContainsFunc(basis, func(f modpoly.Poly) bool { return divides(f.Exp(0), product) }) {
				products = append(products, product)
			}
		}
	}
	slices.SortFunc(products, r.Compare)
	return slices.CompactFunc(products, slices.Equal)
}

func divides(a, b []uint32) bool {
	for v := range a {
		if a[v] > b[v] {
			return false
		}
	}
	return true
}
