package modes

// The ideal of a union. Let C be some equations that hold on both of two sets, and let
// one's ideal be C + (h), where h vanishes on no component of the other, whose ideal is J.
// If c + a·h is in J then so is a. So the union's ideal is C + h·J. That covers
// hypersurfaces of a common set, and a variable that a reset pins.

import (
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// A union is some nodes of a cover, with equations that hold on them.
type union struct {
	nodes      []int
	generators []generator
	// whole is set if the generators are all that hold.
	whole bool
}

// unite returns the union of two. Where neither is principal, it has their common equations only.
func (a *Analysis) unite(u, v union) union {
	sides := [2]union{u, v}
	joined := union{nodes: slices.Concat(u.nodes, v.nodes)}
	var own [2][]bridge.Equation
	var shared []exact.Poly
	var curved []generator
	for i, side := range sides {
		other := sides[1-i].nodes
		var linear []exact.Poly
		for _, g := range side.generators {
			switch {
			case g.short.Coordinates == nil && g.short.Value.Degree() == 1:
				linear = append(linear, g.short.Value)
			case !a.holdsOn(g.short, other):
				own[i] = append(own[i], g.real...)
			case slices.ContainsFunc(g.real, func(e bridge.Equation) bool { return !repeats(curved, e) }):
				curved = append(curved, g)
			}
		}
		both := linear
		for _, n := range other {
			both = a.kernel(both, func(f exact.Poly) exact.Poly { return a.on(a.cover.nodes[n].chart, f) })
		}
		for _, f := range a.complement(both, linear) {
			own[i] = append(own[i], plain(f).short)
		}
		shared = append(shared, both...)
	}
	for _, f := range a.echelon(shared) {
		joined.generators = append(joined.generators, plain(f))
	}
	joined.generators = append(joined.generators, curved...)
	for i := range sides {
		if len(own[i]) != 1 || slices.ContainsFunc(sides[1-i].nodes, func(n int) bool { return !a.walker.misses(own[i][0], a.walker.best[n]) }) {
			continue
		}
		for _, e := range own[1-i] {
			product := a.tidy(a.multiply(own[i][0], e))
			joined.generators = append(joined.generators, generator{product, []bridge.Equation{product}})
		}
		joined.whole = u.whole && v.whole
		break
	}
	return joined
}

// complement returns those of fs that extend a basis to one of their span.
func (w *worker) complement(basis, fs []exact.Poly) []exact.Poly {
	var s span
	for _, f := range basis {
		w.add(&s, row{value: f})
	}
	return slices.DeleteFunc(slices.Clone(fs), func(f exact.Poly) bool { return !w.grows(&s, row{value: f}) })
}

func (a *Analysis) holdsOn(e bridge.Equation, nodes []int) bool {
	return !slices.ContainsFunc(nodes, func(n int) bool { return !a.holds(e, a.cover.nodes[n].chart) })
}

// invariant returns the equations of a location's nodes, and reports whether they are all that hold on those.
func (a *Analysis) invariant(location int) (invariant bridge.Invariant, whole bool) {
	nodes := a.cover.at(location)
	if len(nodes) == 0 {
		return bridge.Invariant{Variety: bridge.Variety{Dimension: -1, Equations: []bridge.Equation{{Value: one}}}}, true
	}
	var all union
	for i, n := range nodes {
		e := a.cover.nodes[n].envelope
		next := union{nodes: []int{n}}
		next.generators, next.whole = a.equations(e)
		invariant.Components = append(invariant.Components, bridge.Variety{Dimension: e.dimension, Equations: flatten(next.generators)})
		if i > 0 {
			next = a.unite(all, next)
		}
		all = next
	}
	invariant.Variety = bridge.Variety{Dimension: invariant.Components[0].Dimension, Equations: flatten(all.generators)}
	if len(nodes) == 1 {
		invariant.Components = nil
	}
	return invariant, all.whole
}
