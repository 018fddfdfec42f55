package variety

import (
	"context"
	"slices"

	"github.com/zariski/zariski/native/internal/linalg"
	"github.com/zariski/zariski/native/internal/modular"
	"github.com/zariski/zariski/native/internal/poly"
)

// solePoint reads the point off its reduced basis.
func solePoint(r poly.Ring, basis []poly.Poly) []uint32 {
	point := make([]uint32, r.Vars)
	for _, f := range basis {
		if f.Len() > 1 {
			point[slices.Index(f.Exp(0), 1)] = r.Field.Neg(f.Coeffs[1])
		}
	}
	return point
}

// vanishingIdeal returns the ideal of finitely many points, by the method of
// Buchberger and Möller. Degree by degree, a monomial whose values are
// independent of those of the smaller ones is standard; any other leads the
// polynomial that records the dependence.
func vanishingIdeal(ctx context.Context, r poly.Ring, points [][]uint32) ([]poly.Poly, error) {
	var basis []poly.Poly
	var standard [][]uint32
	for fresh := [][]uint32{make([]uint32, r.Vars)}; len(fresh) > 0; {
		known := len(standard)
		columns := slices.Concat(standard, fresh)
		values := monomialValues(r.Field, points, columns)
		pivots, err := linalg.Echelon(ctx, r.Field, values)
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
func monomialValues(f modular.Field, points, monomials [][]uint32) linalg.Matrix {
	values := linalg.New(len(points), len(monomials))
	for j, m := range monomials {
		t := compile(poly.Poly{Coeffs: []uint32{1}, Exps: m})[0]
		for i, point := range points {
			value, _ := t.without(f, point, -1)
			values.Set(i, j, value)
		}
	}
	return values
}

// nextDegree returns, rising, the products of the monomials with a variable
// that no leading monomial of the basis divides.
func nextDegree(r poly.Ring, monomials [][]uint32, basis []poly.Poly) [][]uint32 {
	var products [][]uint32
	for _, m := range monomials {
		for v := range r.Vars {
			product := slices.Clone(m)
			product[v]++
			if !slices.ContainsFunc(basis, func(f poly.Poly) bool { return divides(f.Exp(0), product) }) {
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
