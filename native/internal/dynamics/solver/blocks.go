package solver

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/factor"
	"github.com/zariski/zariski/native/internal/dynamics/group"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// blockFunctions returns a basis of the linear functions: the constant, and then
// for each rational factor f of the minimal polynomial the kernels of f, f², and so
// on. Eigenvalues outside that reach keep the plain coordinates. It also returns a
// norm form for each quadratic factor.
func blockFunctions(ctx context.Context, space *system.Space, m exact.Matrix, params int) (rows exact.Matrix, norms []exact.Poly, err error) {
	eigenvalues, err := group.Annihilator(ctx, m)
	if err != nil {
		return nil, nil, err
	}
	// Any coordinates are sound, and a parameter that only scales time leaves the best ones alone.
	if exact.HasParams(eigenvalues) {
		return blockFunctions(ctx, space, withValues(m, params), 0)
	}
	var factors []exact.Poly
	if exact.IsRational(eigenvalues) {
		if factors, err = factor.Rational(ctx, eigenvalues); err != nil {
			return nil, nil, err
		}
	}
	units, transposed := exact.Identity(len(m)), transpose(m)
	candidates := exact.Matrix{slices.Clone(units[0])}
	for _, f := range factors {
		block, err := evaluateAt(ctx, f, transposed)
		if err != nil {
			return nil, nil, err
		}
		for power, found := block, 0; ctx.Err() == nil; power = power.Mul(block) {
			kernel := power.Kernel()
			if len(kernel) == found {
				break
			}
			slices.Reverse(kernel)
			if f.Degree() == 2 && found == 0 {
				norms = append(norms, normForm(space, m, f, kernel[0]))
			}
			candidates, found = append(candidates, kernel...), len(kernel)
		}
	}
	slices.Reverse(units)
	candidates = append(candidates, units...)
	_, independent := transpose(candidates).Echelon()
	return pick(candidates, independent), norms, ctx.Err()
}

// normForm returns the product of the two conjugate eigenfunctions in the plane of
// a function that x² + bx + c annihilates.
func normForm(space *system.Space, m exact.Matrix, f exact.Poly, function []exact.Scalar) exact.Poly {
	f = exact.Monic(f)
	l, next := space.Poly(function), space.Poly(exact.Matrix{function}.Mul(m)[0])
	b, c := exact.Coefficient(f, exact.Power(0, 1)), exact.Coefficient(f, "")
	return next.Mul(next).Add(exact.Scale(l.Mul(next), b)).Add(exact.Scale(l.Mul(l), c))
}
