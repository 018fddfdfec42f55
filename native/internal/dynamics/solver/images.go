package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/dynamics/closure"
	"github.com/zariski/zariski/native/internal/dynamics/sampled"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/trace"
)

// The degree-bounded method on up to quickMonomials is about as quick as the quickest search.
const quickMonomials = 200

// Sampling up to maxSampledTerms takes milliseconds, where a search past the low degrees may take seconds.
const maxSampledTerms = 1000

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
	sampleFirst := s.Domain.Params > 0 && !s.Guarded() && !s.Affine() && !outcome.Flat
	if sampleFirst {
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
		search := func(ctx context.Context, point lift.Point) (lists, error) {
			outcome, err := r.search(ctx, point)
			if err != nil {
				return nil, err
			}
			return first.atAnother(ctx, point, outcome)
		}
		if sampleFirst || s.Guarded() || r.problem.Modest || first.terms() > maxSampledTerms {
			return search, nil
		}
		return sampleOrSearch(ctx, s, point, first.bases, search), nil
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

// sampleOrSearch samples just the monomials of some bases, if runs give the very same ones at
// the first point. That is tried only once a further image is wanted.
func sampleOrSearch(ctx context.Context, s *system.System, at lift.Point, bases lists, search image) image {
	choose := sync.OnceValue(func() image {
		// An error here is the end of the context, which the search reports too.
		reduced, sample, err := sampled.Reproduce(ctx, s, at, bases)
		if sample == nil || err != nil || !slices.EqualFunc(slices.Concat(reduced...), slices.Concat(bases...), modpoly.Poly.Equal) {
			return search
		}
		trace.Route(ctx, "lift by sampling", "runs mod p give the same equations")
		return func(ctx context.Context, point lift.Point) (lists, error) { return sample(ctx, point) }
	})
	return func(ctx context.Context, point lift.Point) (lists, error) { return choose()(ctx, point) }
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
