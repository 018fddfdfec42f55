package expr

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// ParseEquation reads `a = b`, or `a` for a = 0, in the names of a ring, to
// which it may add algebraic numbers. High powers of sums stay unexpanded, as
// coordinates of the equation.
func ParseEquation(ctx context.Context, ring *exact.Ring, text string, factor exact.Factorer) (bridge.Equation, error) {
	return ReadEquation(ctx, ring, &source.File{Name: "equation", Text: text}, factor)
}

// ReadEquation is [ParseEquation] for text that has a place in a file.
func ReadEquation(ctx context.Context, ring *exact.Ring, text *source.File, factor exact.Factorer) (bridge.Equation, error) {
	n, err := Parse(ctx, text, Dialect{})
	if err != nil {
		return bridge.Equation{}, err
	}
	// Moderate powers are expanded, unless together they come to too much.
	var equation bridge.Equation
	for _, highest := range []int{32, 1} {
		e := NewEvaluator(ctx, ring, factor)
		e.exponents, e.numbers = source.AnswerExponent, source.AnswerNumberSize
		if equation, err = e.abbreviated(n, highest); e.work <= source.Expansion.Max {
			break
		}
	}
	return equation, err
}

// abbreviated evaluates an equation, with a new coordinate for each sum that is
// raised to more than the highest power.
func (e *Evaluator) abbreviated(n *Node, highest int) (bridge.Equation, error) {
	variables := len(e.ring.Variables)
	var sums []exact.Poly
	e.abbreviate = func(base exact.Poly, exponent int) exact.Poly {
		if exponent <= highest || len(exact.Terms(base)) < 2 || slices.Max(exact.Variables(base)) >= variables {
			return base
		}
		i := slices.IndexFunc(sums, base.Equal)
		if i < 0 {
			i, sums = len(sums), append(sums, base)
		}
		return exact.Var(variables + i)
	}
	value, err := e.Equation(n, ringScope(e.ring))
	if err != nil || sums == nil {
		return bridge.Equation{Value: value}, err
	}
	coordinates := make([]exact.Poly, variables)
	for v := range coordinates {
		coordinates[v] = exact.Var(v)
	}
	return bridge.Equation{Value: value, Coordinates: append(coordinates, sums...)}, nil
}

func ringScope(ring *exact.Ring) Scope {
	return func(name *Node) (exact.Poly, error) {
		if name.Kind == Name {
			if v := slices.Index(ring.Variables, name.Text); v >= 0 {
				return exact.Var(v), nil
			}
			if p := slices.Index(ring.Parameters, name.Text); p >= 0 {
				return exact.Const(exact.Param(p)), nil
			}
		}
		return exact.Poly{}, source.Suggest(name.Errorf("%s is not a variable or parameter of the model", name.Brief()),
			name.Text, slices.Concat(ring.Variables, ring.Parameters), "")
	}
}
