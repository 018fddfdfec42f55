package modes

import (
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

const (
	// maxNodes bounds the envelopes that one location may gather, swallowed ones included.
	maxNodes = 32
	// recentCycles is how many of the cycles in a node's history may sweep it.
	recentCycles = 3
)

// A node is an envelope at a location, which the flows there keep.
type node struct {
	*envelope
	location int
	// parent is the node that crossed edge to get here, or nil.
	parent *node
	edge   int
	// swallowed is set once a later node holds this one.
	swallowed bool
}

// A cover is an inductive union of envelopes, with what shows that it is.
type cover struct {
	nodes []*node
	// entries has the node that holds each start.
	entries []int
	links   []link
}

// A link says that an edge takes one node into another.
type link struct{ from, edge, to int }

// A search gathers nodes until they hold all that can be reached.
type search struct {
	*worker
	// nodes has those of each location.
	nodes   [][]*node
	waiting []*node
	cycles  map[cache.Key]*action
}

// cover searches, and then checks the result without regard to how it was found.
func (w *worker) cover() *cover {
	s := search{worker: w, nodes: make([][]*node, len(w.system.Locations)), cycles: map[cache.Key]*action{}}
	for _, start := range w.system.Starts {
		s.enter(w.startChart(start), node{location: start.Location})
	}
	for len(s.waiting) > 0 {
		// Larger nodes go first, since they may swallow the smaller.
		slices.SortStableFunc(s.waiting, largerFirst)
		n := s.waiting[0]
		s.waiting = s.waiting[1:]
		for _, e := range w.system.Locations[n.location].Out {
			if c, enabled := w.cross(n.envelope, w.system.Edges[e]); enabled && !n.swallowed {
				s.enter(c, node{location: w.system.Edges[e].To, parent: n, edge: e})
			}
		}
	}
	return w.inductive(slices.DeleteFunc(slices.Concat(s.nodes...), func(n *node) bool { return n.swallowed }))
}

func largerFirst(a, b *node) int { return b.dimension - a.dimension }

func (s *search) covered(c chart, location int) bool {
	return slices.ContainsFunc(s.nodes[location], func(n *node) bool { return !n.swallowed && s.contains(n.envelope, c) })
}

// enter completes a node for a set that arrives at its location.
func (s *search) enter(c chart, n node) {
	if s.covered(c, n.location) {
		return
	}
	n.envelope = s.settle(c, n.location)
	s.keep(&n)
	var edges []int
	tried := 0
	for later := &n; later.parent != nil && tried < recentCycles; later = later.parent {
		edges = append([]int{later.edge}, edges...)
		// While the dimension rises by itself there is no need to hasten it.
		if earlier := later.parent; earlier.location == n.location && earlier.dimension >= n.dimension {
			if tried++; s.hasten(n, edges) {
				return
			}
		}
	}
}

// hasten keeps what the resets of a cycle sweep a node into, if that is larger.
func (s *search) hasten(n node, edges []int) bool {
	m := s.composite(edges)
	if m == nil {
		return false
	}
	key := m.Key()
	if s.cycles[key] == nil {
		s.cycles[key] = s.analyse(m, true)
	}
	swept := s.settle(s.sweep(n.chart, s.cycles[key]), n.location)
	if swept.dimension <= n.dimension || s.covered(swept.chart, n.location) {
		return false
	}
	n.envelope, n.swallowed = swept, false
	s.keep(&n)
	return true
}

// composite is the reset of some edges taken with no time between, and with 0 for each
// free choice. It is nil if none of them has a reset.
func (w *worker) composite(edges []int) system.Map {
	var m system.Map
	for _, e := range edges {
		if reset := w.system.Edges[e].Reset; reset != system.Unchanged && m == nil {
			m = w.system.Resets[reset]
		} else if reset != system.Unchanged {
			m = w.substituteAll(w.system.Resets[reset], m)
		}
	}
	return m
}

func (s *search) keep(n *node) {
	if len(s.nodes[n.location]) == maxNodes {
		giveUp("a location has over %d envelopes", maxNodes)
	}
	for _, other := range s.nodes[n.location] {
		other.swallowed = other.swallowed || other.dimension <= n.dimension && s.contains(n.envelope, other.chart)
	}
	s.nodes[n.location], s.waiting = append(s.nodes[n.location], n), append(s.waiting, n)
}

// settle returns an envelope of a set that a location's flows keep.
func (w *worker) settle(c chart, location int) *envelope {
	flows := w.system.Locations[location].Flows
	swept, constant := w.dwell(c, location)
	if !constant {
		swept = w.sweep(c, w.flow(flows[0]))
	}
	for e := w.envelop(swept); ; {
		i := slices.IndexFunc(flows, func(flow int) bool { return !w.keeps(w.system.Flows[flow], e) })
		if i < 0 {
			return e
		}
		larger := w.envelop(w.sweep(e.chart, w.flow(flows[i])))
		if larger.dimension <= e.dimension {
			giveUp("a flow moves an envelope that its sweep does not enlarge")
		}
		e = larger
	}
}

// cross takes an envelope over an edge. Of the guard it uses the equations that fail
// everywhere on the envelope, and those that determine a coordinate which is free on it.
// With parameters it uses none. Then every run is a limit of runs at generic values, so
// an equation holds wherever it is defined.
func (w *worker) cross(e *envelope, edge system.Edge) (image chart, enabled bool) {
	c := e.chart
	if w.system.Domain.Params > 0 {
		return w.image(c, edge), true
	}
	for _, f := range edge.Zero {
		value := w.on(c, f)
		if value.Degree() == 0 {
			return c, false
		}
		for symbol := range c.symbols {
			parts := exact.Collect(value, 2*symbol)
			if len(parts) == 0 || parts[0].Exponent != 1 || parts[0].Coeff.Degree() > 0 || !e.free(symbol) {
				continue
			}
			images := variables(2 * c.symbols)
			images[2*symbol] = images[2*symbol].Sub(exact.Scale(value, exact.Lead(parts[0].Coeff).Coeff.Inv()))
			c.state = w.onAll(chart{state: images, symbols: c.symbols, levels: c.levels}, c.state)
			break
		}
	}
	enabled = !slices.ContainsFunc(edge.NonZero, func(f exact.Poly) bool { return w.on(c, f).IsZero() })
	return w.image(c, edge), enabled
}

// free reports whether a symbol is one mode, and has nothing to do with any other.
func (e *envelope) free(symbol int) bool {
	users := slices.DeleteFunc(slices.Clone(e.powers), func(p []int) bool { return symbol >= len(p) || p[symbol] == 0 })
	inLevel := slices.ContainsFunc(e.levels, func(l level) bool { return slices.Contains(exact.Variables(l.values...), 2*symbol) })
	return len(users) == 1 && monomialOf(users[0]) == exact.Power(2*symbol, 1) && !inLevel
}

// inductive is the exact check: each start lies in a node, the flows keep each node, and
// each edge takes each node into another. It leaves out the nodes that nothing leads to.
func (w *worker) inductive(candidates []*node) *cover {
	c := new(cover)
	// The smallest node that will do says the most.
	slices.SortStableFunc(candidates, func(a, b *node) int { return largerFirst(b, a) })
	holder := func(set chart, location int) int {
		i := slices.IndexFunc(candidates, func(n *node) bool { return n.location == location && w.contains(n.envelope, set) })
		if i < 0 {
			giveUp("some states lie in no envelope")
		}
		if !slices.Contains(c.nodes, candidates[i]) {
			c.nodes = append(c.nodes, candidates[i])
		}
		return slices.Index(c.nodes, candidates[i])
	}
	for _, start := range w.system.Starts {
		c.entries = append(c.entries, holder(w.startChart(start), start.Location))
	}
	for i := 0; i < len(c.nodes); i++ {
		n := c.nodes[i]
		for _, flow := range w.system.Locations[n.location].Flows {
			if !w.keeps(w.system.Flows[flow], n.envelope) {
				giveUp("a flow leaves an envelope")
			}
		}
		for _, e := range w.system.Locations[n.location].Out {
			if image, enabled := w.cross(n.envelope, w.system.Edges[e]); enabled {
				c.links = append(c.links, link{i, e, holder(image, w.system.Edges[e].To)})
			}
		}
	}
	return c
}

// at returns the positions of a location's nodes, by falling dimension.
func (c *cover) at(location int) []int {
	var positions []int
	for i, n := range c.nodes {
		if n.location == location {
			positions = append(positions, i)
		}
	}
	slices.SortStableFunc(positions, func(a, b int) int { return largerFirst(c.nodes[a], c.nodes[b]) })
	return positions
}

// route returns the fewest links that lead from one node to another, if there are any.
func (c *cover) route(from, to int) (links []link, found bool) {
	routes := map[int][]link{from: nil}
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		for _, l := range c.links {
			if _, seen := routes[l.to]; l.from == queue[0] && !seen {
				routes[l.to], queue = append(slices.Clip(routes[l.from]), l), append(queue, l.to)
			}
		}
	}
	links, found = routes[to]
	return links, found
}

func edgesOf(links []link) []int {
	edges := make([]int, len(links))
	for i, l := range links {
		edges[i] = l.edge
	}
	return edges
}
