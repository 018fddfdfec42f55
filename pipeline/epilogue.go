package pipeline

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native"
)

// The code after a program's last loop cannot change what holds at a loop head.
// So a guard, a nonlinear update or an unknown there should not cost the loops
// their exact answer.

const epilogueNote = "Only the loops are exact. At exit more equations may hold, because of the code after the last loop."

// sharpenLoops returns a result in which the loops are exact, if they are so without the code after them.
func (m *Model) sharpenLoops(ctx context.Context, engine *native.Engine, whole *bridge.Result, degree int) *bridge.Result {
	if !m.exit || whole == nil || whole.Status == bridge.Exact || degree > 0 || m.doubts.Dropped {
		return whole
	}
	loops, leads := m.withoutEpilogue()
	changes := func(e bridge.Edge) bool { return !leads[e.To] && len(e.Guard)+len(e.Reset) > 0 }
	if loops.Guarded() || m.doubts.Affect(loops) || !slices.ContainsFunc(m.Automaton.Edges, changes) {
		return whole
	}
	r, err := engine.Solve(ctx, loops, native.SolveOptions{})
	if err != nil || r.Status != bridge.Exact || r.Ring.Numbers != whole.Ring.Numbers {
		return whole
	}
	sharp := *r
	sharp.Locations = slices.Clone(r.Locations)
	for i := range sharp.Locations {
		if !leads[i] {
			sharp.Locations[i] = whole.Locations[i]
		}
	}
	sharp.Notes = append(slices.Clip(r.Notes), epilogueNote)
	for _, f := range whole.Assumptions {
		if !slices.ContainsFunc(sharp.Assumptions, f.Equal) {
			sharp.Assumptions = append(slices.Clip(sharp.Assumptions), f)
		}
	}
	return &sharp
}

// withoutEpilogue returns the part of a program's automaton that leads to some loop head, and the locations of that part.
func (m *Model) withoutEpilogue() (*bridge.Automaton, []bool) {
	a := *m.Automaton
	leads := make([]bool, len(a.Locations))
	for i := range m.shown {
		leads[i] = true
	}
	for more := true; more; {
		more = false
		for _, edge := range slices.Backward(a.Edges) {
			if leads[edge.To] && !leads[edge.From] {
				leads[edge.From], more = true, true
			}
		}
	}
	a.Edges = slices.DeleteFunc(slices.Clone(a.Edges), func(e bridge.Edge) bool { return !leads[e.To] })
	a.Initial = slices.DeleteFunc(slices.Clone(a.Initial), func(r bridge.Region) bool { return !leads[r.Location] })
	return &a, leads
}
