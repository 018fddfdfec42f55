package solver

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/dynamics/closure"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/trace"
)

const (
	// The first skippingAttempts may pass over a prime for being slow.
	skippingAttempts, maxAttempts = 24, 64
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
		if high := new(closure.HighDegreeError); errors.As(err, &high) {
			trace.Route(ctx, "block coordinates", "an equation has degree %d", high.Degree)
			return v.closeAdapted(ctx, s, high)
		}
		return answer, err
	})
}

func (v Solver) problem(ctx context.Context, s *system.System) (*closure.Problem, error) {
	space, err := s.Space(ctx, 1, system.MaxMonomials)
	if err != nil {
		return nil, err
	}
	p := &closure.Problem{System: s, Space: space, Cache: v.Cache, Modest: v.Modest}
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
	return atSomePoint(ctx, s.Domain, attempts, func(attempt int, point lift.Point) (*Answer, error) {
		r := &run{problem: problem, maySkip: attempt < min(skippingAttempts, attempts-2) && rejections == 0, found: map[string]*closure.Outcome{}}
		done := trace.Phase(ctx, "search")
		outcome, err := r.search(ctx, point)
		done()
		if err != nil {
			return nil, err
		}
		answer, err := r.prove(ctx, point, outcome)
		// A guard whose solutions exist mod p at only some values of the parameters does so at every prime.
		if s.Guarded() && s.Domain.Params > 0 && errors.Is(err, modideal.ErrNoPoints) {
			return nil, fmt.Errorf("%w: a guard's solutions are not rational in the parameters", ErrGaveUp)
		}
		if unlucky(err) {
			if rejections++; rejections == maxRejections {
				return nil, ErrGaveUp
			}
		}
		for q := 0; err == nil && q < len(outcome.Locations); q++ {
			if len(outcome.Locations[q]) > 1 {
				answer.Unions = append(answer.Unions, q)
			}
		}
		return answer, err
	})
}

// A run is the searches behind one attempt at an answer.
type run struct {
	problem *closure.Problem
	maySkip bool

	mu sync.Mutex
	// found has the outcomes whose components are to be listed, by point.
	found map[string]*closure.Outcome
	// reach is how far from the first prime the answer's lifting had to go.
	reach int
}

func nameOf(point lift.Point) string { return fmt.Sprint(point.Field.P, point.Params, point.Numbers) }

// known returns the outcome at a point, if it was kept.
func (r *run) known(point lift.Point) *closure.Outcome {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.found[nameOf(point)]
}

func (r *run) search(ctx context.Context, point lift.Point) (*closure.Outcome, error) {
	if outcome := r.known(point); outcome != nil {
		return outcome, nil
	}
	outcome, err := r.problem.Search(ctx, point, r.maySkip)
	if err == nil && len(listed(outcome)) > 0 {
		r.mu.Lock()
		r.found[nameOf(point)] = outcome
		r.mu.Unlock()
	}
	return outcome, err
}

func (r *run) prove(ctx context.Context, point lift.Point, outcome *closure.Outcome) (*Answer, error) {
	s := r.problem.System
	if answer, err := fromLargePoints(ctx, s, outcome); answer != nil || err != nil {
		return answer, err
	}
	if hasLargeProduct(s, outcome) {
		return r.proveFactored(ctx, point, outcome)
	}
	first, err := r.unite(ctx, point, outcome)
	if err != nil {
		return nil, err
	}
	image, err := r.imager(ctx, point, outcome, &first)
	if err != nil {
		return nil, err
	}
	counted := func(ctx context.Context, other lift.Point) (lists, error) {
		r.mu.Lock()
		r.reach = max(r.reach, distance(point, other))
		r.mu.Unlock()
		return image(ctx, other)
	}
	bases, err := liftLists(ctx, s, point, first.bases, counted, func(bases [][]exact.Poly) (bool, error) { return s.Inductive(ctx, bases) })
	if err != nil {
		return nil, err
	}
	answer := &Answer{Locations: make([]bridge.Invariant, len(bases))}
	if answer.Divisors, err = s.Assumptions(ctx, bases); err != nil {
		return nil, err
	}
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
