package solver

import (
	"context"
	"fmt"
	"slices"

	"github.com/zariski/zariski/native/internal/closure"
	"github.com/zariski/zariski/native/internal/implicit"
	"github.com/zariski/zariski/native/internal/lift"
	"github.com/zariski/zariski/native/internal/poly"
	"github.com/zariski/zariski/native/internal/system"
	"github.com/zariski/zariski/native/internal/variety"
)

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
		if ideals[q], err = intersect(ctx, u.ring, components, outcome.Hulls[q]); err != nil {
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

// intersect returns a Gröbner basis of a union that is the same at every point. No
// component lies on another, so one that is a hypersurface of the affine hull
// divides zero on none of the rest, and only multiplies their equations.
func intersect(ctx context.Context, r poly.Ring, components []*closure.Component, hull []poly.Poly) (implicit.Ideal, error) {
	if len(components) == 1 {
		return components[0].Ideal, nil
	}
	product := r.Const(1)
	var rest lists
	for _, component := range components {
		inHull := slices.DeleteFunc(slices.Clone(component.Basis), func(f poly.Poly) bool {
			return slices.ContainsFunc(hull, func(linear poly.Poly) bool { return slices.Equal(linear.Exp(0), f.Exp(0)) })
		})
		if len(inHull) == 1 {
			product = r.Mul(product, inHull[0])
		} else {
			rest = append(rest, inHull)
		}
	}
	basis, err := variety.Intersect(ctx, r, rest...)
	for i, f := range basis {
		basis[i] = r.Mul(f, product)
	}
	basis = slices.Concat(hull, basis)
	slices.SortFunc(basis, func(a, b poly.Poly) int { return r.Compare(a.Exp(0), b.Exp(0)) })
	return implicit.Ideal{Ring: r, Basis: basis, Degree: implicit.Whole}, err
}
