package squares

import (
	"math/big"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/work"
)

// A certificate gives rational values to the unknowns of an identity whose left side is zero.
type certificate struct {
	sums []Sum
	// grams holds the lower triangle of the matrix of each sum.
	grams     [][][]exact.Scalar
	vanishing []exact.Poly
	factors   []exact.Scalar
}

// refutes is the exact check. At a point of the set no term would be negative and one would be positive, yet they add up to zero.
func (c certificate) refutes(t *formula.Table) bool {
	for _, gram := range c.grams {
		if !positiveDefinite(t.Meter, gram) {
			return false
		}
	}
	return slices.ContainsFunc(c.sums, Sum.positive) && c.total(t).IsZero()
}

// positive reports whether the sum is positive on the whole set, if its matrix is positive definite.
func (s Sum) positive() bool {
	return s.Strict && slices.ContainsFunc(s.Basis, func(b exact.Poly) bool { return b.Degree() == 0 })
}

func (c certificate) total(t *formula.Table) exact.Poly {
	var terms []exact.Term
	for k, s := range c.sums {
		var square []exact.Term
		for i, a := range s.Basis {
			for j, b := range s.Basis {
				square = append(square, exact.Terms(t.Mul(exact.Scale(a, c.grams[k][max(i, j)][min(i, j)]), b))...)
			}
		}
		terms = append(terms, exact.Terms(t.Mul(s.Weight, exact.FromTerms(square)))...)
	}
	for i, f := range c.vanishing {
		terms = append(terms, exact.Terms(t.Mul(f, exact.Const(c.factors[i])))...)
	}
	return exact.FromTerms(terms)
}

// positiveDefinite checks that all the leading minors are positive. Bareiss's elimination has them as its pivots.
func positiveDefinite(m *work.Meter, lower [][]exact.Scalar) bool {
	var entries []*big.Rat
	for _, c := range slices.Concat(lower...) {
		r, _ := c.Rat()
		entries = append(entries, r)
	}
	integers, _ := intpoly.ClearDenominators(entries)
	at := func(i, j int) *big.Int { return integers[i*(i+1)/2+j] }
	previous, a, b := big.NewInt(1), new(big.Int), new(big.Int)
	for k := range lower {
		pivot := at(k, k)
		if pivot.Sign() <= 0 {
			return false
		}
		words := len(pivot.Bits())
		m.Spend((len(lower) - k) * (len(lower) - k) * (10 + words + words*words/5))
		for i := k + 1; i < len(lower); i++ {
			for j := k + 1; j <= i; j++ {
				at(i, j).Quo(a.Sub(a.Mul(at(i, j), pivot), b.Mul(at(i, k), at(j, k))), previous)
			}
		}
		previous = pivot
	}
	return true
}
