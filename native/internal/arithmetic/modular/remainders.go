package modular

import (
	"math/big"
	"runtime"

	"github.com/sourcegraph/conc/iter"
)

// spareBits is how far the modulus must exceed numerator times denominator. A
// residue that is no such fraction passes for one about once in 2^spareBits.
const spareBits = 16

// parallelFractions is the number of fractions that repays a goroutine.
const parallelFractions = 1024

// Remainders is a vector known modulo a growing product of distinct primes. The
// zero value knows nothing and is ready for Add.
type Remainders struct {
	modulus big.Int
	values  []big.Int // in [0, modulus)
	passed  int       // how many entries, from the end, Rationals got past when it last failed
}

// Add takes in the vector's residues modulo a new prime. Every call must give
// the same number of them.
func (r *Remainders) Add(f Field, residues []uint32) {
	if r.modulus.Sign() == 0 {
		r.modulus.SetInt64(1)
		r.values = make([]big.Int, len(residues))
	}
	inverse := f.Inv(f.FromBig(&r.modulus))
	var digit, step big.Int
	for i, residue := range residues {
		value := &r.values[i]
		digit.SetUint64(uint64(f.Mul(f.Sub(residue, f.FromBig(value)), inverse)))
		value.Add(value, step.Mul(&r.modulus, &digit))
	}
	r.modulus.Mul(&r.modulus, big.NewInt(int64(f.P)))
}

// Modulus returns the product of the primes, which the caller must not change.
func (r *Remainders) Modulus() *big.Int { return &r.modulus }

// Integers returns the entries as the integers of least absolute value.
func (r *Remainders) Integers() []*big.Int {
	half := new(big.Int).Rsh(&r.modulus, 1)
	integers := make([]*big.Int, len(r.values))
	for i := range r.values {
		integers[i] = new(big.Int).Set(&r.values[i])
		if integers[i].Cmp(half) > 0 {
			integers[i].Sub(integers[i], &r.modulus)
		}
	}
	return integers
}

// Rationals returns the entries as fractions, or false while some entry is not
// a fraction comfortably smaller than the modulus. Success is good evidence, not
// proof, that enough primes were added. Failure is cheap.
func (r *Remainders) Rationals() ([]*big.Rat, bool) {
	if len(r.values) == 0 {
		return nil, r.modulus.Sign() != 0
	}
	c := reconstructor{modulus: &r.modulus, common: big.NewInt(1)}
	c.bound.Sqrt(c.bound.Rsh(&r.modulus, spareBits))
	// The hard entries are mostly at the end, or near the last failure.
	var found []fraction
	place := func(k int) int { return (2*len(r.values) - 1 - r.passed - k) % len(r.values) }
	for k := range r.values {
		q, ok := c.fraction(&r.values[place(k)])
		if !ok {
			r.passed = (r.passed + k) % len(r.values)
			return nil, false
		}
		found = append(found, q)
	}
	fractions := make([]*big.Rat, len(found))
	cancelling := iter.Iterator[fraction]{MaxGoroutines: min(runtime.GOMAXPROCS(0), 1+len(found)/parallelFractions)}
	cancelling.ForEachIdx(found, func(k int, q *fraction) { fractions[place(k)] = new(big.Rat).SetFrac(q.num, q.den) })
	return fractions, true
}

// A fraction need not be in lowest terms, which cost more than finding it.
type fraction struct{ num, den *big.Int }

// A reconstructor finds the unique fractions with numerator and denominator at
// most bound that have given residues.
type reconstructor struct {
	modulus           *big.Int
	bound             big.Int
	common            *big.Int // a multiple of recent denominators, which neighbours tend to share
	product, quotient big.Int
}

func (c *reconstructor) fraction(residue *big.Int) (fraction, bool) {
	num := &c.product
	c.quotient.QuoRem(num.Mul(residue, c.common), c.modulus, num)
	if num.Cmp(&c.bound) > 0 {
		num.Sub(num, c.modulus)
	}
	if num.CmpAbs(&c.bound) <= 0 {
		return fraction{new(big.Int).Set(num), c.common}, true
	}
	q := c.euclid(residue)
	if q == nil {
		return fraction{}, false
	}
	lcm := new(big.Int).GCD(nil, nil, c.common, q.Denom())
	if c.common = lcm.Mul(lcm.Quo(c.common, lcm), q.Denom()); lcm.Cmp(&c.bound) > 0 {
		c.common = q.Denom()
	}
	return fraction{q.Num(), q.Denom()}, true
}

// euclid is Wang's reconstruction: the extended Euclidean algorithm, stopped at
// the first remainder within the bound.
func (c *reconstructor) euclid(residue *big.Int) *big.Rat {
	r0, r1 := new(big.Int).Set(c.modulus), new(big.Int).Set(residue)
	t0, t1 := new(big.Int), big.NewInt(1)
	for r1.Cmp(&c.bound) > 0 {
		c.quotient.QuoRem(r0, r1, r0)
		t0.Sub(t0, c.product.Mul(&c.quotient, t1))
		r0, r1, t0, t1 = r1, r0, t1, t0
	}
	if t1.CmpAbs(&c.bound) > 0 {
		return nil
	}
	q := new(big.Rat).SetFrac(r1, t1)
	if q.Denom().CmpAbs(t1) != 0 {
		return nil
	}
	return q
}
