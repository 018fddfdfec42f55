package region

import (
	"context"
	"math"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// Nothing in this file is trusted: it proposes points, which are then checked exactly.

const (
	sweeps = 400
	// tolerance is relative to the size of a polynomial's terms.
	tolerance = 1e-12
	// overshoot carries a Newton step across the boundary of an inequality.
	overshoot = 1.5
	maxDigits = 14
)

// An approximation is a system in floating point.
type approximation struct{ equations, positive []floatPoly }

type floatPoly []floatTerm

type floatTerm struct {
	coeff    float64
	monomial exact.Monomial
}

// approximately returns the float nearest to a scalar without parameters.
func approximately(s exact.Scalar) float64 {
	value, _ := exact.Float(s, 64)
	x, _ := value.Float64()
	return x
}

func newApproximation(s system) approximation {
	convert := func(f exact.Poly) floatPoly {
		return mapped(exact.Terms(f), func(t exact.Term) floatTerm { return floatTerm{approximately(t.Coeff), t.Monomial} })
	}
	squares := mapped(s.denominators, func(f exact.Poly) exact.Poly { return f.Mul(f) })
	return approximation{mapped(s.equations, convert), mapped(append(squares, s.positive...), convert)}
}

// at returns the value of f, the sum of the sizes of its terms, and its gradient.
func (f floatPoly) at(x []float64) (value, size float64, gradient []float64) {
	gradient = make([]float64, len(x))
	for _, term := range f {
		t := term.coeff
		for v, exponent := range term.monomial.All() {
			t *= math.Pow(x[v], float64(exponent))
			slope := term.coeff * float64(exponent)
			for w, e := range term.monomial.All() {
				if w == v {
					e--
				}
				slope *= math.Pow(x[w], float64(e))
			}
			gradient[v] += slope
		}
		value, size = value+t, size+math.Abs(t)
	}
	return value, size, gradient
}

// settle moves x onto the system by a Newton step for one failing condition at a
// time, leaving the frozen coordinates alone, and reports whether it got there.
func (a approximation) settle(ctx context.Context, x []float64, frozen map[int]exact.Scalar) bool {
	conditions := slices.Concat(a.positive, a.equations)
	for sweep := 0; sweep < sweeps && ctx.Err() == nil; sweep++ {
		settled := true
		for i, f := range conditions {
			value, size, gradient := f.at(x)
			if inequality := i < len(a.positive); inequality && value > tolerance*size || !inequality && math.Abs(value) <= tolerance*size {
				continue
			} else if inequality {
				value = overshoot*value - 4*tolerance*size
			}
			settled = false
			norm := 0.0
			for v := range gradient {
				if _, fixed := frozen[v]; fixed {
					gradient[v] = 0
				}
				norm += gradient[v] * gradient[v]
			}
			if !(norm > 0) || math.IsInf(norm, 0) {
				return false
			}
			for v, slope := range gradient {
				x[v] -= value * slope / norm
			}
		}
		if settled {
			return true
		}
	}
	return false
}

// round gives the shortest decimal values near x, to all coordinates but
// codimension dependent states, for which the system still seems to have a solution.
func (a approximation) round(ctx context.Context, x []float64, states, codimension int) (map[int]exact.Scalar, bool) {
	dependent := a.pivots(x, states, codimension)
	for digits := 0; digits <= maxDigits && len(dependent) == codimension; digits++ {
		y, fixed := slices.Clone(x), map[int]exact.Scalar{}
		for v := range y {
			if !slices.Contains(dependent, v) {
				fixed[v] = decimal(y[v], digits)
				y[v] = approximately(fixed[v])
			}
		}
		if a.settle(ctx, y, fixed) {
			return fixed, true
		}
	}
	return nil, false
}

// decimal rounds x to some decimal places. What is too large for that becomes zero.
func decimal(x float64, digits int) exact.Scalar {
	scaled := math.Round(x * math.Pow10(digits))
	if !(math.Abs(scaled) < 1<<62) {
		return exact.Scalar{}
	}
	return exact.Int(int64(scaled)).Div(exact.Int(10).Pow(digits))
}

// pivots picks up to count states for which the equations can be solved near x.
func (a approximation) pivots(x []float64, states, count int) []int {
	rows := mapped(a.equations, func(f floatPoly) []float64 { _, _, gradient := f.at(x); return gradient[:states] })
	var columns []int
	for range count {
		var best []float64
		column := 0
		for _, row := range rows {
			for v, entry := range row {
				if entry != 0 && (best == nil || math.Abs(entry) > math.Abs(best[column])) {
					best, column = row, v
				}
			}
		}
		if best == nil {
			break
		}
		best, columns = slices.Clone(best), append(columns, column)
		for _, row := range rows {
			ratio := row[column] / best[column]
			for v := range row {
				row[v] -= ratio * best[v]
			}
			row[column] = 0
		}
	}
	return columns
}
