package expr

import (
	"errors"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// An equation that would be long if it were expanded keeps the terms that it was
// written with: whatever stands in its outermost brackets becomes a coordinate.

// moderatePower is the highest power of a sum that is expanded.
const moderatePower = 32

// ShortEquation is [Evaluator.Equation] for what an answer may hold: the limits
// are wider, and high powers stay unexpanded. The coordinates, if there are any,
// start with the ring's variables.
func (e *Evaluator) ShortEquation(n *Node, scope Scope) (bridge.Equation, error) {
	defer func(outer Evaluator) { outer.work = e.work; *e = outer }(*e)
	e.exponents, e.numbers, e.Input = source.AnswerExponent, source.AnswerNumberSize, nil
	const parts = 100
	value, err := e.moderately(parts, func() (exact.Poly, error) { return e.Equation(n, scope) })
	if !errors.Is(err, source.ErrLimit) {
		return bridge.Equation{Value: value}, err
	}
	e.short = &coordinates{variables: len(e.ring.Variables), written: map[string]exact.Poly{}}
	if value, err = e.Equation(n, scope); err != nil || e.short.more == nil {
		return bridge.Equation{Value: value}, err
	}
	plain := make([]exact.Poly, e.short.variables)
	for v := range plain {
		plain[v] = exact.Var(v)
	}
	return bridge.Equation{Value: value, Coordinates: append(plain, e.short.more...)}, nil
}

// moderately expands something, within a part of the limit and with no high power.
func (e *Evaluator) moderately(parts int, expand func() (exact.Poly, error)) (f exact.Poly, err error) {
	short := e.short
	e.short, e.moderate = nil, true
	defer func() { e.short, e.moderate = short, false }()
	err = e.Attempt(parts, func() (err error) {
		f, err = expand()
		return err
	})
	return f, err
}

// coordinates are the polynomials that the variables after the ring's stand for.
type coordinates struct {
	variables int
	more      []exact.Poly
	// written has the value of each text in brackets so far, since an answer repeats a few many times.
	written map[string]exact.Poly
}

// add returns the coordinate for a polynomial in the ring's variables, and any other as it is.
func (c *coordinates) add(f exact.Poly) exact.Poly {
	if slices.ContainsFunc(exact.Variables(f), func(v int) bool { return v >= c.variables }) {
		return f
	}
	i := slices.IndexFunc(c.more, f.Equal)
	if i < 0 {
		i, c.more = len(c.more), append(c.more, f)
	}
	return exact.Var(c.variables + i)
}

// abbreviate returns the coordinate for a term in brackets, or its value if that is a constant or a monomial.
func (e *Evaluator) abbreviate(n *Node, scope Scope) (exact.Poly, error) {
	if f, ok := e.short.written[n.Span.Text()]; ok {
		e.allowFor(n)
		return f, nil
	}
	const parts = 4
	f, err := e.moderately(parts, func() (exact.Poly, error) { return e.Polynomial(n, scope) })
	if err != nil {
		return f, err
	}
	if f.Degree() > 0 && grows(f, 1) {
		if err := e.Spend(n, len(e.short.more)/8); err != nil {
			return f, err
		}
		f = e.short.add(f)
	}
	e.short.written[n.Span.Text()] = f
	return f, nil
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
	return int64(max(s.above, s.below)+s.weight-2)*int64(exponent) > longestNumber
}
