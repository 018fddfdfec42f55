// Package interval computes with real numbers that are exact for as long as they
// can be, and otherwise enclosed by a midpoint and a radius that is rounded up.
// Any sign that it reports is therefore the true one.
package interval

import (
	"math/big"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

const radiusBits = 32

// A Value is a real number. It is not safe for concurrent use.
type Value struct {
	exact  bool
	scalar exact.Scalar
	// mid and radius of an exact value are found when first needed.
	mid, radius *big.Float
}

// Exactly returns a scalar, which must have no parameters.
func Exactly(s exact.Scalar) *Value { return &Value{exact: true, scalar: s} }

// Scalar returns the value if it is known exactly.
func (x *Value) Scalar() (exact.Scalar, bool) { return x.scalar, x.exact }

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
	return &Value{mid: mid, radius: radius.Add(radius, p.roundoff(mid))}
}

// Widen returns an inexact value that holds all within a distance of x.
func (p Precision) Widen(x *Value, distance *big.Float) *Value {
	mid, radius := x.enclose(p)
	return &Value{mid: mid, radius: upward().Add(radius, distance)}
}

// Add returns x + y.
func (p Precision) Add(x, y *Value) *Value {
	switch {
	case x.IsZero():
		return y
	case y.IsZero():
		return x
	case x.exact && y.exact:
		return Exactly(x.scalar.Add(y.scalar))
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
		return Exactly(x.scalar.Mul(y.scalar))
	}
	a, r := x.enclose(p)
	b, s := y.enclose(p)
	left, right := upward().Abs(a), upward().Abs(b)
	left.Mul(left.Add(left, r), s)
	return p.rounded(new(big.Float).SetPrec(uint(p)).Mul(a, b), left.Add(left, right.Mul(right, r)))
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

// Tabulate approximates a power series at 1/count, 2/count, ..., 1. It bounds no error, and is quicker for that.
func (p Precision) Tabulate(series []*Value, count int) []float64 {
	table := make([]float64, count)
	sum, product := new(big.Float).SetPrec(uint(p)), new(big.Float).SetPrec(uint(p))
	for i := range table {
		at := big.NewFloat(float64(i+1) / float64(count))
		sum.SetInt64(0)
		for _, coefficient := range slices.Backward(series) {
			mid, _ := coefficient.enclose(p)
			sum.Add(product.Mul(sum, at), mid)
		}
		table[i], _ = sum.Float64()
	}
	return table
}
