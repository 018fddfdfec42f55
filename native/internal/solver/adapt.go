package solver

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/factor"
	"github.com/zariski/zariski/native/internal/group"
	"github.com/zariski/zariski/native/internal/ideal"
	"github.com/zariski/zariski/native/internal/system"
)

// Equations up to expandedDegree are written out in the model's own variables.
const expandedDegree = 4

// closeAdapted solves an affine system in coordinates that make a matrix block
// diagonal, where equations of any degree have few terms.
func (v Solver) closeAdapted(ctx context.Context, s *system.System, m exact.Matrix) (*Answer, error) {
	space, err := s.Space(ctx, 1, system.MaxMonomials)
	if err != nil {
		return nil, err
	}
	rows, err := blockFunctions(ctx, m)
	if err != nil {
		return nil, err
	}
	divisors, err := scaleToStart(ctx, s, space, rows[1:])
	if err != nil {
		return nil, err
	}
	// The space lists the variables last first, after the constant.
	slices.Reverse(rows[1:])
	inverse, _ := rows.Inverse()
	forward, backward := variableRows(space, rows), variableRows(space, inverse)
	adapted, err := s.Transform(ctx, forward, backward)
	if err != nil {
		return nil, err
	}
	answer, err := v.close(ctx, adapted, false)
	if err != nil {
		return nil, err
	}
	answer.Divisors = divisors
	for _, invariant := range answer.Locations {
		for _, part := range append(slices.Clone(invariant.Components), invariant.Variety) {
			if err := restore(ctx, part.Equations, forward); err != nil {
				return nil, err
			}
		}
	}
	return answer, nil
}

func variableRows(space *system.Space, m exact.Matrix) system.Map {
	images := make(system.Map, len(space.Position))
	for v, position := range space.Position {
		images[v] = space.Poly(m[position])
	}
	return images
}

// blockFunctions returns a basis of the linear functions: the constant, and then
// for each rational factor f of the minimal polynomial the kernels of f, f², and so
// on. Eigenvalues outside that reach keep the plain coordinates.
func blockFunctions(ctx context.Context, m exact.Matrix) (exact.Matrix, error) {
	eigenvalues, err := group.Annihilator(ctx, m)
	if err != nil {
		return nil, err
	}
	var factors []exact.Poly
	if exact.IsRational(eigenvalues) {
		if factors, err = factor.Rational(ctx, eigenvalues); err != nil {
			return nil, err
		}
	}
	units, transposed := exact.Identity(len(m)), transpose(m)
	candidates := exact.Matrix{units[0]}
	for _, f := range factors {
		block, err := evaluateAt(ctx, f, transposed)
		if err != nil {
			return nil, err
		}
		for power, found := block, 0; ctx.Err() == nil; power = power.Mul(block) {
			kernel := power.Kernel()
			if len(kernel) == found {
				break
			}
			slices.Reverse(kernel)
			candidates, found = append(candidates, kernel...), len(kernel)
		}
	}
	slices.Reverse(units)
	candidates = append(candidates, units...)
	_, independent := transpose(candidates).Echelon()
	return pick(candidates, independent), ctx.Err()
}

// scaleToStart makes each function 1 on the first initial set, if it is a nonzero
// constant there, so that no huge power of that constant appears. It returns the
// divisors that depend on parameters.
func scaleToStart(ctx context.Context, s *system.System, space *system.Space, functions exact.Matrix) (divisors []exact.Scalar, err error) {
	for i, function := range functions {
		form := space.Poly(function)
		value, err := exact.Reduce(ctx, form, s.Starts[0].Basis)
		if err != nil {
			return nil, err
		}
		divisor, constant := exact.Constant(value)
		if !constant || divisor.IsZero() {
			divisor = exact.Lead(form).Coeff.Div(exact.Lead(exact.Primitive(form)).Coeff)
		} else if divisor.HasParams() {
			divisors = append(divisors, divisor)
		}
		functions[i] = make([]exact.Scalar, len(function))
		for j, c := range function {
			functions[i][j] = c.Div(divisor)
		}
	}
	return divisors, nil
}

// restore rewrites equations found in adapted coordinates for the model's own.
func restore(ctx context.Context, equations []bridge.Equation, forward system.Map) error {
	for i, equation := range equations {
		renamed := !slices.ContainsFunc(exact.Variables(equation.Value), func(v int) bool {
			return len(exact.Terms(forward[v])) > 1 || !exact.Lead(forward[v]).Coeff.IsOne()
		})
		if equation.Value.Degree() > expandedDegree && !renamed {
			equations[i].Coordinates = forward
			continue
		}
		expanded, err := exact.Substitute(ctx, equation.Value, forward)
		if err != nil {
			return err
		}
		equations[i].Value = exact.Primitive(expanded)
	}
	return tidyLinear(ctx, equations, len(forward))
}

// tidyLinear brings the linear equations, which come first, to echelon form.
func tidyLinear(ctx context.Context, equations []bridge.Equation, vars int) error {
	var linear []exact.Poly
	for _, equation := range equations {
		if equation.Value.Degree() == 1 {
			linear = append(linear, equation.Value)
		}
	}
	reduced, err := ideal.Basis(ctx, vars, linear)
	for i, f := range reduced {
		equations[i].Value = exact.Primitive(f)
	}
	return err
}
