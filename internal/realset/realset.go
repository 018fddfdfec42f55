// Package realset does the reasoning about real solutions that an algebra system
// cannot: it finds the equations that inequalities force, and certifies that the
// real points of a variety are dense. It is exact, deliberately simple, and
// shares nothing with the native engine, whose answers it helps to check.
package realset

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// A Set is the real points at which some polynomials have given signs.
type Set struct {
	Zero, NonZero, Positive, NonNegative []exact.Poly
}

// A Hull is a set that is cut out without inequalities.
type Hull struct {
	Empty bool
	// Linear has monic equations with distinct leading variables, which occur
	// in no member of Nonlinear.
	Linear, Nonlinear []exact.Poly
	// NonZero holds no constants.
	NonZero []exact.Poly
	// Special is set if an equation between the parameters alone was left out.
	Special bool
}

// Zero returns all the equations.
func (h Hull) Zero() []exact.Poly { return slices.Concat(h.Linear, h.Nonlinear) }

// Relax returns a hull that contains s for generic values of the parameters. It
// has the equations that linear inequalities pin and those that follow from a
// sum of squares being zero. An equation between the parameters alone is taken
// to hold, since the model asks for those values.
func Relax(ctx context.Context, s Set) (Hull, error) {
	var linear []exact.Poly
	written, special := slices.Concat(s.Zero, s.NonNegative), false
	for {
		reduced, err := s.reduce(ctx, linear)
		if err != nil {
			return Hull{}, err
		}
		forced, empty := reduced.forcedEquations(ctx)
		forced = slices.DeleteFunc(forced, func(f exact.Poly) bool {
			asked := isConstant(f) && exact.HasParams(f) && slices.ContainsFunc(written, f.Equal)
			special = special || asked
			return asked
		})
		known := len(linear)
		for _, f := range forced {
			if f, err = exact.Reduce(ctx, f, linear); err != nil {
				return Hull{}, err
			}
			empty = empty || f.Degree() == 0
			if f.Degree() == 1 {
				linear = append(linear, exact.Monic(f))
			}
		}
		if empty {
			return Hull{Empty: true}, nil
		}
		if len(linear) == known {
			return Hull{
				Linear:    linear,
				Nonlinear: slices.DeleteFunc(forced, exact.Poly.IsZero),
				NonZero:   slices.DeleteFunc(slices.Concat(reduced.NonZero, reduced.Positive), isConstant),
				Special:   special,
			}, ctx.Err()
		}
	}
}

func isConstant(f exact.Poly) bool { return f.Degree() < 1 }

// reduce rewrites the conditions by a Gröbner basis.
func (s Set) reduce(ctx context.Context, basis []exact.Poly) (Set, error) {
	for _, list := range []*[]exact.Poly{&s.Zero, &s.NonZero, &s.Positive, &s.NonNegative} {
		remainders := make([]exact.Poly, len(*list))
		for i, f := range *list {
			var err error
			if remainders[i], err = exact.Reduce(ctx, f, basis); err != nil {
				return Set{}, err
			}
		}
		*list = remainders
	}
	return s, nil
}

// forcedEquations returns the equations of s and more that its real points
// satisfy, or says that it has none.
func (s Set) forcedEquations(ctx context.Context) (forced []exact.Poly, empty bool) {
	rows := s.inequalities()
	if slices.ContainsFunc(s.NonZero, exact.Poly.IsZero) || decide(ctx, rows) == infeasible {
		return nil, true
	}
	forced = slices.Clone(s.Zero)
	for _, row := range pinnedRows(ctx, rows) {
		forced = append(forced, row.value)
		empty = empty || row.strict
	}
	for _, f := range slices.Clone(forced) {
		// Where a sum of squares is zero it is least, so its gradient vanishes.
		if isSumOfSquares(f) || isSumOfSquares(f.Neg()) {
			for _, v := range exact.Variables(f) {
				forced = append(forced, exact.Derivative(f, v))
			}
		}
	}
	return forced, empty
}

// pinnedRows returns inequalities that can hold only as equalities. If there are
// obvious linear ones it stops at those, since the rest is cheaper without them.
func pinnedRows(ctx context.Context, rows []inequality) []inequality {
	present := map[string]bool{}
	for _, row := range rows {
		present[exact.Key(row.value)] = true
	}
	var pinned, others []inequality
	for _, row := range rows {
		if opposite := row.value.Neg(); present[exact.Key(opposite)] || isSumOfSquares(opposite) {
			pinned = append(pinned, row)
		} else {
			others = append(others, row)
		}
	}
	if slices.ContainsFunc(pinned, func(row inequality) bool { return row.value.Degree() == 1 }) ||
		decide(ctx, interior(others)) != infeasible {
		return pinned
	}
	for i, row := range others {
		if isPinned(ctx, others, i) {
			pinned = append(pinned, row)
		}
	}
	return pinned
}

// isSumOfSquares reports whether f is a quadratic that is never negative. It
// completes the square in one variable after another.
func isSumOfSquares(f exact.Poly) bool {
	if f.Degree() != 2 {
		return false
	}
	for _, v := range exact.Variables(f) {
		slope := exact.Derivative(f, v)
		if slope.IsZero() {
			continue
		}
		curvature, _ := exact.Constant(exact.Derivative(slope, v))
		if sign, known := exact.Sign(curvature); !known || sign <= 0 {
			return false
		}
		f = f.Sub(exact.Scale(slope.Mul(slope), curvature.Add(curvature).Inv()))
	}
	least, _ := exact.Constant(f)
	sign, known := exact.Sign(least)
	return known && sign >= 0
}
