package exact

import (
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// A Scalar is an element of K, in the first of three forms that can hold it: a
// fraction of machine words, a big rational, or a quotient of polynomials in symbols.
type Scalar struct {
	num int64
	// excess is the denominator less one, so that the zero value is 0/1.
	excess int64
	wide   *wide
}

// wide holds a big rational or, if rat is nil, a quotient.
type wide struct {
	rat *big.Rat
	quotient
}

// Int returns the integer n.
func Int(n int64) Scalar {
	if n == math.MinInt64 {
		return FromBig(big.NewInt(n))
	}
	return Scalar{num: n}
}

// Frac returns n/d, for d other than zero.
func Frac(n, d int64) Scalar { return Int(n).Div(Int(d)) }

// FromRat returns the value of r.
func FromRat(r *big.Rat) Scalar { return adopt(new(big.Rat).Set(r)) }

// FromBig returns the value of n.
func FromBig(n *big.Int) Scalar {
	if fitsWord(n) {
		return Scalar{num: n.Int64()}
	}
	return adopt(new(big.Rat).SetInt(n))
}

func fitsWord(n *big.Int) bool { return n.BitLen() < 64 }

// adopt returns the value of r, which nobody may change afterwards.
func adopt(r *big.Rat) Scalar {
	if fitsWord(r.Num()) && fitsWord(r.Denom()) {
		return Scalar{num: r.Num().Int64(), excess: r.Denom().Int64() - 1}
	}
	return Scalar{wide: &wide{rat: r}}
}

func (s Scalar) symbolic() bool { return s.wide != nil && s.wide.rat == nil }

// rational returns a rational scalar's value, for reading only.
func (s Scalar) rational() *big.Rat {
	if s.wide != nil {
		return s.wide.rat
	}
	r := new(big.Rat).SetInt64(s.num)
	r.Denom().SetInt64(s.excess + 1)
	return r
}

// LongBits returns the length of a rational that does not fit in machine words, and 0 for any other scalar.
func LongBits(s Scalar) int {
	if s.wide == nil || s.symbolic() {
		return 0
	}
	return s.wide.rat.Num().BitLen() + s.wide.rat.Denom().BitLen()
}

// Rat returns a copy of the value, if it is rational.
func (s Scalar) Rat() (*big.Rat, bool) {
	switch {
	case s.symbolic():
		return nil, false
	case s.wide == nil:
		return s.rational(), true
	}
	return new(big.Rat).Set(s.wide.rat), true
}

// IsZero reports whether s is 0.
func (s Scalar) IsZero() bool { return s == Scalar{} }

// IsOne reports whether s is 1.
func (s Scalar) IsOne() bool { return s == Scalar{num: 1} }

// IsRational reports whether s is free of parameters and algebraic numbers.
func (s Scalar) IsRational() bool { return !s.symbolic() }

// HasParams reports whether s depends on a parameter.
func (s Scalar) HasParams() bool {
	return s.symbolic() && (s.wide.den.Degree() > 0 || lastVariable(s.wide.num) >= MaxNumbers)
}

// Equal reports whether s and t are the same element.
func (s Scalar) Equal(t Scalar) bool {
	switch {
	case s.wide == nil || t.wide == nil || s.symbolic() != t.symbolic():
		return s == t
	case s.symbolic():
		return s.wide.num.Equal(t.wide.num) && s.wide.den.Equal(t.wide.den)
	}
	a, b := s.wide.rat, t.wide.rat
	return a.Num().Cmp(b.Num()) == 0 && a.Denom().Cmp(b.Denom()) == 0
}

// Key returns a string that only equal scalars share.
func (s Scalar) Key() string {
	switch {
	case s.symbolic():
		return "(" + Key(s.wide.num) + ")/(" + Key(s.wide.den) + ")"
	case s.wide == nil && s.excess == 0:
		return strconv.FormatInt(s.num, 10)
	}
	return s.rational().RatString()
}

// Add returns s + t.
func (s Scalar) Add(t Scalar) Scalar {
	switch {
	case s.IsZero():
		return t
	case t.IsZero():
		return s
	case s.wide == nil && t.wide == nil:
		if sum, ok := addSmall(s, t); ok {
			return sum
		}
	case s.symbolic() || t.symbolic():
		return s.quotient().add(t.quotient())
	}
	return adopt(addRat(s.rational(), t.rational()))
}

// addRat looks for common factors only in what the denominators share.
func addRat(a, b *big.Rat) *big.Rat {
	if a.IsInt() && b.IsInt() {
		sum := new(big.Rat).SetInt64(0)
		sum.Num().Add(a.Num(), b.Num())
		return sum
	}
	shared := new(big.Int).GCD(nil, nil, a.Denom(), b.Denom())
	aRest, bRest := new(big.Int).Quo(a.Denom(), shared), new(big.Int).Quo(b.Denom(), shared)
	num := new(big.Int).Mul(a.Num(), bRest)
	num, den := cancelInts(num.Add(num, new(big.Int).Mul(b.Num(), aRest)), shared)
	return coprimeRat(num, den.Mul(den, aRest.Mul(aRest, bRest)))
}

// Sub returns s - t.
func (s Scalar) Sub(t Scalar) Scalar { return s.Add(t.Neg()) }

// Neg returns -s.
func (s Scalar) Neg() Scalar {
	if s.wide == nil {
		return Scalar{num: -s.num, excess: s.excess}
	}
	if s.symbolic() {
		return s.wide.scale(Int(-1))
	}
	return adopt(new(big.Rat).Neg(s.wide.rat))
}

// Mul returns the product of s and t.
func (s Scalar) Mul(t Scalar) Scalar {
	switch {
	case s.IsZero() || t.IsOne():
		return s
	case t.IsZero() || s.IsOne():
		return t
	case s.wide == nil && t.wide == nil:
		if product, ok := mulSmall(s, t); ok {
			return product
		}
	case s.symbolic() && t.symbolic():
		return s.wide.mul(t.wide.quotient)
	case s.symbolic():
		return s.wide.scale(t)
	case t.symbolic():
		return t.wide.scale(s)
	}
	return adopt(mulRat(s.rational(), t.rational()))
}

// mulRat cancels crosswise, which is cheap when either factor is short.
func mulRat(a, b *big.Rat) *big.Rat {
	if a.IsInt() && b.IsInt() {
		return new(big.Rat).Mul(a, b)
	}
	an, bd := cancelInts(a.Num(), b.Denom())
	bn, ad := cancelInts(b.Num(), a.Denom())
	return coprimeRat(an.Mul(an, bn), ad.Mul(ad, bd))
}

func cancelInts(a, b *big.Int) (*big.Int, *big.Int) {
	g := new(big.Int).GCD(nil, nil, a, b)
	if g.BitLen() == 1 {
		return new(big.Int).Set(a), g.Set(b)
	}
	return new(big.Int).Quo(a, g), g.Quo(b, g)
}

// coprimeRat returns num/den without looking for a common factor.
func coprimeRat(num, den *big.Int) *big.Rat {
	r := new(big.Rat).SetInt(num)
	r.Denom().Set(den)
	return r
}

// Div returns s/t, for t other than zero.
func (s Scalar) Div(t Scalar) Scalar { return s.Mul(t.Inv()) }

// Inv returns 1/s, for s other than zero.
func (s Scalar) Inv() Scalar {
	switch {
	case s.symbolic():
		return s.wide.inverse()
	case s.wide != nil:
		return adopt(new(big.Rat).Inv(s.wide.rat))
	case s.num < 0:
		return Scalar{num: -s.excess - 1, excess: -s.num - 1}
	case s.num == 0:
		panic("exact: division by zero")
	}
	return Scalar{num: s.excess + 1, excess: s.num - 1}
}

// Pow returns s to the power e, which may be negative unless s is zero.
func (s Scalar) Pow(e int) Scalar {
	switch {
	case e < 0:
		return s.Inv().Pow(-e)
	case e == 0:
		return Int(1)
	case e == 1 || s.IsOne():
		return s
	case e > 8 && !s.symbolic():
		r, power := s.rational(), big.NewInt(int64(e))
		return adopt(coprimeRat(new(big.Int).Exp(r.Num(), power, nil), new(big.Int).Exp(r.Denom(), power, nil)))
	}
	half := s.Pow(e / 2)
	return half.Mul(half).Mul(s.Pow(e % 2))
}

func addSmall(s, t Scalar) (Scalar, bool) {
	if s.excess == 0 && t.excess == 0 {
		sum, ok := addWords(s.num, t.num)
		return Scalar{num: sum}, ok
	}
	sd, td := s.excess+1, t.excess+1
	g := gcdWords(sd, td)
	a, okA := mulWords(s.num, td/g)
	b, okB := mulWords(t.num, sd/g)
	num, okNum := addWords(a, b)
	den, okDen := mulWords(sd, td/g)
	if !okA || !okB || !okNum || !okDen {
		return Scalar{}, false
	}
	g = gcdWords(num, g)
	return Scalar{num: num / g, excess: den/g - 1}, true
}

func mulSmall(s, t Scalar) (Scalar, bool) {
	if s.excess == 0 && t.excess == 0 {
		product, ok := mulWords(s.num, t.num)
		return Scalar{num: product}, ok
	}
	g, h := gcdWords(s.num, t.excess+1), gcdWords(t.num, s.excess+1)
	num, okNum := mulWords(s.num/g, t.num/h)
	den, okDen := mulWords((s.excess+1)/h, (t.excess+1)/g)
	return Scalar{num: num, excess: den - 1}, okNum && okDen
}

func addWords(a, b int64) (int64, bool) {
	sum := a + b
	return sum, (a^sum)&(b^sum) >= 0 && sum != math.MinInt64
}

func mulWords(a, b int64) (int64, bool) {
	high, low := bits.Mul64(magnitude(a), magnitude(b))
	return a * b, high == 0 && low <= math.MaxInt64
}

func magnitude(a int64) uint64 { return uint64(max(a, -a)) }

// gcdWords needs b to be positive.
func gcdWords(a, b int64) int64 {
	x, y := magnitude(a), uint64(b)
	for y > 1 {
		x, y = y, x%y
	}
	if y == 1 {
		return 1
	}
	return int64(x)
}
