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
	return NewEvaluator(ctx, ring, factor).ShortEquation(n, ringScope(ring))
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
