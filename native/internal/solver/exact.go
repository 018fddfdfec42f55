package solver

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/closure"
	"github.com/zariski/zariski/native/internal/implicit"
	"github.com/zariski/zariski/native/internal/lift"
	"github.com/zariski/zariski/native/internal/poly"
	"github.com/zariski/zariski/native/internal/system"
	"github.com/zariski/zariski/native/internal/variety"
)

const (
	// The first choosyAttempts may pass over a prime for being slow.
	choosyAttempts, maxAttempts = 24, 64
	// guardedAttempts is lower because the degree-bounded method is a normal end there.
	guardedAttempts = 8
	// maxRejections is how many searches may fail the exact check. More than one
	// means that the pieces are too small, not that the primes are unlucky.
	maxRejections = 3
)

// Closure returns the least inductive algebraic invariant of a system. Without
// guards, that is the closure of its reachable states.
func (v Solver) Closure(ctx context.Context, s *system.System) (*Answer, error) {
	return cache.Get(ctx, v.Cache, cache.Describe("closure").Include(s.Key()).Key(), func() (*Answer, error) {
		answer, err := v.close(ctx, s, s.Transformable())
		if steep := new(closure.SteepError); errors.As(err, &steep) {
			return v.closeAdapted(ctx, s, steep.Matrix)
		}
		return answer, err
	})
}

func (v Solver) problem(ctx context.Context, s *system.System) (*closure.Problem, error) {
	space, err := s.Space(ctx, 1, system.MaxMonomials)
	if err != nil {
		return nil, err
	}
	p := &closure.Problem{System: s, Space: space, Cache: v.Cache}
	p.Dwell = func(ctx context.Context, flow int) (exact.Matrix, error) { return v.denseElement(ctx, p, flow) }
	return p, nil
}

func (v Solver) close(ctx context.Context, s *system.System, adaptable bool) (*Answer, error) {
	problem, err := v.problem(ctx, s)
	if err != nil {
		return nil, err
	}
	problem.Adaptable = adaptable
	attempts, rejections := maxAttempts, 0
	if s.Guarded() {
		attempts = guardedAttempts
	}
	return atSomePoint(s.Domain, attempts, func(attempt int, point lift.Point) (*Answer, error) {
		r := &run{problem: problem, choosy: attempt < min(choosyAttempts, attempts-2) && rejections == 0, found: map[string]*closure.Outcome{}}
		outcome, err := r.search(ctx, point)
		if err != nil {
			return nil, err
		}
		answer, err := r.prove(ctx, point, outcome)
		if unlucky(err) {
			if rejections++; rejections == maxRejections {
				return nil, ErrGaveUp
			}
		}
		return answer, err
	})
}

// A run is the searches behind one attempt at an answer.
type run struct {
	problem *closure.Problem
	choosy  bool

	mu sync.Mutex
	// found has the outcomes whose components are to be listed, by point.
	found map[string]*closure.Outcome
}

func (r *run) search(ctx context.Context, point lift.Point) (*closure.Outcome, error) {
	name := fmt.Sprint(point.Field.P, point.Params, point.Numbers)
	r.mu.Lock()
	outcome := r.found[name]
	r.mu.Unlock()
	if outcome != nil {
		return outcome, nil
	}
	outcome, err := r.problem.Search(ctx, point, r.choosy)
	if err == nil && len(listed(outcome)) > 0 {
		r.mu.Lock()
		r.found[name] = outcome
		r.mu.Unlock()
	}
	return outcome, err
}

func (r *run) prove(ctx context.Context, point lift.Point, outcome *closure.Outcome) (*Answer, error) {
	s := r.problem.System
	first, err := r.unite(ctx, point, outcome)
	if err != nil {
		return nil, err
	}
	bases, err := liftLists(ctx, s, point, first.bases, func(ctx context.Context, point lift.Point) (lists, error) {
		// One search shows that the hulls are filled; elsewhere they need only be found.
		if outcome.Flat {
			return boundedBases(ctx, s, r.problem.Space, point)
		}
		outcome, err := r.search(ctx, point)
		if err != nil {
			return nil, err
		}
		other, err := r.unite(ctx, point, outcome)
		return other.bases, err
	}, func(bases [][]exact.Poly) (bool, error) { return s.Inductive(ctx, bases) })
	if err != nil {
		return nil, err
	}
	answer := &Answer{Locations: make([]bridge.Invariant, len(bases))}
	for q, components := range outcome.Locations {
		dimension := -1
		if len(components) > 0 {
			dimension = components[0].Dimension
		}
		presented := presentation{first.ring, dimension, first.bases[q], bases[q]}
		if answer.Locations[q].Variety, err = presented.variety(ctx, first.generators[q]); err != nil {
			return nil, err
		}
	}
	return answer, r.listComponents(ctx, point, outcome, bases, answer)
}

// A union has each location's ideal mod p.
type union struct {
	ring poly.Ring
	// bases go up to the degree that the exact check needs.
	bases lists
	// generators are positions in bases.
	generators [][]int
}

func (r *run) unite(ctx context.Context, point lift.Point, outcome *closure.Outcome) (u union, err error) {
	s, count := r.problem.System, len(outcome.Locations)
	u = union{ring: poly.Ring{Field: point.Field, Vars: s.Vars}, bases: make(lists, count), generators: make([][]int, count)}
	ideals, degrees := make([]implicit.Ideal, count), make([]int, count)
	twins := map[string]int{}
	for q, components := range outcome.Locations {
		name := addresses(components)
		if twin, known := twins[name]; known {
			ideals[q], u.generators[q], degrees[q] = ideals[twin], u.generators[twin], degrees[twin]
			continue
		}
		twins[name] = q
		if ideals[q], err = intersect(ctx, u.ring, components); err != nil {
			return u, err
		}
		if u.generators[q], err = ideals[q].Generators(ctx); err != nil {
			return u, err
		}
		for _, position := range u.generators[q] {
			degrees[q] = ideals[q].Basis[position].Degree()
		}
	}
	// The check divides what is pulled back along an edge, and its degree must be within reach.
	for q, degree := range neededDegrees(s, degrees) {
		if u.bases[q], err = ideals[q].UpTo(ctx, degree); err != nil {
			return u, err
		}
	}
	return u, nil
}

// neededDegrees raises each location's degree to that of all that it leads to.
func neededDegrees(s *system.System, degrees []int) []int {
	if !s.Affine() {
		for q := range degrees {
			degrees[q] = implicit.Whole
		}
	}
	for changed := true; changed; {
		changed = false
		for e := len(s.Edges) - 1; e >= 0; e-- {
			if edge := s.Edges[e]; degrees[edge.From] < degrees[edge.To] {
				degrees[edge.From], changed = degrees[edge.To], true
			}
		}
	}
	return degrees
}

func addresses(components []*closure.Component) string {
	var name []byte
	for _, component := range components {
		name = fmt.Appendf(name, "%p", component)
	}
	return string(name)
}

func intersect(ctx context.Context, r poly.Ring, components []*closure.Component) (implicit.Ideal, error) {
	if len(components) == 1 {
		return components[0].Ideal, nil
	}
	ideals := make(lists, len(components))
	for i, component := range components {
		ideals[i] = component.Basis
	}
	basis, err := variety.Intersect(ctx, r, ideals...)
	return implicit.Ideal{Ring: r, Basis: basis, Degree: implicit.Whole}, err
}
