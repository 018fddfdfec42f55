package factor

// Van Hoeij's recombination. The map from g to f*g'/g turns products into sums,
// and takes a divisor over Z to a polynomial with small coefficients. So the
// 0/1 vector of a divisor's p-adic factors makes the leading bits of each
// coefficient cancel. A lattice with a column for each factor and for each
// coefficient holds these vectors as short ones, and reduction discards rows
// that no short vector can use. Factors that no remaining row tells apart lie
// in the same irreducible divisor; so once every such class is a divisor, the
// classes are the factorisation.

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/lattice"
)

// knapsack is a lattice that holds a short vector for every divisor.
type knapsack struct {
	count  int          // of p-adic factors; also the scale of their columns, to match rounding errors
	window int          // how many leading bits of a coefficient to use
	rows   [][]*big.Int // nil until first needed
}

func newKnapsack(count int) *knapsack { return &knapsack{count: count, window: 2*count + 32} }

// solve returns the irreducible factors, or nil if it needs more precision
// than the spare bits that a has beyond its bound.
func (k *knapsack) solve(ctx context.Context, a *adicFactors, spare int) ([]intpoly.Poly, error) {
	if spare < k.window {
		return nil, nil
	}
	if k.rows == nil {
		k.rows = lattice.Diagonal(k.count, int64(k.count))
	}
	k.window *= 2
	window := uint(min(k.window, spare))
	logarithmic := make([]intpoly.Poly, k.count)
	for i, g := range a.factors {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		cofactor, _ := a.ring.DivMod(a.f, g)
		logarithmic[i] = a.ring.Mul(cofactor, intpoly.Derivative(g))
	}
	for power := len(a.f) - 3; power >= 0; power-- {
		leading := intpoly.Zeros(k.count)
		for i, g := range logarithmic {
			leading[i].Quo(leading[i].Lsh(g[power], window), a.ring.Modulus)
		}
		if err := k.addColumn(ctx, leading, window); err != nil {
			return nil, err
		}
		if factors := k.factors(a); factors != nil {
			return factors, nil
		}
	}
	return nil, nil
}

// addColumn requires a divisor's sum of leading to be at most count+1 in size,
// modulo 2^window. A column that the rows nearly satisfy already is left out.
func (k *knapsack) addColumn(ctx context.Context, leading []*big.Int, window uint) error {
	ring := intpoly.Residues{Modulus: new(big.Int).Lsh(big.NewInt(1), window)}
	width := len(k.rows[0]) + 1
	rows := [][]*big.Int{append(intpoly.Zeros(width-1), ring.Modulus)}
	informative := false
	for _, row := range k.rows {
		sum := lattice.Dot(leading, row)
		sum = append(ring.Symmetric(intpoly.Poly{sum.Quo(sum, big.NewInt(int64(k.count)))}), new(big.Int))[0]
		informative = informative || sum.BitLen() > int(window)/2
		rows = append(rows, append(slices.Clip(row), sum))
	}
	if !informative {
		return nil
	}
	var err error
	k.rows, err = lattice.Short(ctx, rows, bits.Len(uint(k.count+1))+(bits.Len(uint(width))+1)/2)
	return err
}

// factors returns the divisors that the classes stand for, if all are divisors.
func (k *knapsack) factors(a *adicFactors) []intpoly.Poly {
	var classes [][]int
	for i := range k.count {
		class := slices.IndexFunc(classes, func(class []int) bool {
			return !slices.ContainsFunc(k.rows, func(row []*big.Int) bool { return row[i].Cmp(row[class[0]]) != 0 })
		})
		if class < 0 {
			class, classes = len(classes), append(classes, nil)
		}
		classes[class] = append(classes[class], i)
	}
	if len(classes) > len(k.rows) {
		return nil
	}
	var factors []intpoly.Poly
	rest := a.f
	for _, class := range classes[1:] {
		g, cofactor, ok := a.divisor(rest, intpoly.Lead(rest), class)
		if !ok {
			return nil
		}
		factors, rest = append(factors, g), cofactor
	}
	return append(factors, rest)
}
