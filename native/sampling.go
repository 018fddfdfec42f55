package native

// This file is the route for any polynomial updates. The part of the model that can be
// lifted is solved at every degree, and the rest by sampling, up to a degree.

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/sampled"
	"github.com/zariski/zariski/native/internal/dynamics/solver"
	"github.com/zariski/zariski/native/internal/trace"
)

// A solveFunc is [Engine.Solve], which the table of routes cannot name without a cycle.
type solveFunc func(context.Context, *bridge.Automaton, SolveOptions) (*bridge.Result, error)

func (q *question) sample(ctx context.Context, solve solveFunc) (*solver.Answer, error) {
	q.fallback.Stop()
	answer := &solver.Answer{Locations: make([]bridge.Invariant, len(q.system.Locations))}
	part, err := q.solvePart(ctx, solve)
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	found, err := sampled.Find(ctx, q.system, part.expanded, q.degree)
	if answer.Degree, answer.Divisors = found.Degree, slices.Concat(part.divisors, found.Divisors); found.Whole {
		answer.Degree = q.degree
	} else if found.Degree == 0 {
		answer.Shortfall = "Even the linear equations are too many or too long to be found in full."
	}
	for l := range answer.Locations {
		answer.Locations[l].Variety = found.Variety(ctx, q.system, l, q.degree == 0)
		if part.unexpanded != nil && answer.Locations[l].Dimension > 0 {
			answer.Locations[l].Equations = append(answer.Locations[l].Equations, part.unexpanded[l]...)
			answer.Locations[l].Dimension = max(0, answer.Locations[l].Dimension-part.codimension[l])
		}
	}
	return answer, err
}

// A solvedPart has, by location, the equations among variables that depend on no others.
type solvedPart struct {
	expanded   [][]exact.Poly
	unexpanded [][]bridge.Equation
	// codimension is what the unexpanded equations take from the dimension that the others leave.
	codimension []int
	divisors    []exact.Scalar
}

// solvePart solves the variables that can be lifted, unless a degree is asked for, which sampling reaches alone.
func (q *question) solvePart(ctx context.Context, solve solveFunc) (part solvedPart, err error) {
	if q.degree > 0 {
		return part, nil
	}
	variables, a, err := sampled.LiftablePart(ctx, q.automaton, q.system)
	if len(variables) == 0 || err != nil {
		return part, err
	}
	trace.Route(ctx, "liftable part", "%d of %d variables depend on no others, and can be lifted", len(variables), q.system.Vars)
	result, err := solve(ctx, a, SolveOptions{})
	if err != nil || result.Ring.Numbers.Len() != a.Ring.Numbers.Len() {
		return part, err
	}
	for _, assumption := range result.Assumptions {
		part.divisors = append(part.divisors, exact.Lead(assumption).Coeff)
	}
	restore := func(f exact.Poly) exact.Poly { return exact.Rename(f, func(v int) int { return variables[v] }) }
	for _, invariant := range result.Locations {
		var own, expanded []exact.Poly
		var unexpanded []bridge.Equation
		for _, equation := range invariant.Equations {
			if equation.Coordinates == nil {
				own, expanded = append(own, equation.Value), append(expanded, restore(equation.Value))
				continue
			}
			equation.Coordinates = slices.Clone(equation.Coordinates)
			for i, coordinate := range equation.Coordinates {
				equation.Coordinates[i] = restore(coordinate)
			}
			unexpanded = append(unexpanded, equation)
		}
		codimension := 0
		if len(unexpanded) > 0 {
			codimension = sampled.Dimension(ctx, q.system.Domain, len(variables), own) - invariant.Dimension
		}
		part.expanded, part.unexpanded = append(part.expanded, expanded), append(part.unexpanded, unexpanded)
		part.codimension = append(part.codimension, codimension)
	}
	return part, nil
}
