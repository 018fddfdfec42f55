package sketch

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/circuit"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/graph"
)

// A model is an automaton in floating point.
type model struct {
	layout
	automaton *bridge.Automaton
	places    []*place
	// nearest has the fewest edges from each location to a bad region, or none. With no such regions it is all 0.
	nearest []int
	// choices is the largest number of values that a move chooses.
	choices int
}

// A place is a location, with the conditions that are watched while time passes there.
type place struct {
	circuit *circuit.Circuit
	// rates are the derivatives of the variables that move.
	rates     []update
	rateGates []int
	inputs    []int
	// watched has each condition once; the rest refer to them by position.
	watched []condition
	staying []int
	exits   []exit
	bad     []exit
	// gates has the gate of each term of the rates, and then of the watched conditions.
	gates [][]int
	// work is that of one step of the flow.
	work int
}

type update struct {
	variable int
	value    polynomial
}

// An exit is an edge, a change of inputs or a bad region, with all that must hold to take it.
type exit struct {
	// index is that of the edge or region, or none for the inputs.
	index, to  int
	conditions []int
	reset      []update
	free       []int
}

func newModel(ctx context.Context, a *bridge.Automaton, bad []bridge.Region) (*model, error) {
	m := &model{layout: layout{vars: len(a.Ring.Variables), params: len(a.Ring.Parameters), slots: map[string]int{}}, automaton: a}
	m.measureDistances(bad)
	positions := make([]map[string]int, len(a.Locations))
	watch := func(q int, conditions []bridge.Condition) (list []int) {
		p := m.places[q]
		for _, c := range conditions {
			key := string(rune(c.Relation)) + exact.Key(c.Value)
			if _, known := positions[q][key]; !known {
				positions[q][key], p.watched = len(p.watched), append(p.watched, m.conditions([]bridge.Condition{c})...)
			}
			list = append(list, positions[q][key])
		}
		return list
	}
	for q, location := range a.Locations {
		p := &place{circuit: circuit.New()}
		m.places, positions[q] = append(m.places, p), map[string]int{}
		p.rates, p.inputs = m.updates(slices.DeleteFunc(slices.Clone(location.Flow), func(u bridge.Update) bool { return !u.Free && u.Value.IsZero() }))
		if p.staying = watch(q, location.While); len(p.inputs) > 0 {
			p.exits = append(p.exits, exit{index: none, to: q, conditions: p.staying, free: p.inputs})
		}
	}
	for i, edge := range a.Edges {
		if m.nearest[edge.To] == none {
			continue
		}
		enabling, err := system.Enabling(ctx, a, edge)
		if err != nil {
			return nil, err
		}
		e := exit{index: i, to: edge.To, conditions: watch(edge.From, enabling)}
		e.reset, e.free = m.updates(edge.Reset)
		m.places[edge.From].exits = append(m.places[edge.From].exits, e)
	}
	for i, region := range bad {
		p := m.places[region.Location]
		p.bad = append(p.bad, exit{index: i, conditions: append(watch(region.Location, region.Conditions), p.staying...)})
	}
	for _, p := range m.places {
		p.wire()
	}
	return m, ctx.Err()
}

func (m *model) measureDistances(bad []bridge.Region) {
	count := len(m.automaton.Locations)
	back := make(graph.Graph, count+1)
	for _, edge := range m.automaton.Edges {
		back[edge.To] = append(back[edge.To], edge.From)
	}
	for _, region := range bad {
		back[count] = append(back[count], region.Location)
	}
	m.nearest = slices.Repeat([]int{max(none, -len(bad))}, count+1)
	for q, distance := range back.Distances(count) {
		m.nearest[q] = distance - 1
	}
}

func (m *model) updates(all []bridge.Update) (given []update, free []int) {
	for _, u := range all {
		if u.Free {
			free = append(free, u.Variable)
		} else {
			given = append(given, update{u.Variable, m.compile(u.Value)})
		}
	}
	m.choices = max(m.choices, len(free))
	return given, free
}

// output returns a rate, or after those the value of a watched condition.
func (p *place) output(i int) polynomial {
	if i < len(p.rates) {
		return p.rates[i].value
	}
	return p.watched[i-len(p.rates)].value
}

// aims lists what free values may be chosen to meet on arrival: a bad region or a guard, or, where time passes, just the staying conditions.
func (p *place) aims() (aims [][]int) {
	for _, e := range slices.Concat(p.bad, p.exits) {
		if e.index != none {
			aims = append(aims, e.conditions)
		}
	}
	if len(p.rates) > 0 || len(aims) == 0 {
		aims = append(aims, slices.Repeat([][]int{p.staying}, 1+2*len(aims))...)
	}
	return aims
}

func (p *place) wire() {
	const stepWork, exitWork = 150, 100
	for _, rate := range p.rates {
		p.rateGates = append(p.rateGates, p.circuit.Variable(rate.variable))
	}
	for k := range len(p.rates) + len(p.watched) {
		output := p.output(k)
		gates := make([]int, len(output))
		for i, t := range output {
			gates[i] = p.circuit.Gate(t.monomial)
		}
		p.gates, p.work = append(p.gates, gates), p.work+2*order*(len(gates)+4)
	}
	p.work += stepWork + exitWork*(len(p.exits)+4*len(p.bad)) + order*order*len(p.circuit.Gates)/2
}
