package native

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/solver"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// Discretise returns an automaton with no flows and the same invariants. Each flow
// becomes a loop whose powers have the flow's closure, with entries in the field of
// the model's own. Staying conditions move into the guards and initial conditions.
func (e *Engine) Discretise(ctx context.Context, a *bridge.Automaton) (*bridge.Automaton, error) {
	ctx = e.traced(ctx)
	a, err := system.Confine(ctx, a)
	if err != nil {
		return nil, err
	}
	flows := &bridge.Automaton{Ring: a.Ring, Locations: a.Locations, Edges: a.Edges}
	s, _, err := system.Build(ctx, flows)
	if err != nil {
		return nil, err
	}
	if !s.Liftable() {
		return nil, fmt.Errorf("%w: a variable depends nonlinearly on itself, so no discrete step has the closure of a flow", ErrUnsupported)
	}
	steps, err := solver.Solver{Cache: e.cache}.Steps(ctx, s)
	if errors.Is(err, exact.ErrTooLarge) {
		return nil, fmt.Errorf("%w: %s: %w", ErrUnsupported, obstacle(a), err)
	}
	if err != nil {
		return nil, err
	}
	program := &bridge.Automaton{Ring: a.Ring, Forbidden: a.Forbidden, Claims: a.Claims, Observed: a.Observed}
	for q, location := range s.Locations {
		program.Locations = append(program.Locations, bridge.Location{Name: a.Locations[q].Name})
		if len(location.Flows) > len(location.Inputs) {
			program.Edges = append(program.Edges, bridge.Edge{From: q, To: q, Reset: assignments(steps[location.Flows[0]])})
		}
		if free := slices.DeleteFunc(slices.Clone(a.Locations[q].Flow), func(u bridge.Update) bool { return !u.Free }); len(free) > 0 {
			program.Edges = append(program.Edges, bridge.Edge{From: q, To: q, Reset: free})
		}
	}
	for _, edge := range a.Edges {
		if edge.Guard, err = system.Enabling(ctx, a, edge); err != nil {
			return nil, err
		}
		program.Edges = append(program.Edges, edge)
	}
	for _, initial := range a.Initial {
		initial.Conditions = slices.Concat(initial.Conditions, a.Locations[initial.Location].While)
		program.Initial = append(program.Initial, initial)
	}
	return program, nil
}

func obstacle(a *bridge.Automaton) string {
	for _, location := range a.Locations {
		for _, update := range location.Flow {
			if slices.ContainsFunc(exact.Terms(update.Value), func(t exact.Term) bool { return t.Monomial != "" && t.Coeff.HasParams() }) {
				return "parameters in the flow of " + location.Name + " stand in the way of a discrete step; give them values"
			}
		}
	}
	return "a flow has no discrete step small enough to write"
}

func assignments(step system.Map) []bridge.Update {
	var updates []bridge.Update
	for v, value := range step {
		if !value.Equal(exact.Var(v)) {
			updates = append(updates, bridge.Update{Variable: v, Value: value})
		}
	}
	return updates
}

// FlowClosures returns, for each location, the equations of the closure of the maps
// x ↦ Mx + b by which time may move a state there. The variable xi_j is the entry
// of M in row i and column j, and xi_0, if the model needs it, is that of b.
func (e *Engine) FlowClosures(ctx context.Context, a *bridge.Automaton) (*bridge.Result, error) {
	s, _, err := system.Build(ctx, &bridge.Automaton{Ring: a.Ring, Locations: a.Locations})
	if err != nil {
		return nil, err
	}
	if !s.Affine() {
		return nil, fmt.Errorf("%w: a flow that is not affine has no matrix", ErrUnsupported)
	}
	maps := newAffineMaps(a.Ring, s)
	for q, location := range a.Locations {
		maps.automaton.Locations = append(maps.automaton.Locations, bridge.Location{Name: location.Name, Flow: maps.follow(location.Flow)})
		maps.automaton.Initial = append(maps.automaton.Initial, bridge.Region{Location: q, Conditions: maps.identity()})
	}
	return e.Solve(ctx, maps.automaton, SolveOptions{})
}

// affineMaps builds an automaton whose states are the entries of affine maps.
type affineMaps struct {
	automaton *bridge.Automaton
	// Columns run from first, which is 0 if there is a constant column, to size.
	size, first int
}

func newAffineMaps(ring bridge.Ring, s *system.System) affineMaps {
	m := affineMaps{automaton: &bridge.Automaton{Ring: ring}, size: s.Vars, first: 1}
	for _, velocity := range slices.Concat(s.Flows...) {
		if !exact.Coefficient(velocity, "").IsZero() {
			m.first = 0
		}
	}
	m.automaton.Ring.Variables = nil
	for i := 1; i <= m.size; i++ {
		for j := m.first; j <= m.size; j++ {
			name := fmt.Sprintf("x%d_%d", i, j)
			for slices.Contains(ring.Parameters, name) {
				name += "_"
			}
			m.automaton.Ring.Variables = append(m.automaton.Ring.Variables, name)
		}
	}
	return m
}

// entry is the position of the entry for variable v in a column.
func (m affineMaps) entry(v, column int) int {
	return v*(m.size+1-m.first) + column - m.first
}

// follow moves every column as the flow moves a state. Only the constant column
// feels constant terms and inputs.
func (m affineMaps) follow(flow []bridge.Update) []bridge.Update {
	var updates []bridge.Update
	for _, update := range flow {
		for column := m.first; column <= m.size; column++ {
			value := exact.Rename(update.Value, func(v int) int { return m.entry(v, column) })
			if column > 0 {
				value = value.Sub(exact.Const(exact.Coefficient(value, "")))
			}
			updates = append(updates, bridge.Update{Variable: m.entry(update.Variable, column), Value: value, Free: update.Free && column == 0})
		}
	}
	return updates
}

func (m affineMaps) identity() []bridge.Condition {
	var conditions []bridge.Condition
	for v := range m.size {
		for column := m.first; column <= m.size; column++ {
			value := exact.Var(m.entry(v, column))
			if column == v+1 {
				value = value.Sub(exact.Const(exact.Int(1)))
			}
			conditions = append(conditions, bridge.Condition{Value: value})
		}
	}
	return conditions
}
