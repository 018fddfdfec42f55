package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/dynamics/closure"
	"github.com/zariski/zariski/native/internal/dynamics/sampled"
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
		if steep := new(closure.SteepError); errors.As(err, &steep) {
			trace.Route(ctx, "block coordinates", "an equation has degree %d", steep.Degree)
			return v.closeAdapted(ctx, s, steep)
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

func (r *run) search(ctx context.Context, point lift.Point) (*closure.Outcome, error) {
	name := fmt.Sprint(point.Field.P, point.Params, point.Numbers)
	r.mu.Lock()
	outcome := r.found[name]
	r.mu.Unlock()
	if outcome != nil {
		return outcome, nil
	}
	outcome, err := r.problem.Search(ctx, point, r.maySkip)
	if err == nil && len(listed(outcome)) > 0 {
		r.mu.Lock()
		r.found[name] = outcome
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
		if len(components) > 1 {
			answer.Unions = append(answer.Unions, q)
		}
		presented := presentation{first.ring, dimension, first.bases[q], bases[q]}
		if answer.Locations[q].Variety, err = presented.variety(ctx, first.generators[q]); err != nil {
			return nil, err
		}
	}
	return answer, r.listComponents(ctx, point, outcome, bases, answer)
}

// The degree-bounded method on up to quickMonomials is about as quick as the quickest search.
const quickMonomials = 200

// Under guards no answer is exact, so one that is slow to lift and too long to read gives way to the low degrees.
const maxGuardedTerms = 5000

func (u *union) terms() (count int) {
	for _, f := range slices.Concat(u.bases...) {
		count += f.Len()
	}
	return count
}

// imager returns the way to find the first union's bases at other points. As a rule
// that is to search again. But without guards, one search has shown how high the
// degrees go, and the degree-bounded method will do as well. It is quicker for small
// answers, and surer if an initial set has points at only some values of the parameters.
func (r *run) imager(ctx context.Context, point lift.Point, outcome *closure.Outcome, first *union) (image, error) {
	s, limit := r.problem.System, 0
	// Parameters take many images, and under guards or polynomial updates each would be a search.
	if s.Domain.Params > 0 && s.Guarded() && first.terms() > maxGuardedTerms {
		return nil, fmt.Errorf("%w: the equations have parameters and more than %d terms", exact.ErrTooLarge, maxGuardedTerms)
	}
	if s.Domain.Params > 0 && !s.Guarded() && !s.Affine() && !outcome.Flat {
		if bases, image, err := sampled.Reproduce(ctx, s, point, first.bases); image != nil || err != nil {
			trace.Route(ctx, "lift by sampling", "runs mod p give the same equations")
			first.bases = bases
			return func(ctx context.Context, point lift.Point) (lists, error) { return image(ctx, point) }, err
		}
	}
	// Only the basis of a union may differ from the reduced one that linear algebra gives.
	reduced := !slices.ContainsFunc(outcome.Locations, func(components []*closure.Component) bool { return len(components) > 1 })
	switch {
	case outcome.Flat:
		limit = system.MaxMonomials
	case s.Guarded() || !s.Affine() || s.Domain.Params == 0 && !reduced:
	case outcome.Split:
		limit = slowMonomials
	default:
		limit = quickMonomials
	}
	space, err := s.Space(ctx, slices.Max(append([]int{1}, first.degrees...)), limit)
	if errors.Is(err, exact.ErrTooLarge) {
		trace.Route(ctx, "lift by searching", "no linear algebra on at most %d monomials gives these equations", limit)
		return func(ctx context.Context, point lift.Point) (lists, error) {
			outcome, err := r.search(ctx, point)
			if err != nil {
				return nil, err
			}
			return first.atAnother(ctx, point, outcome)
		}, nil
	}
	if err != nil {
		return nil, err
	}
	trace.Route(ctx, "lift by degree", "the equations need only %d monomials", space.Len())
	bounded := func(ctx context.Context, point lift.Point) (lists, error) {
		bases, err := boundedBases(ctx, s, space, point)
		for q, basis := range bases {
			bases[q] = slices.DeleteFunc(basis, func(f modpoly.Poly) bool { return f.Degree() > first.degrees[q] })
		}
		return bases, err
	}
	if reduced {
		return bounded, nil
	}
	bases, err := bounded(ctx, point)
	for q := 0; q < len(bases) && err == nil; q++ {
		err = requireSameIdeal(ctx, first.ring, bases[q], first.bases[q])
	}
	first.bases = bases
	return bounded, err
}

// requireSameIdeal fails with [lift.ErrUnlucky] unless a reduced basis may stand for another.
func requireSameIdeal(ctx context.Context, r modpoly.Ring, reduced, other []modpoly.Poly) error {
	if !sameLeads(reduced, other) {
		return lift.ErrUnlucky
	}
	remainders, err := groebner.NormalForms(ctx, r, reduced, other)
	if slices.ContainsFunc(remainders, func(f modpoly.Poly) bool { return !f.IsZero() }) {
		return lift.ErrUnlucky
	}
	return err
}

func sameLeads(a, b []modpoly.Poly) bool {
	return slices.EqualFunc(a, b, func(f, g modpoly.Poly) bool { return slices.Equal(f.Exp(0), g.Exp(0)) })
}
