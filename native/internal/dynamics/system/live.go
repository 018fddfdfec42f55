package system

import (
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/graph"
)

// DeadVariables returns, for each location on a cycle, the variables that the cycles
// through it assign, and that no run from it reads before that: a loop's temporaries.
func DeadVariables(a *bridge.Automaton) [][]int {
	forward := make(graph.Graph, len(a.Locations))
	for _, edge := range a.Edges {
		forward[edge.From] = append(forward[edge.From], edge.To)
	}
	component, _ := forward.Components()
	assigned := map[int][]int{}
	for _, edge := range a.Edges {
		for _, update := range edge.Reset {
			if c := component[edge.From]; c == component[edge.To] && changes(update) && !slices.Contains(assigned[c], update.Variable) {
				assigned[c] = append(assigned[c], update.Variable)
			}
		}
	}
	dead, readers, live := make([][]int, len(a.Locations)), readers(a), map[int]map[int]int{}
	for q := range dead {
		for _, v := range assigned[component[q]] {
			if live[v] == nil {
				live[v] = carrying(a, v).Reverse().Distances(readers[v]...)
			}
			if _, reaches := live[v][q]; !reaches {
				dead[q] = append(dead[q], v)
			}
		}
	}
	return dead
}

func changes(update bridge.Update) bool { return !update.Value.Equal(exact.Var(update.Variable)) }

// readers returns, for each variable, the locations whose flows, conditions or edges out use it.
func readers(a *bridge.Automaton) [][]int {
	locations := make([][]int, len(a.Ring.Variables))
	note := func(q int, f exact.Poly) {
		for _, v := range exact.Variables(f) {
			locations[v] = append(locations[v], q)
		}
	}
	for q, location := range a.Locations {
		for _, condition := range location.While {
			note(q, condition.Value)
		}
		for _, update := range location.Flow {
			note(q, update.Value)
			note(q, exact.Var(update.Variable))
		}
	}
	for _, edge := range a.Edges {
		for _, condition := range edge.Guard {
			note(edge.From, condition.Value)
		}
		for _, update := range edge.Reset {
			if changes(update) {
				note(edge.From, update.Value)
			}
		}
	}
	return locations
}

// carrying returns the graph of the edges that keep the value of a variable.
func carrying(a *bridge.Automaton, v int) graph.Graph {
	g := make(graph.Graph, len(a.Locations))
	for _, edge := range a.Edges {
		if !slices.ContainsFunc(edge.Reset, func(u bridge.Update) bool { return u.Variable == v && changes(u) }) {
			g[edge.From] = append(g[edge.From], edge.To)
		}
	}
	return g
}
