package model

import (
	"maps"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// Definitions give some variables in terms of the others.
type Definitions map[int]exact.Poly

// Variables returns the defined variables, in rising order.
func (d Definitions) Variables() []int { return slices.Sorted(maps.Keys(d)) }

// Solve uses each equality among some conditions to define one variable that
// occurs in it only in a linear term: the one of highest positive priority, and
// the last of those. It also returns the equalities that define nothing.
func (b *Builder) Solve(at source.Place, conditions []bridge.Condition, priority func(v int) int) (Definitions, []exact.Poly, error) {
	solved := Definitions{}
	read := map[int]bool{} // by some definition
	var rest []exact.Poly
	for _, c := range conditions {
		if c.Relation != bridge.Zero {
			continue
		}
		f, err := b.Compose(at, c.Value, solved)
		if err != nil {
			return nil, nil, err
		}
		v, value, ok := isolate(f, priority)
		if !ok {
			rest = append(rest, f)
			continue
		}
		if read[v] {
			if err := b.Rewrite(at, solved, Definitions{v: value}); err != nil {
				return nil, nil, err
			}
		}
		solved[v] = value
		for _, w := range exact.Variables(value) {
			read[w] = true
		}
	}
	return solved, rest, nil
}

// Rewrite puts images for variables in the values of d.
func (b *Builder) Rewrite(at source.Place, d, images Definitions) (err error) {
	for _, v := range d.Variables() {
		if d[v], err = b.Compose(at, d[v], images); err != nil {
			return err
		}
	}
	return b.Spend(at, len(d)/8)
}

// isolate writes f = 0 as v = value.
func isolate(f exact.Poly, priority func(v int) int) (v int, value exact.Poly, ok bool) {
	best := 1
	var pivot exact.Term
	tangled := map[int]bool{}
	for _, term := range exact.Terms(f) { // by falling degree, so linear terms come after the others
		for w := range term.Monomial.All() {
			if term.Monomial.Degree() > 1 {
				tangled[w] = true
			} else if !tangled[w] && priority(w) >= best {
				v, pivot, best, ok = w, term, priority(w), true
			}
		}
	}
	if !ok {
		return 0, f, false
	}
	return v, exact.Var(v).Sub(exact.Scale(f, pivot.Coeff.Inv())), true
}

// WithPinned replaces each pair f >= 0 and -f >= 0 by f = 0.
func WithPinned(conditions []bridge.Condition) []bridge.Condition {
	var result []bridge.Condition
	bounds := map[string]int{}
	for _, c := range conditions {
		if c.Relation == bridge.NonNegative {
			if i, ok := bounds[exact.Key(c.Value.Neg())]; ok {
				result[i].Relation = bridge.Zero
				continue
			}
			bounds[exact.Key(c.Value)] = len(result)
		}
		result = append(result, c)
	}
	return slices.Clip(result)
}
