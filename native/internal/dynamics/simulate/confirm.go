package simulate

// This file turns a sketch into a run. Its numbers only guide the choice of exact
// ones; every condition of the model is then checked as for any other run.

import (
	"context"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/factor"
	"github.com/zariski/zariski/native/internal/dynamics/sketch"
	"github.com/zariski/zariski/native/internal/real/interval"
	"github.com/zariski/zariski/native/internal/real/region"
)

const (
	// The precision of a confirmation is tripled from firstPrecision while states are blurred, up to lastPrecision.
	firstPrecision, lastPrecision = 72, 700
	// An operation on enclosures costs about operationWork in floating point. Confirming a
	// run may take leastWork of them, and a multiple of the search's own work.
	operationWork, leastWork, multiple = 500, 100_000, 3
	// floatDigits is how many digits of a sketch's numbers are taken.
	floatDigits = 12
)

// Refute looks for a run that ends in one of some bad regions, at any values of the
// parameters that the initial sets allow. The value is that of the region's first
// condition. It returns nil if it finds none in about some number of floating-point operations.
func Refute(ctx context.Context, a *bridge.Automaton, bad []bridge.Region, work int) (*Refutation, error) {
	if len(bad) == 0 {
		return nil, nil
	}
	searcher, err := sketch.New(ctx, a, bad, work)
	if err != nil {
		return nil, err
	}
	for sketches := searcher.Next(ctx); len(sketches) > 0; sketches = searcher.Next(ctx) {
		left := leastWork + multiple*work/operationWork
		for _, s := range sketches {
			for precision := interval.Precision(firstPrecision); precision <= lastPrecision && left > 0; precision *= 3 {
				m := newMachine(a, precision, left)
				if m.confirm(ctx, s) && m.now().Location == bad[s.Region].Location && m.meets(bad[s.Region].Conditions, m.now()) {
					return m.ending(bad[s.Region]), nil
				}
				searcher.Charge(operationWork * m.work)
				if left -= m.work; !m.blurred {
					break
				}
			}
		}
	}
	return nil, ctx.Err()
}

func (m *machine) ending(in bridge.Region) *Refutation {
	refutation := &Refutation{Run: m.run()}
	if len(in.Conditions) > 0 {
		refutation.Value = m.evaluate(in.Conditions[0].Value, m.now())
	}
	return refutation
}

// States returns, by location, states of runs in floating point, which are not confirmed: the variables and then the parameters.
func States(ctx context.Context, a *bridge.Automaton, work int) ([][][]float64, error) {
	searcher, err := sketch.New(ctx, a, nil, work)
	if err != nil {
		return nil, err
	}
	return searcher.States(ctx), ctx.Err()
}

// confirm makes as much of a sketch as it can, and reports whether that is all.
func (m *machine) confirm(ctx context.Context, s sketch.Sketch) bool {
	if !m.start(ctx, s) {
		return false
	}
	for _, step := range s.Steps {
		choose := func(next *Step) bool { return m.settle(ctx, step.Choice, next) }
		var made bool
		switch {
		case m.work > m.limit || ctx.Err() != nil:
		case step.Until != nil:
			made = m.waitUntil(ctx, step.Until.Value, step.Duration)
		case step.Duration > 0:
			var wait Step
			if wait, made = m.travel(ctx, decimal(step.Duration, floatDigits)); len(wait.arcs) > 0 {
				m.steps = append(m.steps, wait)
			}
		case step.Edge < 0:
			made = m.inputBy(choose)
		default:
			made = m.automaton.Edges[step.Edge].From == m.now().Location && m.jumpBy(step.Edge, choose)
		}
		if !made {
			return false
		}
	}
	return true
}

// start begins a run at an exact initial state, and parameters at which the whole model is defined.
func (m *machine) start(ctx context.Context, s sketch.Sketch) bool {
	initial, vars := m.automaton.Initial[s.Initial], len(m.automaton.Ring.Variables)
	first := Step{Location: initial.Location, State: make([]*interval.Value, len(s.Start.Values))}
	for v, value := range s.Solution {
		first.State[v] = interval.Exactly(value)
	}
	if s.Solution == nil && !m.settle(ctx, s.Start, &first) || slices.ContainsFunc(first.State, func(x *interval.Value) bool { return !x.Exact() }) {
		return false
	}
	for _, value := range first.State[vars:] {
		scalar, _ := value.Scalar()
		m.parameters = append(m.parameters, scalar)
	}
	first.State = first.State[:vars]
	if !m.defined() || !m.meets(slices.Concat(initial.Conditions, m.automaton.Locations[initial.Location].While), first) {
		return false
	}
	m.steps = []Step{first}
	return true
}

// defined reports whether no denominator of the model vanishes at the parameters.
func (m *machine) defined() bool {
	defined := true
	check := func(conditions []bridge.Condition, updates []bridge.Update) {
		for _, c := range conditions {
			updates = append(slices.Clip(updates), bridge.Update{Value: c.Value})
		}
		for i := 0; i < len(updates) && defined && len(m.parameters) > 0; i++ {
			_, defined = region.Specialise(updates[i].Value, m.parameters)
		}
	}
	for _, location := range m.automaton.Locations {
		check(location.While, location.Flow)
	}
	for _, edge := range m.automaton.Edges {
		check(edge.Guard, edge.Reset)
	}
	return defined
}

// settle gives the unknowns of a choice values near the sketch's that meet its conditions.
func (m *machine) settle(ctx context.Context, choice sketch.Choice, step *Step) bool {
	for i, conditions := range choice.Decided() {
		v, found := choice.Unknowns[i], false
		for _, candidate := range m.candidates(ctx, conditions, v, choice.Values[v], step) {
			if step.State[v] = candidate; m.meets(conditions, *step) {
				found = true
				break
			}
		}
		if !found {
			return false
		}
	}
	return true
}

// candidates lists exact values near x for an unknown: the root of an equation, or else a boundary and some decimals.
func (m *machine) candidates(ctx context.Context, conditions []bridge.Condition, v int, x float64, step *Step) (values []*interval.Value) {
	const near = 1e-10
	for _, c := range conditions {
		g, _ := region.Specialise(c.Value, m.parameters)
		root := m.root(g, v, step.State)
		switch {
		case c.Relation == bridge.Zero && root != nil:
			if !root.Exact() {
				step.zeros = append(slices.Clip(step.zeros), g)
			}
			return []*interval.Value{root}
		case c.Relation == bridge.Zero:
			if root = m.algebraicRoot(ctx, g, v, x, step.State); root != nil {
				return []*interval.Value{root}
			}
		case root != nil && root.Exact() && math.Abs(root.Float()-x) <= near*math.Abs(x):
			values = append(values, root)
		}
	}
	for _, change := range []float64{0, near, -near, eventSlack, -eventSlack} {
		values = append(values, interval.Exactly(decimal(x+change*math.Abs(x), floatDigits)))
	}
	return values
}

// algebraicRoot returns the value of v nearest to x for which g is zero, or nil unless the other variables are exact.
func (m *machine) algebraicRoot(ctx context.Context, g exact.Poly, v int, x float64, state []*interval.Value) *interval.Value {
	var terms []exact.Term
	for _, part := range exact.Collect(g, v) {
		coeff, known := m.precision.Evaluate(part.Coeff, state).Scalar()
		if !known {
			return nil
		}
		terms = append(terms, exact.Term{Monomial: exact.Power(0, part.Exponent), Coeff: coeff})
	}
	f := exact.FromTerms(terms)
	if !m.solvable(f) {
		return nil
	}
	// An error, as from a full tower, only loses this run.
	numbers, root, err := exact.Root(ctx, m.numbers, f, new(big.Rat).SetFloat64(x), factor.Rational)
	if err != nil {
		return nil
	}
	m.numbers = numbers
	return interval.Exactly(root)
}

// decimal returns a finite x to some significant digits.
func decimal(x float64, digits int) exact.Scalar {
	r, finite := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', digits-1, 64))
	if !finite {
		return exact.Scalar{}
	}
	return exact.FromRat(r)
}
