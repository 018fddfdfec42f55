package safety

import (
	"cmp"
	"context"
	"slices"

	"github.com/zariski/zariski/native/internal/graph"
)

// maxPaths is how many paths into a location are followed before it is made a cut.
const maxPaths = 48

// chooseCuts cuts each cycle at a loop head with no flow if it has one, since a controller's
// invariant is simplest at the moments when it acts. Other cycles are cut at every
// location, which gives facts that are easy to read, or else at as few as possible.
func (s *search) chooseCuts(few bool) {
	m := s.model
	// Vertex 0 is the start, and location l is vertex l+1.
	build := func(skipped []bool) graph.Graph {
		g := make(graph.Graph, len(m.Locations)+1)
		for _, region := range m.Initial {
			g[0] = append(g[0], region.Location+1)
		}
		for _, e := range m.Edges {
			if !skipped[e.To] {
				g[e.From+1] = append(g[e.From+1], e.To+1)
			}
		}
		return g
	}
	s.cut = make([]bool, len(m.Locations))
	whole := build(s.cut)
	_, heads := whole.Components()
	for l, location := range m.Locations {
		s.cut[l] = heads[l+1] && (few || len(location.Flow) == 0)
	}
	rest := build(s.cut)
	component, _ := rest.Components()
	for l := range m.Locations {
		s.cut[l] = s.cut[l] || slices.ContainsFunc(rest[l+1], func(next int) bool { return component[next] == component[l+1] })
	}
	distances := whole.Distances(0)
	s.order = nil
	for l := range m.Locations {
		if _, reached := distances[l+1]; reached {
			s.order = append(s.order, l)
		}
	}
	slices.SortStableFunc(s.order, func(a, b int) int { return cmp.Compare(distances[a+1], distances[b+1]) })
	s.limitPaths(whole.Reverse())
}

// cutLess leaves as few cuts as it can, and has the candidates tried again if that changes anything.
func (s *search) cutLess(context.Context) {
	before := s.cut
	s.chooseCuts(true)
	s.fresh = !slices.Equal(before, s.cut)
}

// limitPaths adds cuts where too many paths meet.
func (s *search) limitPaths(sources graph.Graph) {
	leaving := map[int]int{0: 1}
	var count func(vertex int) int
	count = func(vertex int) int {
		if _, ok := leaving[vertex]; !ok && !s.cut[vertex-1] {
			for _, source := range sources[vertex] {
				leaving[vertex] += count(source)
			}
			s.cut[vertex-1] = leaving[vertex] > maxPaths
		}
		if vertex > 0 && s.cut[vertex-1] {
			return 1
		}
		return leaving[vertex]
	}
	for _, l := range s.order {
		count(l + 1)
	}
}

// bearsFacts reports whether symbolic runs lose something at a location, so that facts are of use there.
func (s *search) bearsFacts(location int) bool {
	l := &s.model.Locations[location]
	return s.cut[location] || len(l.Solution) < len(l.Flow)
}

// bearers lists the reachable locations that bear facts.
func (s *search) bearers() []int {
	return slices.DeleteFunc(slices.Clone(s.order), func(l int) bool { return !s.bearsFacts(l) })
}
