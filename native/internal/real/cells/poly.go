package cells

import (
	"math/big"
	"slices"

	"github.com/zariski/zariski/native/internal/real/work"
)

// A poly is a polynomial over Z in the coordinates 1, 2, ..., written in powers
// of the highest that occurs, which is its level. At level 0 it is an integer.
// Only the accumulator of addProduct is ever changed.
type poly struct {
	level int
	// n is nil for zero.
	n *big.Int
	// c runs from the constant upwards. It has at least two entries, and the last is not zero.
	c []poly
}

func integer(n *big.Int) poly {
	if n.Sign() == 0 {
		return poly{}
	}
	return poly{n: n}
}

func small(n int) poly { return integer(big.NewInt(int64(n))) }

// fromCoefficients returns the polynomial with some coefficients in a coordinate.
func fromCoefficients(level int, c []poly) poly {
	for len(c) > 0 && c[len(c)-1].isZero() {
		c = c[:len(c)-1]
	}
	switch len(c) {
	case 0:
		return poly{}
	case 1:
		return c[0]
	}
	return poly{level: level, c: c}
}

func (p poly) isZero() bool { return p.level == 0 && p.n == nil }

// degree and lead take a polynomial that is not constant.
func (p poly) degree() int { return len(p.c) - 1 }
func (p poly) lead() poly  { return p.c[len(p.c)-1] }

// in returns the coefficients of p in a coordinate that is at least its level.
func (p poly) in(level int) []poly {
	if p.level == level || p.isZero() {
		return p.c
	}
	return []poly{p}
}

func (p poly) degreeIn(level int) int {
	if p.level == level {
		return p.degree()
	}
	degree := 0
	if p.level > level {
		for _, c := range p.c {
			degree = max(degree, c.degreeIn(level))
		}
	}
	return degree
}

// integers returns the coefficients, if they are all integers.
func (p poly) integers() ([]*big.Int, bool) {
	list := make([]*big.Int, len(p.c))
	for i, c := range p.c {
		if c.level > 0 {
			return nil, false
		}
		if list[i] = c.n; c.n == nil {
			list[i] = new(big.Int)
		}
	}
	return list, true
}

func fromIntegers(level int, list []*big.Int) poly {
	c := make([]poly, len(list))
	for i, n := range list {
		c[i] = integer(n)
	}
	return fromCoefficients(level, c)
}

// appendKey appends a text that only equal polynomials share.
func (p poly) appendKey(key []byte) []byte {
	if p.level == 0 {
		return append(p.n.Append(key, 16), ',')
	}
	key = append(key, '(', byte(p.level), byte(p.level>>8))
	for _, c := range p.c {
		key = c.appendKey(key)
	}
	return append(key, ')')
}

// arithmetic computes with polys, and pays for it.
type arithmetic struct {
	*work.Meter
	scratch big.Int
	// chains remembers subresultants, which serve both projection and tests for zero.
	chains map[string][]poly
}

// spendOnProduct pays for a product or a quotient of integers.
func (z *arithmetic) spendOnProduct(a, b *big.Int) {
	m, n := len(a.Bits()), len(b.Bits())
	z.Spend(5 + (m+n)/4 + m*n/10)
}

// addProduct adds a·b to an accumulator, which shares no memory and may have leading zeros.
func (z *arithmetic) addProduct(sum *poly, a, b poly) {
	if a.isZero() || b.isZero() {
		return
	}
	if a.level < b.level {
		a, b = b, a
	}
	for sum.level > a.level {
		sum = &sum.c[0]
	}
	if a.level == 0 {
		z.spendOnProduct(a.n, b.n)
		if sum.n == nil {
			z.Spend(10)
			sum.n = new(big.Int).Mul(a.n, b.n)
		} else {
			sum.n.Add(sum.n, z.scratch.Mul(a.n, b.n))
		}
		return
	}
	factors := b.c
	if b.level < a.level {
		factors = []poly{b}
	}
	length := len(a.c) + len(factors) - 1
	z.Spend(length + len(a.c)*len(factors)/2)
	if sum.level < a.level {
		*sum = poly{level: a.level, c: append(make([]poly, 0, length), *sum)}
	}
	if missing := length - len(sum.c); missing > 0 {
		sum.c = append(sum.c, make([]poly, missing)...)
	}
	for i, x := range a.c {
		for j, y := range factors {
			z.addProduct(&sum.c[i+j], x, y)
		}
	}
}

// settled turns an accumulator into a poly.
func settled(sum poly) poly {
	if sum.level == 0 {
		if sum.n == nil {
			return sum
		}
		return integer(sum.n)
	}
	for i, c := range sum.c {
		sum.c[i] = settled(c)
	}
	return fromCoefficients(sum.level, sum.c)
}

// dot returns the sum of the products of consecutive pairs.
func (z *arithmetic) dot(pairs ...poly) poly {
	var sum poly
	for i := 0; i < len(pairs); i += 2 {
		z.addProduct(&sum, pairs[i], pairs[i+1])
	}
	return settled(sum)
}

func (z *arithmetic) neg(a poly) poly { return z.dot(a, small(-1)) }

func (z *arithmetic) pow(a poly, e int) poly {
	power := small(1)
	for range e {
		power = z.dot(power, a)
	}
	return power
}

// quotient returns a/b, for a multiple a of b.
func (z *arithmetic) quotient(a, b poly) poly {
	switch {
	case a.isZero():
		return a
	case a.level == 0:
		z.spendOnProduct(a.n, b.n)
		z.Spend(15)
		return integer(new(big.Int).Quo(a.n, b.n))
	case a.level > b.level:
		c := make([]poly, len(a.c))
		for i := range c {
			c[i] = z.quotient(a.c[i], b)
		}
		return poly{level: a.level, c: c}
	}
	d, minus, one := b.degree(), z.neg(b), small(1)
	q := make([]poly, len(a.c)-d)
	for i := range slices.Backward(q) {
		var rest poly
		z.addProduct(&rest, a.c[i+d], one)
		for j := i + 1; j < len(q) && j <= i+d; j++ {
			z.addProduct(&rest, q[j], minus.c[i+d-j])
		}
		q[i] = z.quotient(settled(rest), b.lead())
	}
	return fromCoefficients(a.level, q)
}

// derivative differentiates by the highest coordinate.
func (z *arithmetic) derivative(p poly) poly {
	c := make([]poly, p.degree())
	for i := range c {
		c[i] = z.dot(p.c[i+1], small(i+1))
	}
	return fromCoefficients(p.level, c)
}

// substitute gives a coordinate a rational value, and returns a positive multiple of the result.
func (z *arithmetic) substitute(p poly, level int, value *big.Rat) poly {
	degree := p.degreeIn(level)
	if degree == 0 {
		return p
	}
	// weights[e] is the value to the power e, times the denominator to the degree.
	num, den := integer(value.Num()), integer(value.Denom())
	weights := []poly{z.pow(den, degree)}
	for e := range degree {
		weights = append(weights, z.dot(z.quotient(weights[e], den), num))
	}
	var visit func(p poly) poly
	visit = func(p poly) poly {
		if p.level <= level {
			var sum poly
			for e, c := range p.in(level) {
				z.addProduct(&sum, c, weights[e])
			}
			return settled(sum)
		}
		c := make([]poly, len(p.c))
		for i := range c {
			c[i] = visit(p.c[i])
		}
		return fromCoefficients(p.level, c)
	}
	return visit(p)
}
