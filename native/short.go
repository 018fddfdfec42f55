package native

// The routes to short answers, for the equations that interpolation cannot reach or a reader cannot read.

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/closure"
	"github.com/zariski/zariski/native/internal/dynamics/modes"
	"github.com/zariski/zariski/native/internal/dynamics/solver"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/trace"
)

const (
	// Beside a description go the equations up to besideDegree, as far as besideMonomials reach.
	besideDegree, besideMonomials = 4, 150
	// Up to cutDegree an equality guard can cut a piece into its components, which says more than the modes do.
	cutDegree = 12

	described = "The other equations are too large to find, so the closure is described instead."
)

// modesSuit reports whether the routes of this file may be tried.
func (q *question) modesSuit() bool {
	return q.degree == 0 && modes.Suits(q.system)
}

// solveModestly is the search for pieces, but passes as soon as one has equations of high degree.
func solveModestly(ctx context.Context, q *question) (*solver.Answer, error) {
	modest := q.solver
	modest.Modest = true
	answer, err := modest.Closure(ctx, q.system)
	if errors.Is(err, closure.ErrNotModest) {
		return nil, nil
	}
	return answer, err
}

// solveInModes passes unless the modes give every equation, or the rest are too large to find.
func solveInModes(ctx context.Context, q *question) (*solver.Answer, error) {
	if errors.Is(q.limit, closure.ErrNoFixedPoint) {
		return nil, nil
	}
	analysis, err := modes.Analyse(ctx, q.solver.Cache, q.system, q.shown)
	switch {
	case err != nil:
		return nil, passIfUnsuited(ctx, err)
	case analysis.Exact:
		return &solver.Answer{Locations: analysis.Locations}, nil
	case q.system.Guarded() && analysis.Degree() > cutDegree:
		trace.Route(ctx, "modes and low degrees", "guards cannot cut a piece of degree %d", analysis.Degree())
		return q.withLowDegrees(ctx, analysis)
	case q.system.Guarded():
		return nil, nil
	}
	missing, err := analysis.Missing()
	if err != nil || !missing.TooLarge() {
		return nil, passIfUnsuited(ctx, err)
	}
	answer, err := q.withLowDegrees(ctx, analysis)
	if answer == nil || analysis.Suffice(answer.Locations) {
		return nil, err
	}
	trace.Route(ctx, "description", "by the exponents, the other equations have a degree of about %d", missing.Degree)
	return q.describe(ctx, analysis, answer)
}

// solveByDescription is for equations that interpolation has shown to be too large.
func solveByDescription(ctx context.Context, q *question) (*solver.Answer, error) {
	if q.largeFlow() {
		return solveLoneFlow(ctx, q)
	}
	answer, err := q.describeInModes(ctx)
	if answer != nil || err != nil || !modes.IsLoneFlow(q.system) {
		return answer, err
	}
	return solveLoneFlow(ctx, q)
}

func (q *question) describeInModes(ctx context.Context) (*solver.Answer, error) {
	analysis, err := modes.Analyse(ctx, q.solver.Cache, q.system, q.shown)
	if err != nil {
		return nil, passIfUnsuited(ctx, err)
	}
	answer, err := q.withLowDegrees(ctx, analysis)
	if answer == nil {
		return nil, err
	}
	return q.describe(ctx, analysis, answer)
}

// largeFlow reports whether the system is one flow with too many variables for the modes.
func (q *question) largeFlow() bool {
	return q.degree == 0 && !modes.Suits(q.system) && modes.IsLoneFlow(q.system)
}

// solveLoneFlow gives the equations of low degree, with the closure if its dimension can be proved.
// It passes unless a limit or the eigenvalues show that the other equations are too large.
func solveLoneFlow(ctx context.Context, q *question) (*solver.Answer, error) {
	flow, err := modes.AnalyseLoneFlow(ctx, q.system, q.limit == nil)
	if err != nil {
		return nil, passIfUnsuited(ctx, err)
	}
	var closure *bridge.Closure
	if !q.asked.Guarded() {
		closure, err = flow.Describe(q.solver.Cache)
	}
	if err = passIfUnsuited(ctx, err); err != nil || closure == nil && q.limit != nil {
		return nil, err
	}
	low, err := q.lowDegrees(ctx)
	if err != nil {
		return nil, err
	}
	answer := &solver.Answer{Locations: slices.Clone(low.Locations), Degree: low.Degree, Divisors: low.Divisors, Shortfall: described}
	if answer.Locations[0].Closure = closure; closure == nil {
		answer.Shortfall = fmt.Sprintf("Past degree %d the equations are too large to find. Try prove for one that you expect.", low.Degree)
	}
	return answer, nil
}

func passIfUnsuited(ctx context.Context, err error) error {
	if errors.Is(err, modes.ErrUnsuited) {
		trace.Route(ctx, "no short answer", "%v", err)
		return nil
	}
	return err
}

// describe adds the closures to an answer, unless the model has guards, under which they would be too large.
func (q *question) describe(ctx context.Context, analysis *modes.Analysis, answer *solver.Answer) (*solver.Answer, error) {
	if q.asked.Guarded() {
		return answer, nil
	}
	closures, err := analysis.Describe(slices.Concat(q.asked.Ring.Variables, q.asked.Ring.Parameters), !q.hides())
	if err != nil {
		return nil, passIfUnsuited(ctx, err)
	}
	for i, shown := range q.shown {
		answer.Locations[shown].Closure = closures[i]
	}
	answer.Shortfall = described
	return answer, nil
}

// withLowDegrees adds to the equations in modes those of low degree that they lack. It may pass.
func (q *question) withLowDegrees(ctx context.Context, analysis *modes.Analysis) (*solver.Answer, error) {
	low, err := q.lowDegrees(ctx)
	if err != nil {
		return nil, err
	}
	locations, err := analysis.With(low.Locations)
	if err != nil {
		return nil, passIfUnsuited(ctx, err)
	}
	return &solver.Answer{Locations: locations, Degree: low.Degree, Divisors: low.Divisors}, nil
}

// lowDegrees returns the equations up to a degree that takes no time to speak of, and at least the linear ones.
func (q *question) lowDegrees(ctx context.Context) (*solver.Answer, error) {
	for degree := besideDegree; degree > 1; degree-- {
		if low, err := q.solver.Bounded(ctx, q.system, degree, besideMonomials); !errors.Is(err, exact.ErrTooLarge) {
			return low, err
		}
	}
	return q.solver.Bounded(ctx, q.system, 1, system.MaxMonomials)
}
