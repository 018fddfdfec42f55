// Package claim decides whether polynomials vanish on the reachable states of their
// locations, at any degree and without solving the automaton.
//
// A claim holds after a flow for all times if and only if it and its Lie
// derivatives hold before; after an edge if its pull-back holds before; and for all
// values of a free variable if its coefficients in that variable hold. These
// obligations are collected backwards, breadth first. One that lies in the ideal of
// those already at its location is dropped, since all that would come of it lies in
// their ideals too; so is one that they imply under the guard of its edge. By
// Dickson's lemma that ends. If all hold on the initial states, they are an inductive
// invariant that has the claim among its equations. If one does not, then along the
// moves that led to it the claim's value is an analytic function of the start, the
// dwell times and the chosen values that is not zero, so almost any numbers make a
// run that breaks it, unless a guard forbids that run.
package claim

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/budget"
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
	// pending is set while value is still to be worked out from that obligation.
	pending bool
}

// A Failure is an obligation that does not vanish on a component of the initial states.
type Failure struct {
	Start int
	// Moves lead from there to a claim, with a Wait for each derivative. Edges are the system's.
	Moves []simulate.Move
	// Certain is set if the obligation fails on real initial states, and not only on their closure.
	Certain bool
}

// A Search collects the obligations of some claims. It can be resumed.
type Search struct {
	system   *system.System
	affine   bool
	entering [][]int
	queue    []*obligation
	premises []premises
	// needed has the obligations that were kept, other than the claims.
	needed [][]exact.Poly
	// guards has the premises under each equality guard that was of use.
	guards []premises
}

// NewSearch begins a search that may use some invariants, listed by location, that are already proved.
func NewSearch(s *system.System, known [][]exact.Poly) *Search {
	n := len(s.Locations)
	search := &Search{system: s, affine: s.Affine(), entering: make([][]int, n), premises: make([]premises, n), needed: make([][]exact.Poly, n)}
	for i, edge := range s.Edges {
		search.entering[edge.To] = append(search.entering[edge.To], i)
	}
	for q, invariants := range known {
		search.premises[q].add(invariants...)
	}
	return search
}

// Claim adds the claim that some polynomials vanish at a location.
func (s *Search) Claim(location int, values ...exact.Poly) {
	for _, value := range values {
		s.queue = append(s.queue, &obligation{location: location, value: value})
	}
}

// Needed returns the equations, by location, that make the claims and the known invariants inductive.
func (s *Search) Needed() [][]exact.Poly { return s.needed }

// Divisors returns the functions of the parameters that the proof may have divided by.
// They matter only if it has used an equality guard. Otherwise what holds for most values
// holds for all, by continuity, but such a guard may be met at special values alone.
func (s *Search) Divisors() (divisors []exact.Scalar, matter bool) {
	for _, p := range slices.Concat(s.premises, s.guards) {
		divisors = append(divisors, p.divisors...)
	}
	return divisors, len(s.guards) > 0
}

// Next goes on until an obligation fails. If it returns neither a failure nor an
// error, none is left, and the claims are proved unless one has failed before.
func (s *Search) Next(ctx context.Context, b *budget.Budget) (*Failure, error) {
	for len(s.queue) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		o := s.queue[0]
		if o.pending {
			before, err := s.workOut(ctx, b, o)
			if err != nil {
				return nil, err
			}
			s.queue = slices.Replace(s.queue, 0, 1, before...)
			continue
		}
		remainder, err := s.remainder(ctx, b, o)
		if err != nil {
			return nil, err
		}
		var failure *Failure
		if !remainder.IsZero() {
			if failure, err = s.test(ctx, b, o, remainder); err != nil {
				return nil, err
			}
			s.keep(o, exact.Primitive(remainder))
		}
		if s.queue = s.queue[1:]; failure != nil {
			return failure, nil
		}
	}
	return nil, ctx.Err()
}

// remainder returns what is left of an obligation once all that is kept has been used.
func (s *Search) remainder(ctx context.Context, b *budget.Budget, o *obligation) (exact.Poly, error) {
	p := &s.premises[o.location]
	remainder, err := p.divide(ctx, b, o.value)
	if err != nil || remainder.IsZero() || o.serves == nil {
		return remainder, err
	}
	// Under affine updates obligations do not rise in degree, and so run out by themselves.
	if !s.affine {
		if remainder, err = p.reduce(ctx, b, remainder, o.value.Degree()); err != nil || remainder.IsZero() {
			return remainder, err
		}
	}
	if o.move.Kind == simulate.Jump && s.system.Edges[o.move.Edge].Guarded() {
		if implied, err := s.impliedUnderGuard(ctx, b, s.system.Edges[o.move.Edge], remainder); implied || err != nil {
			return exact.Poly{}, err
		}
	}
	return remainder, nil
}

// test returns the failure of an obligation on the initial states, a certain one if it can, or nil.
func (s *Search) test(ctx context.Context, b *budget.Budget, o *obligation, value exact.Poly) (*Failure, error) {
	var failure *Failure
	for i, start := range s.system.Starts {
		if start.Location != o.location {
			continue
		}
		left, err := b.Reduce(ctx, value, start.Basis)
		if err != nil {
			return nil, err
		}
		if !left.IsZero() && (failure == nil || start.Dense && !failure.Certain) {
			failure = &Failure{Start: i, Moves: o.moves(), Certain: start.Dense}
		}
	}
	return failure, nil
}

func (o *obligation) moves() []simulate.Move {
	var moves []simulate.Move
	for ; o.serves != nil; o = o.serves {
		moves = append(moves, o.move)
	}
	return moves
}

// keep makes a premise of an obligation, and queues what must hold one move before it.
func (s *Search) keep(o *obligation, remainder exact.Poly) {
	s.premises[o.location].add(remainder)
	// A claim is followed as it was written, since a conserved quantity then leaves nothing to divide.
	if o.serves != nil {
		o.value, s.needed[o.location] = remainder, append(s.needed[o.location], remainder)
	}
	require := func(location int, move simulate.Move) {
		s.queue = append(s.queue, &obligation{location: location, move: move, serves: o, pending: true})
	}
	location := s.system.Locations[o.location]
	if len(location.Inputs) > 0 {
		require(o.location, simulate.Move{Kind: simulate.Input})
	}
	if len(location.Flows) > len(location.Inputs) {
		require(o.location, simulate.Move{Kind: simulate.Wait})
	}
	for _, i := range s.entering[o.location] {
		require(s.system.Edges[i].From, simulate.Move{Kind: simulate.Jump, Edge: i})
	}
}

// workOut returns obligations that all hold before a move if and only if the one
// that is served holds after it, whatever is chosen.
func (s *Search) workOut(ctx context.Context, b *budget.Budget, o *obligation) ([]*obligation, error) {
	location, values := s.system.Locations[o.location], []exact.Poly{o.serves.value}
	var err error
	switch o.move.Kind {
	case simulate.Input:
		values = coefficients(values, location.Inputs)
	case simulate.Wait:
		values[0], err = b.Derive(ctx, values[0], s.system.Flows[location.Flows[0]])
	default:
		edge := s.system.Edges[o.move.Edge]
		values = coefficients(values, edge.Free)
		for i := 0; i < len(values) && err == nil && edge.Reset != system.Unchanged; i++ {
			values[i], err = s.premises[edge.From].pullBack(ctx, b, values[i], s.system.Resets[edge.Reset])
		}
	}
	before := make([]*obligation, len(values))
	for i, value := range values {
		before[i] = &obligation{location: o.location, value: value, move: o.move, serves: o.serves}
	}
	return before, err
}

// coefficients returns those of some polynomials, as polynomials in the free variables.
func coefficients(values []exact.Poly, free []int) []exact.Poly {
	for _, v := range free {
		var parts []exact.Poly
		for _, value := range values {
			for _, slice := range exact.Collect(value, v) {
				parts = append(parts, slice.Coeff)
			}
		}
		values = parts
	}
	return values
}
