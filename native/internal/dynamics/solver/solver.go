// Package solver turns what is found mod p into proved answers.
//
// Equations are lifted to the coefficient field and checked there to be inductive,
// so they hold. They are also all that hold. The reachable states' ideal has, in
// each degree, no more independent equations than the ideal found mod p, because
// the pieces lie in the reduction of the closure. And the lifted equations generate
// at least that many, because their residues generate the ideal mod p without any
// fall in degree. So the two ideals agree in every degree.
package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/trace"
)

// ErrGaveUp is wrapped by the error for a search that failed at every point tried.
var ErrGaveUp = errors.New("no prime gave equations that pass the exact check")

// A Solver shares a cache among its computations.
type Solver struct {
	Cache *cache.Cache
	// Modest lets Closure fail with closure.ErrNotModest.
	Modest bool
}

// An Answer has an invariant, yet to be named, for each location. It is never changed once built.
type Answer struct {
	Locations []bridge.Invariant
	// Degree, unless 0, bounds the equations that were looked for.
	Degree int
	// Shortfall, unless empty, is a sentence that says why equations may be missing.
	// An answer with no Degree and no Shortfall has every equation of an unguarded system.
	Shortfall string
	// Unions are the locations that have several components, listed or not.
	Unions []int
	// Divisors are what the equations need not to be zero, besides their own
	// denominators and what the system has Assumed.
	Divisors []exact.Scalar
}

// Bytes estimates the answer's size.
func (a *Answer) Bytes() int64 {
	var size int
	for _, invariant := range a.Locations {
		for _, v := range append(slices.Clone(invariant.Components), invariant.Variety) {
			size += 96
			for _, equation := range v.Equations {
				for _, term := range exact.Terms(equation.Value) {
					size += 64 + len(term.Monomial) + len(term.Coeff.Key())
				}
			}
		}
	}
	return int64(size)
}

// atSomePoint runs try at one point after another until it is not unlucky.
func atSomePoint[T any](ctx context.Context, d lift.Domain, attempts int, try func(attempt int, point lift.Point) (T, error)) (result T, err error) {
	attempt := 0
	for point := range d.Points(ctx, 0) {
		if result, err = try(attempt, point); !unlucky(err) {
			return result, err
		}
		trace.Route(ctx, "another prime", "at %d: %v", point.Field.P, err)
		if attempt++; attempt == attempts {
			break
		}
	}
	return result, cmp.Or(ctx.Err(), fmt.Errorf("%w: %w", ErrGaveUp, err))
}

func unlucky(err error) bool {
	return errors.Is(err, lift.ErrUnlucky) || errors.Is(err, modideal.ErrNoPoints)
}

// lists are several lists of monic polynomials mod p.
type lists [][]modpoly.Poly

// An image gives the same lists at any point.
type image func(context.Context, lift.Point) (lists, error)

// liftLists lifts lists whose lengths and leading monomials are those of first.
func liftLists(ctx context.Context, s *system.System, at lift.Point, first lists, image image, accept func([][]exact.Poly) (bool, error)) ([][]exact.Poly, error) {
	defer trace.Phase(ctx, "lifting and exact check")()
	unflatten := func(flat []exact.Poly) [][]exact.Poly {
		parts := make([][]exact.Poly, len(first))
		for i, list := range first {
			parts[i], flat = flat[:len(list):len(list)], flat[len(list):]
		}
		return parts
	}
	flat, err := lift.Polys(ctx, s.Domain, s.Vars, at, slices.Concat(first...),
		func(ctx context.Context, point lift.Point) ([]modpoly.Poly, error) {
			other, err := image(trace.With(ctx, nil), point)
			switch {
			case ctx.Err() != nil:
				return nil, ctx.Err()
			case err != nil:
				// The first point went through, so whatever stopped this one is its own doing.
				return nil, errors.Join(lift.ErrUnlucky, err)
			case !slices.EqualFunc(first, other, func(a, b []modpoly.Poly) bool { return len(a) == len(b) }):
				return nil, lift.ErrUnlucky
			}
			return slices.Concat(other...), nil
		},
		func(flat []exact.Poly) (bool, error) { return accept(unflatten(flat)) })
	if err != nil {
		return nil, err
	}
	return unflatten(flat), nil
}
