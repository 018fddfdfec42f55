// Package simulate finds real runs of an automaton. Starts, dwell times and chosen
// values are exact, the states that follow are exact or rigorously enclosed, and a
// step is taken only once its guard and staying conditions are proved to hold.
package simulate

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/budget"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/real/interval"
	"github.com/zariski/zariski/native/internal/real/region"
)

const (
	// choices is how many values are tried for free variables before a step is given up.
	choices = 12
	// zeroWork bounds each use of what is known to vanish.
	zeroWork = 1_000_000
)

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
	Duration *interval.Value
	State    []*interval.Value
	arcs     []*arc
	// zeros are polynomials, without parameters, that vanish at State although enclosures cannot show it.
	zeros []exact.Poly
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
	work, limit int
	// patience bounds the stretch of a wait.
	patience float64
	// blurred is set once a wait has failed for want of precision.
	blurred bool
}

func newMachine(a *bridge.Automaton, precision interval.Precision, limit int) *machine {
	return &machine{
		automaton: a, numbers: a.Ring.Numbers, flows: map[int]*flow{}, precision: precision,
		work: len(a.Ring.Variables), limit: limit, patience: math.Inf(1),
	}
}

func (m *machine) run() *Run { return &Run{m.numbers, m.parameters, m.steps} }

func (m *machine) now() Step { return m.steps[len(m.steps)-1] }

func (m *machine) location() bridge.Location { return m.automaton.Locations[m.now().Location] }

// evaluate returns the value of f after a step, or nil if one of its denominators vanishes.
func (m *machine) evaluate(f exact.Poly, at Step) *interval.Value {
	f, defined := region.Specialise(f, m.parameters)
	if m.work += len(exact.Terms(f)); !defined {
		return nil
	}
	value := m.precision.Evaluate(f, at.State)
	if len(at.zeros) > 0 && !value.Exact() {
		// A division that is too long only leaves the value inexact.
		if rest, err := budget.New(zeroWork).Reduce(context.Background(), f, at.zeros); err == nil && rest.Degree() < 1 {
			return m.precision.Evaluate(rest, at.State)
		}
	}
	return value
}

// flow returns the flow of the present location, or nil if it is undefined.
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
	m.flows[at] = newFlow(ctx, field)
	return m.flows[at]
}

// A chooser gives values to the free variables of a step, and reports whether it could.
type chooser func(next *Step) bool

// input changes the free inputs at random, if there are any.
func (m *machine) input() bool { return m.inputBy(nil) }

func (m *machine) inputBy(choose chooser) bool {
	free := slices.DeleteFunc(slices.Clone(m.location().Flow), func(u bridge.Update) bool { return !u.Free })
	return len(free) > 0 && m.assign(Move{Kind: Input}, free, m.now().Location, choose)
}

// jump takes an edge that leaves the present location, with random free values.
func (m *machine) jump(index int) bool { return m.jumpBy(index, nil) }

func (m *machine) jumpBy(index int, choose chooser) bool {
	edge := m.automaton.Edges[index]
	return m.meets(edge.Guard, m.now()) && m.assign(Move{Jump, index}, edge.Reset, edge.To, choose)
}

// assign applies updates, with free values that the target's staying conditions allow. Without a chooser they are random.
func (m *machine) assign(move Move, updates []bridge.Update, target int, choose chooser) bool {
	before := m.now()
	next := Step{Move: move, Location: target, State: slices.Clone(before.State)}
	next.zeros = slices.DeleteFunc(slices.Clone(before.zeros), func(g exact.Poly) bool { return changes(updates, g) })
	var free []int
	for _, update := range updates {
		if update.Free {
			free = append(free, update.Variable)
		} else if next.State[update.Variable] = m.evaluate(update.Value, before); next.State[update.Variable] == nil || next.State[update.Variable].Unknown() {
			return false
		}
	}
	open := m.unsettled(target, updates)
	for try := range choices {
		for i := 0; i < len(free) && choose == nil; i++ {
			next.State[free[i]] = m.choose(before.State[free[i]], try)
		}
		if (choose == nil || choose(&next)) && m.meets(open, next) {
			m.steps = append(m.steps, next)
			return true
		}
		if len(free) == 0 || choose != nil {
			break
		}
	}
	return false
}

func changes(updates []bridge.Update, f exact.Poly) bool {
	return slices.ContainsFunc(updates, func(u bridge.Update) bool { return exact.DegreeIn(f, u.Variable) > 0 })
}

// unsettled returns the staying conditions of a target, without those that hold here and that the updates leave alone.
func (m *machine) unsettled(target int, updates []bridge.Update) []bridge.Condition {
	return slices.DeleteFunc(slices.Clone(m.automaton.Locations[target].While), func(c bridge.Condition) bool {
		return slices.ContainsFunc(m.location().While, func(d bridge.Condition) bool { return c.Relation == d.Relation && c.Value.Equal(d.Value) }) &&
			!changes(updates, c.Value)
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
