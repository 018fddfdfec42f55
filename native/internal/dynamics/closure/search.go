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

var (
	errMissedRelation = fmt.Errorf("%w: a flow moves a piece that its group does not", lift.ErrUnlucky)
	errStartSplits    = fmt.Errorf("%w: an initial set falls apart", lift.ErrUnlucky)
)

// A visit is a piece at a location, with the way that it came.
type visit struct {
	*piece
	location int
	// previous is the visit that crossed edge to get here, or nil.
	previous *visit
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
	kept   []*visit
	points []*visit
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
	queues     [][]*visit
	flowGroups map[int]*group.Group
	letters    map[letter]*matrix
	cycles     map[string]*cycle
	split      bool
	// slow is for [Outcome.Slow].
	slow      bool
	exponents [][]uint32
}

// Search finds the closure at a point. It fails with [lift.ErrUnlucky] if another
// point should be tried; with maySkip, also if another is likely to be much quicker.
func (p *Problem) Search(ctx context.Context, point lift.Point, maySkip bool) (*Outcome, error) {
	s, err := p.begin(ctx, point, maySkip)
	if err != nil {
		return nil, err
	}
	for next := s.pop(); next != nil; next = s.pop() {
		if err := cmp.Or(s.take(next), ctx.Err()); err != nil {
			return nil, err
		}
	}
	return s.finish()
}

// begin returns a search with the initial pieces in its queues.
func (p *Problem) begin(ctx context.Context, point lift.Point, maySkip bool) (*search, error) {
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
		sites:  make([]site, len(hulls)), queues: make([][]*visit, p.System.Vars+1),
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
	return s, nil
}

func (s *search) start(start system.Start) error {
	if s.sites[start.Location].filled {
		return nil
	}
	basis, err := s.Polys(start.Basis)
	if err != nil {
		return err
	}
	// An irreducible set may fall apart mod p, and a piece must not.
	primes := [][]modpoly.Poly{basis}
	if implicit.TopDegree(basis) > 1 {
		if primes, err = modideal.Primes(s.ctx, s.Ring, basis); err != nil {
			return err
		}
	}
	s.split = s.split || !start.Irreducible
	if start.Irreducible && len(primes) > 1 {
		return errStartSplits
	}
	for _, prime := range primes {
		p, err := s.primePiece(prime)
		if err != nil {
			return err
		}
		if p, err = s.dwell(p, start.Location); err != nil {
			return err
		}
		if err := s.push(&visit{piece: p, location: start.Location}); err != nil {
			return err
		}
	}
	return nil
}

// push queues a piece that its location's flows keep.
func (s *search) push(v *visit) error {
	at := &s.sites[v.location]
	if at.filled {
		return nil
	}
	if v.dimension() == at.hull.Rank()-1 {
		at.filled = true
		if err := s.solveAsHull(v.piece, at.hull); err != nil {
			return err
		}
	}
	s.queues[v.dimension()] = append(s.queues[v.dimension()], v)
	return nil
}

func (s *search) pop() *visit {
	for d := len(s.queues) - 1; d >= 0; d-- {
		if queue := s.queues[d]; len(queue) > 0 {
			s.queues[d] = queue[1:]
			return queue[0]
		}
	}
	return nil
}

// take drops a piece, keeps it, or puts it back behind something larger.
func (s *search) take(v *visit) error {
	at := &s.sites[v.location]
	if at.filled {
		if v.dimension() < at.hull.Rank()-1 {
			return nil
		}
		return s.keep(v)
	}
	if s.plainlyCovered(v) {
		return nil
	}
	if !v.triedPast {
		v.triedPast = true
		larger, err := s.grow(v, s.pastCycles(v))
		if err != nil {
			return err
		}
		if larger != nil {
			return s.requeue(v, larger)
		}
	}
	covered, larger, err := s.covered(v)
	if larger == nil && !covered && err == nil && !v.triedRandom {
		v.triedRandom = true
		larger, err = s.grow(v, s.randomCycles(v.location, at.count(v.dimension())))
	}
	switch {
	case covered || err != nil:
		return err
	case larger != nil:
		return s.requeue(v, larger)
	}
	return s.keep(v)
}

func (s *search) requeue(v, larger *visit) error {
	return cmp.Or(s.push(larger), s.push(v))
}

// count returns the number of pieces of a dimension that are kept here.
func (at *site) count(dimension int) int {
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

func (s *search) keep(v *visit) error {
	at := &s.sites[v.location]
	if at.filled {
		at.kept, at.points = nil, nil
	}
	if v.dimension() == 0 {
		if at.seen == nil {
			at.seen = map[string]bool{}
		}
		at.points, at.seen[wordsKey(v.witness())] = append(at.points, v), true
	} else {
		at.kept = append(at.kept, v)
		slices.SortStableFunc(at.kept, func(a, b *visit) int { return b.dimension() - a.dimension() })
	}
	if s.problem.guarded && at.count(v.dimension()) > guardedPieces(v.dimension()) {
		return ErrNoFixedPoint
	}
	for _, e := range s.System.Locations[v.location].Out {
		if s.sites[s.System.Edges[e].To].filled {
			continue
		}
		if err := s.follow(v, e); err != nil {
			return err
		}
	}
	return nil
}

func (s *search) follow(v *visit, e int) error {
	parts, err := s.enabled(v, e)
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
func (s *search) cross(v *visit, e int) (*visit, error) {
	edge := s.System.Edges[e]
	p, err := s.settle(s.image(v.piece, edge.Reset), edge.Translations)
	if err != nil {
		return nil, err
	}
	if p, err = s.dwell(p, edge.To); err != nil {
		return nil, err
	}
	return &visit{piece: p, location: edge.To, previous: v, edge: e}, nil
}
