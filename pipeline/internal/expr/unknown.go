package expr

import (
	"errors"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// ErrNotPolynomial is the cause of the errors for terms such as sin(x) and 1/x, where nothing may stand for them.
var ErrNotPolynomial = errors.New("not a polynomial")

// An Unknown is a term that is no polynomial, such as sqrt(x). That of a quotient is one over the divisor.
type Unknown struct {
	// Node is the term, or the divisor.
	Node *Node
	// Function is "inv" for a quotient, and otherwise a function's usual name: "pow" for ^ and "mod" for %.
	Function string
	Args     []exact.Poly
}

// Key is the same for the same function of the same values.
func (u Unknown) Key() string {
	key := u.Function
	for _, arg := range u.Args {
		key += "|" + exact.Key(arg)
	}
	return key
}

// Brief returns the term as its author wrote it.
func (u Unknown) Brief() string {
	if u.Function == "inv" {
		return "1/" + u.Node.Brief()
	}
	return u.Node.Brief()
}

// Range returns inequalities that the term's value meets. Some value meets them
// in every state, even where the term is not defined, so they rule no state out.
func (u Unknown) Range(value exact.Poly) []bridge.Condition {
	one := exact.Const(exact.Int(1))
	atLeast := func(f, g exact.Poly) bridge.Condition {
		return bridge.Condition{Value: f.Sub(g), Relation: bridge.NonNegative}
	}
	above := func(f, g exact.Poly) bridge.Condition {
		return bridge.Condition{Value: f.Sub(g), Relation: bridge.Positive}
	}
	switch u.Function {
	case "sin", "cos", "tanh", "sign":
		return []bridge.Condition{atLeast(value, one.Neg()), atLeast(one, value)}
	case "exp", "cosh":
		return []bridge.Condition{above(value, exact.Poly{})}
	case "sqrt", "acos":
		return []bridge.Condition{atLeast(value, exact.Poly{})}
	case "abs":
		return []bridge.Condition{atLeast(value, u.Args[0]), atLeast(value, u.Args[0].Neg())}
	case "max":
		return []bridge.Condition{atLeast(value, u.Args[0]), atLeast(value, u.Args[1])}
	case "min":
		return []bridge.Condition{atLeast(u.Args[0], value), atLeast(u.Args[1], value)}
	case "floor":
		return []bridge.Condition{atLeast(u.Args[0], value), above(value, u.Args[0].Sub(one))}
	case "ceil":
		return []bridge.Condition{atLeast(value, u.Args[0]), above(u.Args[0].Add(one), value)}
	}
	return nil
}

// Definition returns an equation that the term's value meets wherever it is defined, if there
// is one. If total is set, it is weakened so that some value in the range meets it in every state.
func (e *Evaluator) Definition(u Unknown, value exact.Poly, total bool) ([]bridge.Condition, error) {
	one := exact.Const(exact.Int(1))
	var left, right, product exact.Poly // left*right = product,
	otherwise := one                    // or else this is zero
	switch u.Function {
	case "inv":
		left, right, product = value, u.Args[0], one
		otherwise = u.Args[0]
	case "sqrt":
		left, right, product = value, value, u.Args[0]
		otherwise = value.Mul(value).Add(u.Args[0])
	case "abs":
		left, right = value.Sub(u.Args[0]), value.Add(u.Args[0])
	case "min", "max":
		left, right = value.Sub(u.Args[0]), value.Sub(u.Args[1])
	}
	if left.IsZero() {
		return nil, nil
	}
	f, err := e.Multiply(u.Node, left, right)
	if f = f.Sub(product); err == nil && total {
		f, err = e.Multiply(u.Node, f, otherwise)
	}
	return []bridge.Condition{{Value: f}}, err
}

// unknown returns what stands for a term that is no polynomial.
func (e *Evaluator) unknown(n *Node, function string, args ...exact.Poly) (exact.Poly, error) {
	u, stand := Unknown{n, function, args}, e.Constant
	if slices.ContainsFunc(args, func(f exact.Poly) bool { return f.Degree() > 0 }) {
		stand = e.Input
	}
	if stand != nil {
		return stand(u)
	}
	err := n.Errorf("the term `%s` is not a polynomial, as it must be here", u.Brief())
	if function == "inv" {
		err = source.WithFix(n.Errorf("division by `%s` is not polynomial, since it depends on a variable", n.Brief()), "multiply both sides by it")
	}
	return exact.Poly{}, source.WithCause(err, ErrNotPolynomial)
}

// inverse returns one over a polynomial with variables. Divisors that differ by a number share their unknown.
func (e *Evaluator) inverse(n *Node, f exact.Poly) (exact.Poly, error) {
	scale := exact.Lead(f).Coeff
	if scale.HasParams() {
		num, _ := exact.Parts(scale)
		scale = exact.Lead(num).Coeff
	}
	factor := exact.Const(scale.Inv())
	f, err := e.Multiply(n, f, factor)
	if err == nil {
		f, err = e.unknown(n, "inv", f)
	}
	return f.Mul(factor), err
}
