// Package modular is arithmetic modulo primes below 2^31: single residues,
// vector kernels for rows of them, and the way back to the rationals by Chinese
// remaindering.
//
// A residue is a uint32 in [0, P). Every function expects and returns that form.
package modular

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
)

// Field is the integers modulo a prime. Make one with NewField.
type Field struct {
	P          uint32
	radix      uint32 // 2^32 mod P
	radix2     uint32 // 2^64 mod P
	reciprocal uint64 // floor(2^64 / P)
}

// NewField returns the field of p elements. It does not check that p is a prime
// below 2^31.
func NewField(p uint32) Field {
	reciprocal, radix2 := bits.Div64(1, 0, uint64(p))
	return Field{P: p, radix: uint32(1 << 32 % uint64(p)), radix2: uint32(radix2), reciprocal: reciprocal}
}

// Reduce returns x mod P, by Barrett's method.
func (f Field) Reduce(x uint64) uint32 {
	q, _ := bits.Mul64(x, f.reciprocal)
	r := uint32(x) - uint32(q)*f.P
	return min(r, r-f.P)
}

// Add returns a + b.
func (f Field) Add(a, b uint32) uint32 { return min(a+b, a+b-f.P) }

// Sub returns a - b.
func (f Field) Sub(a, b uint32) uint32 { return min(a-b, a-b+f.P) }

// Neg returns -a.
func (f Field) Neg(a uint32) uint32 { return min(-a, f.P-a) }

// Mul returns a * b.
func (f Field) Mul(a, b uint32) uint32 { return f.Reduce(uint64(a) * uint64(b)) }

// Inv returns 1/a, and 0 for 0.
func (f Field) Inv(a uint32) uint32 {
	r0, r1 := f.P, a
	var t0, t1 int64 = 0, 1
	for r1 != 0 {
		q := r0 / r1
		r0, r1 = r1, r0-q*r1
		t0, t1 = t1, t0-int64(q)*t1
	}
	if t0 < 0 {
		t0 += int64(f.P)
	}
	return uint32(t0)
}

// Pow returns a^e, with 0^0 = 1.
func (f Field) Pow(a uint32, e uint64) uint32 {
	power := uint32(1)
	for ; e > 0; e >>= 1 {
		if e&1 == 1 {
			power = f.Mul(power, a)
		}
		a = f.Mul(a, a)
	}
	return power
}

// FromInt returns the residue of n.
func (f Field) FromInt(n int64) uint32 {
	if n < 0 {
		return f.Neg(f.Reduce(-uint64(n)))
	}
	return f.Reduce(uint64(n))
}

// FromBig returns the residue of n.
func (f Field) FromBig(n *big.Int) uint32 {
	var r uint32
	words := n.Bits()
	for i := len(words) - 1; i >= 0; i-- {
		if bits.UintSize == 64 {
			r = f.Reduce(uint64(r)*uint64(f.radix2) + uint64(f.Reduce(uint64(words[i]))))
		} else {
			r = f.Reduce(uint64(r)<<32 | uint64(words[i]))
		}
	}
	if n.Sign() < 0 {
		return f.Neg(r)
	}
	return r
}

// FromRat returns the residue of q, or false if P divides its denominator.
func (f Field) FromRat(q *big.Rat) (uint32, bool) {
	if q.IsInt() {
		return f.FromBig(q.Num()), true
	}
	den := f.FromBig(q.Denom())
	return f.Mul(f.FromBig(q.Num()), f.Inv(den)), den != 0
}

// Random returns a uniformly random nonzero residue.
func (f Field) Random(rng *rand.Rand) uint32 { return 1 + rng.Uint32N(f.P-1) }
