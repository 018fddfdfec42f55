package solver

// Where finitely many states are reached, they can be listed in exact arithmetic, and
// their ideal needs no lifting. That pays when they are large numbers, since each
// coefficient of a grevlex basis is about as long as all of them together.

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
	"github.com/zariski/zariski/native/internal/dynamics/closure"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/real/region"
	"github.com/zariski/zariski/native/internal/trace"
)

// maxPointDigits bounds the digits of a location's states for which a grevlex basis is lifted.
const maxPointDigits = 500

// A state is the value of each variable.
type state = []exact.Scalar

// fromLargePoints answers for an unguarded system that reaches a few states with large
// values. It returns nil for any other.
func fromLargePoints(ctx context.Context, s *system.System, outcome *closure.Outcome) (*Answer, error) {
	count := 0
	for _, components := range outcome.Locations {
		if count += len(components); len(components) > 0 && components[0].Dimension > 0 {
			return nil, nil
		}
	}
	if s.Guarded() || outcome.Split || outcome.Flat {
		return nil, nil
	}
	states, listed := listStates(ctx, s, count)
	if !listed || !slices.ContainsFunc(states, func(points []state) bool { return len(points) > 2 && digits(slices.Concat(points...)) > maxPointDigits }) {
		return nil, ctx.Err()
	}
	trace.Route(ctx, "listed states", "there are %d, with over %d digits at one location", count, maxPointDigits)
	answer := &Answer{Locations: make([]bridge.Invariant, len(states))}
	for q, points := range states {
		var err error
		if answer.Locations[q].Variety, err = varietyOf(ctx, s.Vars, points); err != nil {
			return nil, err
		}
	}
	return answer, nil
}

func digits(values []exact.Scalar) (count int) {
	for _, value := range values {
		count += len(value.Key())
	}
	return count
}

// listStates returns the states that each location reaches. It fails if they are more
// than limit, or if a flow moves one.
func listStates(ctx context.Context, s *system.System, limit int) (states [][]state, listed bool) {
	type visit struct {
		location int
		values   state
	}
	var queue []visit
	for _, start := range s.Starts {
		values := make(state, s.Vars)
		for _, f := range start.Basis {
			if f.Degree() != 1 || start.Dimension > 0 {
				return nil, false
			}
			values[exact.Variables(f)[0]] = exact.Coefficient(f, "").Neg()
		}
		queue = append(queue, visit{start.Location, values})
	}
	states, seen := make([][]state, len(s.Locations)), map[string]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		at, key := queue[0], strconv.Itoa(queue[0].location)
		for _, value := range at.values {
			key += " " + value.Key()
		}
		if seen[key] {
			continue
		}
		if seen[key] = true; len(seen) > limit || ctx.Err() != nil {
			return nil, false
		}
		states[at.location] = append(states[at.location], at.values)
		for _, flow := range s.Locations[at.location].Flows {
			if slices.ContainsFunc(valuesAt(s.Flows[flow], at.values), func(rate exact.Scalar) bool { return !rate.IsZero() }) {
				return nil, false
			}
		}
		for _, e := range s.Locations[at.location].Out {
			edge, next := s.Edges[e], at.values
			if len(edge.Free) > 0 {
				return nil, false
			}
			if edge.Reset != system.Unchanged {
				next = valuesAt(s.Resets[edge.Reset], at.values)
			}
			queue = append(queue, visit{edge.To, next})
		}
	}
	return states, true
}

func valuesAt(fs []exact.Poly, at state) state {
	values := make(state, len(fs))
	for i, f := range fs {
		values[i] = region.Evaluate(f, at)
	}
	return values
}

// varietyOf writes the variables with longer values in terms of those with shorter ones.
func varietyOf(ctx context.Context, vars int, points []state) (bridge.Variety, error) {
	if len(points) == 0 {
		return bridge.Variety{Dimension: -1, Equations: []bridge.Equation{{Value: exact.Const(exact.Int(1))}}}, nil
	}
	order, lengths := make([]int, vars), make([]int, vars)
	for v := range order {
		order[v] = v
		for _, point := range points {
			lengths[v] += digits(point[v : v+1])
		}
	}
	slices.SortStableFunc(order, func(u, v int) int { return lengths[u] - lengths[v] })
	equations, err := ideal.OfPoints(ctx, points, order)
	if err != nil {
		return bridge.Variety{}, err
	}
	var variety bridge.Variety
	for _, point := range points {
		if slices.ContainsFunc(valuesAt(equations, point), func(value exact.Scalar) bool { return !value.IsZero() }) {
			return bridge.Variety{}, fmt.Errorf("%w: an interpolated equation fails at a state", ErrGaveUp)
		}
	}
	for _, f := range equations {
		variety.Equations = append(variety.Equations, bridge.Equation{Value: exact.Primitive(f)})
	}
	return variety, nil
}
