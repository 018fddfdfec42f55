package solver

// An initial set that is n conjugate points falls into pieces mod p at as few as one
// prime in n!. But flows and resets are the same for each conjugate, so the closure is
// the union of the conjugates of what one of them reaches. That is found over the field
// of the one point, and its ideal is contracted to the model's field.

import (
	"cmp"
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/real/region"
)

// HasConjugateStarts reports whether [Solver.FromOneConjugate] may apply.
func HasConjugateStarts(s *system.System) bool {
	return !s.Guarded() && slices.ContainsFunc(s.Starts, func(start system.Start) bool { return start.Dense && !start.Irreducible })
}

// FromOneConjugate is [Solver.Closure] for an unguarded system with conjugate initial
// points. It returns nil if there are none.
func (v Solver) FromOneConjugate(ctx context.Context, s *system.System) (*Answer, error) {
	for i, start := range s.Starts {
		if start.Irreducible || !start.Dense {
			continue
		}
		part, numbers, err := region.OneConjugate(ctx, s.Domain.Numbers, s.Vars, start.Component)
		if err != nil {
			return nil, err
		}
		if numbers == nil {
			continue
		}
		one := *s
		one.Domain.Numbers, one.Starts = numbers, slices.Clone(s.Starts)
		one.Starts[i].Component = part
		answer, err := v.FromOneConjugate(ctx, &one)
		if answer == nil && err == nil {
			answer, err = v.Closure(ctx, &one)
		}
		if err != nil {
			return nil, err
		}
		return contract(ctx, s, numbers, answer)
	}
	return nil, nil
}

// contract unites the conjugates of an answer over a larger field.
func contract(ctx context.Context, s *system.System, numbers *exact.Tower, part *Answer) (*Answer, error) {
	whole := &Answer{Locations: make([]bridge.Invariant, len(part.Locations)), Shortfall: part.Shortfall}
	bases := make([][]exact.Poly, len(part.Locations))
	for q, invariant := range part.Locations {
		var err error
		generators := make([]exact.Poly, len(invariant.Equations))
		for i, equation := range invariant.Equations {
			if generators[i], err = equation.Expand(ctx); err != nil {
				return nil, err
			}
		}
		if bases[q], err = ideal.Contract(ctx, s.Vars, generators, numbers, s.Domain.Numbers); err != nil {
			return nil, err
		}
		whole.Locations[q].Dimension = invariant.Dimension
		for _, f := range bases[q] {
			whole.Locations[q].Equations = append(whole.Locations[q].Equations, bridge.Equation{Value: exact.Primitive(f)})
		}
	}
	if ok, err := s.Inductive(ctx, bases); !ok {
		return nil, cmp.Or(err, ErrGaveUp)
	}
	return whole, nil
}
