package safety

import (
	"context"
	"maps"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/induction"
	"github.com/zariski/zariski/native/internal/real/barrier"
)

const (
	// barrierWork is what the search for one barrier may take.
	barrierWork = 70_000_000
	// These bound the problems that are worth posing.
	maxModes, maxJumps, maxBarrierSymbols = 8, 24, 16
)

// offerBarriers looks for a barrier against each bad region that is not yet excluded, until one is
// not found. A barrier is hard to check, so it is established at once, alone and with more effort.
func (s *search) offerBarriers(ctx context.Context) {
	for _, bad := range s.model.Bad {
		if s.checker(s.known).Excludes(ctx, bad).OK() {
			continue
		}
		s.prover.Limit = min(searchWork, s.prover.Spent()+barrierWork)
		symbols := s.influences(ctx, bad)
		if len(s.model.Locations) > maxModes || len(s.model.Edges) > maxJumps || len(symbols) > maxBarrierSymbols || s.prover.Exhausted(ctx) {
			return
		}
		if !s.tryBarriers(ctx, bad, s.closedLoopBarriers(ctx, bad, symbols), false) && !s.tryBarriers(ctx, bad, s.findBarriers(ctx, bad, symbols), true) {
			return
		}
	}
}

// tryBarriers reports whether a polynomial for each location gives facts that exclude a region.
// They are confirmed if they were found for the true flows.
func (s *search) tryBarriers(ctx context.Context, bad induction.Region, barriers []exact.Poly, confirmed bool) bool {
	if barriers == nil {
		return false
	}
	defer func(waiting [][]*candidate, effort int) { s.pending, s.prover.Effort = waiting, effort }(s.pending, s.prover.Effort)
	s.pending, s.prover.Effort, s.prover.Limit = make([][]*candidate, len(s.pending)), barrierWork, s.prover.Spent()+stageWork
	for location, b := range barriers {
		s.offerAtom(location, b, bridge.NonNegative).barrier = confirmed
	}
	s.establish(ctx)
	return s.checker(s.known).Excludes(ctx, bad).OK()
}

// closedLoopBarriers is for one plant under a sampled feedback law. It returns a
// barrier for the flow with the law put in, which holds too if the samples are frequent.
func (s *search) closedLoopBarriers(ctx context.Context, bad induction.Region, symbols map[int]bool) []exact.Poly {
	sampled := s.pose(ctx, bad, symbols, make([][]*induction.Clause, len(s.known)))
	var plant barrier.Mode
	for _, mode := range sampled.Modes {
		if len(mode.Flow) > 0 && plant.Flow != nil {
			return nil
		} else if len(mode.Flow) > 0 {
			plant.Flow, plant.Inputs, plant.Domain = mode.Flow, mode.Inputs, mode.Domain
		}
		plant.Initial, plant.Forbidden = append(plant.Initial, mode.Initial...), append(plant.Forbidden, mode.Forbidden...)
	}
	flows := func(v int) bool { _, ok := plant.Flow[v]; return ok }
	var dropped []int
	for _, jump := range sampled.Jumps {
		for _, u := range slices.Sorted(maps.Keys(jump.Values)) {
			if law := jump.Values[u]; !flows(u) && slices.ContainsFunc(exact.Variables(law), flows) && law.Degree() == 1 {
				for v, rate := range plant.Flow {
					plant.Flow[v] = replace(rate, u, law)
				}
				dropped = append(dropped, u)
			}
		}
	}
	if len(dropped) == 0 {
		return nil
	}
	for v, rate := range plant.Flow {
		if rate.Degree() == 0 {
			dropped = append(dropped, v) // a clock
			delete(plant.Flow, v)
		}
	}
	without := func(conditions []bridge.Condition) []bridge.Condition {
		return slices.DeleteFunc(conditions, func(c bridge.Condition) bool {
			return slices.ContainsFunc(dropped, func(v int) bool { return exact.DegreeIn(c.Value, v) > 0 })
		})
	}
	plant.Domain = without(plant.Domain)
	for i := range plant.Initial {
		plant.Initial[i] = without(plant.Initial[i])
	}
	barriers, work, err := barrier.Find(ctx, s.estimator, barrier.Problem{Modes: []barrier.Mode{plant}}, barrierWork/4)
	if s.prover.Spend(work); err != nil || barriers == nil {
		return nil
	}
	return slices.Repeat(barriers, len(s.known))
}

// findBarriers tries within the known linear facts, and then without, since more conditions make the program larger.
func (s *search) findBarriers(ctx context.Context, bad induction.Region, symbols map[int]bool) []exact.Poly {
	facts := make([][]*induction.Clause, len(s.known))
	for _, location := range s.order {
		facts[location] = s.essential(ctx, location)
	}
	for !s.prover.Exhausted(ctx) {
		barriers, work, err := barrier.Find(ctx, s.estimator, s.pose(ctx, bad, symbols, facts), s.prover.Limit-s.prover.Spent())
		if s.prover.Spend(work); err != nil || barriers != nil || len(slices.Concat(facts...)) == 0 {
			return barriers
		}
		clear(facts)
	}
	return nil
}
