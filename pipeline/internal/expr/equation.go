package expr

import (
	"context"
	"errors"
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

// ShortEquation is [Evaluator.Equation] for what an answer may hold: the limits
// are wider, and high powers stay unexpanded, as coordinates of the equation.
func (e *Evaluator) ShortEquation(n *Node, scope Scope) (equation bridge.Equation, err error) {
	defer func(outer Evaluator) { outer.work = e.work; *e = outer }(*e)
	e.exponents, e.numbers, e.Input = source.AnswerExponent, source.AnswerNumberSize, nil
	// Moderate powers are expanded, unless together they come to too much.
	const moderate, parts = 32, 4
	err = e.Attempt(parts, func() (err error) {
		equation, err = e.abbreviated(n, scope, moderate)
		return err
	})
	if errors.Is(err, source.ErrLimit) {
		return e.abbreviated(n, scope, 1)
	}
	return equation, err
}

// abbreviated evaluates an equation, with a new coordinate for each base that
// would grow if it were raised to more than the highest power.
func (e *Evaluator) abbreviated(n *Node, scope Scope, highest int) (bridge.Equation, error) {
	variables := len(e.ring.Variables)
	var bases []exact.Poly
	e.abbreviate = func(base exact.Poly, exponent int) exact.Poly {
		nested := slices.ContainsFunc(exact.Variables(base), func(v int) bool { return v >= variables })
		if exponent <= highest || nested || !grows(base, exponent) {
			return base
		}
		i := slices.IndexFunc(bases, base.Equal)
		if i < 0 {
			i, bases = len(bases), append(bases, base)
		}
		return exact.Var(variables + i)
	}
	value, err := e.Equation(n, scope)
	if err != nil || bases == nil {
		return bridge.Equation{Value: value}, err
	}
	coordinates := make([]exact.Poly, variables)
	for v := range coordinates {
		coordinates[v] = exact.Var(v)
	}
	return bridge.Equation{Value: value, Coordinates: append(coordinates, bases...)}, nil
}

// grows reports whether a power is much longer than its base. That of a number
// is worked out as long as it is quick to.
func grows(base exact.Poly, exponent int) bool {
	const longestNumber = 1 << 21 // bits
	s := measure(base)
	c, constant := exact.Constant(base)
	switch {
	case !constant:
		return s.weight > 1 || max(s.above, s.below) > 1
	case c.HasParams() && s.weight > 2: // more than one term over one term
		return true
	}
	return (max(s.above, s.below)+s.weight-2)*exponent > longestNumber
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
