package toric

import (
	"math/rand/v2"
	"testing"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
)

func binomials(relations []Relation) []exact.Poly {
	var polys []exact.Poly
	for _, u := range relations {
		left, right := make([]uint32, len(u)), make([]uint32, len(u))
		for j, e := range u {
			left[j], right[j] = uint32(max(e, 0)), uint32(max(-e, 0))
		}
		polys = append(polys, exact.FromTerms([]exact.Term{
			{Monomial: exact.NewMonomial(left), Coeff: exact.Int(1)},
			{Monomial: exact.NewMonomial(right), Coeff: exact.Int(-1)},
		}))
	}
	return polys
}

func TestGeneratorsGiveTheSaturatedIdeal(t *testing.T) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(1, 2))
	for range 150 {
		monomials, rank, lowest := make([][]int, 3+random.IntN(3)), 1+random.IntN(2), -3*random.IntN(2)
		product := exact.Const(exact.Int(1))
		for j := range monomials {
			for range rank {
				monomials[j] = append(monomials[j], lowest+random.IntN(14/rank))
			}
			product = product.Mul(exact.Var(j))
		}
		basis, err := Basis(ctx, monomials)
		if err != nil {
			t.Fatal(err)
		}
		want, err := ideal.Saturate(ctx, len(monomials), binomials(basis), product)
		if err != nil {
			t.Fatal(err)
		}
		generators, err := Generators(ctx, monomials)
		if err != nil {
			t.Fatal(monomials, err)
		}
		if got, err := ideal.Basis(ctx, len(monomials), binomials(generators)); err != nil || !ideal.Equal(got, want) {
			t.Errorf("%v: %v do not generate the ideal (%v)", monomials, generators, err)
		}
	}
}

func TestGeneratorsAreFewWhateverTheExponents(t *testing.T) {
	for _, c := range []struct {
		monomials [][]int
		atMost    int
	}{
		// A monomial curve in space never needs more than three.
		{[][]int{{37}, {125}, {81}}, 3},
		{[][]int{{314159}, {271828}, {141421}}, 3},
		{[][]int{{50}, {-50}, {61}, {-61}}, 3},
		{[][]int{{314159}, {271828}, {141421}, {173205}, {577215}}, 40},
	} {
		generators, err := Generators(t.Context(), c.monomials)
		if err != nil || len(generators) > c.atMost {
			t.Errorf("%v: %d generators, %v: %v", c.monomials, len(generators), err, generators)
		}
	}
}
