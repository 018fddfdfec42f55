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
		step := Definitions{v: value}
		for _, earlier := range solved.Variables() {
			if solved[earlier], err = b.Compose(at, solved[earlier], step); err != nil {
				return nil, nil, err
			}
		}
		solved[v] = value
	}
	return solved, rest, nil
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
