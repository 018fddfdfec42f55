package sampled

import (
	"context"
	"math/bits"
	"slices"

	"github.com/zariski/zariski/native/internal/dynamics/claim"
	"github.com/zariski/zariski/native/internal/dynamics/simulate"
)

const (
	// firstOrder is that of a wait until it has been of use.
	firstOrder = 4
	// slack is how many steps a run goes on after the last that was of use.
	slack = 3
	// window is how many of the last steps of a useful run are made again with other numbers.
	window = 24
)

// An explorer chooses the steps. One that enlarges a span is followed by every move, made
// again with other numbers, and made again with series twice as long. Nothing rests on its
// choices: if they miss something, the proof fails and shows the way.
type explorer struct {
	*machine
	// agenda has a queue for each level of cost.
	agenda [][]task
	// cutAt has the rank of the source at the last cut, by location and edge.
	cutAt map[[2]int]int
	// widened is set to sample all the zeros of the equations, and not only where they meet a guard.
	widened bool
}

type task struct {
	step  *step
	slack int
}

func newExplorer(m *machine) *explorer {
	e := &explorer{machine: m, cutAt: map[[2]int]int{}}
	for i := range m.Starts {
		e.schedule(e.begin(i), slack)
	}
	return e
}

func (e *explorer) begin(start int) *step {
	return &step{kind: begin, index: start, location: e.Starts[start].Location, order: 1, random: e.Starts[start].Dimension > 0}
}

func (e *explorer) wait(after *step, order int) *step {
	random := after.waits > 0 || len(e.Locations[after.location].Inputs) > 0
	return &step{kind: wait, after: raise(after, order), location: after.location, order: order, waits: after.waits + 1, random: random}
}

func (e *explorer) jump(after *step, edge int) *step {
	return &step{kind: jump, after: after, index: edge, location: e.Edges[edge].To, order: after.order, waits: after.waits, random: len(e.Edges[edge].Free) > 0}
}

// raise returns a step like s whose jets, unless they are points, have at least some order.
func raise(s *step, order int) *step {
	switch {
	case s.waits == 0 || s.order >= order:
		return s
	case s.raised == nil:
		higher := *s
		higher.order, higher.after = 2*s.order, raise(s.after, 2*s.order)
		s.raised = &higher
	}
	return raise(s.raised, order)
}

// again returns a new copy of the last steps up to s, from the first of them that is random, or nil.
func again(s *step, steps int) *step {
	if s == nil || s.kind == cut || steps == 0 {
		return nil
	}
	twin := *s
	twin.raised = nil
	if earlier := again(s.after, steps-1); earlier != nil {
		twin.after = earlier
	} else if !s.random {
		return nil
	}
	return &twin
}

func (e *explorer) schedule(s *step, slack int) {
	// A wait from a series costs the square of one from a point.
	level := bits.Len(uint(s.order-1)) * min(s.waits, 2)
	for len(e.agenda) <= level {
		e.agenda = append(e.agenda, nil)
	}
	e.agenda[level] = append(e.agenda[level], task{s, slack})
}

// explore goes on until no step is of use and no cut has changed.
func (e *explorer) explore(ctx context.Context) error {
	for {
		level := slices.IndexFunc(e.agenda, func(queue []task) bool { return len(queue) > 0 })
		if level < 0 {
			if changed, err := e.cutAll(ctx); !changed || err != nil {
				return err
			}
			continue
		}
		t := e.agenda[level][0]
		e.agenda[level] = e.agenda[level][1:]
		if _, err := e.try(ctx, t); err != nil {
			return err
		}
	}
}

// try makes a step, schedules what may follow it, and reports whether it was of use.
func (e *explorer) try(ctx context.Context, t task) (bool, error) {
	s := t.step
	novel, err := e.record(ctx, s)
	if jets, made := e.jets[s]; err != nil || made && len(jets) == 0 {
		return false, err
	}
	var moves []*step
	if s.kind != wait && e.flows[s.location] != nil {
		moves = append(moves, e.wait(s, firstOrder))
	}
	guarded := false
	for _, edge := range e.Locations[s.location].Out {
		moves, guarded = append(moves, e.jump(s, edge)), guarded || e.Edges[edge].Guarded()
	}
	switch {
	case novel:
		for _, move := range moves {
			e.schedule(move, slack)
		}
		if twin := again(s, window); twin != nil {
			e.schedule(twin, 0)
		}
		if s.waits > 0 && s.raised == nil {
			e.schedule(raise(s, 2*s.order), 1)
		}
	case t.slack > 0 && len(moves) > 0 && !guarded:
		e.schedule(moves[e.random.IntN(len(moves))], t.slack-1)
	case t.slack > 0:
		return false, e.scheduleAllowed(ctx, moves, t.slack-1)
	}
	return novel, nil
}

// scheduleAllowed schedules one of the moves that the guards allow.
func (e *explorer) scheduleAllowed(ctx context.Context, moves []*step, slack int) error {
	for _, i := range e.random.Perm(len(moves)) {
		if jets, err := e.make(ctx, moves[i]); len(jets) > 0 || err != nil {
			e.schedule(moves[i], slack)
			return err
		}
	}
	return nil
}

// cutAll makes each cut whose source has changed, and reports whether there was one.
func (e *explorer) cutAll(ctx context.Context) (changed bool, err error) {
	for q, location := range e.Locations {
		edges := slices.DeleteFunc(slices.Clone(location.Out), func(i int) bool { return !e.cutting[i] })
		if e.widened {
			edges = append(edges, -1)
		}
		for _, edge := range edges {
			key, rank := [2]int{q, edge}, e.spans[q].Rank()
			if e.cutAt[key] == rank {
				continue
			}
			e.cutAt[key], changed = rank, true
			s := &step{kind: cut, index: edge, location: q}
			if err := e.cut(ctx, s); err != nil {
				return false, err
			}
			random := slices.ContainsFunc(e.cuts[s], func(c source) bool { return len(c.free) > 0 })
			e.scheduleFrom(&step{kind: enter, after: s, location: q, order: 1, random: random}, edge)
		}
	}
	return changed, nil
}

// scheduleFrom schedules the jump along an edge, or every move if that is negative.
func (e *explorer) scheduleFrom(s *step, edge int) {
	if edge < 0 && e.flows[s.location] != nil {
		e.schedule(e.wait(s, firstOrder), 1)
	}
	for _, out := range e.Locations[s.location].Out {
		if edge < 0 || out == edge {
			e.schedule(e.jump(s, out), slack)
		}
	}
}

// follow makes the moves along which a proof has failed, and reports whether that was of use.
// Each derivative in the proof needs one more order of the series.
func (e *explorer) follow(ctx context.Context, failure *claim.Failure) (bool, error) {
	order := firstOrder
	for _, move := range failure.Moves {
		if move.Kind != simulate.Jump {
			order++
		}
	}
	s := e.begin(failure.Start)
	for _, move := range failure.Moves {
		if move.Kind == simulate.Jump {
			s = e.jump(s, move.Edge)
		} else if s.kind != wait {
			s = e.wait(s, order)
		}
	}
	return e.try(ctx, task{s, slack})
}
