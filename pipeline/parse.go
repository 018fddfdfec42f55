package pipeline

import (
	"context"
	"slices"
	"strconv"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// ParsePolynomial reads an expression in the syntax of models and the names of a ring. A
// ring with no names takes x0, x1, ... for its variables and p0, p1, ... for its parameters, as a
// polynomial prints and marshals itself. Algebraic numbers such as sqrt(2) are added to the ring.
// An error is an [*InputError], or else the context's.
func ParsePolynomial(ctx context.Context, ring *bridge.Ring, text string) (bridge.Polynomial, error) {
	n, err := expr.Parse(ctx, &source.File{Name: "polynomial", Text: text}, expr.Dialect{})
	if err != nil {
		return bridge.Polynomial{}, err
	}
	return expr.NewEvaluator(ctx, ring, model.Factor).Polynomial(n, namesOf(ring))
}

// ParseConditions is [ParsePolynomial] for comparisons joined by "and", such as "x = 1 and 0 <= y < 2".
func ParseConditions(ctx context.Context, ring *bridge.Ring, text string) ([]bridge.Condition, error) {
	n, err := expr.Parse(ctx, &source.File{Name: "condition", Text: text}, expr.Dialect{})
	if err != nil {
		return nil, err
	}
	return expr.NewEvaluator(ctx, ring, model.Factor).AllOf([]*expr.Node{n}, namesOf(ring))
}

func namesOf(ring *bridge.Ring) expr.Scope {
	return func(name *expr.Node) (exact.Poly, error) {
		if name.Kind == expr.Name {
			if v := slices.Index(ring.Variables, name.Text); v >= 0 {
				return exact.Var(v), nil
			}
			if p := slices.Index(ring.Parameters, name.Text); p >= 0 {
				return exact.Const(exact.Param(p)), nil
			}
			position, err := strconv.ParseUint(name.Text[1:], 10, 16)
			if nameless := err == nil && len(ring.Variables)+len(ring.Parameters) == 0; nameless && name.Text[0] == 'x' {
				return exact.Var(int(position)), nil
			} else if nameless && name.Text[0] == 'p' {
				return exact.Const(exact.Param(int(position))), nil
			}
		}
		return exact.Poly{}, source.Suggest(name.Errorf("%s is not a variable or parameter of the ring", name.Brief()),
			name.Text, slices.Concat(ring.Variables, ring.Parameters), "")
	}
}
