package kyx

import (
	"errors"
	"maps"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// arguments gives the values of the formal parameters of a definition.
type arguments map[string]exact.Poly

// An extremum is the greater or the lesser of two polynomials. Until it is split
// into cases, the variable firstExtremum + i stands for the i-th.
type extremum struct {
	a, b    exact.Poly
	greater bool
}

const firstExtremum = 1 << 20

// errNotPlain ends an evaluation that may not introduce unknowns.
var errNotPlain = errors.New("the term needs an unknown")

// libraryConstants has bounds on the constants of the standard library.
var libraryConstants = map[string][]exact.Scalar{
	"e":  {exact.Frac(2718281, 1000000), exact.Frac(2718282, 1000000)},
	"pi": {exact.Frac(3141592, 1000000), exact.Frac(3141593, 1000000)},
}

var libraryArity = map[string]int{
	"abs": 1, "min": 2, "max": 2, "div": 2, "sqrt": 1, "exp": 1, "sin": 1, "cos": 1, "tan": 1, "tanh": 1, "arcsin": 1, "arctan": 1,
}

var one = exact.Const(exact.Int(1))

func (t *translator) term(n *expr.Node, local arguments) (exact.Poly, error) {
	return t.Polynomial(n, t.scope(local))
}

func (t *translator) scope(local arguments) expr.Scope {
	return func(n *expr.Node) (exact.Poly, error) {
		if n.Kind == expr.Primed {
			return exact.Poly{}, refusal(n, "it speaks of the derivative "+n.Brief())
		}
		// A definition may be expanded many times, so a name earns none of the evaluator's allowance.
		const nameCost = 8
		if err := t.Spend(n, nameCost+len(n.Text)); err != nil {
			return exact.Poly{}, err
		}
		if value, formal := local[n.Text]; formal && len(n.Args) == 0 {
			return value, nil
		}
		values, err := t.terms(n.Args, local)
		if err != nil {
			return exact.Poly{}, err
		}
		return t.apply(n, values)
	}
}

func (t *translator) terms(nodes []*expr.Node, local arguments) (values []exact.Poly, err error) {
	values = make([]exact.Poly, len(nodes))
	for i := 0; i < len(nodes) && err == nil; i++ {
		values[i], err = t.term(nodes[i], local)
	}
	return values, err
}

func (t *translator) apply(n *expr.Node, values []exact.Poly) (exact.Poly, error) {
	if value, known := t.values[n.Text]; known && len(values) == 0 {
		return value, nil
	}
	switch d := t.declared[n.Text]; {
	case n.Text == reciprocalName:
		return t.reciprocal(n, values[0])
	case n.Text == powerName:
		return t.power(n, values[0], values[1])
	case d == nil && libraryArity[n.Text] == len(values) && len(values) > 0:
		return t.library(n, values)
	case d == nil && t.open && len(values) > 0:
		return t.unknown(n, nil)
	}
	d, local, err := t.definition(n, "Real", values)
	switch {
	case err != nil:
		return exact.Poly{}, err
	case d.term == nil:
		return t.unknown(n, nil)
	}
	return t.term(d.term, local)
}

// definition returns the declaration of a name that is used with some values, and binds them.
func (t *translator) definition(n *expr.Node, sort string, values []exact.Poly) (*declaration, arguments, error) {
	switch d := t.declared[n.Text]; {
	case d == nil:
		return nil, nil, source.Suggest(n.Errorf("%s is not declared", source.Brief(n.Text)), n.Text,
			slices.Sorted(maps.Keys(t.declared)), "declare it under Definitions or ProgramVariables")
	case d.sort != sort:
		return nil, nil, n.Errorf("expected a %s, but %s is a %s", sort, n.Text, d.sort)
	case len(d.formals) != len(values):
		return nil, nil, n.Errorf("%s takes %d arguments, not %d", n.Text, len(d.formals), len(values))
	default:
		local := arguments{}
		for i, formal := range d.formals {
			local[formal] = values[i]
		}
		return d, local, nil
	}
}

// reciprocal is exact where the premises show that the divisor is not zero. The
// logic gives 1/0 some value but does not say which, and so does the unknown.
func (t *translator) reciprocal(n *expr.Node, divisor exact.Poly) (exact.Poly, error) {
	if s, constant := exact.Constant(divisor); constant && t.premises.nonZero(s) {
		return t.evaluate(n, expr.Reciprocal, divisor)
	}
	square, err := t.Multiply(n, divisor, divisor)
	if err != nil {
		return square, err
	}
	return t.unknown(n, func(u exact.Poly) union { return only(square.Mul(u).Sub(divisor), bridge.Zero) })
}

func (t *translator) power(n *expr.Node, base, exponent exact.Poly) (exact.Poly, error) {
	s, constant := exact.Constant(exponent)
	k, rational := s.Rat()
	switch {
	case constant && rational && k.IsInt() && k.Sign() >= 0:
		return t.evaluate(n, expr.Power, base, exponent)
	case constant && rational && k.IsInt():
		raised, err := t.evaluate(n, expr.Power, base, exponent.Neg())
		if err != nil {
			return raised, err
		}
		return t.reciprocal(n, raised)
	case constant && s.Equal(exact.Frac(1, 2)):
		return t.squareRoot(n, base)
	}
	return t.unknown(n, func(u exact.Poly) union {
		return slices.Concat(only(u, bridge.Positive), only(base.Neg(), bridge.NonNegative))
	})
}

// evaluate applies an operator of the shared evaluator, with its limits, to values at hand.
func (t *translator) evaluate(at *expr.Node, kind expr.Kind, values ...exact.Poly) (exact.Poly, error) {
	n := &expr.Node{Span: at.Span, Kind: kind}
	for range values {
		n.Args = append(n.Args, &expr.Node{Span: at.Span, Kind: expr.Name})
	}
	return t.Polynomial(n, func(leaf *expr.Node) (exact.Poly, error) { return values[slices.Index(n.Args, leaf)], nil })
}

func (t *translator) squareRoot(n *expr.Node, f exact.Poly) (exact.Poly, error) {
	return t.unknown(n, func(u exact.Poly) union {
		return append(only(f.Neg(), bridge.Positive), []bridge.Condition{{Value: u.Mul(u).Sub(f)}, {Value: u, Relation: bridge.NonNegative}})
	})
}

func (t *translator) library(n *expr.Node, values []exact.Poly) (exact.Poly, error) {
	switch n.Text {
	case "abs":
		return t.extremum(extremum{values[0], values[0].Neg(), true}), nil
	case "min", "max":
		return t.extremum(extremum{values[0], values[1], n.Text == "max"}), nil
	case "div":
		inverse, err := t.reciprocal(n, values[1])
		if err != nil {
			return inverse, err
		}
		return t.Multiply(n, values[0], inverse)
	case "sqrt":
		return t.squareRoot(n, values[0])
	case "exp":
		return t.unknown(n, func(u exact.Poly) union { return only(u, bridge.Positive) })
	case "sin", "cos", "tanh":
		return t.unknown(n, func(u exact.Poly) union { return union{between(u, one.Neg(), one)} })
	}
	return t.unknown(n, nil)
}

func between(f, low, high exact.Poly) []bridge.Condition {
	return []bridge.Condition{{Value: f.Sub(low), Relation: bridge.NonNegative}, {Value: high.Sub(f), Relation: bridge.NonNegative}}
}

func (t *translator) extremum(e extremum) exact.Poly {
	t.extrema = append(t.extrema, e)
	return exact.Var(firstExtremum + len(t.extrema) - 1)
}

// unknown returns a new variable for a term that is no polynomial. What is known of it,
// if anything, must hold of the term's true value in every state.
func (t *translator) unknown(n *expr.Node, known func(u exact.Poly) union) (exact.Poly, error) {
	u, err := t.freshVariable(n, "u")
	if err != nil {
		return u, err
	}
	if n.Text == reciprocalName {
		t.Widen("one over `%s` is read as an unknown input, which is free where that is 0", n.Brief())
	} else {
		t.Widen("`%s` is no polynomial, and is read as an unknown input", n.Brief())
	}
	if known != nil {
		t.facts = append(t.facts, known(u))
	}
	return u, nil
}
