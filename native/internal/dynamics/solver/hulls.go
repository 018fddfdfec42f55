package solver

import (
	"context"

	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// Hulls returns the linear equations of a system without guards, if it can show
// that each of some locations has no others, and otherwise nil. It does if a piece
// there has the dimension of the affine hull. Other locations may well have more.
func (v Solver) Hulls(ctx context.Context, s *system.System, locations []int) (*Answer, error) {
	problem, err := v.problem(ctx, s)
	if err != nil {
		return nil, err
	}
	dimensions, err := atSomePoint(ctx, s.Domain, guardedAttempts, func(_ int, point lift.Point) ([]int, error) {
		return problem.Dimensions(ctx, point)
	})
	if err != nil {
		return nil, err
	}
	linear, err := v.Bounded(ctx, s, 1, system.MaxMonomials)
	if err != nil {
		return nil, err
	}
	for _, q := range locations {
		if dimensions[q] < linear.Locations[q].Dimension {
			return nil, nil
		}
	}
	return &Answer{Locations: linear.Locations, Divisors: linear.Divisors}, nil
}
