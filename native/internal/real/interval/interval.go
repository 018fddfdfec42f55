// Package interval computes with real numbers that are exact for as long as they
// can be, and otherwise enclosed by a midpoint and a radius that is rounded up.
// Any sign that it reports is therefore the true one.
package interval

import (
	"math/big"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

const (
	radiusBits = 32
	// maxBytes is the length past which an exact result is rounded.
	maxBytes = 8192
	// maxExponent bounds the binary exponent of an enclosure, beyond which nothing is known of the value.
	maxExponent = 1 << 18
)

// A Value is a real number. It is not safe for concurrent use.
type Value struct {
	exact  bool
	scalar exact.Scalar
	// mid and radius of an exact value are found when first needed.
	mid, radius *big.Float
	// bytes, unless 0, bounds the length of an exact value.
	bytes int
}

// unknown returns a value that may be any real number.
func unknown() *Value { return &Value{mid: new(big.Float), radius: new(big.Float).SetInf(false)} }

// Unknown reports whether the value has outgrown every enclosure.
func (x *Value) Unknown() bool { return !x.exact && x.radius.IsInf() }

// ball returns the numbers within a radius of a midpoint, and perhaps more.
func ball(mid, radius *big.Float) *Value {
	switch {
	case radius.IsInf() || max(mid.MantExp(nil), radius.MantExp(nil)) > maxExponent:
		return unknown()
	case mid.MantExp(nil) < -maxExponent || radius.MantExp(nil) < -maxExponent:
		least := upward().SetMantExp(big.NewFloat(1), -maxExponent)
		if mid.MantExp(nil) < -maxExponent {
			mid = new(big.Float)
		}
		radius = upward().Add(radius, least)
	}
	return &Value{mid: mid, radius: radius}
}

func (x *Value) length() int {
	if x.bytes == 0 {
		x.bytes = len(x.scalar.Key())
	}
	return x.bytes
}

// combined returns the exact result of an operation on x and y, or an enclosure if it is too long.
func (p Precision) combined(result exact.Scalar, x, y *Value) *Value {
	z := &Value{exact: true, scalar: result, bytes: x.length() + y.length()}
	if z.bytes > maxBytes {
		if z.bytes = 0; z.length() > maxBytes {
			return p.Round(z)
		}
	}
	return z
}

// Round returns x as an inexact value.
func (p Precision) Round(x *Value) *Value { return p.Widen(x, new(big.Float)) }

// Exactly returns a scalar, which must have no parameters.
func Exactly(s exact.Scalar) *Value { return &Value{exact: true, scalar: s} }

// Scalar returns the value if it is known exactly.
func (x *Value) Scalar() (exact.Scalar, bool) { return x.scalar, x.exact }

// Exact reports whether the value is known exactly.
func (x *Value) Exact() bool { return x.exact }

// IsZero reports whether the value is known to be zero.
func (x *Value) IsZero() bool { return x.exact && x.scalar.IsZero() }

// Sign returns the sign of the value, if that is known.
func (x *Value) Sign() (sign int, known bool) {
	if x.exact {
		return exact.Sign(x.scalar)
	}
	return x.mid.Sign(), new(big.Float).Abs(x.mid).Cmp(x.radius) > 0
}

// Float returns an approximation.
func (x *Value) Float() float64 {
	mid, _ := x.enclose(64)
	f, _ := mid.Float64()
	return f
}

// Decimal writes the value to some significant digits, or fewer if the others are not known.
func (x *Value) Decimal(digits int) string {
	if sign, known := x.Sign(); sign == 0 || !known {
		return "0"
	}
	mid, radius := x.enclose(64)
	if radius.Sign() > 0 {
		digits = max(1, min(digits, (mid.MantExp(nil)-radius.MantExp(nil)-1)*3/10))
	}
	return mid.Text('g', digits)
}

// Bound returns an upper bound on the absolute value.
func (x *Value) Bound() *big.Float {
	mid, radius := x.enclose(radiusBits)
	return upward().Add(upward().Abs(mid), radius)
}

// Midpoint returns the approximation as a value of its own.
func (x *Value) Midpoint() *Value {
	if x.exact {
		return x
	}
	return &Value{mid: x.mid, radius: upward()}
}

// Radius bounds the distance from the approximation. It is zero for an exact value.
func (x *Value) Radius() *big.Float {
	if x.exact {
		return new(big.Float)
	}
	return x.radius
}

func (x *Value) enclose(p Precision) (mid, radius *big.Float) {
	if x.exact && (x.mid == nil || x.mid.Prec() < uint(p)) {
		x.mid, _ = exact.Float(x.scalar, uint(p))
		x.radius = p.roundoff(x.mid)
	}
	return x.mid, x.radius
}

// upward returns a float that rounds its size up.
func upward() *big.Float { return new(big.Float).SetPrec(radiusBits).SetMode(big.AwayFromZero) }

// A Precision is the number of bits in the midpoints of results.
type Precision uint

func (p Precision) roundoff(mid *big.Float) *big.Float {
	r := upward().Abs(mid)
	return r.SetMantExp(r, 1-int(p))
}

func (p Precision) rounded(mid, radius *big.Float) *Value {
	return ball(mid, radius.Add(radius, p.roundoff(mid)))
}

// Widen returns an inexact value that holds all within a distance of x.
func (p Precision) Widen(x *Value, distance *big.Float) *Value {
	mid, radius := x.enclose(p)
	return ball(mid, upward().Add(radius, distance))
}

// Add returns x + y.
func (p Precision) Add(x, y *Value) *Value {
	switch {
	case x.IsZero():
		return y
	case y.IsZero():
		return x
	case x.exact && y.exact:
		return p.combined(x.scalar.Add(y.scalar), x, y)
	}
	a, r := x.enclose(p)
	b, s := y.enclose(p)
	return p.rounded(new(big.Float).SetPrec(uint(p)).Add(a, b), upward().Add(r, s))
}

// Mul returns x times y.
func (p Precision) Mul(x, y *Value) *Value {
	switch {
	case x.IsZero() || y.exact && y.scalar.IsOne():
		return x
	case y.IsZero() || x.exact && x.scalar.IsOne():
		return y
	case x.exact && y.exact:
		return p.combined(x.scalar.Mul(y.scalar), x, y)
	case x.Unknown() || y.Unknown():
		return unknown()
	}
	a, r := x.enclose(p)
	b, s := y.enclose(p)
	left, right := upward().Abs(a), upward().Abs(b)
	left.Mul(left.Add(left, r), s)
	return p.rounded(new(big.Float).SetPrec(uint(p)).Mul(a, b), left.Add(left, right.Mul(right, r)))
}

// Convolve returns the sum of the products of x and y, which are equally long, with y in reverse.
func (p Precision) Convolve(x, y []*Value) *Value {
	whole := Exactly(exact.Scalar{})
	mid, product := new(big.Float).SetPrec(uint(p)), new(big.Float).SetPrec(uint(p))
	radius, size, left, right := upward(), upward(), upward(), upward()
	for i, u := range x {
		v := y[len(y)-1-i]
		if u.exact && v.exact || u.IsZero() || v.IsZero() || u.Unknown() || v.Unknown() {
			whole = p.Add(whole, p.Mul(u, v))
			continue
		}
		a, r := u.enclose(p)
		b, s := v.enclose(p)
		mid.Add(mid, product.Mul(a, b))
		size.Add(size, left.Abs(product))
		radius.Add(radius, left.Mul(left.Add(left.Abs(a), r), s))
		radius.Add(radius, right.Mul(right.Abs(b), r))
	}
	if size.Sign() == 0 && radius.Sign() == 0 {
		return whole
	}
	// Each product and each partial sum is rounded once, and none is larger than size.
	size.Mul(p.roundoff(size), big.NewFloat(float64(2*len(x))))
	return p.Add(whole, ball(mid, radius.Add(radius, size)))
}

// Inverse returns 1/x, which is unknown unless x is known not to be zero.
func (p Precision) Inverse(x *Value) *Value {
	if sign, known := x.Sign(); sign == 0 || !known {
		return unknown()
	}
	if x.exact {
		return Exactly(x.scalar.Inv())
	}
	// |1/y - 1/mid| is at most radius over |mid| times the least |y|.
	least := new(big.Float).SetPrec(radiusBits).SetMode(big.ToZero)
	size := new(big.Float).Abs(x.mid)
	least.Mul(least.Sub(size, x.radius), size)
	return p.rounded(new(big.Float).SetPrec(uint(p)).Quo(big.NewFloat(1), x.mid), upward().Quo(x.radius, least))
}

func (p Precision) pow(x *Value, exponent int) *Value {
	if exponent == 1 {
		return x
	}
	half := p.pow(x, exponent/2)
	if exponent%2 == 0 {
		return p.Mul(half, half)
	}
	return p.Mul(p.Mul(half, half), x)
}

// Evaluate returns the value of f, which has no parameters, given those of its variables.
func (p Precision) Evaluate(f exact.Poly, values []*Value) *Value {
	sum := Exactly(exact.Scalar{})
	for _, term := range exact.Terms(f) {
		product := Exactly(term.Coeff)
		for v, exponent := range term.Monomial.All() {
			product = p.Mul(product, p.pow(values[v], exponent))
		}
		sum = p.Add(sum, product)
	}
	return sum
}

// Approximate returns the value of a power series. It bounds no error, and is quicker for that.
func (p Precision) Approximate(series []*Value, at float64) float64 {
	sum, product, x := new(big.Float).SetPrec(uint(p)), new(big.Float).SetPrec(uint(p)), big.NewFloat(at)
	for _, coefficient := range slices.Backward(series) {
		mid, _ := coefficient.enclose(p)
		sum.Add(product.Mul(sum, x), mid)
	}
	value, _ := sum.Float64()
	return value
}
