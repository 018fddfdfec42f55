// Package claim decides whether a polynomial vanishes on the reachable states of
// a location, of any degree and without solving the automaton. It ignores guards.
//
// The claim holds after a flow for all times if and only if it and its Lie
// derivatives hold before; after an edge if its pull-back holds before; and for all
// values of a free variable if its coefficients in that variable hold. These
// obligations are collected backwards, breadth first. One that lies in the ideal of
// those already at its location is dropped, since all that would come of it lies in
// their ideals too. By Dickson's lemma that ends. If all hold on the initial
// states, they are an inductive invariant that has the claim among its equations.
// If one does not, then along the moves that led to it the claim's value is an
// analytic function of the start, the dwell times and the chosen values that is not
// zero, so almost any numbers make a run that breaks it.
package claim

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/simulate"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// An obligation is a polynomial that must vanish at a location.
type obligation struct {
	location int
	value    exact.Poly
	// move leads from here to the obligation that this one serves.
	move   simulate.Move
	serves *obligation
}

// A Failure is an obligation that does not vanish on the closure of an initial region.
type Failure struct {
	Initial int
	// Moves lead from that region to the claim.
	Moves []simulate.Move
	// Certain is set if the obligation fails on real initial states, and not only on their closure.
	Certain bool
}

// A Search collects the obligations of one claim. It can be resumed.
type Search struct {
	automaton *bridge.Automaton
	simulator *simulate.Simulator
	queue     []*obligation
	kept      map[int][]exact.Poly
	// work counts the terms handled, each by the size of its coefficient.
	work int
}

// NewSearch begins the search for a claim.
func NewSearch(a *bridge.Automaton, simulator *simulate.Simulator, c bridge.Claim) *Search {
	return &Search{
		automaton: a, simulator: simulator, kept: map[int][]exact.Poly{},
		queue: []*obligation{{location: c.Location, value: c.Value}},
	}
}

// Done reports whether no obligation is left. If none has failed, the claim is proved.
func (s *Search) Done() bool { return len(s.queue) == 0 }

// Next goes on until an obligation fails, none is left, or the work done in all passes a limit.
func (s *Search) Next(ctx context.Context, limit int) (*Failure, error) {
	for !s.Done() && s.work < limit {
		o := s.queue[0]
		s.queue = s.queue[1:]
		remainder, err := exact.Reduce(ctx, o.value, s.kept[o.location])
		if err != nil {
			return nil, err
		}
		s.work += len(exact.Key(o.value)) + len(exact.Key(remainder))*(1+len(s.kept[o.location]))
		if remainder.IsZero() {
			continue
		}
		o.value = exact.Primitive(remainder)
		s.kept[o.location] = append(s.kept[o.location], o.value)
		if err := s.expand(ctx, o); err != nil {
			return nil, err
		}
		if failure, err := s.test(ctx, o); failure != nil || err != nil {
			return failure, err
		}
	}
	return nil, ctx.Err()
}

// test returns the failure of an obligation on the initial states, a certain one if it can, or nil.
func (s *Search) test(ctx context.Context, o *obligation) (*Failure, error) {
	var failure *Failure
	for i, initial := range s.automaton.Initial {
		if initial.Location != o.location {
			continue
		}
		for _, component := range s.simulator.Components(i) {
			holds, err := system.Divisible(ctx, []exact.Poly{o.value}, component.Basis)
			if err != nil {
				return nil, err
			}
			if !holds && (failure == nil || component.Dense && !failure.Certain) {
				failure = &Failure{Initial: i, Moves: o.moves(), Certain: component.Dense}
			}
		}
	}
	return failure, nil
}

// moves lists the way to the claim. Successive derivatives along one flow need only one wait.
func (o *obligation) moves() []simulate.Move {
	var moves []simulate.Move
	for ; o.serves != nil; o = o.serves {
		moves = append(moves, o.move)
	}
	return slices.CompactFunc(moves, func(a, b simulate.Move) bool { return a == b && a.Kind != simulate.Jump })
}

// expand queues what must hold one move before an obligation.
func (s *Search) expand(ctx context.Context, o *obligation) error {
	require := func(location int, move simulate.Move, values ...exact.Poly) {
		for _, value := range values {
			s.queue = append(s.queue, &obligation{location, value, move, o})
		}
	}
	vars := len(s.automaton.Ring.Variables)
	field := make(system.Map, vars)
	for _, update := range s.automaton.Locations[o.location].Flow {
		if field[update.Variable] = update.Value; update.Free {
			require(o.location, simulate.Move{Kind: simulate.Input}, exact.Derivative(o.value, update.Variable))
		}
	}
	derivative, err := field.Derive(ctx, o.value)
	if err != nil {
		return err
	}
	require(o.location, simulate.Move{Kind: simulate.Wait}, derivative)
	for _, i := range s.simulator.Entering(o.location) {
		edge := s.automaton.Edges[i]
		values, err := pullBack(ctx, o.value, edge.Reset, vars)
		if err != nil {
			return err
		}
		require(edge.From, simulate.Move{Kind: simulate.Jump, Edge: i}, values...)
	}
	return nil
}

// pullBack returns polynomials that all vanish before a reset if and only if f does after it, whatever is chosen.
func pullBack(ctx context.Context, f exact.Poly, reset []bridge.Update, vars int) ([]exact.Poly, error) {
	values := []exact.Poly{f}
	if len(reset) == 0 {
		return values, nil
	}
	images := make([]exact.Poly, vars)
	for v := range images {
		images[v] = exact.Var(v)
	}
	for _, update := range reset {
		if images[update.Variable] = update.Value; !update.Free {
			continue
		}
		var coefficients []exact.Poly
		for _, value := range values {
			for _, slice := range exact.Collect(value, update.Variable) {
				coefficients = append(coefficients, slice.Coeff)
			}
		}
		values = coefficients
	}
	for i, value := range values {
		var err error
		if values[i], err = exact.Substitute(ctx, value, images); err != nil {
			return nil, err
		}
	}
	return values, nil
}
