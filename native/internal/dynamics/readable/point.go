package readable

// Let a point with the ideal M lie outside the variety of an ideal I. Then the union has
// the ideal I·M, which each generator g of I enters in one of three ways. If g is zero at
// the point it stays as it is. One of the others, l, is multiplied by each generator of M.
// Any other has a multiple of l taken from it, so that it is zero at the point too.

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/real/region"
)

// WithPoint returns the union of a variety and a point, and whether that lay outside.
// The point's equations must each give one variable its value.
func WithPoint(ctx context.Context, domain lift.Domain, vars int, v, point bridge.Variety) (union bridge.Variety, outside bool) {
	state := make([]exact.Scalar, vars)
	for _, equation := range point.Equations {
		state[exact.Variables(equation.Value)[0]] = exact.Coefficient(exact.Monic(equation.Value), "").Neg()
	}
	union.Dimension = v.Dimension
	at, broken := somePoint(ctx, domain), map[*bridge.ComplexEquation]bool{}
	var failing []exact.Poly
	var factors []bridge.Equation
	for _, equation := range v.Equations {
		holds := vanishes(at, equation, state)
		broken[equation.Complex] = broken[equation.Complex] || !holds
		switch {
		case holds:
			union.Equations = append(union.Equations, equation)
		case equation.Coordinates == nil && equation.Value.Degree() <= maxDegree:
			failing = append(failing, equation.Value)
		default:
			factors = append(factors, equation)
		}
	}
	if len(failing)+len(factors) == 0 {
		return v, false
	}
	// One of a pair of real equations no longer stands for the complex one.
	for i, equation := range union.Equations {
		if broken[equation.Complex] {
			union.Equations[i].Complex = nil
		}
	}
	if len(failing) > 0 {
		slices.SortStableFunc(failing, func(f, g exact.Poly) int { return f.Degree() - g.Degree() })
		l := failing[0]
		for _, g := range failing[1:] {
			through := exact.Scale(g, region.Evaluate(l, state)).Sub(exact.Scale(l, region.Evaluate(g, state)))
			if !through.IsZero() {
				union.Equations = append(union.Equations, bridge.Equation{Value: exact.Primitive(through)})
			}
		}
		factors = append(factors, bridge.Equation{Value: l})
	}
	// Linear equations through the point make those of the variables that they give needless.
	var linear []exact.Poly
	for _, equation := range union.Equations {
		if equation.Coordinates == nil && equation.Value.Degree() == 1 {
			linear = append(linear, equation.Value)
		}
	}
	given := givenVariables(ctx, at, vars, linear)
	for _, factor := range factors {
		for _, equation := range point.Equations {
			if !slices.Contains(given, exact.Variables(equation.Value)[0]) {
				union.Equations = append(union.Equations, times(factor, equation.Value))
			}
		}
	}
	return union, true
}

// vanishes evaluates an equation exactly only if it is zero mod a prime. A value that is not may be enormous.
func vanishes(point lift.Point, equation bridge.Equation, state []exact.Scalar) bool {
	values := state
	if equation.Coordinates != nil {
		values = make([]exact.Scalar, len(equation.Coordinates))
		for v, coordinate := range equation.Coordinates {
			values[v] = region.Evaluate(coordinate, state)
		}
	}
	f, sum, defined := point.Field, uint32(0), true
	residue := func(s exact.Scalar) uint32 {
		r, ok := point.Scalar(s)
		defined = defined && ok
		return r
	}
	for _, term := range exact.Terms(equation.Value) {
		product := residue(term.Coeff)
		for v, exponent := range term.Monomial.All() {
			product = f.Mul(product, f.Pow(residue(values[v]), uint64(exponent)))
		}
		sum = f.Add(sum, product)
	}
	return (sum == 0 || !defined) && region.Evaluate(equation.Value, values).IsZero()
}

// givenVariables returns some that linear equations determine from the others. What is
// independent mod a prime is independent.
func givenVariables(ctx context.Context, point lift.Point, vars int, linear []exact.Poly) []int {
	slopes := modlinalg.New(len(linear), vars)
	for i, f := range linear {
		for _, v := range exact.Variables(f) {
			slope, defined := point.Scalar(exact.Coefficient(f, exact.Power(v, 1)))
			if !defined {
				return nil
			}
			slopes.Set(i, v, slope)
		}
	}
	pivots, err := modlinalg.Echelon(ctx, point.Field, slopes)
	if err != nil {
		return nil
	}
	return pivots
}

// somePoint returns a domain's first point, even if ctx has ended: the search has found it before.
func somePoint(ctx context.Context, domain lift.Domain) (point lift.Point) {
	for point = range domain.Points(context.WithoutCancel(ctx), 0) {
		break
	}
	return point
}

// times multiplies an equation by a polynomial, and expands the product only if it is short.
func times(equation bridge.Equation, f exact.Poly) bridge.Equation {
	if equation.Coordinates == nil {
		if size(equation.Value)*size(f) <= 2*plainTerms {
			return bridge.Equation{Value: exact.Primitive(equation.Value.Mul(f))}
		}
		equation = bridge.Equation{Value: exact.Var(0), Coordinates: []exact.Poly{equation.Value}}
	}
	return bridge.Equation{
		Value:       equation.Value.Mul(exact.Var(len(equation.Coordinates))),
		Coordinates: append(slices.Clone(equation.Coordinates), f),
	}
}
