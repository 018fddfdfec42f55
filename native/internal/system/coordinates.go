package system

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/ideal"
)

// Transformable reports whether [System.Transform] applies. A free variable
// belongs to its own coordinate, so a system with one keeps its coordinates.
func (s *System) Transformable() bool {
	return s.Affine() &&
		!slices.ContainsFunc(s.Locations, func(l Location) bool { return len(l.Inputs) > 0 }) &&
		!slices.ContainsFunc(s.Edges, func(e Edge) bool { return len(e.Free) > 0 })
}

// Transform returns the same system in other affine coordinates. The map forward
// writes the new variables in the old, and backward is its inverse.
func (s *System) Transform(ctx context.Context, forward, backward Map) (*System, error) {
	var failure error
	substitute := func(fs []exact.Poly, images Map) []exact.Poly {
		results := make([]exact.Poly, len(fs))
		for i := 0; i < len(fs) && failure == nil; i++ {
			results[i], failure = exact.Substitute(ctx, fs[i], images)
		}
		return results
	}
	t := &System{Vars: s.Vars, Domain: s.Domain, Locations: s.Locations}
	for _, flow := range s.Flows {
		velocity := make(Map, s.Vars)
		for v := 0; v < s.Vars && failure == nil; v++ {
			velocity[v], failure = flow.Derive(ctx, forward[v])
		}
		t.Flows = append(t.Flows, substitute(velocity, backward))
	}
	for _, reset := range s.Resets {
		t.Resets = append(t.Resets, substitute(substitute(forward, reset), backward))
	}
	for _, edge := range s.Edges {
		edge.Zero, edge.NonZero = substitute(edge.Zero, backward), substitute(edge.NonZero, backward)
		t.Edges = append(t.Edges, edge)
	}
	for _, start := range s.Starts {
		if generators := substitute(start.Basis, backward); failure == nil {
			start.Basis, failure = ideal.Basis(ctx, s.Vars, generators)
		}
		t.Starts = append(t.Starts, start)
	}
	return t, failure
}
