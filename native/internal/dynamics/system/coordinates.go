package system

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
)

// Transformable reports whether [System.Transform] applies. A variable that an
// edge frees belongs to its own coordinate, so a system with one keeps its coordinates.
func (s *System) Transformable() bool {
	return s.Affine() && !slices.ContainsFunc(s.Edges, func(e Edge) bool { return len(e.Free) > 0 })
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
	t := &System{Vars: s.Vars, Domain: s.Domain}
	for _, location := range s.Locations {
		// An input no longer moves one variable alone, and becomes a flow like any other.
		t.Locations = append(t.Locations, Location{Flows: location.Flows, Out: location.Out})
	}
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

// Adjoin returns the system with one more variable, which always equals f, or nil
// if its flows and resets would not then be affine.
func (s *System) Adjoin(ctx context.Context, f exact.Poly) (*System, error) {
	graph := []exact.Poly{f.Sub(exact.Var(s.Vars))}
	t := &System{Vars: s.Vars + 1, Domain: s.Domain, Locations: s.Locations, Edges: s.Edges}
	for _, action := range s.actions() {
		value, err := s.act(ctx, action, f)
		if err == nil {
			value, err = exact.Reduce(ctx, value, graph)
		}
		if err != nil || value.Degree() > 1 {
			return nil, err
		}
		if action.Flow {
			t.Flows = append(t.Flows, append(slices.Clone(s.Flows[action.Index]), value))
		} else {
			t.Resets = append(t.Resets, append(slices.Clone(s.Resets[action.Index]), value))
		}
	}
	for _, start := range s.Starts {
		var err error
		if start.Basis, err = ideal.Basis(ctx, t.Vars, slices.Concat(start.Basis, graph)); err != nil {
			return nil, err
		}
		t.Starts = append(t.Starts, start)
	}
	return t, nil
}
