package solver

import (
	"cmp"
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
	"github.com/zariski/zariski/native/internal/dynamics/closure"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

const (
	// Equations up to expandedDegree are written out in the model's own variables.
	expandedDegree = 4
	// Past normDegree, a power of a quadratic form is worth a variable of its own.
	normDegree = 24
)

// An adaptation is a system in coordinates that make a matrix block diagonal,
// where equations of any degree have few terms.
type adaptation struct {
	system *system.System
	// forward writes the new variables in the old; there may be more of them.
	forward, backward system.Map
	divisors          []exact.Scalar
}

func (v Solver) closeAdapted(ctx context.Context, s *system.System, high *closure.HighDegreeError) (*Answer, error) {
	a, err := adapt(ctx, s, high)
	if err != nil {
		return nil, err
	}
	answer, err := v.close(ctx, a.system, false)
	if err != nil {
		return nil, err
	}
	answer.Divisors = append(answer.Divisors, a.divisors...)
	for q := range answer.Locations {
		invariant := &answer.Locations[q]
		err = cmp.Or(err, a.restore(ctx, &invariant.Variety))
		for i := range invariant.Components {
			err = cmp.Or(err, a.restore(ctx, &invariant.Components[i]))
		}
	}
	return answer, err
}

func adapt(ctx context.Context, s *system.System, high *closure.HighDegreeError) (*adaptation, error) {
	space, err := s.Space(ctx, 1, system.MaxMonomials)
	if err != nil {
		return nil, err
	}
	rows, norms, err := blockFunctions(ctx, space, high.Matrix, s.Domain.Params)
	if err != nil {
		return nil, err
	}
	a := new(adaptation)
	for _, row := range rows[1:] {
		scale, err := a.scaleAtStart(ctx, s, space.Poly(row))
		if err != nil {
			return nil, err
		}
		for j := range row {
			row[j] = row[j].Mul(scale)
		}
	}
	// The space lists the variables last first, after the constant.
	slices.Reverse(rows[1:])
	inverse, _ := rows.Inverse()
	a.forward, a.backward = variableRows(space, rows), variableRows(space, inverse)
	if a.system, err = s.Transform(ctx, a.forward, a.backward); err != nil {
		return nil, err
	}
	for i := 0; i < len(norms) && high.Degree > normDegree && err == nil; i++ {
		err = a.adjoin(ctx, s, norms[i])
	}
	return a, err
}

// adjoin adds a coordinate for a polynomial in the variables of s, if it can.
func (a *adaptation) adjoin(ctx context.Context, s *system.System, f exact.Poly) error {
	scale, err := a.scaleAtStart(ctx, s, f)
	if err != nil {
		return err
	}
	f = exact.Scale(f, scale)
	adapted, err := exact.Substitute(ctx, f, a.backward)
	if err != nil {
		return err
	}
	larger, err := a.system.Adjoin(ctx, adapted)
	if larger != nil {
		a.system, a.forward = larger, append(a.forward, f)
	}
	return err
}

func variableRows(space *system.Space, m exact.Matrix) system.Map {
	images := make(system.Map, len(space.Position))
	for v, position := range space.Position {
		images[v] = space.Poly(m[position])
	}
	return images
}

// scaleAtStart returns the factor that makes f equal 1 on the first initial set, if
// it is a nonzero constant there, so that no huge power of that constant appears.
func (a *adaptation) scaleAtStart(ctx context.Context, s *system.System, f exact.Poly) (exact.Scalar, error) {
	value, err := exact.Reduce(ctx, f, s.Starts[0].Basis)
	divisor, constant := exact.Constant(value)
	if err != nil || !constant || divisor.IsZero() {
		return exact.Lead(exact.Primitive(f)).Coeff.Div(exact.Lead(f).Coeff), err
	}
	if divisor.HasParams() {
		a.divisors = append(a.divisors, divisor)
	}
	return divisor.Inv(), nil
}

// restore rewrites a variety's equations for the model's own variables, with the
// linear ones in echelon form.
func (a *adaptation) restore(ctx context.Context, v *bridge.Variety) error {
	var linear []exact.Poly
	var rest []bridge.Equation
	for _, equation := range v.Equations {
		renamed := !slices.ContainsFunc(exact.Variables(equation.Value), func(v int) bool {
			return !a.forward[v].Equal(exact.Var(exact.Variables(a.forward[v])[0]))
		})
		if equation.Value.Degree() > expandedDegree && !renamed {
			rest = append(rest, bridge.Equation{Value: equation.Value, Coordinates: a.forward})
			continue
		}
		expanded, err := exact.Substitute(ctx, equation.Value, a.forward)
		if err != nil {
			return err
		}
		if expanded.Degree() > 1 {
			rest = append(rest, bridge.Equation{Value: exact.Primitive(expanded)})
		} else {
			linear = append(linear, expanded)
		}
	}
	linear, err := ideal.Basis(ctx, len(a.backward), linear)
	v.Equations = nil
	for _, f := range linear {
		v.Equations = append(v.Equations, bridge.Equation{Value: exact.Primitive(f)})
	}
	v.Equations = append(v.Equations, rest...)
	return err
}
