// Package graph has the few algorithms on directed graphs that the engine needs.
package graph

import "slices"

// A Graph lists the successors of each vertex.
type Graph [][]int

// Components numbers the strongly connected components, and gives each vertex's.
// It also marks heads: vertices of which every cycle meets at least one.
func (g Graph) Components() (component []int, heads []bool) {
	t := tarjan{
		graph: g, order: make([]int, len(g)), component: make([]int, len(g)),
		onPath: make([]bool, len(g)), waiting: make([]bool, len(g)), heads: make([]bool, len(g)),
	}
	for v := range g {
		if t.order[v] == 0 {
			t.visit(v)
		}
	}
	return t.component, t.heads
}

type tarjan struct {
	graph                  Graph
	order, component       []int
	onPath, waiting, heads []bool
	stack                  []int
	visited, found         int
}

// visit returns the earliest waiting vertex that v reaches.
func (t *tarjan) visit(v int) int {
	t.visited++
	t.order[v], t.onPath[v], t.waiting[v] = t.visited, true, true
	height, low := len(t.stack), t.visited
	t.stack = append(t.stack, v)
	for _, w := range t.graph[v] {
		t.heads[w] = t.heads[w] || t.onPath[w]
		if t.order[w] == 0 {
			low = min(low, t.visit(w))
		} else if t.waiting[w] {
			low = min(low, t.order[w])
		}
	}
	t.onPath[v] = false
	if low == t.order[v] {
		for _, w := range t.stack[height:] {
			t.component[w], t.waiting[w] = t.found, false
		}
		t.stack = t.stack[:height]
		t.found++
	}
	return low
}

// Reverse turns every edge round.
func (g Graph) Reverse() Graph {
	reversed := make(Graph, len(g))
	for v, successors := range g {
		for _, w := range successors {
			reversed[w] = append(reversed[w], v)
		}
	}
	return reversed
}

// Distances returns the least number of edges from some vertices to each that they reach.
func (g Graph) Distances(from ...int) map[int]int {
	distances := map[int]int{}
	for _, v := range from {
		distances[v] = 0
	}
	for queue := slices.Clone(from); len(queue) > 0; queue = queue[1:] {
		for _, w := range g[queue[0]] {
			if _, seen := distances[w]; !seen {
				distances[w] = distances[queue[0]] + 1
				queue = append(queue, w)
			}
		}
	}
	return distances
}
