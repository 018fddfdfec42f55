// Package system is an automaton in the form that the algorithms want: flows as
// derivations, resets as substitutions, initial sets as components, and guards
// as equations. It also holds the exact check that every answer must pass.
package system

import (
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/real/region"
)

// A System is never changed once built.
type System struct {
	Vars   int
	Domain lift.Domain
	// Flows and Resets hold each distinct one once; the rest refer to them by position.
	Flows, Resets []Map
	Locations     []Location
	Edges         []Edge
	Starts        []Start
	// Assumed are polynomials in the parameters. Where one is zero, some initial states may be missing from Starts.
	Assumed []exact.Scalar
}

// A Map has a polynomial for each variable: its derivative in a flow, or its new
// value in a reset.
type Map []exact.Poly

// Unchanged is the Reset of an edge that assigns nothing.
const Unchanged = -1

// A Location may follow its flows in any order.
type Location struct {
	// Flows has the location's own flow, unless that is zero, and then one that
	// moves each of Inputs alone.
	Flows  []int
	Inputs []int
	// Out lists the edges that leave.
	Out []int
}

// An Edge applies its reset, and then gives any values to its free variables.
type Edge struct {
	From, To int
	// Origin is its position among the automaton's edges.
	Origin int
	Reset  int
	Free   []int
	// Translations has the flow that moves each of Free alone.
	Translations []int
	// The guard: each of Zero vanishes, and none of NonZero does.
	Zero, NonZero []exact.Poly
}

// A Start is a component of the closure of the initial states at a location.
type Start struct {
	Location int
	// Origin is the position of its set among the automaton's initial ones.
	Origin int
	region.Component
}

// Guarded reports whether the edge's guard has an algebraic part.
func (e Edge) Guarded() bool {
	return len(e.Zero)+len(e.NonZero) > 0
}

// Guarded reports whether some guard has an algebraic part.
func (s *System) Guarded() bool {
	for _, edge := range s.Edges {
		if edge.Guarded() {
			return true
		}
	}
	return false
}

// Degree is the highest degree in the map, and at least 1.
func (m Map) Degree() int {
	degree := 1
	for _, value := range m {
		degree = max(degree, value.Degree())
	}
	return degree
}

// Affine reports whether every flow and reset has degree at most 1.
func (s *System) Affine() bool {
	for _, maps := range [][]Map{s.Flows, s.Resets} {
		for _, m := range maps {
			if m.Degree() > 1 {
				return false
			}
		}
	}
	return true
}

// Key identifies the system by its content, whatever its names were.
func (s *System) Key() cache.Key {
	content := cache.Describe("system").Int(s.Vars).Include(DomainKey(s.Domain))
	for _, maps := range [][]Map{s.Flows, s.Resets} {
		content.Int(len(maps))
		for _, m := range maps {
			describe(content, m)
		}
	}
	content.Int(len(s.Locations))
	for _, location := range s.Locations {
		describeInts(content, location.Flows)
	}
	content.Int(len(s.Edges))
	for _, edge := range s.Edges {
		describeInts(content.Int(edge.From).Int(edge.To).Int(edge.Reset), edge.Free)
		describe(content, edge.Zero)
		describe(content, edge.NonZero)
	}
	for _, start := range s.Starts {
		describe(content.Int(start.Location), start.Basis)
	}
	return content.Key()
}

// DomainKey identifies a coefficient field.
func DomainKey(d lift.Domain) cache.Key {
	content := cache.Describe("domain").Int(d.Params)
	for j := range d.Numbers.Len() {
		content.Text(exact.Key(d.Numbers.MinimalPolynomial(j))).Text(d.Numbers.Text(j))
	}
	return content.Key()
}

func describe(content *cache.Content, polys []exact.Poly) *cache.Content {
	content.Int(len(polys))
	for _, f := range polys {
		content.Text(exact.Key(f))
	}
	return content
}

func describeInts(content *cache.Content, values []int) {
	content.Int(len(values))
	for _, value := range values {
		content.Int(value)
	}
}

// Key identifies the map by its content.
func (m Map) Key() cache.Key {
	return describe(cache.Describe("map"), m).Key()
}
