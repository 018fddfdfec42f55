package region

import (
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// A bound is a condition that compares one variable with a number.
type bound struct {
	bridge.Condition
	variable     int
	value        exact.Scalar
	lower, upper bool
}

// asBounds reads conditions as bounds, sorted by variable, if all of them are.
func asBounds(conditions []bridge.Condition) ([]bound, bool) {
	bounds := make([]bound, 0, len(conditions))
	for _, c := range conditions {
		terms := exact.Terms(c.Value)
		constant := exact.Coefficient(c.Value, "")
		single := len(terms) == 1 || len(terms) == 2 && !constant.IsZero()
		if !single || c.Value.Degree() != 1 || terms[0].Coeff.HasParams() || constant.HasParams() {
			return nil, false
		}
		if c.Relation == bridge.NonZero {
			continue
		}
		rising, both := signOf(terms[0].Coeff) > 0, c.Relation == bridge.Zero
		bounds = append(bounds, bound{
			Condition: c, variable: variableOf(terms[0].Monomial), value: constant.Div(terms[0].Coeff).Neg(),
			lower: both || rising, upper: both || !rising,
		})
	}
	slices.SortStableFunc(bounds, func(a, b bound) int { return a.variable - b.variable })
	return bounds, true
}

// pinBox is [pin] for bounds, which need only comparing.
func pinBox(bounds []bound) (pinned []exact.Poly, feasible bool) {
	for len(bounds) > 0 {
		n := 1
		for n < len(bounds) && bounds[n].variable == bounds[0].variable {
			n++
		}
		low, high := tightest(bounds[:n])
		switch {
		case low == nil || high == nil || less(low.value, high.value):
		case !low.value.Equal(high.value) || low.Relation == bridge.Positive || high.Relation == bridge.Positive:
			return nil, false
		case !slices.ContainsFunc(bounds[:n], func(b bound) bool { return b.Relation == bridge.Zero }):
			pinned = append(pinned, low.Value)
		}
		bounds = bounds[n:]
	}
	return pinned, true
}

// tightest returns the strongest lower and upper bounds on one variable, or nil.
func tightest(bounds []bound) (low, high *bound) {
	beats := func(b, best *bound, direction int) bool {
		if best == nil {
			return true
		}
		sign := signOf(b.value.Sub(best.value))
		return sign == direction || sign == 0 && b.Relation == bridge.Positive
	}
	for i := range bounds {
		b := &bounds[i]
		if b.lower && beats(b, low, 1) {
			low = b
		}
		if b.upper && beats(b, high, -1) {
			high = b
		}
	}
	return low, high
}
