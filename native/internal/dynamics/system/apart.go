package system

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/trace"
)

// Apart is an automaton in which some initial states have moved to locations of their
// own. Those come last, and have the same edges out as the ones that they left, and none in.
type Apart struct {
	*bridge.Automaton
	// Starts has what each location has lost, if anything.
	Starts map[int]StartApart
	// edges gives the position that each edge had or was copied from.
	edges []int
}

// A StartApart is an initial state with a location of its own. Further conditions may rule it out.
type StartApart struct {
	Location int
	// Point has an equation x = c for each observed variable.
	Point bridge.Variety
}

// SetApart moves each initial state in which a loop's temporaries have symbolic values. The
// loop never returns to such a state, and nothing else depends on those symbols. But they
// would be in most equations of the union, which would then be slow to lift.
func SetApart(ctx context.Context, a *bridge.Automaton) Apart {
	apart := Apart{Automaton: a}
	if len(a.Ring.Parameters) == 0 {
		return apart
	}
	var dead [][]int
	for i, initial := range a.Initial {
		q := initial.Location
		if _, moved := apart.Starts[q]; moved || len(a.Locations[q].Flow)+len(a.Locations[q].While) > 0 {
			continue
		}
		if dead == nil {
			dead = DeadVariables(a)
		}
		point, symbolic, fixed := fixedState(a, initial)
		if !fixed || !slices.ContainsFunc(dead[q], func(v int) bool { return slices.Contains(symbolic, v) }) {
			continue
		}
		trace.Route(ctx, "start apart", "temporaries have symbolic values in an initial state of %s", a.Locations[q].Name)
		apart.move(i, point)
	}
	return apart
}

func (apart *Apart) move(initial int, point bridge.Variety) {
	if apart.Starts == nil {
		a := *apart.Automaton
		a.Locations, a.Edges, a.Initial = slices.Clone(a.Locations), slices.Clone(a.Edges), slices.Clone(a.Initial)
		apart.Automaton, apart.Starts = &a, map[int]StartApart{}
		for e := range a.Edges {
			apart.edges = append(apart.edges, e)
		}
	}
	q, own := apart.Initial[initial].Location, len(apart.Locations)
	apart.Locations = append(apart.Locations, apart.Locations[q])
	apart.Initial[initial].Location, apart.Starts[q] = own, StartApart{own, point}
	for e, edge := range apart.Edges {
		if edge.From == q {
			edge.From = own
			apart.Edges, apart.edges = append(apart.Edges, edge), append(apart.edges, e)
		}
	}
}

// fixedState returns the conditions x = c on the observed variables, if each has one, and
// the variables whose values have parameters.
func fixedState(a *bridge.Automaton, initial bridge.Region) (point bridge.Variety, symbolic []int, fixed bool) {
	values := map[int]exact.Poly{}
	for _, c := range initial.Conditions {
		if variables := exact.Variables(c.Value); c.Relation == bridge.Zero && c.Value.Degree() == 1 && len(variables) == 1 {
			values[variables[0]] = exact.Primitive(c.Value)
		}
	}
	for v := range a.Ring.Variables {
		f, known := values[v]
		if known && exact.HasParams(f) {
			symbolic = append(symbolic, v)
		}
		if a.Observed != nil && !slices.Contains(a.Observed, v) {
			continue
		}
		if !known {
			return bridge.Variety{}, nil, false
		}
		point.Equations = append(point.Equations, bridge.Equation{Value: f})
	}
	return point, symbolic, true
}

// Restore returns a copy of a closure whose paths are those of the original automaton.
// Edges that were added after these, to hide variables, are left out.
func (apart Apart) Restore(c *bridge.Closure) *bridge.Closure {
	if c == nil {
		return nil
	}
	restored := &bridge.Closure{Dimension: c.Dimension, Parts: slices.Clone(c.Parts)}
	for i, part := range c.Parts {
		if part.Path == nil {
			continue
		}
		path := &bridge.Path{Start: part.Path.Start}
		for q, start := range apart.Starts {
			if start.Location == part.Path.Start {
				path.Start = q
			}
		}
		for _, leg := range part.Path.Legs {
			leg.Edges = slices.DeleteFunc(slices.Clone(leg.Edges), func(e int) bool { return e >= len(apart.Edges) })
			for k := 0; k < len(leg.Edges) && apart.edges != nil; k++ {
				leg.Edges[k] = apart.edges[leg.Edges[k]]
			}
			if len(leg.Edges) > 0 {
				path.Legs = append(path.Legs, leg)
			}
		}
		restored.Parts[i].Path = path
	}
	return restored
}
