// Package enclose bounds constants such as ln(2) from both sides. Each operation
// rounds outwards and each series has its remainder added, so the bounds are
// proved; the functions of package math only suggest.
package enclose

import (
	"math"

	"github.com/zariski/zariski/internal/exact"
)

// An Interval holds a real number. It says nothing unless it is [Interval.Known].
type Interval struct{ Lo, Hi float64 }

// Anything encloses a number of which nothing is known, not even that it exists.
var Anything = Interval{math.NaN(), math.NaN()}

// Point is the interval of one number.
func Point(x float64) Interval { return Interval{x, x} }

// outwards allows for one rounding of each end.
func outwards(lo, hi float64) Interval {
	return Interval{math.Nextafter(lo, math.Inf(-1)), math.Nextafter(hi, math.Inf(1))}
}

// Known reports whether both ends are numbers.
func (x Interval) Known() bool { return x.size() < math.Inf(1) }

// NonZero reports whether the number is shown not to be zero.
func (x Interval) NonZero() bool { return x.Known() && (x.Lo > 0 || x.Hi < 0) }

func (x Interval) size() float64 { return max(math.Abs(x.Lo), math.Abs(x.Hi)) }

func (x Interval) neg() Interval { return Interval{-x.Hi, -x.Lo} }

func (x Interval) add(y Interval) Interval { return outwards(x.Lo+y.Lo, x.Hi+y.Hi) }

func (x Interval) mul(y Interval) Interval {
	a, b, c, d := x.Lo*y.Lo, x.Lo*y.Hi, x.Hi*y.Lo, x.Hi*y.Hi
	return outwards(min(a, b, c, d), max(a, b, c, d))
}

func (x Interval) div(y Interval) Interval {
	if !y.NonZero() {
		return Anything
	}
	return x.mul(outwards(1/y.Hi, 1/y.Lo))
}

func (x Interval) pow(e int) Interval {
	result := Point(1)
	for ; e > 0; e, x = e/2, x.mul(x) {
		if e%2 == 1 {
			result = result.mul(x)
		}
	}
	return result
}

// Scalar encloses a coefficient, given an interval for each parameter.
func Scalar(s exact.Scalar, parameters []Interval) Interval {
	const bits = 53
	if nearest, ok := exact.Float(s, bits); ok {
		x, _ := nearest.Float64()
		return outwards(x, x)
	}
	numbers := exact.TowerOf(exact.Const(s))
	sum := func(f exact.Poly) Interval {
		total := Point(0)
		for _, term := range exact.Terms(f) {
			product := Scalar(term.Coeff, nil)
			for symbol, e := range term.Monomial.All() {
				if symbol < exact.MaxNumbers {
					product = product.mul(Scalar(numbers.Number(symbol), nil).pow(e))
				} else {
					product = product.mul(parameters[symbol-exact.MaxNumbers].pow(e))
				}
			}
			total = total.add(product)
		}
		return total
	}
	num, den := exact.Parts(s)
	return sum(num).div(sum(den))
}
