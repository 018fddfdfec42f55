package expr

import (
	"errors"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// ErrNoSuchFunction is the cause of the error for a call of a function that is not in the language.
var ErrNoSuchFunction = errors.New("no such function")

// arities has the number of arguments of each function. Those of min and max may be more.
var arities = map[string]int{
	"sqrt": 1, "root": 2, "pow": 2, "exp": 1, "ln": 1, "log2": 1, "log10": 1,
	"sin": 1, "cos": 1, "tan": 1, "cot": 1, "asin": 1, "acos": 1, "atan": 1, "atan2": 2, "sinh": 1, "cosh": 1, "tanh": 1,
	"abs": 1, "sign": 1, "min": 2, "max": 2, "floor": 1, "ceil": 1, "round": 1, "mod": 2,
}

var synonyms = map[string]string{"log": "ln", "arcsin": "asin", "arccos": "acos", "arctan": "atan", "sgn": "sign", "ceiling": "ceil", "%": "mod"}

// call evaluates a function, whose name may be in any case.
func (e *Evaluator) call(n *Node, scope Scope) (exact.Poly, error) {
	function := strings.ToLower(n.Text)
	if usual, ok := synonyms[function]; ok {
		function = usual
	}
	arity, known := arities[function]
	if function != "sqrt" && function != "root" && (!known || len(n.Args) == 1) {
		if _, err := scope(&Node{Span: n.Span, Kind: Name, Text: n.Text}); err == nil {
			return exact.Poly{}, source.WithFix(n.Errorf("%s is not a function", source.Brief(n.Text)), "for a product, write %s*(...)", source.Brief(n.Text))
		}
	}
	switch {
	case !known:
		names := slices.Sorted(maps.Keys(arities))
		err := source.Suggest(n.Errorf("%s is not a supported function", source.Brief(n.Text)), function, names, "the functions are "+strings.Join(names, ", "))
		return exact.Poly{}, source.WithCause(err, ErrNoSuchFunction)
	case len(n.Args) < arity || len(n.Args) > arity && function != "min" && function != "max":
		return exact.Poly{}, source.WithFix(n.Errorf("wrong number of arguments in `%s`", n.Brief()),
			"%s takes %d; write decimals with a point", function, arity)
	case function == "root":
		return e.root(n, scope)
	case function == "pow":
		return e.power(n, scope)
	}
	value, err := e.Polynomial(n.Args[0], scope)
	if err == nil && arity == 1 {
		return e.apply(n, function, value)
	}
	for _, arg := range n.Args[1:] {
		var next exact.Poly
		if err == nil {
			next, err = e.Polynomial(arg, scope)
		}
		if err == nil {
			value, err = e.apply(n, function, value, next)
		}
	}
	return value, err
}

// apply works out a function where its value is a plain number, and otherwise returns what stands for it.
func (e *Evaluator) apply(n *Node, function string, args ...exact.Poly) (exact.Poly, error) {
	if function == "mod" && args[1].IsZero() {
		return exact.Poly{}, n.Errorf("division by zero in `%s`", n.Brief())
	}
	if function == "min" || function == "max" {
		if order, known := signOf(args[0].Sub(args[1])); known {
			if (order < 0) == (function == "min") {
				return args[0], nil
			}
			return args[1], nil
		}
		slices.SortFunc(args, func(f, g exact.Poly) int { return strings.Compare(exact.Key(f), exact.Key(g)) })
	}
	x := args[0]
	if turns, ok := e.halfTurns(x); ok && (function == "sin" || function == "cos" || function == "tan") {
		return e.circular(n, function, turns)
	}
	sign, known := signOf(x)
	if !known {
		return e.unknown(n, function, args...)
	}
	one := exact.Const(exact.Int(1))
	switch function {
	case "sqrt":
		return e.sqrt(n, x)
	case "abs":
		return exact.Scale(x, exact.Int(int64(sign))), nil
	case "sign":
		return exact.Const(exact.Int(int64(sign))), nil
	case "ln", "log2", "log10":
		if sign <= 0 {
			return x, n.Errorf("`%s` is the logarithm of a number that is not positive", n.Brief())
		}
		if x.Equal(one) {
			return exact.Poly{}, nil
		}
	case "sin", "tan", "asin", "atan", "sinh", "tanh":
		if sign == 0 {
			return x, nil
		}
	case "cos", "cosh", "exp":
		if sign == 0 {
			return one, nil
		}
	case "floor", "ceil", "mod":
		if value, ok := rounded(function, args); ok {
			return exact.Const(exact.FromRat(value)), e.Spend(n, measure(x).weight*measure(args[len(args)-1]).weight)
		}
	}
	return e.unknown(n, function, args...)
}

// signOf returns the sign of a polynomial that is a number.
func signOf(f exact.Poly) (sign int, known bool) {
	s, ok := exact.Constant(f)
	if !ok || s.HasParams() {
		return 0, false
	}
	return exact.Sign(s)
}

func rational(f exact.Poly) (*big.Rat, bool) {
	if s, ok := exact.Constant(f); ok {
		return s.Rat()
	}
	return nil, false
}

// rounded works out floor, ceil and mod of rational numbers. Languages differ on
// the remainder of a negative number, so that is left unknown.
func rounded(function string, args []exact.Poly) (*big.Rat, bool) {
	floor := func(x *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Div(x.Num(), x.Denom())) }
	x, ok := rational(args[0])
	switch {
	case !ok:
		return nil, false
	case function == "floor":
		return floor(x), true
	case function == "ceil":
		return new(big.Rat).Neg(floor(new(big.Rat).Neg(x))), true
	}
	y, ok := rational(args[1])
	if !ok || x.Sign() < 0 || y.Sign() <= 0 {
		return nil, false
	}
	whole := floor(new(big.Rat).Quo(x, y))
	return whole.Sub(x, whole.Mul(whole, y)), true
}
