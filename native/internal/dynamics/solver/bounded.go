package solver

import (
	"context"
	"errors"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/algebra/implicit"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/dynamics/bounded"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/trace"
)

// Past slowMonomials the degree-bounded method is usually slower than finding every equation.
const slowMonomials = 5000

// UpTo returns the invariants of at most a degree, however high.
func (v Solver) UpTo(ctx context.Context, s *system.System, degree int) (*Answer, error) {
	answer, err := v.Bounded(ctx, s, degree, slowMonomials)
	if !errors.Is(err, exact.ErrTooLarge) {
		return answer, err
	}
	trace.Route(ctx, "every degree", "degree %d needs more than %d monomials, so all the equations may be quicker", degree, slowMonomials)
	if whole, err := v.Closure(ctx, s); err == nil && whole.topDegree() <= degree {
		return &Answer{Locations: whole.Locations, Degree: degree, Divisors: whole.Divisors}, nil
	}
	return v.Bounded(ctx, s, degree, system.MaxMonomials)
}

// topDegree is at least the degree of every equation.
func (a *Answer) topDegree() int {
	top := 0
	for _, invariant := range a.Locations {
		for _, equation := range invariant.Equations {
			weights := make([]int, len(equation.Coordinates))
			for v, coordinate := range equation.Coordinates {
				weights[v] = coordinate.Degree()
			}
			if top = max(top, equation.Value.Degree()); len(weights) > 0 {
				top = max(top, system.Weight(equation.Value, weights))
			}
		}
	}
	return top
}

// Bounded returns the invariants of at most a degree. It fails with
// [exact.ErrTooLarge] if that takes more than limit monomials.
func (v Solver) Bounded(ctx context.Context, s *system.System, degree, limit int) (*Answer, error) {
	key := cache.Describe("bounded").Include(s.Key()).Int(degree).Int(limit).Key()
	return cache.Get(ctx, v.Cache, key, func() (*Answer, error) {
		space, err := s.Space(ctx, degree, limit)
		if err != nil {
			return nil, err
		}
		trace.Degree(ctx, degree)
		image := func(ctx context.Context, point lift.Point) (lists, error) { return boundedBases(ctx, s, space, point) }
		return atSomePoint(ctx, s.Domain, maxRejections+1, func(_ int, point lift.Point) (*Answer, error) {
			first, err := image(ctx, point)
			if err != nil {
				return nil, err
			}
			bases, err := liftLists(ctx, s, point, first, image, func(bases [][]exact.Poly) (bool, error) { return s.Inductive(ctx, bases) })
			if err != nil {
				return nil, err
			}
			answer := &Answer{Locations: make([]bridge.Invariant, len(bases)), Degree: degree}
			answer.Divisors, err = s.Assumptions(ctx, bases)
			for q := 0; q < len(bases) && err == nil; q++ {
				answer.Locations[q].Variety, err = presentUpTo(ctx, modpoly.Ring{Field: point.Field, Vars: s.Vars}, first[q], bases[q], degree)
			}
			return answer, err
		})
	})
}

// boundedBases returns each location's equations in a form that the exact check can
// divide by. With affine updates and no guards, they are all of an ideal up to a
// degree, and so a basis that far. Otherwise their Gröbner basis is taken.
func boundedBases(ctx context.Context, s *system.System, space *system.Space, point lift.Point) (lists, error) {
	residual, err := s.At(ctx, space, point)
	if err != nil {
		return nil, err
	}
	spans, err := bounded.Spans(ctx, residual)
	if err != nil {
		return nil, err
	}
	bases, monomials, plain := make(lists, len(spans)), space.Exponents(), s.Affine() && !s.Guarded()
	for q, span := range spans {
		relations, err := implicit.Annihilator(ctx, residual.Ring, monomials, span)
		if err != nil {
			return nil, err
		}
		if plain {
			bases[q] = implicit.Minimal(relations)
		} else if bases[q], err = groebner.Basis(ctx, residual.Ring, relations); err != nil {
			return nil, err
		}
	}
	return bases, nil
}

func presentUpTo(ctx context.Context, r modpoly.Ring, residues []modpoly.Poly, basis []exact.Poly, degree int) (bridge.Variety, error) {
	if beyond := slices.IndexFunc(residues, func(f modpoly.Poly) bool { return f.Degree() > degree }); beyond >= 0 {
		residues = residues[:beyond]
	}
	whole, err := implicit.Ideal{Ring: r, Basis: residues, Degree: degree}.UpTo(ctx, implicit.Whole)
	if err != nil {
		return bridge.Variety{}, err
	}
	return presentation{r, groebner.Dimension(r, whole), residues, basis}.whole(ctx, degree)
}
