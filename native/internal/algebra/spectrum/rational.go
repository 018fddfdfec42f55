package spectrum

import (
	"context"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/lattice"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// rationalPart is the subtorus that is constant on the roots of each factor.
// Averaging a relation over the Galois group gives one among the factors' mean
// roots. So the weights are spanned by the arithmetic means, or by the
// valuations of the geometric means.
type rationalPart struct {
	weights [][]*big.Int // a column for each factor
}

func newRationalPart(ctx context.Context, kind Kind, factors []intpoly.Poly) (rationalPart, error) {
	if len(factors) == 0 {
		return rationalPart{}, nil
	}
	var rows [][]*big.Int
	if kind == Additive {
		means := make([]*big.Rat, len(factors))
		for j, f := range factors {
			means[j] = meanRoot(f)
		}
		row, _ := intpoly.ClearDenominators(means)
		rows = append(rows, row)
	} else {
		rows = meanValuations(ctx, factors)
	}
	weights, err := lattice.Saturate(ctx, rows)
	return rationalPart{weights}, err
}

func meanRoot(f intpoly.Poly) *big.Rat {
	d := len(f) - 1
	return new(big.Rat).SetFrac(f[d-1], new(big.Int).Mul(f[d], big.NewInt(int64(-d))))
}

// meanValuations has a row for each member of a coprime base of the norms.
func meanValuations(ctx context.Context, factors []intpoly.Poly) [][]*big.Int {
	var ends []*big.Int
	for _, f := range factors {
		ends = append(ends, new(big.Int).Abs(f[0]), intpoly.Lead(f))
	}
	var rows [][]*big.Int
	for _, q := range coprimeBase(ctx, ends) {
		valuations := make([]*big.Rat, len(factors))
		for j, f := range factors {
			_, above := removePowers(f[0], q)
			_, below := removePowers(intpoly.Lead(f), q)
			valuations[j] = big.NewRat(int64(above-below), int64(len(f)-1))
		}
		row, _ := intpoly.ClearDenominators(valuations)
		rows = append(rows, row)
	}
	return rows
}

// coprimeBase returns pairwise coprime integers above 1 such that each of the
// positive numbers is a product of their powers, or nil if ctx ends.
func coprimeBase(ctx context.Context, numbers []*big.Int) []*big.Int {
	var base []*big.Int
	for pending := slices.Clone(numbers); len(pending) > 0; pending = pending[1:] {
		if ctx.Err() != nil {
			return nil
		}
		n, common := pending[0], new(big.Int)
		if n.BitLen() == 1 {
			continue
		}
		i := slices.IndexFunc(base, func(q *big.Int) bool { return common.GCD(nil, nil, q, n).BitLen() > 1 })
		if i < 0 {
			base = append(base, n)
			continue
		}
		n, _ = removePowers(n, common)
		q, _ := removePowers(base[i], common)
		pending, base = append(pending, common, n, q), slices.Delete(base, i, i+1)
	}
	return base
}

// removePowers writes a nonzero n as rest*q^count, with count as large as possible.
func removePowers(n, q *big.Int) (rest *big.Int, count int) {
	quotient, remainder := new(big.Int).QuoRem(n, q, new(big.Int))
	if remainder.Sign() != 0 {
		return n, 0
	}
	rest, count = removePowers(quotient, new(big.Int).Mul(q, q))
	if quotient, remainder = new(big.Int).QuoRem(rest, q, remainder); remainder.Sign() == 0 {
		return quotient, 2*count + 2
	}
	return rest, 2*count + 1
}

// rationalTorus is a rationalPart modulo a prime.
type rationalTorus struct {
	rationalPart
	*reduction
	exponents [][]uint64 // the weights modulo p-1
}

func (p rationalPart) reduce(_ context.Context, r *reduction) (subtorus, error) {
	t := rationalTorus{rationalPart: p, reduction: r}
	order, residue := big.NewInt(int64(r.ring.Field.P-1)), new(big.Int)
	for _, row := range p.weights {
		exponents := make([]uint64, len(row))
		for j, w := range row {
			exponents[j] = residue.Mod(w, order).Uint64()
		}
		t.exponents = append(t.exponents, exponents)
	}
	return t, nil
}

func (t rationalTorus) tangents() []point {
	tangents := make([]point, len(t.weights))
	for k, row := range t.weights {
		tangents[k] = make(point, len(row))
		for j := range row {
			if row[j].Sign() != 0 {
				tangents[k][j] = t.ring.FromBig(row[j : j+1])
			}
		}
	}
	return tangents
}

// move multiplies x by the value at c of cocharacter k.
func (t rationalTorus) move(x point, k int, c uint32) {
	for j, e := range t.exponents[k] {
		if e != 0 {
			t.multiply(x, j, modunivariate.Poly{t.ring.Field.Pow(c, e)})
		}
	}
}

func (t rationalTorus) sample(random *rand.Rand, x point) {
	for k := range t.exponents {
		t.move(x, k, t.ring.Field.Random(random))
	}
}

// element gives each cocharacter a small prime of its own.
func (t rationalTorus) element(attempt int, x point) error {
	prime := uint32(1)
	for k := -attempt; k < len(t.weights); k++ {
		for prime++; !modular.IsPrime(prime); {
			prime++
		}
		if k >= 0 {
			t.move(x, k, prime)
		}
	}
	for j := range x {
		if err := checkSize(column(t.weights, j), bits.Len32(prime)-1); err != nil {
			return err
		}
	}
	return nil
}

func (p rationalPart) cocharacters(roots []root) [][]*big.Int {
	return spread(p.weights, roots, func(r root) (int, int) { return r.factor, 1 })
}
