package prob

import (
	"math/big"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// A support is the values that a draw can give. An infinite one is dense in the
// line, so for polynomial equations it is as good as any value at all.
type support struct {
	values   []exact.Poly
	infinite bool
	// low and high, where set, are the ends of an infinite support.
	low, high *exact.Poly
	// wider, unless empty, says why an infinite support may have more values than the draw.
	wider string
}

type distribution struct {
	// fewest and most bound the number of arguments.
	fewest, most int
	support      func(call *expr.Node, args []exact.Poly) (support, error)
}

var distributions = map[string]distribution{
	"Bernoulli":       {1, 1, bernoulli},
	"Categorical":     {1, source.Cases.Max, categorical},
	"DiscreteUniform": {2, 2, discreteUniform},
	"Uniform":         {2, 2, between},
	"TruncNormal":     {4, 4, func(n *expr.Node, a []exact.Poly) (support, error) { return between(n, a[2:]) }},
	"Normal":          {2, 2, centred},
	"Laplace":         {2, 2, centred},
	"Exponential":     {1, 1, positive},
	"DistExp":         {1, 1, positive},
	"Gamma":           {2, 2, positive},
	"Beta":            {2, 3, beta},
	"Binomial":        {2, 2, count},
	"Geometric":       {1, 1, count},
	"Poisson":         {1, 1, count},
}

func isDraw(n *expr.Node) bool {
	_, ok := distributions[n.Text]
	return ok && n.Kind == expr.Call
}

// support returns the values of a draw, or the one value of any other term.
func (b *builder) support(n *expr.Node, scope expr.Scope) (support, error) {
	if !isDraw(n) {
		f, err := b.Polynomial(n, scope)
		return support{values: []exact.Poly{f}}, err
	}
	d := distributions[n.Text]
	if len(n.Args) < d.fewest || len(n.Args) > d.most {
		return support{}, n.Errorf("wrong number of arguments for %s: %d", n.Text, len(n.Args))
	}
	args := make([]exact.Poly, len(n.Args))
	for i, arg := range n.Args {
		var err error
		if args[i], err = b.Polynomial(arg, scope); err != nil {
			return support{}, err
		}
	}
	s, err := d.support(n, args)
	if s.wider != "" {
		b.Widen("`%s` is read as a draw from the whole line or an interval, though %s", n.Brief(), s.wider)
	}
	return s, err
}

// bounds returns the conditions for a value to lie between the ends of an infinite support.
func (b *builder) bounds(at source.Place, s support, value exact.Poly) ([]bridge.Condition, error) {
	if s.low == nil {
		return nil, nil
	}
	above := bridge.Condition{Value: value.Sub(*s.low), Relation: bridge.NonNegative}
	if s.high == nil {
		return []bridge.Condition{above}, nil
	}
	below := bridge.Condition{Value: s.high.Sub(value), Relation: bridge.NonNegative}
	if width := s.high.Sub(*s.low); width.Degree() == 0 && !exact.HasParams(width) {
		return []bridge.Condition{above, below}, nil
	}
	either, err := b.Multiply(at, above.Value, below.Value) // the ends may come in either order
	return []bridge.Condition{{Value: either, Relation: bridge.NonNegative}}, err
}

func bernoulli(call *expr.Node, args []exact.Poly) (support, error) {
	return categorical(call, []exact.Poly{exact.Const(exact.Int(1)).Sub(args[0]), args[0]})
}

func categorical(call *expr.Node, probabilities []exact.Poly) (support, error) {
	var s support
	for i, p := range probabilities {
		if !p.IsZero() {
			s.values = append(s.values, exact.Const(exact.Int(int64(i))))
		}
	}
	if len(s.values) == 0 {
		return s, call.Errorf("every probability in `%s` is zero", call.Brief())
	}
	return s, nil
}

func discreteUniform(call *expr.Node, args []exact.Poly) (support, error) {
	difference, constant := exact.Constant(args[1].Sub(args[0]))
	width, rational := difference.Rat()
	if !constant || difference.HasParams() {
		return support{infinite: true, low: &args[0], high: &args[1], wider: "it gives whole numbers between its bounds"}, nil
	}
	if !rational || !width.IsInt() || width.Sign() < 0 {
		return support{}, source.WithFix(call.Errorf("`%s` does not have a whole number of values", call.Brief()),
			"let the upper bound exceed the lower by a whole number, or assign * for any value")
	}
	if width.Cmp(big.NewRat(int64(source.Cases.Max), 1)) >= 0 {
		return support{}, source.Cases.Exceeded(call)
	}
	var s support
	for i := range width.Num().Int64() + 1 {
		s.values = append(s.values, args[0].Add(exact.Const(exact.Int(i))))
	}
	return s, nil
}

func centred(call *expr.Node, args []exact.Poly) (support, error) {
	return spread(call, args[0], args[1])
}

func between(call *expr.Node, ends []exact.Poly) (support, error) {
	s, err := spread(call, ends[0], ends[1].Sub(ends[0]))
	s.low, s.high = &ends[0], &ends[1]
	return s, err
}

func positive(call *expr.Node, args []exact.Poly) (support, error) {
	s, err := continuous(call, args)
	s.low = &exact.Poly{}
	return s, err
}

// beta takes a third argument for its scale.
func beta(call *expr.Node, args []exact.Poly) (support, error) {
	s, err := positive(call, args)
	s.high = &append(args, exact.Const(exact.Int(1)))[2]
	return s, err
}

func count(*expr.Node, []exact.Poly) (support, error) {
	return support{infinite: true, low: &exact.Poly{}, wider: "it gives a count"}, nil
}

// spread is the support of a draw that is the given point if its width is zero.
func spread(call *expr.Node, point, width exact.Poly) (support, error) {
	if width.IsZero() {
		return support{values: []exact.Poly{point}}, nil
	}
	return continuous(call, []exact.Poly{width})
}

// continuous is the support of a draw that is infinite wherever its arguments are positive.
func continuous(call *expr.Node, args []exact.Poly) (support, error) {
	all := support{infinite: true}
	for _, arg := range args {
		s, ok := exact.Constant(arg)
		if !ok {
			all.wider = "its spread depends on a variable and may be zero"
			continue
		}
		if sign, known := exact.Sign(s); known && sign <= 0 {
			return support{}, call.Errorf("the spread of `%s` is not positive", call.Brief())
		}
	}
	return all, nil
}
