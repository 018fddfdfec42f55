package boxes

import (
	"math"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/formula"
)

// An Interval is closed, and its ends may be infinite. Every operation rounds
// outwards. The conversions to float64 keep the compiler from fusing two roundings into one.
type Interval struct{ Lo, Hi float64 }

func whole() Interval { return Interval{math.Inf(-1), math.Inf(1)} }

// down and up return numbers beyond every real that rounds to x. They take NaN to infinity.
func down(x float64) float64 { return -up(-x) }

func up(x float64) float64 {
	if x < -math.MaxFloat64 {
		return -math.MaxFloat64 / 2
	}
	if beyond := x + float64(float64(math.Abs(x)*0x1p-51)+0x1p-1000); !math.IsNaN(beyond) {
		return beyond
	}
	return math.Inf(1)
}

func enclose(c exact.Scalar) Interval {
	r, _ := c.Rat()
	x, exactly := r.Float64()
	if exactly {
		return Interval{x, x}
	}
	return Interval{down(x), up(x)}
}

// Bounded reports whether both ends are finite.
func (a Interval) Bounded() bool { return a.Hi-a.Lo <= math.MaxFloat64 }

// Middle takes a bounded interval.
func (a Interval) Middle() float64 { return min(a.Hi, max(a.Lo, a.Lo/2+a.Hi/2)) }

func (a Interval) magnitude() float64 { return max(-a.Lo, a.Hi) }

func (a Interval) neg() Interval { return Interval{-a.Hi, -a.Lo} }

func (a Interval) add(b Interval) Interval { return Interval{down(a.Lo + b.Lo), up(a.Hi + b.Hi)} }

func (a Interval) mul(b Interval) Interval {
	p, q, r, s := float64(a.Lo*b.Lo), float64(a.Lo*b.Hi), float64(a.Hi*b.Lo), float64(a.Hi*b.Hi)
	return Interval{down(min(p, q, r, s)), up(max(p, q, r, s))}
}

// inverse takes an interval without zero.
func (a Interval) inverse() Interval { return Interval{down(1 / a.Hi), up(1 / a.Lo)} }

func (a Interval) pow(e int) Interval {
	if e == 1 {
		return a
	}
	if e%2 == 1 {
		return a.pow(e - 1).mul(a)
	}
	half := a.pow(e / 2)
	least, most := max(0, half.Lo, -half.Hi), half.magnitude()
	return Interval{max(0, down(float64(least*least))), up(float64(most * most))}
}

func (a Interval) meet(b Interval) Interval { return Interval{max(a.Lo, b.Lo), min(a.Hi, b.Hi)} }

func (a Interval) signs() formula.Signs {
	signs := formula.Any
	if a.Lo >= 0 {
		signs &^= formula.Negative
	}
	if a.Hi <= 0 {
		signs &^= formula.Positive
	}
	if a.Lo > 0 || a.Hi < 0 {
		signs &^= formula.Zero
	}
	return signs
}
