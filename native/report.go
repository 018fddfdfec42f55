package native

import (
	"context"
	"fmt"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/readable"
	"github.com/zariski/zariski/native/internal/dynamics/solver"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/trace"
)

// report turns an answer into a result. If something stopped the search, the answer
// is the best by then, and may be nil.
func (q *question) report(ctx context.Context, answer *solver.Answer, stopped error) *bridge.Result {
	result := &bridge.Result{
		Ring: q.asked.Ring, Status: bridge.Exact, Interrupted: stopped != nil, Observed: slices.Clone(q.asked.Observed),
	}
	if reason := q.shortfall(answer, stopped); reason != "" {
		result.Status, result.Notes = bridge.Sound, []string{reason}
	}
	result.Notes = append(result.Notes, q.notes...)
	for _, location := range q.asked.Locations {
		result.Locations = append(result.Locations, bridge.Invariant{Name: location.Name, Variety: bridge.Variety{Dimension: q.dimension()}})
	}
	if answer == nil {
		return result
	}
	// The notes on such an initial set give the reason.
	if slices.ContainsFunc(q.system.Starts, func(start system.Start) bool { return !start.Dense }) {
		result.Status = bridge.Sound
	}
	result.Ring.Numbers, result.Degree = q.system.Domain.Numbers, answer.Degree
	defer trace.Phase(ctx, "choice of generators")()
	editor := readable.New(q.asked, q.system.Domain, answer.Degree, q.solver.Cache)
	for i := range result.Locations {
		invariant := editor.Rewrite(ctx, i, q.publish(answer, i))
		union := slices.Contains(answer.Unions, q.shown[i])
		if union && len(invariant.Components) == 0 {
			invariant.Variety = editor.Factored(ctx, invariant.Variety)
		}
		if start, moved := q.apart.Starts[i]; moved {
			own := q.publish(answer, start.Location)
			if own.Dimension >= 0 {
				own.Variety = start.Point
			}
			invariant = q.withStart(ctx, invariant, own, !union && answer.Degree == 0 && (invariant.Dimension > 0 || isLinear(invariant.Variety)))
		}
		result.Locations[i] = invariant
	}
	result.Assumptions = assumptions(ctx, result, slices.Concat(q.system.Assumed, answer.Divisors))
	return result
}

// publish returns the invariant of a location of q.apart, with lists of its own, since the answer may be in the cache.
func (q *question) publish(answer *solver.Answer, location int) bridge.Invariant {
	invariant, name := answer.Locations[q.shown[location]], q.apart.Locations[location].Name
	invariant.Closure = q.apart.Restore(invariant.Closure)
	own := func(v bridge.Variety) bridge.Variety {
		if q.hides() {
			return system.Unview(v, len(q.asked.Ring.Variables), q.asked.Observed)
		}
		v.Equations = slices.Clone(v.Equations)
		return v
	}
	invariant.Name, invariant.Variety, invariant.Components = name, own(invariant.Variety), slices.Clone(invariant.Components)
	for i, component := range invariant.Components {
		invariant.Components[i] = own(component)
	}
	return invariant
}

// withStart unites an invariant with that of a start that was set apart. If the first is
// known to be irreducible or has its components listed, so has the union.
func (q *question) withStart(ctx context.Context, invariant, start bridge.Invariant, irreducible bool) bridge.Invariant {
	switch {
	case start.Dimension < 0:
		return invariant
	case invariant.Dimension < 0:
		return start
	}
	if invariant.Closure != nil && start.Closure != nil {
		invariant.Closure.Parts = append(invariant.Closure.Parts, start.Closure.Parts...)
	}
	whole, outside := readable.WithPoint(ctx, q.system.Domain, q.system.Vars, invariant.Variety, start.Variety)
	if !outside {
		return invariant
	}
	if len(invariant.Components) == 0 && irreducible {
		invariant.Components = []bridge.Variety{invariant.Variety}
	}
	if invariant.Variety = whole; len(invariant.Components) > 0 {
		invariant.Components = append(invariant.Components, start.Variety)
	}
	return invariant
}

func isLinear(v bridge.Variety) bool {
	return !slices.ContainsFunc(v.Equations, func(e bridge.Equation) bool { return e.Coordinates != nil || e.Value.Degree() > 1 })
}

// dimension is the number of variables that a result speaks of.
func (q *question) dimension() int {
	if q.hides() {
		return len(q.asked.Observed)
	}
	return len(q.asked.Ring.Variables)
}

// shortfall says why equations may be missing from an answer, and what to try next.
// It is empty if neither the search nor the guards give a reason.
func (q *question) shortfall(answer *solver.Answer, stopped error) string {
	switch {
	case stopped != nil:
		reached, next := "before any equation was checked", "more time, or --vars with fewer variables"
		if answer != nil && answer.Degree > 0 {
			reached = fmt.Sprintf("after degree %d", answer.Degree)
		} else if answer != nil {
			reached = "early"
		}
		if isLimit(stopped) {
			next = "--vars with fewer variables, or prove for one equation"
		}
		return fmt.Sprintf("The search was stopped %s (%v). Try %s.", reached, stopped, next)
	case answer.Shortfall != "":
		return answer.Shortfall
	case answer.Degree > 0 && q.asked.Guarded():
		return fmt.Sprintf("Equations were sought up to degree %d, and under guards some may be missed. Try a higher --degree, or prove for one equation.", answer.Degree)
	case answer.Degree > 0:
		return fmt.Sprintf("No equation of degree %d or less is missing. Higher degrees were not searched; %s.", answer.Degree, q.goingHigher())
	case hasInequality(q.asked):
		return "An equation that holds only because of an inequality in a guard or staying condition may be missing. Try prove for one that you expect."
	case q.asked.Guarded():
		return "Under guards no method finds every equation. Try prove for one that you expect."
	}
	return ""
}

func (q *question) goingHigher() string {
	if q.degree > 0 && q.system.Liftable() {
		return "leave out --degree for all of them"
	}
	return "try a higher --degree"
}

func hasInequality(a *bridge.Automaton) bool {
	some := func(conditions []bridge.Condition) bool {
		return slices.ContainsFunc(conditions, func(c bridge.Condition) bool {
			return c.Relation == bridge.Positive || c.Relation == bridge.NonNegative
		})
	}
	return slices.ContainsFunc(a.Locations, func(l bridge.Location) bool { return some(l.While) }) ||
		slices.ContainsFunc(a.Edges, func(e bridge.Edge) bool { return some(e.Guard) })
}

// assumptions returns the factors of what was assumed on the way to a result, and of
// the denominators in its equations.
func assumptions(ctx context.Context, result *bridge.Result, assumed []exact.Scalar) []exact.Poly {
	for _, invariant := range result.Locations {
		for _, v := range append([]bridge.Variety{invariant.Variety}, invariant.Components...) {
			for _, equation := range v.Equations {
				for _, f := range append([]exact.Poly{equation.Value}, equation.Coordinates...) {
					if exact.HasParams(f) {
						assumed = append(assumed, exact.Denominator(f))
					}
				}
			}
		}
	}
	var polys []exact.Poly
	for _, factor := range system.Factors(ctx, assumed) {
		polys = append(polys, exact.Const(factor))
	}
	return polys
}
