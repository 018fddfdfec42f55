package native

import (
	"cmp"
	"context"

	"github.com/zariski/zariski/bridge"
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
	q := &question{solver: solver.Solver{Cache: e.cache}, asked: a, degree: max(options.Degree, 0), solve: e.Solve}
	var answer *solver.Answer
	err := q.prepare(ctx)
	if err == nil {
		q.fallback = q.solver.StartFallback(ctx, q.system, q.degree)
		answer, err = q.answer(ctx)
		if answer == nil && (ctx.Err() != nil || isLimit(err)) {
			answer = q.fallback.Best(ctx)
		}
		q.fallback.Stop()
	}
	switch {
	case err == nil:
		return q.report(ctx, answer, nil), nil
	case ctx.Err() == nil && !isLimit(err):
		return nil, err
	}
	return q.report(ctx, answer, cmp.Or(context.Cause(ctx), err)), nil
}

// A question is what Solve was asked, and how far the routes have come with it.
type question struct {
	solver solver.Solver
	asked  *bridge.Automaton
	// degree, unless 0, bounds the equations that are wanted.
	degree int

	// The routes solve automaton, which is asked with some locations added, or system,
	// which is its normal form. The locations that are shown stand for those of apart.
	apart     system.Apart
	automaton *bridge.Automaton
	system    *system.System
	shown     []int
	// notes speak of the initial sets.
	notes []string

	// fallback finds the equations of low degree while a route is at work.
	fallback *solver.Fallback
	// solve answers a question about another automaton.
	solve solveFunc
	// limit is the error with which the last route taken gave up, or nil.
	limit error
}

// hides reports whether only some of the variables are wanted.
func (q *question) hides() bool {
	return q.asked.Observed != nil && len(q.asked.Observed) < len(q.asked.Ring.Variables)
}

// prepare finds the automaton and the system that the routes are to solve.
func (q *question) prepare(ctx context.Context) (err error) {
	if err := system.Validate(q.asked); err != nil {
		return err
	}
	q.apart = system.Apart{Automaton: q.asked}
	if q.degree == 0 {
		q.apart = system.SetApart(ctx, q.asked)
	}
	if q.automaton = q.apart.Automaton; q.hides() {
		q.automaton = system.Observe(q.automaton)
	}
	for i := range q.apart.Locations {
		q.shown = append(q.shown, len(q.automaton.Locations)-len(q.apart.Locations)+i)
	}
	if q.automaton, err = system.Confine(ctx, q.automaton); err != nil {
		return err
	}
	q.system, q.notes, err = system.Build(ctx, q.automaton)
	return err
}
