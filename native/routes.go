package native

// This file is where Solve chooses its method. The first route of the table that
// suits a question is taken. If that meets a limit, the next that suits is.
// Before any of them, question.prepare may add locations to the automaton.

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/dynamics/closure"
	"github.com/zariski/zariski/native/internal/dynamics/solver"
	"github.com/zariski/zariski/native/internal/trace"
)

// A route is one method of answering.
type route struct {
	name string
	// reason says why the route suits a question. It is empty if it does not.
	reason func(*question) string
	// solve returns an answer that has been checked exactly. With neither an answer
	// nor an error it passes, and leaves the question as it was.
	solve func(context.Context, *question) (*solver.Answer, error)
	// gradual is set if an answer that comes with an error has been checked too, and is the best
	// that the route had when it was stopped. From any other route it may be half built.
	gradual bool
}

var routes = []route{
	{
		name: "up to a degree",
		reason: func(q *question) string {
			return when(q.degree > 0 && q.system.Liftable(), "only the equations up to degree %d are wanted", q.degree)
		},
		solve: func(ctx context.Context, q *question) (*solver.Answer, error) {
			return q.solver.UpTo(ctx, q.system, q.degree)
		},
	},
	{
		// The variables that are hidden may have equations far larger than any that are wanted.
		name: "hulls",
		reason: func(q *question) string {
			return when(q.hides() && q.degree == 0 && q.system.Liftable() && !q.system.Guarded(),
				"the observed variables may have linear equations only")
		},
		solve: func(ctx context.Context, q *question) (*solver.Answer, error) {
			return q.solver.Hulls(ctx, q.system, q.shown)
		},
	},
	{
		name:   "pieces of low degree",
		reason: func(q *question) string { return when(q.modesSuit(), "no variable depends nonlinearly on itself") },
		solve:  solveModestly,
	},
	{
		name:   "modes",
		reason: func(q *question) string { return when(q.modesSuit(), "the equations are not all of low degree") },
		solve:  solveInModes,
	},
	{
		name:   "large flow",
		reason: func(q *question) string { return when(q.largeFlow(), "the model is one flow in many variables") },
		solve:  solveLoneFlow,
	},
	{
		name: "pieces",
		reason: func(q *question) string {
			return when(q.limit == nil && q.degree == 0 && q.system.Liftable(), "no variable depends nonlinearly on itself")
		},
		solve: func(ctx context.Context, q *question) (*solver.Answer, error) {
			if q.modesSuit() && !q.system.Guarded() {
				// A description will do in place of equations with thousands of terms.
				ctx = modideal.Briefly(ctx)
			}
			return q.solver.Closure(ctx, q.system)
		},
	},
	{
		name: "one conjugate",
		reason: func(q *question) string {
			return when(errors.Is(q.limit, modideal.ErrNoPoints) && solver.HasConjugateStarts(q.system), "the initial states split at too few primes")
		},
		solve: func(ctx context.Context, q *question) (*solver.Answer, error) {
			return q.solver.FromOneConjugate(ctx, q.system)
		},
	},
	{
		name: "description",
		reason: func(q *question) string {
			return when(q.limit != nil && (q.modesSuit() || q.largeFlow()) && !q.system.Guarded(), "the equations are too large: %v", q.limit)
		},
		solve: solveByDescription,
	},
	{
		name: "pieces at length",
		reason: func(q *question) string {
			return when(errors.Is(q.limit, modideal.ErrLong), "the equations are long, but the closure has no description")
		},
		solve: func(ctx context.Context, q *question) (*solver.Answer, error) {
			return q.solver.Closure(ctx, q.system)
		},
	},
	{
		name: "sampled runs",
		reason: func(q *question) string {
			return cmp.Or(
				when(!q.system.Liftable(), "a variable depends nonlinearly on itself"),
				when(q.limit != nil && !q.system.Affine(), "the updates are not linear, and their lifting gave up: %v", q.limit))
		},
		solve:   func(ctx context.Context, q *question) (*solver.Answer, error) { return q.sample(ctx, q.solve) },
		gradual: true,
	},
	{
		// No method is complete under guards, so there this is a normal end.
		name: "low degrees",
		reason: func(q *question) string {
			return when(q.limit != nil && q.degree == 0 && q.system.Guarded(), "the search under guards gave up: %v", q.limit)
		},
		solve: func(ctx context.Context, q *question) (*solver.Answer, error) {
			return q.fallback.Cheap(ctx), ctx.Err()
		},
		gradual: true,
	},
}

// when returns a reason, formatted as by [fmt.Sprintf], if a condition holds.
func when(condition bool, reason string, arguments ...any) string {
	if !condition {
		return ""
	}
	return fmt.Sprintf(reason, arguments...)
}

// answer takes the routes in turn. With an error, it returns any answer that a
// gradual route had when it was stopped.
func (q *question) answer(ctx context.Context) (partial *solver.Answer, err error) {
	for _, r := range routes {
		reason := r.reason(q)
		if reason == "" {
			continue
		}
		trace.Route(ctx, r.name, "%s", reason)
		answer, err := r.solve(ctx, q)
		if answer != nil && r.gradual {
			partial = answer
		}
		switch {
		case err == nil && answer != nil:
			return answer, nil
		case ctx.Err() != nil:
			return partial, context.Cause(ctx)
		case isLimit(err):
			q.limit = err
		case err != nil:
			return nil, err
		}
	}
	return partial, q.limit
}

// isLimit reports whether an error ends one route only, and leaves room for a weaker answer.
func isLimit(err error) bool {
	return errors.Is(err, exact.ErrTooLarge) || errors.Is(err, solver.ErrGaveUp) || errors.Is(err, closure.ErrNoFixedPoint)
}
