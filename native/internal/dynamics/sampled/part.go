package sampled

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
	"github.com/zariski/zariski/native/internal/dynamics/budget"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

const (
	// heaviest bounds the degree that lifting may give to a variable of the part.
	heaviest = 1024
	// partMonomials bounds its lifting, and partWork the attempt to build that.
	partMonomials, partWork = 300, 100_000_000
	// monomialWork is the price of each step of that attempt.
	monomialWork = 2000
)

// LiftablePart returns some of the variables, not all, that depend on no others and have
// a small lifting, and the automaton that they form. Each run of the whole is a run of that.
func LiftablePart(ctx context.Context, a *bridge.Automaton, s *system.System) ([]int, *bridge.Automaton, error) {
	tried := s.Vars
	for limit := heaviest; limit > 0 && tried > 0; limit /= 2 {
		variables := lightVariables(s, limit)
		if len(variables) == tried || len(variables) == 0 {
			continue
		}
		tried = len(variables)
		part, err := restrict(ctx, a, s, variables)
		if err != nil {
			return nil, nil, err
		}
		dynamics := *part
		dynamics.Initial = nil
		built, _, err := system.Build(ctx, &dynamics)
		if err != nil {
			return nil, nil, err
		}
		if _, err := built.Space(budget.New(partWork).Meter(ctx, monomialWork), 1, len(variables)+partMonomials); err == nil {
			return variables, part, nil
		}
	}
	return nil, nil, ctx.Err()
}

// lightVariables lists those that have a weight, as in [system.System.Weights], of at most a limit.
func lightVariables(s *system.System, limit int) []int {
	weights := slices.Repeat([]int{1}, s.Vars)
	for raised := true; raised; {
		raised = false
		for _, m := range slices.Concat(s.Flows, s.Resets) {
			for v, value := range m {
				if weights[v] > limit {
					continue
				}
				if weight := system.Weight(value, weights); weight > weights[v] {
					weights[v], raised = min(weight, limit+1), true
				}
			}
		}
	}
	var light []int
	for v, weight := range weights {
		if weight <= limit {
			light = append(light, v)
		}
	}
	return light
}

// restrict drops all that mentions other variables, and projects the initial states.
func restrict(ctx context.Context, a *bridge.Automaton, s *system.System, variables []int) (*bridge.Automaton, error) {
	part := &bridge.Automaton{Ring: bridge.Ring{Parameters: a.Ring.Parameters, Numbers: s.Domain.Numbers}}
	position := map[int]int{}
	for i, v := range variables {
		position[v], part.Ring.Variables = i, append(part.Ring.Variables, a.Ring.Variables[v])
	}
	dropped := func(v int) bool { _, kept := position[v]; return !kept }
	rename := func(f exact.Poly) exact.Poly { return exact.Rename(f, func(v int) int { return position[v] }) }
	conditions := func(all []bridge.Condition) (kept []bridge.Condition) {
		for _, c := range all {
			if !slices.ContainsFunc(exact.Variables(c.Value), dropped) {
				kept = append(kept, bridge.Condition{Value: rename(c.Value), Relation: c.Relation})
			}
		}
		return kept
	}
	updates := func(all []bridge.Update) (kept []bridge.Update) {
		for _, u := range all {
			if !dropped(u.Variable) {
				kept = append(kept, bridge.Update{Variable: position[u.Variable], Value: rename(u.Value), Free: u.Free})
			}
		}
		return kept
	}
	for _, location := range a.Locations {
		part.Locations = append(part.Locations, bridge.Location{Name: location.Name, While: conditions(location.While), Flow: updates(location.Flow)})
	}
	// The system has left out the edges that cannot be taken, whose resets may read any variable.
	for _, normal := range s.Edges {
		edge := a.Edges[normal.Origin]
		part.Edges = append(part.Edges, bridge.Edge{From: edge.From, To: edge.To, Guard: conditions(edge.Guard), Reset: updates(edge.Reset)})
	}
	for _, start := range s.Starts {
		unwanted := slices.DeleteFunc(exact.Variables(start.Basis...), func(v int) bool { return !dropped(v) })
		shadow, err := ideal.Eliminate(ctx, s.Vars, start.Basis, unwanted)
		if err != nil {
			return nil, err
		}
		initial := bridge.Region{Location: start.Location}
		for _, f := range shadow {
			initial.Conditions = append(initial.Conditions, bridge.Condition{Value: rename(f)})
		}
		part.Initial = append(part.Initial, initial)
	}
	return part, nil
}
