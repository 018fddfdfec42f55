package solver

// A flow e^(At) is replaced by one matrix B whose powers have the same closure.
// B is a polynomial b in A, found mod p and lifted. Two things are then proved. B is
// in the flow's closure: b satisfies the equations of e^(xt) modulo the minimal
// polynomial, which are solved for like any others. And B's powers fill it: the
// closure is irreducible, and B's own group has its dimension.

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/spectrum"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/dynamics/closure"
	"github.com/zariski/zariski/native/internal/dynamics/group"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/real/region"
)

const elementAttempts = 12

// Steps returns, for each of a system's flows, a reset whose powers have the same closure.
func (v Solver) Steps(ctx context.Context, s *system.System) ([]system.Map, error) {
	problem, err := v.problem(ctx, s)
	if err != nil {
		return nil, err
	}
	steps := make([]system.Map, len(s.Flows))
	for flow := range steps {
		element, err := v.denseElement(ctx, problem, flow)
		if err != nil {
			return nil, err
		}
		steps[flow] = variableRows(problem.Space, element)
	}
	return steps, nil
}

type element exact.Matrix

func (e element) Bytes() int64 {
	return int64(128 * len(e) * len(e))
}

// denseElement fails with [exact.ErrTooLarge] if it finds no element small enough to write.
func (v Solver) denseElement(ctx context.Context, problem *closure.Problem, flow int) (exact.Matrix, error) {
	source, domain := problem.Flow(flow), problem.System.Domain
	found, err := cache.Get(ctx, v.Cache, cache.Describe("element").Include(source.Key).Key(), func() (element, error) {
		return atSomePoint(ctx, domain, elementAttempts, func(attempt int, point lift.Point) (element, error) {
			g, err := group.Close(ctx, v.Cache, source, point)
			if err != nil {
				return nil, err
			}
			candidate := stepCandidate{solver: v, domain: domain, source: source, attempt: attempt, point: point, flow: g.Matrix()}
			return candidate.lift(ctx)
		})
	})
	if errors.Is(err, ErrGaveUp) {
		return nil, fmt.Errorf("%w: %w", exact.ErrTooLarge, err)
	}
	return exact.Matrix(found), err
}

type stepCandidate struct {
	solver  Solver
	domain  lift.Domain
	source  group.Source
	attempt int
	point   lift.Point
	flow    exact.Matrix
}

func (c stepCandidate) lift(ctx context.Context) (element, error) {
	first, err := c.image(ctx, c.point)
	if err != nil {
		return nil, err
	}
	var dimension int
	lifted, err := lift.Polys(ctx, c.domain, 1, c.point, first, c.image, func(fs []exact.Poly) (ok bool, err error) {
		dimension, ok, err = c.inClosure(ctx, fs[0], fs[1].Sub(fs[0]))
		return ok, err
	})
	if err != nil {
		return nil, err
	}
	b := lifted[1].Sub(lifted[0])
	step, err := evaluateAt(ctx, b, c.flow)
	if err != nil {
		return nil, err
	}
	own, err := group.Close(ctx, c.solver.Cache, group.Source{
		Key:   cache.Describe("step").Include(c.source.Key).Text(exact.Key(b)).Key(),
		Kind:  spectrum.Multiplicative,
		Build: func(context.Context) (exact.Matrix, error) { return step, nil },
	}, c.point)
	if err == nil && (own.Dimension() < dimension || own.Singular()) {
		err = lift.ErrUnlucky
	}
	return element(step), err
}

// image returns the minimal polynomial, and its sum with b, which is monic too.
func (c stepCandidate) image(ctx context.Context, point lift.Point) ([]modpoly.Poly, error) {
	g, err := group.Close(ctx, c.solver.Cache, c.source, point)
	if err != nil {
		return nil, err
	}
	b, err := g.Generator(c.attempt)
	if errors.Is(err, spectrum.ErrBadPrime) {
		err = errors.Join(lift.ErrUnlucky, err)
	}
	if err != nil {
		return nil, err
	}
	r := modpoly.Ring{Field: point.Field, Vars: 1}
	sparse := func(dense []uint32) modpoly.Poly {
		exps := make([]uint32, len(dense))
		for e := range exps {
			exps[e] = uint32(e)
		}
		return r.FromTerms(slices.Clone(dense), exps)
	}
	minimal := sparse(g.MinimalPolynomial())
	return []modpoly.Poly{minimal, r.Add(minimal, sparse(b))}, nil
}

// inClosure checks that b(A) is in the closure of the flow, and returns its dimension.
func (c stepCandidate) inClosure(ctx context.Context, minimal, b exact.Poly) (dimension int, ok bool, err error) {
	if value, err := evaluateAt(ctx, minimal, c.flow); err != nil || !isZero(value) {
		return 0, false, err
	}
	answer, err := c.solver.Closure(ctx, exponential(c.domain, minimal))
	if err != nil {
		return 0, false, err
	}
	coefficients := make([]exact.Scalar, minimal.Degree())
	for e := range coefficients {
		coefficients[e] = exact.Coefficient(b, exact.Power(0, e))
	}
	for _, equation := range answer.Locations[0].Equations {
		point := coefficients
		if equation.Coordinates != nil {
			point = make([]exact.Scalar, len(equation.Coordinates))
			for v, coordinate := range equation.Coordinates {
				point[v] = region.Evaluate(coordinate, coefficients)
			}
		}
		if !region.Evaluate(equation.Value, point).IsZero() {
			return 0, false, nil
		}
	}
	return answer.Locations[0].Dimension, true, nil
}

// exponential is the system whose states are the coefficients of e^(xt) modulo a monic f.
func exponential(domain lift.Domain, f exact.Poly) *system.System {
	n := f.Degree()
	flow, start := make(system.Map, n), make([]exact.Poly, n)
	for e := range n {
		flow[e], start[n-1-e] = exact.Scale(exact.Var(n-1), exact.Coefficient(f, exact.Power(0, e)).Neg()), exact.Var(e)
		if e > 0 {
			flow[e] = flow[e].Add(exact.Var(e - 1))
		}
	}
	start[n-1] = start[n-1].Sub(exact.Const(exact.Int(1)))
	return &system.System{
		Vars: n, Domain: domain, Flows: []system.Map{flow}, Locations: []system.Location{{Flows: []int{0}}},
		Starts: []system.Start{{Component: region.Component{Basis: start, Dense: true, Irreducible: true}}},
	}
}
