package solver

import (
	"context"
	"fmt"
	"slices"

	"github.com/zariski/zariski/native/internal/algebra/implicit"
	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/dynamics/closure"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// A union has each location's ideal mod p.
type union struct {
	ring modpoly.Ring
	// bases go up to degrees, which are what the exact check needs.
	bases   lists
	degrees []int
	// generators are positions in bases.
	generators [][]int
}

func (r *run) unite(ctx context.Context, point lift.Point, outcome *closure.Outcome) (u union, err error) {
	s, count := r.problem.System, len(outcome.Locations)
	u = union{ring: modpoly.Ring{Field: point.Field, Vars: s.Vars}, degrees: make([]int, count), generators: make([][]int, count)}
	ideals, err := locationIdeals(ctx, u.ring, outcome)
	if err != nil {
		return u, err
	}
	known := map[*implicit.Ideal][]int{}
	for q, ideal := range ideals {
		if known[ideal] == nil {
			if known[ideal], err = ideal.Generators(ctx); err != nil {
				return u, err
			}
		}
		u.generators[q] = known[ideal]
		u.degrees[q] = implicit.TopDegree(pick(ideal.Basis, known[ideal]))
	}
	// The check divides what is pulled back along an edge, and its degree must be within reach.
	u.degrees = neededDegrees(s, u.degrees)
	u.bases, err = truncate(ctx, ideals, u.degrees)
	return u, err
}

// atAnother returns the same bases at another point.
func (u union) atAnother(ctx context.Context, point lift.Point, outcome *closure.Outcome) (lists, error) {
	ideals, err := locationIdeals(ctx, modpoly.Ring{Field: point.Field, Vars: u.ring.Vars}, outcome)
	if err != nil {
		return nil, err
	}
	return truncate(ctx, ideals, u.degrees)
}

// locationIdeals gives locations with the same components the same value.
func locationIdeals(ctx context.Context, r modpoly.Ring, outcome *closure.Outcome) ([]*implicit.Ideal, error) {
	ideals, known := make([]*implicit.Ideal, len(outcome.Locations)), map[string]*implicit.Ideal{}
	for q, components := range outcome.Locations {
		name := addresses(components)
		if known[name] == nil {
			ideal, err := intersect(ctx, r, components, outcome.Hulls[q])
			if err != nil {
				return nil, err
			}
			known[name] = &ideal
		}
		ideals[q] = known[name]
	}
	return ideals, nil
}

func truncate(ctx context.Context, ideals []*implicit.Ideal, degrees []int) (bases lists, err error) {
	bases = make(lists, len(ideals))
	for q := 0; q < len(ideals) && err == nil; q++ {
		bases[q], err = ideals[q].UpTo(ctx, degrees[q])
	}
	return bases, err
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

// intersect returns a Gröbner basis of a union that is the same at every point. No
// component lies on another, so one that is a hypersurface of the affine hull
// divides zero on none of the rest, and only multiplies their equations.
func intersect(ctx context.Context, r modpoly.Ring, components []*closure.Component, hull []modpoly.Poly) (implicit.Ideal, error) {
	if len(components) == 1 {
		return components[0].Ideal, nil
	}
	withinHull := func(basis []modpoly.Poly) []modpoly.Poly {
		return slices.DeleteFunc(slices.Clone(basis), func(f modpoly.Poly) bool {
			return slices.ContainsFunc(hull, func(linear modpoly.Poly) bool { return slices.Equal(linear.Exp(0), f.Exp(0)) })
		})
	}
	product := r.Const(1)
	var rest lists
	for _, component := range components {
		if own := withinHull(component.Basis); len(own) == 1 {
			product = r.Mul(product, own[0])
		} else {
			rest = append(rest, component.Basis)
		}
	}
	basis, err := modideal.Intersect(ctx, r, rest...)
	basis = withinHull(basis)
	for i, f := range basis {
		basis[i] = r.Mul(f, product)
	}
	basis = slices.Concat(hull, basis)
	slices.SortFunc(basis, func(a, b modpoly.Poly) int { return r.Compare(a.Exp(0), b.Exp(0)) })
	return implicit.Ideal{Ring: r, Basis: basis, Degree: implicit.Whole}, err
}
