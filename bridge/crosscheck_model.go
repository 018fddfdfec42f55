package bridge

import (
	"context"
	"errors"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/query"
	"github.com/zariski/zariski/internal/realset"
)

func realSet(conditions ...[]Condition) realset.Set {
	var set realset.Set
	lists := map[Relation]*[]Polynomial{Zero: &set.Zero, NonZero: &set.NonZero, Positive: &set.Positive, NonNegative: &set.NonNegative}
	for _, condition := range slices.Concat(conditions...) {
		*lists[condition.Relation] = append(*lists[condition.Relation], condition.Value)
	}
	return set
}

// fields returns vector fields that span a location's flow: its own, and a
// translation for each free input.
func (c *checker) fields(flow []Update) []query.Polys {
	var fields []query.Polys
	for _, v := range inputs(flow) {
		translation := make(query.Polys, c.variables())
		translation[v] = exact.Const(exact.Int(1))
		fields = append(fields, translation)
	}
	if own := c.ownField(flow); slices.ContainsFunc(own, func(f Polynomial) bool { return !f.IsZero() }) {
		fields = append(fields, own)
	}
	return fields
}

// inputs lists the variables that a flow leaves free.
func inputs(flow []Update) []int {
	var free []int
	for _, update := range flow {
		if update.Free {
			free = append(free, update.Variable)
		}
	}
	return free
}

// ownField returns a flow's rates, which are zero for its inputs.
func (c *checker) ownField(flow []Update) query.Polys {
	rates := make(query.Polys, c.variables())
	for _, update := range flow {
		rates[update.Variable] = update.Value
	}
	return rates
}

// confinement returns the equations that a location's staying conditions force.
func (c *checker) confinement(ctx context.Context, q int) ([]Polynomial, error) {
	hull, err := realset.Relax(ctx, realSet(c.automaton.Locations[q].While))
	if hull.Empty {
		return []Polynomial{exact.Const(exact.Int(1))}, err
	}
	return hull.Zero(), err
}

// A passage takes states to a location: from a start or from another location,
// through any that the result leaves out. Each free choice on the way is an
// auxiliary variable.
type passage struct {
	start    *start // nil if the passage leaves the location from
	from, to int
	images   query.Polys
	choices  int
	// zero and nonZero are what the guards say of the first state and the choices.
	zero, nonZero query.Polys
}

// maxPassages bounds the paths through locations that a result leaves out.
const maxPassages = 1 << 14

// passages lists all that end in the result's locations.
func (c *checker) passages(ctx context.Context) ([]passage, error) {
	shown := len(c.result.Locations)
	exits := make([][]passage, len(c.automaton.Locations))
	for _, edge := range c.automaton.Edges {
		jump, enabled, err := c.jump(ctx, edge)
		if err != nil {
			return nil, err
		}
		if enabled {
			exits[edge.From] = append(exits[edge.From], jump)
		}
	}
	waiting := slices.Concat(exits[:shown]...)
	for i, s := range c.starts {
		waiting = append(waiting, passage{start: &c.starts[i], to: s.location, images: query.Variables(0, c.variables())})
	}
	var complete []passage
	for budget := maxPassages; len(waiting) > 0; waiting = waiting[1:] {
		first := waiting[0]
		if first.to < shown {
			complete = append(complete, first)
			continue
		}
		for _, next := range exits[first.to] {
			if budget--; budget < 0 {
				return nil, errors.New("too many paths lead through the locations that the result leaves out")
			}
			longer, err := first.followedBy(ctx, next)
			if err != nil {
				return nil, err
			}
			waiting = append(waiting, longer)
		}
	}
	return complete, nil
}

// jump returns the passage along one edge. The staying conditions at both ends
// join its guard.
func (c *checker) jump(ctx context.Context, edge Edge) (p passage, enabled bool, err error) {
	p = passage{from: edge.From, to: edge.To, images: query.Variables(0, c.variables())}
	for _, update := range edge.Reset {
		p.images[update.Variable] = update.Value
		if update.Free {
			p.images[update.Variable] = exact.Var(c.variables() + p.choices)
			p.choices++
		}
	}
	arrival := slices.Clone(c.automaton.Locations[edge.To].While)
	for i := range arrival {
		if arrival[i].Value, err = exact.Substitute(ctx, arrival[i].Value, p.images); err != nil {
			return p, false, err
		}
	}
	hull, err := realset.Relax(ctx, realSet(edge.Guard, c.automaton.Locations[edge.From].While, arrival))
	p.zero, p.nonZero = hull.Zero(), hull.NonZero
	return p, !hull.Empty, err
}

func (p passage) followedBy(ctx context.Context, next passage) (passage, error) {
	values := slices.Concat(p.images, query.Variables(len(p.images)+p.choices, next.choices))
	var err error
	pullBack := func(fs query.Polys) query.Polys {
		fs = slices.Clone(fs)
		for i := 0; i < len(fs) && err == nil; i++ {
			fs[i], err = exact.Substitute(ctx, fs[i], values)
		}
		return fs
	}
	p.to, p.choices, p.images = next.to, p.choices+next.choices, pullBack(next.images)
	p.zero = slices.Concat(p.zero, pullBack(next.zero))
	for _, f := range pullBack(next.nonZero) {
		if f.IsZero() { // No state takes this path.
			p.zero = append(p.zero, exact.Const(exact.Int(1)))
		} else {
			p.nonZero = append(slices.Clip(p.nonZero), f)
		}
	}
	return p, err
}
