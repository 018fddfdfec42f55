// Package closure finds the closure of a system's reachable states, mod p, from below.
//
// A piece is a component of an initial set followed by steps, each the image under
// an edge or the sweep by a connected group. Both keep it irreducible and inside
// the closure. A piece is held as a way to draw random points, with the tangent
// space at one of them, whose rank is a lower bound on its dimension.
//
// Pieces are taken by falling dimension. One that lies on a piece already kept is
// dropped. Any other is grown, if a cycle through its location sweeps it into
// something larger, and is otherwise kept and sent along every edge. Equations are
// worked out only when a containment cannot be settled without them.
//
// The search says only that its pieces are small enough. That they are large enough
// is for the caller to check, exactly, on the equations.
package closure

import (
	"context"
	"errors"
	"sync"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/implicit"
	"github.com/zariski/zariski/native/internal/algebra/spectrum"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/dynamics/group"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/graph"
)

// ErrNoFixedPoint says that guards keep cutting new pieces.
var ErrNoFixedPoint = errors.New("the guards keep cutting new pieces")

// A HighDegreeError asks for coordinates adapted to a matrix, in which a piece's
// equations of high degree are short.
type HighDegreeError struct {
	Matrix exact.Matrix
	Degree int
}

func (*HighDegreeError) Error() string {
	return "the equations need coordinates adapted to their matrix"
}

// A Problem is a system to be searched at any number of points, also concurrently.
type Problem struct {
	System *system.System
	// Space is the system's at degree 1.
	Space *system.Space
	Cache *cache.Cache
	// Dwell returns an exact element of a flow's closure that is dense in it.
	Dwell func(ctx context.Context, flow int) (exact.Matrix, error)
	// Adaptable lets the search fail with a [HighDegreeError].
	Adaptable bool
	// Modest lets it fail with [ErrNotModest].
	Modest bool

	once      sync.Once
	guarded   bool
	reversed  graph.Graph
	component []int
	heads     []bool
	spaceKey  cache.Key
}

// A Component is an irreducible part of the closure at a location.
type Component struct {
	implicit.Ideal
	Dimension int
}

// An Outcome is what a search has found.
type Outcome struct {
	// Locations has each one's components, by falling dimension. Locations with
	// the same component may share one value.
	Locations [][]*Component
	// Hulls has linear equations, in echelon form, that hold on all of a location's
	// components, if it has several.
	Hulls [][]modpoly.Poly
	// Split is set if some component arose by factoring mod p, and so may not be
	// defined over the coefficient field.
	Split bool
	// Flat is set if every location is its affine hull, or unreachable.
	Flat bool
	// Slow is set if some equations took more columns than the quick routes allow.
	Slow bool
}

func (p *Problem) prepare() {
	forward := make(graph.Graph, len(p.System.Locations))
	for _, edge := range p.System.Edges {
		forward[edge.From] = append(forward[edge.From], edge.To)
	}
	p.guarded, p.reversed = p.System.Guarded(), forward.Reverse()
	p.component, p.heads = forward.Components()
	content := cache.Describe("space").Include(system.DomainKey(p.System.Domain))
	for _, m := range p.Space.Monomials {
		content.Text(string(m))
	}
	p.spaceKey = content.Key()
}

// Flow describes the matrix of one of the system's flows.
func (p *Problem) Flow(flow int) group.Source {
	p.once.Do(p.prepare)
	return group.Source{
		Key:  cache.Describe("flow").Include(p.spaceKey).Include(p.System.Flows[flow].Key()).Key(),
		Kind: spectrum.Additive,
		Build: func(ctx context.Context) (exact.Matrix, error) {
			return p.System.Matrix(ctx, p.Space, system.Action{Flow: true, Index: flow})
		},
	}
}
