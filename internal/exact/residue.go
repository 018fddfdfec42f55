package exact

import (
	"math/big"
	"math/bits"
)

// Residue returns s modulo the prime p, given the residues of the parameters and
// the algebraic numbers. It reports false if a denominator vanishes.
func Residue(s Scalar, p uint32, params, numbers []uint32) (uint32, bool) {
	m := modulus(p)
	if !s.symbolic() {
		r, ok := m.rational(s)
		return uint32(r), ok
	}
	value := func(symbol int) uint64 {
		if symbol < MaxNumbers {
			return uint64(numbers[symbol])
		}
		return uint64(params[symbol-MaxNumbers])
	}
	num, okNum := m.evaluate(s.wide.num, value)
	den, okDen := m.evaluate(s.wide.den, value)
	r, ok := m.div(num, den)
	return uint32(r), ok && okNum && okDen
}

// A modulus is a prime below 2^32.
type modulus uint64

func (m modulus) mul(a, b uint64) uint64 { return a * b % uint64(m) }

func (m modulus) add(a, b uint64) uint64 { return (a + b) % uint64(m) }

func (m modulus) pow(a uint64, e int) uint64 {
	result := uint64(1)
	for ; e > 0; e >>= 1 {
		if e&1 == 1 {
			result = m.mul(result, a)
		}
		a = m.mul(a, a)
	}
	return result
}

func (m modulus) div(a, b uint64) (uint64, bool) {
	if b == 1 {
		return a, true
	}
	x, y := int64(0), int64(1)
	for r, s := uint32(m), uint32(b); s != 0; r, s = s, r%s {
		x, y = y, x-int64(r/s)*y
	}
	return m.mul(a, m.word(x)), b != 0
}

func (m modulus) word(n int64) uint64 {
	if n %= int64(m); n < 0 {
		n += int64(m)
	}
	return uint64(n)
}

func (m modulus) integer(n *big.Int) uint64 {
	var r uint
	words := n.Bits()
	for i := len(words) - 1; i >= 0; i-- {
		_, r = bits.Div(r, uint(words[i]), uint(m))
	}
	return m.word(int64(n.Sign()) * int64(r))
}

func (m modulus) rational(s Scalar) (uint64, bool) {
	if s.wide == nil {
		return m.div(m.word(s.num), m.word(s.excess+1))
	}
	return m.div(m.integer(s.wide.rat.Num()), m.integer(s.wide.rat.Denom()))
}

func (m modulus) term(t Term, value func(v int) uint64) (uint64, bool) {
	product, ok := m.rational(t.Coeff)
	for v, e := range t.Monomial.All() {
		product = m.mul(product, m.pow(value(v), e))
	}
	return product, ok
}

func (m modulus) evaluate(f Poly, value func(v int) uint64) (uint64, bool) {
	var total uint64
	for _, term := range f.terms {
		r, ok := m.term(term, value)
		if !ok {
			return 0, false
		}
		total = m.add(total, r)
	}
	return total, true
}
