package prob

import (
	"math/big"
	"slices"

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
	"Uniform":         {2, 2, func(n *expr.Node, a []exact.Poly) (support, error) { return spread(n, a[0], a[1].Sub(a[0])) }},
	"TruncNormal":     {4, 4, func(n *expr.Node, a []exact.Poly) (support, error) { return spread(n, a[2], a[3].Sub(a[2])) }},
	"Normal":          {2, 2, centred},
	"Laplace":         {2, 2, centred},
	"Exponential":     {1, 1, continuous},
	"DistExp":         {1, 1, continuous},
	"Gamma":           {2, 2, continuous},
	"Beta":            {2, 3, continuous},
}

// choices returns what an assignment may give to one target.
func (b *builder) choices(target expr.Token, alternatives []*expr.Node, scope expr.Scope) ([]value, error) {
	v := b.variables[target.Text]
	anything := []value{{bridge.Update{Variable: v, Free: true}, target.Span}}
	if len(alternatives) == 0 {
		return anything, nil
	}
	var choices []value
	for _, n := range alternatives {
		s, err := b.support(n, scope)
		if err != nil || s.infinite {
			return anything, err
		}
		for _, f := range s.values {
			choices = append(choices, value{bridge.Update{Variable: v, Value: f}, n.Span})
		}
		if err := source.Cases.Check(n, len(choices)); err != nil {
			return nil, err
		}
	}
	return choices, nil
}

func (b *builder) support(n *expr.Node, scope expr.Scope) (support, error) {
	d, isDraw := distributions[n.Text]
	if !isDraw || n.Kind != expr.Call {
		for inner := range n.All() {
			if _, ok := distributions[inner.Text]; ok && inner.Kind == expr.Call {
				return support{}, source.WithFix(inner.Errorf("a draw from %s cannot be part of an expression", inner.Text),
					"assign the draw to a variable first")
			}
		}
		f, err := b.Polynomial(n, scope)
		return support{values: []exact.Poly{f}}, err
	}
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
	if bounded := !slices.Contains([]string{"Normal", "Laplace"}, n.Text); s.infinite && bounded {
		b.droppedBounds = true
		b.Warn("the bounds of `%s` are dropped: the draw may have any value", n.Brief())
	}
	return s, err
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
	if !constant || !rational || !width.IsInt() || width.Sign() < 0 {
		return support{}, source.WithFix(call.Errorf("`%s` does not have a fixed number of values", call.Brief()),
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

// spread is the support of a draw that is the given point if its width is zero.
func spread(call *expr.Node, point, width exact.Poly) (support, error) {
	if width.IsZero() {
		return support{values: []exact.Poly{point}}, nil
	}
	return continuous(call, []exact.Poly{width})
}

// continuous is the support of a draw that is infinite wherever its arguments are positive.
func continuous(call *expr.Node, args []exact.Poly) (support, error) {
	for _, arg := range args {
		s, ok := exact.Constant(arg)
		if !ok {
			return support{}, source.WithFix(call.Errorf("the spread of `%s` depends on a variable, so it may be zero in some states", call.Brief()),
				"draw with a fixed spread and then scale the result, or assign * for any value")
		}
		if sign, known := exact.Sign(s); known && sign <= 0 {
			return support{}, call.Errorf("the spread of `%s` is not positive", call.Brief())
		}
	}
	return support{infinite: true}, nil
}
