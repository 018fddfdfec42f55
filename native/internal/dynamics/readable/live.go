package readable

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
	"github.com/zariski/zariski/native/internal/graph"
)

// Dead variables are eliminated only from equations of at most this degree and number of terms.
const eliminationDegree, eliminationTerms = 4, 60

// deadVariables returns, for each location on a cycle, the variables that the cycles
// through it assign, and that no run from it reads before that: a loop's temporaries.
func deadVariables(a *bridge.Automaton) [][]int {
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

// liveFirst returns generators that have no dead variable, and the rest. The
// components, if there are any, are those of the generators' variety.
func (p page) liveFirst(ctx context.Context, generators []exact.Poly, components []bridge.Variety) (live, rest []exact.Poly, err error) {
	if !slices.ContainsFunc(generators, p.hasDead) {
		return generators, nil, nil
	}
	solved, generators, err := p.graph(ctx, generators, p.dead[p.location])
	if err != nil || !slices.ContainsFunc(generators, p.hasDead) {
		return generators, solved, err
	}
	if live, err = p.eliminateDead(ctx, generators, components); err != nil {
		return nil, nil, err
	}
	live = slices.DeleteFunc(live, func(f exact.Poly) bool { return f.Degree() > p.degree })
	if len(live) == 0 || !small(live) {
		return slices.DeleteFunc(slices.Clone(generators), p.hasDead), slices.Concat(solved, p.onlyDead(generators)), nil
	}
	rest, err = thinned(ctx, live, generators)
	return live, slices.Concat(solved, rest), err
}

func (p page) hasDead(f exact.Poly) bool {
	return slices.ContainsFunc(exact.Variables(f), func(v int) bool { return slices.Contains(p.dead[p.location], v) })
}

func (p page) onlyDead(fs []exact.Poly) []exact.Poly {
	return slices.DeleteFunc(slices.Clone(fs), func(f exact.Poly) bool { return !p.hasDead(f) })
}

// eliminateDead returns the ideal's members that have no dead variable, or none if that looks
// costly. A union is taken by its components, whose equations are far simpler.
func (p page) eliminateDead(ctx context.Context, generators []exact.Poly, components []bridge.Variety) ([]exact.Poly, error) {
	parts := [][]exact.Poly{generators}
	if len(components) > 0 {
		parts = nil
	}
	for _, component := range components {
		part, others := split(component.Equations)
		if len(others) > 0 {
			return nil, nil
		}
		parts = append(parts, part)
	}
	for i, part := range parts {
		_, part, err := p.graph(ctx, part, p.dead[p.location])
		if err != nil || size(part...) > eliminationTerms || slices.ContainsFunc(part, func(f exact.Poly) bool { return f.Degree() > eliminationDegree }) {
			return nil, err
		}
		if parts[i], err = ideal.Eliminate(ctx, p.vars(), part, p.dead[p.location]); err != nil {
			return nil, err
		}
	}
	return ideal.Intersect(ctx, p.vars(), parts...)
}
