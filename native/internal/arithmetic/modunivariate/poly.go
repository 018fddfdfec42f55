// Package modunivariate is dense polynomial arithmetic in one variable over a
// prime field of odd characteristic, with root finding and factorisation.
//
// No function changes its arguments, and no result shares memory with them.
package modunivariate

import (
	"math/big"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// Poly lists coefficients from the constant upwards, without trailing zeros.
// The zero polynomial is empty.
type Poly = []uint32

// Ring is the ring of polynomials over Field.
type Ring struct{ Field modular.Field }

// Trim drops the trailing zeros of a, which makes it a Poly. It does not copy.
func Trim(a []uint32) Poly {
	for len(a) > 0 && a[len(a)-1] == 0 {
		a = a[:len(a)-1]
	}
	return a
}

// FromBig reduces an integer polynomial.
func (r Ring) FromBig(f []*big.Int) Poly {
	a := make(Poly, len(f))
	for i, c := range f {
		a[i] = r.Field.FromBig(c)
	}
	return Trim(a)
}

// Add returns a + b.
func (r Ring) Add(a, b Poly) Poly { return r.AddScaled(a, b, 1) }

// Sub returns a - b.
func (r Ring) Sub(a, b Poly) Poly { return r.AddScaled(a, b, r.Field.P-1) }

// Scale returns c*a.
func (r Ring) Scale(a Poly, c uint32) Poly { return r.AddScaled(nil, a, c) }

// AddScaled returns a + c*b.
func (r Ring) AddScaled(a, b Poly, c uint32) Poly {
	sum := make(Poly, max(len(a), len(b)))
	copy(sum, a)
	r.Field.AddMul(sum[:len(b)], b, c)
	return Trim(sum)
}

// Monic scales a to leading coefficient 1. Zero stays zero.
func (r Ring) Monic(a Poly) Poly {
	if len(a) == 0 {
		return nil
	}
	return r.Scale(a, r.leadInverse(a))
}

func (r Ring) leadInverse(a Poly) uint32 {
	if lead := a[len(a)-1]; lead != 1 {
		return r.Field.Inv(lead)
	}
	return 1
}

// Mul returns a*b.
func (r Ring) Mul(a, b Poly) Poly { return r.mulInto(nil, a, b) }

// mulInto returns a*b in the memory of buffer, which overlaps neither.
func (r Ring) mulInto(buffer []uint32, a, b Poly) Poly {
	if len(a) > len(b) {
		a, b = b, a
	}
	if len(a) == 0 {
		return buffer[:0]
	}
	size := len(a) + len(b) - 1
	product := slices.Grow(buffer[:0], size)[:size]
	clear(product)
	for i, c := range a {
		if c != 0 {
			r.Field.AddMul(product[i:i+len(b)], b, c)
		}
	}
	return product
}

// DivMod divides a by a nonzero b.
func (r Ring) DivMod(a, b Poly) (quotient, remainder Poly) {
	work := slices.Clone(a)
	remainder = slices.Clip(r.divide(work, b))
	return work[min(len(work), len(b)-1):], remainder
}

// Div returns the quotient of a by a nonzero b.
func (r Ring) Div(a, b Poly) Poly {
	quotient, _ := r.DivMod(a, b)
	return quotient
}

// Mod returns the remainder of a by a nonzero b.
func (r Ring) Mod(a, b Poly) Poly { return r.divide(slices.Clone(a), b) }

// divide overwrites a with its remainder by b, which it returns, followed by
// the quotient from index deg b on.
func (r Ring) divide(a, b Poly) Poly {
	d := len(b) - 1
	if len(a) <= d {
		return a
	}
	inverse := r.leadInverse(b)
	for i := len(a) - 1; i >= d; i-- {
		if a[i] == 0 {
			continue
		}
		if inverse != 1 {
			a[i] = r.Field.Mul(a[i], inverse)
		}
		r.Field.AddMul(a[i-d:i], b[:d], r.Field.Neg(a[i]))
	}
	return Trim(a[:d])
}

// GCD returns the monic greatest common divisor.
func (r Ring) GCD(a, b Poly) Poly {
	a, b = slices.Clone(a), slices.Clone(b)
	for len(b) > 0 {
		a, b = b, r.divide(a, b)
	}
	return r.Monic(a)
}

// InvMod returns the inverse of a modulo m, or false if they share a factor.
func (r Ring) InvMod(a, m Poly) (Poly, bool) {
	u, v := m, r.Mod(a, m)
	var s, t Poly = nil, Poly{1} // u = s*a and v = t*a modulo m
	for len(v) > 0 {
		quotient, remainder := r.DivMod(u, v)
		u, v = v, remainder
		s, t = t, r.Sub(s, r.Mul(quotient, t))
	}
	if len(u) != 1 {
		return nil, false
	}
	return r.Scale(s, r.leadInverse(u)), true
}

// MulMod returns a*b modulo m.
func (r Ring) MulMod(a, b, m Poly) Poly { return r.divide(r.Mul(a, b), m) }

// PowMod returns a^e modulo m.
func (r Ring) PowMod(a Poly, e uint64, m Poly) Poly {
	return r.PowModBig(a, new(big.Int).SetUint64(e), m)
}

// PowModBig returns a^e modulo m, for e >= 0.
func (r Ring) PowModBig(a Poly, e *big.Int, m Poly) Poly {
	if len(m) == 1 {
		return nil
	}
	if e.Sign() == 0 {
		return Poly{1}
	}
	m = r.Monic(m)
	a = r.Mod(a, m)
	power, spare := append(make(Poly, 0, 2*len(m)), a...), make(Poly, 0, 2*len(m))
	for i := e.BitLen() - 2; i >= 0; i-- {
		power, spare = r.divide(r.mulInto(spare, power, power), m), power
		if e.Bit(i) == 1 {
			power, spare = r.divide(r.mulInto(spare, power, a), m), power
		}
	}
	return power
}

// ComposeMod returns a(b) modulo m.
func (r Ring) ComposeMod(a, b, m Poly) Poly {
	var value Poly
	for _, c := range slices.Backward(a) {
		value = r.divide(r.AddScaled(r.Mul(value, b), Poly{1}, c), m)
	}
	return value
}

// Derivative returns the derivative of a.
func (r Ring) Derivative(a Poly) Poly {
	if len(a) == 0 {
		return nil
	}
	derivative := make(Poly, len(a)-1)
	for i, c := range a[1:] {
		derivative[i] = r.Field.Mul(c, r.Field.FromInt(int64(i+1)))
	}
	return Trim(derivative)
}

// Eval returns a(x).
func (r Ring) Eval(a Poly, x uint32) uint32 {
	var value uint32
	for _, c := range slices.Backward(a) {
		value = r.Field.Add(r.Field.Mul(value, x), c)
	}
	return value
}

// IsSquarefree reports whether a is nonzero and has no repeated factor.
func (r Ring) IsSquarefree(a Poly) bool { return len(r.GCD(a, r.Derivative(a))) == 1 }

// Radical returns the monic product of the distinct irreducible factors of a,
// whose degree must be below the characteristic.
func (r Ring) Radical(a Poly) Poly {
	if len(a) == 0 {
		return nil
	}
	return r.Monic(r.Div(a, r.GCD(a, r.Derivative(a))))
}

// Norm returns the product of the values of a at the roots of a monic m.
func (r Ring) Norm(a, m Poly) uint32 {
	norm := uint32(1)
	a, m = slices.Clone(a), slices.Clone(m)
	for ; len(m) > 1; a, m = m, a {
		if a = r.divide(a, m); len(a) == 0 {
			return 0
		}
		norm = r.Field.Mul(norm, r.Field.Pow(a[len(a)-1], uint64(len(m)-1)))
		if len(a)%2 == 0 && len(m)%2 == 0 {
			norm = r.Field.Neg(norm)
		}
		r.Field.Scale(a, r.leadInverse(a))
	}
	return norm
}
