// Package simulate finds real runs of an automaton. Starts, dwell times and chosen
// values are exact, the states that follow are exact or rigorously enclosed, and a
// step is taken only once its guard and staying conditions are proved to hold.
package simulate

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/real/interval"
	"github.com/zariski/zariski/native/internal/real/region"
)

// choices is how many values are tried for free variables before a step is given up.
const choices = 12

// A Kind is what a step does.
type Kind int

// The kinds of step.
const (
	// Start begins a run in an initial state.
	Start Kind = iota
	// Wait follows the flow, with the inputs held.
	Wait
	// Input gives new values to the location's free inputs.
	Input
	// Jump takes an edge.
	Jump
)

// A Move is a step without its numbers.
type Move struct {
	Kind Kind
	// Edge is that of a Jump.
	Edge int
}

// A Step is a move and the state after it.
type Step struct {
	Move
	Location int
	// Duration is that of a Wait.
	Duration exact.Scalar
	State    []*interval.Value
	arc      *arc
}

// A Run is a Start and further steps, at some values of the parameters.
type Run struct {
	Numbers    *exact.Tower
	Parameters []exact.Scalar
	Steps      []Step
}

// A machine extends one run. A step that fails leaves the run as it was.
type machine struct {
	automaton  *bridge.Automaton
	numbers    *exact.Tower
	parameters []exact.Scalar
	steps      []Step
	flows      map[int]*flow
	precision  interval.Precision
	random     *rand.Rand
	// spread is the size of the values that are chosen.
	spread int
	// work counts arithmetic operations, so that searches end at the same place on any computer.
	work int
}

func (m *machine) now() Step { return m.steps[len(m.steps)-1] }

func (m *machine) location() bridge.Location { return m.automaton.Locations[m.now().Location] }

// evaluate returns the value of f, or nil if one of its denominators vanishes.
func (m *machine) evaluate(f exact.Poly, state []*interval.Value) *interval.Value {
	f, defined := region.Specialise(f, m.parameters)
	if m.work += len(exact.Terms(f)); !defined {
		return nil
	}
	return m.precision.Evaluate(f, state)
}

// flow returns the flow of the present location, or nil if it is undefined or too large.
func (m *machine) flow(ctx context.Context) *flow {
	at := m.now().Location
	if f, known := m.flows[at]; known {
		return f
	}
	field := make(system.Map, len(m.automaton.Ring.Variables))
	for _, update := range m.location().Flow {
		var defined bool
		if field[update.Variable], defined = region.Specialise(update.Value, m.parameters); !defined {
			return nil
		}
	}
	m.work += len(field)
	// A flow that cannot be built only means that runs do not wait here.
	m.flows[at], _ = newFlow(ctx, field)
	return m.flows[at]
}

// wait lets time pass, provided that the goal then holds.
func (m *machine) wait(ctx context.Context, duration exact.Scalar, goal []bridge.Condition) bool {
	now, f := m.now(), m.flow(ctx)
	if f == nil || f.still() {
		return false
	}
	a := m.solve(ctx, f, now.State, duration)
	if a == nil {
		return false
	}
	state := a.end(len(now.State))
	if !m.meets(goal, state) || !m.stays(ctx, m.location().While, f, a) {
		return false
	}
	m.steps = append(m.steps, Step{Move: Move{Kind: Wait}, Location: now.Location, Duration: duration, State: state, arc: a})
	return true
}

// input changes the free inputs, if there are any.
func (m *machine) input() bool {
	free := slices.DeleteFunc(slices.Clone(m.location().Flow), func(u bridge.Update) bool { return !u.Free })
	return len(free) > 0 && m.assign(Move{Kind: Input}, free, m.now().Location)
}

// jump takes an edge that leaves the present location.
func (m *machine) jump(index int) bool {
	edge := m.automaton.Edges[index]
	return m.meets(edge.Guard, m.now().State) && m.assign(Move{Jump, index}, edge.Reset, edge.To)
}

// assign applies updates, with free values that the target's staying conditions allow.
func (m *machine) assign(move Move, updates []bridge.Update, target int) bool {
	before := m.now().State
	state := slices.Clone(before)
	var free []int
	for _, update := range updates {
		if update.Free {
			free = append(free, update.Variable)
		} else if state[update.Variable] = m.evaluate(update.Value, before); state[update.Variable] == nil {
			return false
		}
	}
	open := m.unsettled(target, updates)
	for try := range choices {
		for _, v := range free {
			state[v] = m.choose(before[v], try)
		}
		if m.meets(open, state) {
			m.steps = append(m.steps, Step{Move: move, Location: target, State: state})
			return true
		}
		if len(free) == 0 {
			break
		}
	}
	return false
}

// unsettled returns the staying conditions of a target, without those that hold here and that the updates leave alone.
func (m *machine) unsettled(target int, updates []bridge.Update) []bridge.Condition {
	return slices.DeleteFunc(slices.Clone(m.automaton.Locations[target].While), func(c bridge.Condition) bool {
		return slices.ContainsFunc(m.location().While, func(d bridge.Condition) bool { return c.Relation == d.Relation && c.Value.Equal(d.Value) }) &&
			!slices.ContainsFunc(updates, func(u bridge.Update) bool { return exact.DegreeIn(c.Value, u.Variable) > 0 })
	})
}

// choose draws a small integer at first, and on later tries decimals ever nearer to an exact old value.
func (m *machine) choose(old *interval.Value, try int) *interval.Value {
	value := exact.Int(int64(m.random.IntN(2*m.spread+1) - m.spread)).Div(exact.Int(10).Pow(try / 3))
	if centre, known := old.Scalar(); known && try >= 3 {
		value = value.Add(centre)
	}
	return interval.Exactly(value)
}
