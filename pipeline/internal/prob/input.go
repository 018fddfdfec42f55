package prob

import (
	"cmp"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// A path gets the value of an unknown term, or of a draw, from an input: a hidden
// variable that took any value when the run arrived at the path's location. So the
// path need not end there, and its guard can say what is known of the value.

// A term is a link in a path's list of the unknown terms and draws that it has met.
type term struct {
	key   string
	value exact.Poly
	next  *term
}

func (t *term) find(key string) (exact.Poly, bool) {
	for ; t != nil; t = t.next {
		if t.key == key {
			return t.value, true
		}
	}
	return exact.Poly{}, false
}

func (t *term) uses(input int) bool {
	for value := exact.Var(input); t != nil; t = t.next {
		if t.value.Equal(value) {
			return true
		}
	}
	return false
}

// An occurrence is a place in the program that needs an input.
type occurrence struct {
	at       source.Span
	function string
}

// input returns one for an occurrence that the path has not used yet, and records it under a key.
func (b *builder) input(p *path, o occurrence, key string, add func() (int, error)) (exact.Poly, error) {
	i := slices.IndexFunc(b.inputs[o], func(v int) bool { return !p.terms.uses(v) })
	if i < 0 {
		v, err := add()
		if err != nil {
			return exact.Poly{}, err
		}
		i, b.inputs[o] = len(b.inputs[o]), append(b.inputs[o], v)
	}
	p.terms = &term{key, exact.Var(b.inputs[o][i]), p.terms}
	return p.terms.value, nil
}

// unknown returns the input for a term. The same function of the same values has the same one.
func (b *builder) unknown(p *path, u expr.Unknown) (exact.Poly, error) {
	key := u.Key()
	if value, ok := p.terms.find(key); ok {
		return value, nil
	}
	value, err := b.input(p, occurrence{u.Node.Span, u.Function}, key, func() (int, error) {
		b.unknowns++
		return b.AddUnknown(u)
	})
	if err != nil {
		return value, err
	}
	facts, err := b.FactsOf(u, value, p.terms.find)
	p.guard = slices.Concat(p.guard, facts)
	return value, err
}

// draw returns a new input within the bounds of an infinite support.
func (b *builder) draw(p *path, at source.Span, key string, s support) (exact.Poly, error) {
	value, err := b.input(p, occurrence{at: at}, key, func() (int, error) { return b.AddInput(at, "draw") })
	if err != nil {
		return value, err
	}
	if b.drawing != byBoundedInput {
		b.dropBounds(at, s)
		return value, nil
	}
	bounds, err := b.bounds(at, s, value)
	p.guard = slices.Concat(p.guard, bounds)
	return value, err
}

func (b *builder) dropBounds(draw source.Span, s support) {
	if b.Doubts.Unbounded = b.Doubts.Unbounded || s.low != nil; s.low != nil && s.wider == "" {
		b.Warn("the bounds of `%s` are dropped: the draw may have any value", draw.Brief())
	}
}

// drawsInput reports whether some expressions may need an input for a draw, which the start of the program cannot give.
func (b *builder) drawsInput(nodes []*expr.Node) bool {
	return slices.ContainsFunc(nodes, func(n *expr.Node) bool {
		return n != nil && (len(b.drawsIn(n)) > 0 || b.drawing == byBoundedInput && isDraw(n) && !slices.Contains(unboundedOrFinite, n.Text))
	})
}

var unboundedOrFinite = []string{"Normal", "Laplace", "Bernoulli", "Categorical"}

// drawsIn returns the names that stand for draws inside some expressions, each after those that its draw reads.
func (b *builder) drawsIn(nodes ...*expr.Node) []*expr.Node {
	var names []*expr.Node
	for _, n := range nodes {
		for name := range n.All() {
			if call := b.draws[name]; call != nil && !slices.Contains(names, name) { // a chain of comparisons has its terms twice
				names = append(append(names, b.drawsIn(call)...), name)
			}
		}
	}
	return names
}

// drawAll returns a path for each outcome of the draws inside some expressions.
func (b *builder) drawAll(before path, nodes ...*expr.Node) ([]path, error) {
	paths := []path{before}
	for _, name := range b.drawsIn(nodes...) {
		var after []path
		for _, p := range paths {
			s, err := b.support(b.draws[name], b.focus(&p))
			if err == nil && s.infinite {
				_, err = b.draw(&p, name.Span, name.Text, s)
				after = append(after, p)
			}
			if err != nil {
				return nil, err
			}
			for _, value := range s.values {
				outcome := p
				outcome.terms = &term{name.Text, value, p.terms}
				after = append(after, outcome)
			}
			if err := cmp.Or(source.Cases.Check(name, len(after)), b.Spend(name, copyCost*len(s.values))); err != nil {
				return nil, err
			}
		}
		paths = after
	}
	return paths, nil
}

// anyValue returns the update that gives a variable any value of an infinite support.
func (b *builder) anyValue(p *path, v int, at source.Span, s support) (bridge.Update, error) {
	if b.drawing != byReset && p.from != programStart {
		value, err := b.draw(p, at, "", s)
		return bridge.Update{Variable: v, Value: value}, err
	}
	b.dropBounds(at, s)
	return bridge.Update{Variable: v, Free: true}, nil
}
