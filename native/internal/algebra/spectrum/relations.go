package spectrum

// A relation among roots holds among their p-adic images, or the p-adic
// logarithms of those, to every precision. So it lies in the lattice of
// combinations that vanish modulo p^k. As k grows the other vectors of that
// lattice grow too, until lattice reduction proves that they are of no use to
// any vector within the bound of bound.go. What is left holds every relation.
// It is accepted once it also vanishes to some further digits, which a false
// relation does only by a coincidence.

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/lattice"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
)

const (
	// smallDimension is the size up to which a lattice is searched in one go.
	smallDimension = 8
	// cheapDigits is a precision that is not worth approaching in steps.
	cheapDigits = 16
	// checkDigits is how many further p-adic digits a relation must satisfy.
	checkDigits = 2
)

// relations returns rows whose span holds every relation among the free centred
// roots.
//
// In a large lattice, very short relations are sought first, which takes little
// precision. They express some roots by the others. Substituting turns any
// relation into one among those others, longer by a known factor, and only that
// smaller lattice need grow past the bound.
func (c cluster) relations(ctx context.Context, field *splitting, free []int) ([][]*big.Int, error) {
	units := lattice.Diagonal(len(free), 1)
	if len(free) <= smallDimension || c.bound <= probeBits {
		return c.search(ctx, field, free, nil, units)
	}
	quick := c
	quick.bound = probeBits
	short, err := quick.search(ctx, field, free, nil, units)
	if err != nil {
		return nil, err
	}
	substitutions, pivots, err := lattice.Echelon(ctx, short, len(free))
	if err != nil {
		return nil, err
	}
	for _, pivot := range slices.Backward(pivots) {
		units = slices.Delete(units, pivot, pivot+1)
	}
	c.bound += intpoly.NormBits(slices.Concat(substitutions...)) + 1
	return c.search(ctx, field, free, substitutions, units)
}

// search raises the precision until all that is left of candidates vanishes. It
// returns that and the assumed relations, which must hold at each precision.
func (c cluster) search(ctx context.Context, field *splitting, free []int, assumed, candidates [][]*big.Int) ([][]*big.Int, error) {
	p, dimension := field.ring.Field.P, len(candidates)
	for digits, bitsPerDigit := 1, 0; ; {
		forms, err := c.forms(ctx, field, free, digits+checkDigits)
		if err != nil {
			return nil, err
		}
		vanish := func(rows [][]*big.Int) bool {
			return len(intpoly.PrimePower(p, digits+checkDigits).Reduce(slices.Concat(lattice.Mul(rows, forms)...))) == 0
		}
		if !vanish(assumed) {
			return nil, fmt.Errorf("%w: a false relation holds modulo a power of %d", ErrBadPrime, p)
		}
		if bitsPerDigit > 0 {
			if candidates, err = c.sieve(ctx, candidates, forms, intpoly.PrimePower(p, digits).Modulus); err != nil {
				return nil, err
			}
		}
		if vanish(candidates) {
			return slices.Concat(assumed, candidates), nil
		}
		if c.precision > 0 && digits*bitsPerDigit > c.precision {
			return nil, errHopeless
		}
		// Each independent coordinate thins the lattice by a factor of p for each digit.
		bitsPerDigit = max(rankModP(field, forms), 1) * (bits.Len32(p) - 1)
		digits = nextPrecision(digits, dimension*(c.bound+dimension/8+4)/bitsPerDigit+1)
	}
}

// nextPrecision about doubles digits, and passes through enough, which is what
// a lattice with no relation should need.
func nextPrecision(digits, enough int) int {
	if digits >= enough {
		return 2 * digits
	}
	for enough > cheapDigits && enough/2 > digits+1 {
		enough = (enough + 1) / 2
	}
	return enough
}

// sieve keeps what may be a relation among the combinations of candidates.
func (c cluster) sieve(ctx context.Context, candidates, forms [][]*big.Int, modulus *big.Int) ([][]*big.Int, error) {
	combinations, err := lattice.Congruences(ctx, lattice.Transpose(lattice.Mul(candidates, forms)), len(candidates), modulus)
	if err != nil {
		return nil, err
	}
	return lattice.Short(ctx, lattice.Mul(combinations, candidates), c.bound)
}

func rankModP(field *splitting, rows [][]*big.Int) int {
	span := modlinalg.NewSpan(field.ring.Field, field.degree())
	for _, row := range rows {
		residues := make([]uint32, len(row))
		copy(residues, field.ring.FromBig(row))
		span.Add(residues)
	}
	return span.Rank()
}

// forms returns the coordinates of the free centred roots, or of their centred
// logarithms, to the given number of p-adic digits: a row for each.
func (c cluster) forms(ctx context.Context, field *splitting, free []int, digits int) ([][]*big.Int, error) {
	adic := newAdicRing(field, digits+1) // A logarithm loses a digit.
	values, err := adic.lift(ctx, c.kind, c.profiles)
	if err != nil {
		return nil, err
	}
	for _, s := range c.profiles {
		own := field.rootsOf(s.index)
		var sum intpoly.Poly
		for _, i := range own {
			sum = intpoly.Add(sum, values[i])
		}
		share := new(big.Int).ModInverse(big.NewInt(int64(-len(own))), adic.Modulus)
		for _, i := range own {
			values[i] = adic.Reduce(intpoly.AddScaled(values[i], sum, share))
		}
	}
	rows := make([][]*big.Int, len(free))
	for k, i := range free {
		rows[k] = intpoly.Zeros(field.degree())
		copy(rows[k], values[i])
	}
	return rows, nil
}
