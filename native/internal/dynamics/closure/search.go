package closure

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/native/internal/algebra/implicit"
	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/dynamics/bounded"
	"github.com/zariski/zariski/native/internal/dynamics/group"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

var errMissedRelation = fmt.Errorf("%w: a flow moves a piece that its group does not", lift.ErrUnlucky)

// A piece is a shape at a location, with the way that it came.
type piece struct {
	*shape
	location int
	// previous is the piece that crossed edge to get here, or nil.
	previous *piece
	edge     int
	// A singular cycle may make a larger piece that does not hold this one, so the
	// cycles in its history, and then random ones, are each tried once.
	triedPast, triedRandom bool
	probes                 int
}

// A site is the state of the search at one location.
type site struct {
	hull *modlinalg.Span
	// filled is set once some piece is as large as the affine hull.
	filled bool
	// kept has the pieces of positive dimension, by falling dimension; points has the rest.
	kept   []*piece
	points []*piece
	seen   map[string]bool
	cycles []*cycle
	// distances leads back here from the locations that can return.
	distances map[int]int
}

type search struct {
	*system.Residual
	// ctx is kept here because a search lives for one call.
	ctx     context.Context
	problem *Problem
	field   modular.Field
	affine  bool
	// rng draws points. dice chooses walks, alike at every prime, so that pieces come in one order.
	rng, dice *rand.Rand
	// maySkip lets the search call a prime unlucky if another would be much quicker.
	maySkip bool

	sites []site
	// queues[d] has the waiting pieces of dimension d, oldest first, which makes the search fair.
	queues     [][]*piece
	flowGroups map[int]*group.Group
	letters    map[letter]*matrix
	cycles     map[string]*cycle
	split      bool
	exponents  [][]uint32
}

// Search finds the closure at a point. It fails with [lift.ErrUnlucky] if another
// point should be tried; with maySkip, also if another is likely to be much quicker.
func (p *Problem) Search(ctx context.Context, point lift.Point, maySkip bool) (*Outcome, error) {
	p.once.Do(p.prepare)
	residual, err := p.System.At(ctx, p.Space, point)
	if err != nil {
		return nil, err
	}
	hulls, err := bounded.Spans(ctx, residual)
	if err != nil {
		return nil, err
	}
	s := &search{
		Residual: residual, ctx: ctx, problem: p, field: point.Field, maySkip: maySkip,
		affine: p.Space.Len() == p.System.Vars+1,
		rng:    rand.New(rand.NewPCG(uint64(point.Field.P), 0)),
		dice:   rand.New(rand.NewPCG(0, 0)),
		sites:  make([]site, len(hulls)), queues: make([][]*piece, p.System.Vars+1),
		flowGroups: map[int]*group.Group{}, letters: map[letter]*matrix{}, cycles: map[string]*cycle{},
	}
	for q, hull := range hulls {
		s.sites[q].hull = hull
	}
	for _, start := range p.System.Starts {
		if err := s.start(start); err != nil {
			return nil, err
		}
	}
	for next := s.pop(); next != nil; next = s.pop() {
		if err := cmp.Or(s.take(next), ctx.Err()); err != nil {
			return nil, err
		}
	}
	return s.finish()
}

func (s *search) start(start system.Start) error {
	if s.sites[start.Location].filled {
		return nil
	}
	basis, err := s.Polys(start.Basis)
	if err != nil {
		return err
	}
	primes := [][]modpoly.Poly{basis}
	if !start.Irreducible {
		s.split = true
		if primes, err = modideal.Primes(s.ctx, s.Ring, basis); err != nil {
			return err
		}
	}
	for _, prime := range primes {
		sh, err := s.primeShape(prime)
		if err != nil {
			return err
		}
		if sh, err = s.dwell(sh, start.Location); err != nil {
			return err
		}
		if err := s.push(&piece{shape: sh, location: start.Location}); err != nil {
			return err
		}
	}
	return nil
}

// push queues a piece that its location's flows keep.
func (s *search) push(p *piece) error {
	at := &s.sites[p.location]
	if at.filled {
		return nil
	}
	if p.dimension() == at.hull.Rank()-1 {
		at.filled = true
		if err := s.solveAsHull(p.shape, at.hull); err != nil {
			return err
		}
	}
	s.queues[p.dimension()] = append(s.queues[p.dimension()], p)
	return nil
}

func (s *search) pop() *piece {
	for d := len(s.queues) - 1; d >= 0; d-- {
		if queue := s.queues[d]; len(queue) > 0 {
			s.queues[d] = queue[1:]
			return queue[0]
		}
	}
	return nil
}

// take drops a piece, keeps it, or puts it back behind something larger.
func (s *search) take(p *piece) error {
	at := &s.sites[p.location]
	if at.filled {
		if p.dimension() < at.hull.Rank()-1 {
			return nil
		}
		return s.keep(p)
	}
	if s.plainlyCovered(p) {
		return nil
	}
	if !p.triedPast {
		p.triedPast = true
		larger, err := s.grow(p, s.pastCycles(p))
		if err != nil {
			return err
		}
		if larger != nil {
			return s.requeue(p, larger)
		}
	}
	covered, larger, err := s.covered(p)
	if larger == nil && !covered && err == nil && !p.triedRandom {
		p.triedRandom = true
		larger, err = s.grow(p, s.randomCycles(p.location, at.crowd(p.dimension())))
	}
	switch {
	case covered || err != nil:
		return err
	case larger != nil:
		return s.requeue(p, larger)
	}
	return s.keep(p)
}

func (s *search) requeue(p, larger *piece) error {
	return cmp.Or(s.push(larger), s.push(p))
}

// crowd counts the pieces of a dimension that are kept here.
func (at *site) crowd(dimension int) int {
	if dimension == 0 {
		return len(at.points)
	}
	count := 0
	for _, kept := range at.kept {
		if kept.dimension() == dimension {
			count++
		}
	}
	return count
}

func (s *search) keep(p *piece) error {
	at := &s.sites[p.location]
	if at.filled {
		at.kept, at.points = nil, nil
	}
	if p.dimension() == 0 {
		if at.seen == nil {
			at.seen = map[string]bool{}
		}
		at.points, at.seen[wordsKey(p.witness())] = append(at.points, p), true
	} else {
		at.kept = append(at.kept, p)
		slices.SortStableFunc(at.kept, func(a, b *piece) int { return b.dimension() - a.dimension() })
	}
	if s.problem.guarded && at.crowd(p.dimension()) > guardedCrowd(p.dimension()) {
		return ErrNoFixedPoint
	}
	for _, e := range s.System.Locations[p.location].Out {
		if s.sites[s.System.Edges[e].To].filled {
			continue
		}
		if err := s.follow(p, e); err != nil {
			return err
		}
	}
	return nil
}

func (s *search) follow(p *piece, e int) error {
	parts, err := s.enabled(p, e)
	if err != nil {
		return err
	}
	for _, part := range parts {
		next, err := s.cross(part, e)
		if err != nil {
			return err
		}
		if err := s.push(next); err != nil {
			return err
		}
	}
	return nil
}

// cross takes a piece over an edge, whatever its guard, and lets time pass.
func (s *search) cross(p *piece, e int) (*piece, error) {
	edge := s.System.Edges[e]
	sh, err := s.settle(s.image(p.shape, edge.Reset), edge.Slides)
	if err != nil {
		return nil, err
	}
	if sh, err = s.dwell(sh, edge.To); err != nil {
		return nil, err
	}
	return &piece{shape: sh, location: edge.To, previous: p, edge: e}, nil
}

// finish drops the pieces that later ones have swallowed, and solves the rest.
func (s *search) finish() (*Outcome, error) {
	outcome := &Outcome{Locations: make([][]*Component, len(s.sites)), Hulls: make([][]modpoly.Poly, len(s.sites)), Split: s.split, Flat: s.affine}
	for q, at := range s.sites {
		outcome.Flat = outcome.Flat && (at.filled || at.hull.Rank() == 0)
		var final []*shape
		for _, p := range slices.Concat(at.kept, at.points) {
			if slices.ContainsFunc(final, func(larger *shape) bool { return larger.dimension() > 0 && s.lies(p.shape, larger) }) {
				continue
			}
			if err := s.solve(p.shape); err != nil {
				return nil, err
			}
			// A piece is tied to its own equations by lying on no other component.
			if p.dimension() > 0 && slices.ContainsFunc(final, func(other *shape) bool { return s.lies(other, p.shape) }) {
				return nil, lift.ErrUnlucky
			}
			final = append(final, p.shape)
			outcome.Locations[q] = append(outcome.Locations[q], p.solved)
		}
		if len(final) > 1 && s.affine {
			var err error
			if outcome.Hulls[q], err = s.linearEquations(at.hull); err != nil {
				return nil, err
			}
		}
	}
	return outcome, nil
}

// lies reports whether a shape's witness satisfies a solved shape's equations.
func (s *search) lies(sh, on *shape) bool {
	return implicit.Vanishes(s.Ring, on.solved.Basis, s.State(sh.witness()))
}
