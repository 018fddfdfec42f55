package native

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/solver"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// SolveOptions configure [Engine.Solve].
type SolveOptions struct {
	// Degree, if positive, asks only for the equations of at most that degree.
	Degree int
}

// Solve returns the polynomial equations that hold at each location of an
// automaton. Every one of them has been checked exactly.
//
// If ctx ends, or the equations would not fit in memory, the result has those of
// low degree, with Interrupted set, and the error is nil.
func (e *Engine) Solve(ctx context.Context, a *bridge.Automaton, options SolveOptions) (*bridge.Result, error) {
	ctx = e.traced(ctx)
	r := report{automaton: a, result: &bridge.Result{Ring: a.Ring, Status: bridge.Exact}}
	confined, err := system.Confine(ctx, a)
	var s *system.System
	if err == nil {
		s, r.result.Notes, err = system.Build(ctx, confined)
	}
	switch {
	case err != nil && ctx.Err() != nil:
		return r.interrupted(ctx, nil, context.Cause(ctx)), nil
	case isLimit(err):
		return r.interrupted(ctx, nil, err), nil
	case err != nil:
		return nil, err
	}
	r.result.Ring.Numbers, r.assumed = s.Domain.Numbers, s.Assumed
	r.explainModel(s)

	q := &question{solver: solver.Solver{Cache: e.cache}, automaton: confined, system: s, degree: options.Degree}
	q.fallback = q.solver.StartFallback(ctx, s, options.Degree)
	defer q.fallback.Stop()
	answer, err := q.answer(ctx)
	switch {
	case err == nil:
		return r.finished(ctx, answer), nil
	case ctx.Err() == nil && !isLimit(err):
		return nil, err
	case answer == nil:
		answer = q.fallback.Wait(ctx)
	}
	return r.interrupted(ctx, answer, cmp.Or(context.Cause(ctx), err)), nil
}

// A report puts a result together.
type report struct {
	automaton *bridge.Automaton
	result    *bridge.Result
	assumed   []exact.Scalar
}

func (r report) note(format string, arguments ...any) {
	if note := fmt.Sprintf(format, arguments...); !slices.Contains(r.result.Notes, note) {
		r.result.Notes = append(r.result.Notes, note)
	}
}

func (r report) sound(reason string) {
	r.result.Status = bridge.Sound
	r.note("%s", reason)
}

func (r report) explainModel(s *system.System) {
	switch {
	case s.Guarded():
		r.sound("The model has guards or staying conditions. Their equations and disequations were used; inequalities were dropped unless they pin a value.")
	case r.automaton.Guarded():
		r.sound("The model has guards or staying conditions. They are inequalities, which were dropped unless they contradict each other.")
	}
	if slices.ContainsFunc(s.Starts, func(start system.Start) bool { return !start.Dense }) {
		r.result.Status = bridge.Sound
	}
}

func (r report) finished(ctx context.Context, answer *solver.Answer) *bridge.Result {
	r.result.Degree = answer.Degree
	switch {
	case answer.Shortfall != "":
		r.sound(answer.Shortfall)
	case answer.Degree > 0 && r.result.Status == bridge.Exact:
		r.sound(fmt.Sprintf("No equation of degree %d or less is missing; higher degrees were not searched.", answer.Degree))
	case answer.Degree > 0:
		r.note("Equations were sought up to degree %d. Up to there, any that is missing needs reasoning that was left out.", answer.Degree)
	case r.automaton.Guarded():
		r.note("The search reached a fixed point, at any degree, of the model without its inequalities.")
	}
	r.result.Assumptions = assumptions(ctx, r.assumed, answer)
	r.result.Locations = make([]bridge.Invariant, len(r.automaton.Locations))
	for q, invariant := range answer.Locations[:len(r.result.Locations)] {
		// The answer may be in the cache, so the caller gets lists of its own.
		invariant.Name, invariant.Equations = r.automaton.Locations[q].Name, slices.Clone(invariant.Equations)
		invariant.Components = slices.Clone(invariant.Components)
		r.result.Locations[q] = invariant
	}
	return r.result
}

// interrupted reports the best answer so far, which may be none.
func (r report) interrupted(ctx context.Context, answer *solver.Answer, cause error) *bridge.Result {
	r.result.Interrupted = true
	r.note("The search was stopped: %v.", cause)
	if answer != nil {
		return r.finished(ctx, answer)
	}
	r.sound("No equations had been checked by then.")
	for _, location := range r.automaton.Locations {
		everything := bridge.Variety{Dimension: len(r.automaton.Ring.Variables)}
		r.result.Locations = append(r.result.Locations, bridge.Invariant{Name: location.Name, Variety: everything})
	}
	return r.result
}

// assumptions returns the factors of all that an answer needs not to be zero.
func assumptions(ctx context.Context, assumed []exact.Scalar, answer *solver.Answer) []exact.Poly {
	scalars := slices.Concat(assumed, answer.Divisors)
	for _, invariant := range answer.Locations {
		for _, equation := range invariant.Equations {
			scalars = append(scalars, exact.Denominator(equation.Value), exact.Denominator(equation.Coordinates...))
		}
	}
	var polys []exact.Poly
	for _, factor := range system.Factors(ctx, scalars) {
		polys = append(polys, exact.Const(factor))
	}
	return polys
}
