package modular

import "math/big"

// spareBits is how far the modulus must exceed numerator times denominator. A
// residue that is no such fraction passes for one about once in 2^spareBits.
const spareBits = 16

// Remainders is a vector known modulo a growing product of distinct primes. The
// zero value knows nothing and is ready for Add.
type Remainders struct {
	modulus big.Int
	values  []big.Int // in [0, modulus)
	hardest int       // the entry at which Rationals last failed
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
	c := reconstructor{modulus: &r.modulus}
	c.bound.Sqrt(c.bound.Rsh(&r.modulus, spareBits))
	c.common.SetInt64(1)
	if c.fraction(&r.values[r.hardest]) == nil {
		return nil, false
	}
	fractions := make([]*big.Rat, len(r.values))
	for i := range r.values {
		if fractions[i] = c.fraction(&r.values[i]); fractions[i] == nil {
			r.hardest = i
			return nil, false
		}
	}
	return fractions, true
}

// A reconstructor finds the unique fractions with numerator and denominator at
// most bound that have given residues.
type reconstructor struct {
	modulus       *big.Int
	bound         big.Int
	common        big.Int // a multiple of recent denominators, which neighbours tend to share
	num, quotient big.Int
}

// fraction returns nil if there is none.
func (c *reconstructor) fraction(residue *big.Int) *big.Rat {
	c.quotient.QuoRem(c.num.Mul(residue, &c.common), c.modulus, &c.num)
	if c.num.Cmp(&c.bound) > 0 {
		c.num.Sub(&c.num, c.modulus)
	}
	if c.num.CmpAbs(&c.bound) <= 0 {
		return new(big.Rat).SetFrac(&c.num, &c.common)
	}
	q := c.euclid(residue)
	if q != nil {
		shared := new(big.Int).GCD(nil, nil, &c.common, q.Denom())
		c.common.Mul(c.common.Quo(&c.common, shared), q.Denom())
		if c.common.Cmp(&c.bound) > 0 {
			c.common.Set(q.Denom())
		}
	}
	return q
}

// euclid is Wang's reconstruction: the extended Euclidean algorithm, stopped at
// the first remainder within the bound.
func (c *reconstructor) euclid(residue *big.Int) *big.Rat {
	r0, r1 := new(big.Int).Set(c.modulus), new(big.Int).Set(residue)
	t0, t1 := new(big.Int), big.NewInt(1)
	for r1.Cmp(&c.bound) > 0 {
		c.quotient.QuoRem(r0, r1, r0)
		t0.Sub(t0, c.num.Mul(&c.quotient, t1))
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
