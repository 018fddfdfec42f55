package modes

// A description of the closure where some envelope is too large. The states that reach
// such a node are those that its links bring, swept by its flows, so their charts follow
// by construction. Their dimension is stated only where the rank of a chart, which bounds
// it from above, meets that of a jet.

import (
	"errors"
	"fmt"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

const (
	// maxParts bounds the parts of one node.
	maxParts = 16
	// A state that takes more than maxStateLength characters gives way to its path.
	maxStateLength = 500
)

// A part is the states at the end of a path, with a chart whose closure holds them.
type part struct {
	chart
	path bridge.Path
	// faithful is set if the closure of the chart is no larger.
	faithful bool
	// bound is at least the dimension of the states, by counting.
	bound int
}

// parts returns sets whose union is dense in the states that reach a node.
func (a *Analysis) parts(i int) []part {
	if a.described[i] != nil {
		return a.described[i]
	}
	n := a.cover.nodes[i]
	if a.tight(i) {
		return []part{{n.chart, a.walker.best[i].path, true, n.dimension}}
	}
	var parts []part
	if cyclic := a.cyclesThrough(i); len(cyclic) > 0 {
		parts = a.circulate(i, cyclic)
	} else {
		for _, p := range a.arrivals(i, nil) {
			if swept, constant := a.dwell(p.chart, n.location); !p.faithful || p.bound < a.walker.best[i].dimension() || !a.sameRank(p.chart, swept) {
				p.chart, p.faithful, p.bound = swept, p.faithful && constant && a.splits(n.location), p.bound+a.growth(n.location)
			}
			p.bound = min(n.dimension, p.bound)
			parts = append(parts, p)
		}
	}
	if len(parts) > maxParts {
		giveUp("a description has over %d parts", maxParts)
	}
	a.described[i] = parts
	return parts
}

// sameRank reports whether a sweep is seen not to enlarge a set, which it then keeps. Its symbols
// would only lengthen the description, and make the equations seem larger than they are.
func (w *worker) sameRank(c, swept chart) (same bool) {
	if err := attempt(func() { same = w.rank(c) == w.rank(swept) }); !errors.Is(err, ErrUnsuited) {
		check(err)
	}
	return same
}

// splits reports whether a location's flow has all its eigenvalues in the field, so that a sweep is its very closure.
func (w *worker) splits(location int) bool {
	at := w.system.Locations[location]
	return len(at.Flows) == len(at.Inputs) || !slices.ContainsFunc(w.flow(at.Flows[0]).blocks, func(b *block) bool { return b.factor.Degree() > 1 })
}

// arrivals returns the parts that start in a node or that links bring, except some, before any time passes.
func (a *Analysis) arrivals(i int, except []link) []part {
	var parts []part
	for k, start := range a.system.Starts {
		if a.cover.entries[k] == i {
			parts = append(parts, part{a.startChart(start), bridge.Path{Start: start.Location}, true, start.Dimension})
		}
	}
	for _, l := range a.cover.links {
		if l.to == i && !slices.Contains(except, l) {
			for _, p := range a.parts(l.from) {
				edge := a.system.Edges[l.edge]
				parts = append(parts, part{a.image(p.chart, edge), a.extended(p.path, []int{l.edge}, false), p.faithful, p.bound + len(edge.Free)})
			}
		}
	}
	return parts
}

// loose returns the cover without the links into tight nodes, whose states are known.
func (a *Analysis) loose() *cover {
	return &cover{links: slices.DeleteFunc(slices.Clone(a.cover.links), func(l link) bool { return a.tight(l.to) })}
}

// cyclesThrough returns the links on the closed walks through a node that avoid tight ones.
func (a *Analysis) cyclesThrough(i int) []link {
	loose := a.loose()
	return slices.DeleteFunc(slices.Clone(loose.links), func(l link) bool {
		_, there := loose.route(i, l.from)
		_, back := loose.route(l.to, i)
		return !there || !back
	})
}

// circulate returns the parts of a node on some cycles. Each is all the runs from one
// arrival, which is so only if one closed walk, repeated, can imitate every other: the
// links form one cycle, or change no state. Its chart is swept until all their flows and
// resets keep it. An irreducible set that a connected group does not enlarge is kept by it.
func (a *Analysis) circulate(i int, cyclic []link) []part {
	var members, tour []int
	var steps []func(chart) chart
	idle, loose := true, a.loose()
	for _, l := range cyclic {
		if !slices.Contains(members, l.from) {
			members = append(members, l.from)
			steps = append(steps, func(c chart) chart {
				swept, _ := a.dwell(c, a.cover.nodes[l.from].location)
				return swept
			})
		}
		if edge := a.system.Edges[l.edge]; edge.Reset != system.Unchanged {
			idle = false
			steps = append(steps, a.resetHull(edge))
		}
		there, _ := loose.route(i, l.from)
		back, _ := loose.route(l.to, i)
		if !slices.Contains(tour, l.edge) {
			tour = slices.Concat(tour, edgesOf(there), []int{l.edge}, edgesOf(back))
		}
	}
	if !idle && len(cyclic) > len(members) {
		giveUp("several cycles with resets pass through a set that has no short equations")
	}
	var parts []part
	for _, member := range members {
		onward, _ := loose.route(member, i)
		for _, p := range a.arrivals(member, cyclic) {
			if len(onward) > 0 {
				p.path = a.extended(p.path, edgesOf(onward), false)
			}
			parts = append(parts, part{a.stabilise(p.chart, steps), a.extended(p.path, tour, true), false, a.cover.nodes[i].dimension})
		}
	}
	return parts
}

// resetHull returns the sweep by a connected group whose closure holds an edge's resets.
func (a *Analysis) resetHull(edge system.Edge) func(chart) chart {
	reset := a.analyse(a.system.Resets[edge.Reset], true)
	reset.connected = true
	return func(c chart) chart {
		return a.image(a.sweep(c, reset), system.Edge{Reset: system.Unchanged, Free: edge.Free})
	}
}

func (a *Analysis) stabilise(c chart, steps []func(chart) chart) chart {
	dimension := a.rank(c)
	for i, quiet := 0, 0; quiet < len(steps); i, quiet = (i+1)%len(steps), quiet+1 {
		swept := steps[i](c)
		if larger := a.rank(swept); larger > dimension {
			c, dimension, quiet = swept, larger, 0
		}
	}
	return c
}

// closure describes the states of a location, in symbols whose names are not taken.
func (a *Analysis) closure(location int, taken []string, states bool) *bridge.Closure {
	closure := &bridge.Closure{Dimension: -1}
	for _, i := range a.cover.at(location) {
		closure.Dimension = max(closure.Dimension, a.walker.best[i].dimension())
	}
	for _, i := range a.cover.at(location) {
		for _, p := range a.parts(i) {
			if min(p.bound, p.freedom()) > closure.Dimension && a.rank(p.chart) > closure.Dimension {
				giveUp("the dimension of a closure is not shown from above")
			}
			p.faithful = p.faithful && states
			if next := a.present(p, taken); next.Path == nil || !slices.ContainsFunc(closure.Parts, samePath(next)) {
				closure.Parts = append(closure.Parts, next)
			}
		}
	}
	return closure
}

func samePath(p bridge.Part) func(bridge.Part) bool {
	return func(q bridge.Part) bool { return q.Path != nil && fmt.Sprint(*p.Path) == fmt.Sprint(*q.Path) }
}

// present gives a part by its state, if that is a short polynomial in free symbols.
func (w *worker) present(p part, taken []string) bridge.Part {
	used, length := exact.Variables(p.state...), 0
	for _, value := range p.state {
		length += len(exact.Ring{}.Format(value))
	}
	if !p.faithful || len(p.levels) > 0 || len(w.rootsIn(p.state)) > 0 || slices.ContainsFunc(used, isInverse) || length > maxStateLength {
		return bridge.Part{Path: &p.path}
	}
	presented := bridge.Part{Symbols: []string{}}
	for k := 1; len(presented.Symbols) < len(used); k++ {
		if name := fmt.Sprint("s", k); !slices.Contains(taken, name) {
			presented.Symbols = append(presented.Symbols, name)
		}
	}
	for _, value := range p.state {
		presented.State = append(presented.State, exact.Rename(value, func(v int) int { return slices.Index(used, v) }))
	}
	return presented
}
