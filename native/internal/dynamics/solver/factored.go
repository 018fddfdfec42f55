package solver

// A union of hypersurfaces of an affine hull has one more equation than the hull, the
// product of theirs, and it may have far more terms than they have together. Then the
// components are lifted and checked one by one, and the product is never expanded. It
// still reduces to the generator mod p, so the proof of strength is the same.

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/implicit"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/dynamics/closure"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/trace"
)

// maxProductTerms is where a product costs more to expand than its factors to lift apart.
const maxProductTerms = 10_000

// hasLargeProduct reports whether some location is a union of hypersurfaces with a large product.
func hasLargeProduct(s *system.System, outcome *closure.Outcome) bool {
	if outcome.Split || s.Guarded() || !s.Affine() {
		return false
	}
	for q := range outcome.Locations {
		if largeFactors(outcome, q) != nil {
			return true
		}
	}
	return false
}

// largeFactors returns the position of its own equation in each component's basis, if
// the location is such a union.
func largeFactors(outcome *closure.Outcome, q int) (positions []int) {
	components, hull := outcome.Locations[q], outcome.Hulls[q]
	if len(components) < 2 {
		return nil
	}
	terms, degree := 1.0, 0
	for _, component := range components {
		if len(component.Basis) != len(hull)+1 || component.Dimension != component.Ring.Vars-len(component.Basis) {
			return nil
		}
		own := slices.IndexFunc(component.Basis, func(f modpoly.Poly) bool { return !leadsAmong(f, hull) })
		positions = append(positions, own)
		terms, degree = terms*float64(component.Basis[own].Len()), degree+component.Basis[own].Degree()
	}
	if min(terms, implicit.MonomialsUpTo(degree, components[0].Dimension+1)) <= maxProductTerms {
		return nil
	}
	return positions
}

func leadsAmong(f modpoly.Poly, others []modpoly.Poly) bool {
	return slices.ContainsFunc(others, func(g modpoly.Poly) bool { return slices.Equal(g.Exp(0), f.Exp(0)) })
}

// proveFactored is [run.prove] for an outcome with a large product.
func (r *run) proveFactored(ctx context.Context, point lift.Point, outcome *closure.Outcome) (*Answer, error) {
	trace.Route(ctx, "factored product", "the product of some hypersurfaces may have over %d terms", maxProductTerms)
	s := r.problem.System
	first, err := factoredLists(ctx, outcome, outcome)
	if err != nil {
		return nil, err
	}
	image := func(ctx context.Context, point lift.Point) (lists, error) {
		other, err := r.search(ctx, point)
		if err != nil {
			return nil, err
		}
		return factoredLists(ctx, other, outcome)
	}
	var parts [][][]exact.Poly
	lifted, err := liftLists(ctx, s, point, first, image, func(lifted [][]exact.Poly) (bool, error) {
		parts = nil
		rest := lifted[len(outcome.Locations):]
		for q, components := range outcome.Locations {
			parts, rest = append(parts, rest[:len(components)]), rest[len(components):]
			for _, part := range parts[q] {
				if ok, err := system.Divisible(ctx, lifted[q], part); !ok {
					return false, err
				}
			}
		}
		return s.InductiveUnions(ctx, parts)
	})
	if err != nil {
		return nil, err
	}
	answer := &Answer{Locations: make([]bridge.Invariant, len(parts))}
	for q, components := range outcome.Locations {
		presented := presentation{modpoly.Ring{Field: point.Field, Vars: s.Vars}, -1, first[q], lifted[q]}
		if len(components) > 0 {
			presented.dimension = components[0].Dimension
		}
		if answer.Locations[q].Variety, err = presented.whole(ctx, implicit.Whole); err != nil {
			return nil, err
		}
		if positions := largeFactors(outcome, q); positions != nil {
			answer.Locations[q].Equations = append(answer.Locations[q].Equations, productOf(parts[q], positions))
		}
	}
	return answer, nil
}

// factoredLists returns each location's basis, or its hull's if the first outcome has a
// large product there, and then the bases of all the components.
func factoredLists(ctx context.Context, outcome, first *closure.Outcome) (lists, error) {
	var wholes, parts lists
	r := modpoly.Ring{}
	for _, components := range outcome.Locations {
		for _, component := range components {
			basis, err := component.UpTo(ctx, implicit.Whole)
			if err != nil {
				return nil, err
			}
			parts, r = append(parts, basis), component.Ring
		}
	}
	for q, components := range outcome.Locations {
		basis := outcome.Hulls[q]
		if largeFactors(first, q) == nil {
			union, err := intersect(ctx, r, components, outcome.Hulls[q])
			if err != nil {
				return nil, err
			}
			if basis, err = union.UpTo(ctx, implicit.Whole); err != nil {
				return nil, err
			}
		}
		wholes = append(wholes, basis)
	}
	return append(wholes, parts...), nil
}

// productOf multiplies one equation of each part, without expanding.
func productOf(parts [][]exact.Poly, positions []int) bridge.Equation {
	product := bridge.Equation{Value: exact.Const(exact.Int(1))}
	for i, part := range parts {
		product.Value = product.Value.Mul(exact.Var(i))
		product.Coordinates = append(product.Coordinates, exact.Primitive(part[positions[i]]))
	}
	return product
}
