package readable

import (
	"context"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/factor"
)

// Equations are factored up to this degree.
const factorDegree = 64

// Factored writes each equation of a union that is a product by its factors, where that
// is not much longer.
func (e *Editor) Factored(ctx context.Context, v bridge.Variety) bridge.Variety {
	equations := make([]bridge.Equation, len(v.Equations))
	for i, equation := range v.Equations {
		equations[i] = equation
		if f := equation.Value; equation.Coordinates == nil && equation.Complex == nil && f.Degree() > 1 && f.Degree() <= factorDegree && size(f) > plainTerms && size(f) <= maxTerms {
			if product, ok := e.product(ctx, f); ok {
				equations[i] = product
			}
		}
	}
	v.Equations = equations
	return v
}

func (e *Editor) product(ctx context.Context, f exact.Poly) (bridge.Equation, bool) {
	vars := len(e.automaton.Ring.Variables)
	raised := exact.Raise(exact.Primitive(f), vars)
	if !exact.IsRational(raised) {
		return bridge.Equation{}, false
	}
	factors, err := factor.Multivariate(ctx, raised)
	if err != nil || len(factors) < 2 || size(factors...) > 2*size(f) {
		return bridge.Equation{}, false
	}
	one := exact.Const(exact.Int(1))
	equation, expanded := bridge.Equation{Value: one}, one
	for i, g := range factors {
		equation.Value, expanded = equation.Value.Mul(exact.Var(i)), expanded.Mul(g)
		equation.Coordinates = append(equation.Coordinates, exact.Lower(g, vars))
	}
	return equation, proportional(expanded)(raised)
}
