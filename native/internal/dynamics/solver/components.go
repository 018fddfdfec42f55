package solver

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
	"github.com/zariski/zariski/native/internal/algebra/implicit"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/dynamics/closure"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// A location's components are listed if there are at most this many, with this many terms in all.
const maxListed, maxListedTerms = 8, 200

// spareReach holds about ten primes.
const spareReach = 200

// distance is that between the primes of two points.
func distance(a, b lift.Point) int {
	return int(max(a.Field.P, b.Field.P) - min(a.Field.P, b.Field.P))
}

// listed returns the locations whose components are worth listing.
func listed(outcome *closure.Outcome) []int {
	var locations []int
	for q, components := range outcome.Locations {
		terms := 0
		for _, component := range components {
			for _, f := range component.Basis {
				terms += f.Len()
			}
		}
		if !outcome.Split && len(components) > 1 && len(components) <= maxListed && terms <= maxListedTerms {
			locations = append(locations, q)
		}
	}
	return locations
}

// listComponents adds the components to an answer whose bases have been proved.
// The answer stands without them, so it is left as it is if they cannot be had.
func (r *run) listComponents(ctx context.Context, point lift.Point, outcome *closure.Outcome, bases [][]exact.Poly, answer *Answer) error {
	locations := listed(outcome)
	// Under polynomial updates a search is slow, and here it takes one for each value of the parameters at each prime.
	if s := r.problem.System; len(locations) == 0 || s.Domain.Params > 0 && !s.Affine() && r.reach > spareReach/2 {
		return nil
	}
	var owners []int
	var components []*closure.Component
	for _, q := range locations {
		owners = append(owners, slices.Repeat([]int{q}, len(outcome.Locations[q]))...)
		components = append(components, outcome.Locations[q]...)
	}
	image := func(ctx context.Context, other lift.Point) (lists, error) {
		// Parts are seldom much larger than the whole; if they seem so, their order has changed.
		if distance(point, other) > 2*r.reach+spareReach {
			return nil, lift.ErrUnlucky
		}
		// The list is not worth any further search that is slow.
		if outcome.Slow && r.known(other) == nil {
			return nil, lift.ErrUnlucky
		}
		return r.componentBases(ctx, other, locations)
	}
	first, err := image(ctx, point)
	if err != nil {
		return err
	}
	lifted, err := liftLists(ctx, r.problem.System, point, first, image, func(lifted [][]exact.Poly) (bool, error) {
		for i, basis := range lifted {
			if ok, err := isComponent(ctx, r.problem.System.Vars, basis, bases[owners[i]]); !ok {
				return false, err
			}
		}
		return true, nil
	})
	if unlucky(err) {
		return nil
	}
	for i := 0; i < len(lifted) && err == nil; i++ {
		err = addComponent(ctx, &answer.Locations[owners[i]], presentation{components[i].Ring, components[i].Dimension, first[i], lifted[i]})
	}
	return err
}

func addComponent(ctx context.Context, invariant *bridge.Invariant, p presentation) error {
	component, err := p.whole(ctx, implicit.Whole)
	invariant.Components = append(invariant.Components, component)
	return err
}

// componentBases returns the whole bases of the components at some locations, in
// the order of their finding, which as a rule is the same at every point.
func (r *run) componentBases(ctx context.Context, point lift.Point, locations []int) (lists, error) {
	outcome, err := r.search(ctx, point)
	if err != nil {
		return nil, err
	}
	var bases lists
	for _, q := range locations {
		for _, component := range outcome.Locations[q] {
			basis, err := component.UpTo(ctx, implicit.Whole)
			if err != nil {
				return nil, err
			}
			bases = append(bases, basis)
		}
	}
	return bases, nil
}

// isComponent checks that a lifted basis is a Gröbner basis, so that it has the
// Hilbert function of its residue, and that its variety lies in the whole. The
// union of such varieties is then as large as the union mod p, which is the whole.
func isComponent(ctx context.Context, vars int, basis, whole []exact.Poly) (bool, error) {
	if inside, err := system.Divisible(ctx, whole, basis); !inside {
		return false, err
	}
	reduced, err := ideal.Basis(ctx, vars, basis)
	return err == nil && ideal.Equal(reduced, basis), err
}
