package system

// Equations are checked over the field of the parameters, so at first they are known
// only for generic values. This file finds the values at which they may fail.
//
// Take the parameters as further coordinates, and close each location's generic
// variety there. The equations hold on that closure. Flows and edges keep it, by
// continuity, unless an equality guard picks out a part that lies over special values
// alone: x = a meets x = 1 only at a = 1. If an edge takes such a part outside its
// target's closure, the values under it are assumed away.

import (
	"context"
	"errors"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/factor"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
)

var errNotInductive = errors.New("equations that were taken to be inductive are not")

// Assumptions takes inductive equations, one list for each location, and returns
// polynomials in the parameters. Wherever the model is defined and none of those or
// of s.Assumed is zero, the equations hold once their denominators are cleared.
func (s *System) Assumptions(ctx context.Context, equations [][]exact.Poly) ([]exact.Scalar, error) {
	var assumptions []exact.Scalar
	f := family{System: s, equations: equations, closures: map[int][]exact.Poly{}}
	for _, edge := range s.Edges {
		if len(edge.Zero) == 0 || len(exact.Parameters(slices.Concat(equations[edge.From], edge.Zero)...)) == 0 {
			continue
		}
		special, err := f.specialValues(ctx, edge)
		if err != nil {
			return nil, err
		}
		assumptions = append(assumptions, special...)
	}
	return assumptions, nil
}

// A family is a system's varieties over all the values of its parameters. Its
// variables are the system's, as many again for free choices, and the parameters.
type family struct {
	*System
	equations [][]exact.Poly
	closures  map[int][]exact.Poly
}

func (f family) states() int { return 2 * f.Vars }

func (f family) size() int { return f.states() + f.Domain.Params }

func (f family) raise(fs []exact.Poly) []exact.Poly {
	raised := make([]exact.Poly, len(fs))
	for i, g := range fs {
		raised[i] = exact.Raise(g, f.states())
	}
	return raised
}

// closure returns the equations of the closure of a location's generic variety. A
// Gröbner basis defines it wherever no leading coefficient vanishes.
func (f family) closure(ctx context.Context, location int) ([]exact.Poly, error) {
	if closure, known := f.closures[location]; known {
		return closure, nil
	}
	basis, err := ideal.Basis(ctx, f.Vars, f.equations[location])
	if err != nil {
		return nil, err
	}
	closure := f.raise(basis)
	if len(basis) > 1 {
		for _, pole := range Factors(ctx, []exact.Scalar{exact.Denominator(basis...)}) {
			if closure, err = ideal.Saturate(ctx, f.size(), closure, exact.Raise(exact.Const(pole), f.states())); err != nil {
				return nil, err
			}
		}
	}
	f.closures[location] = closure
	return closure, nil
}

// specialValues returns polynomials of which one vanishes wherever an edge leaves the closures.
func (f family) specialValues(ctx context.Context, edge Edge) ([]exact.Scalar, error) {
	if left, err := f.unmet(ctx, edge, f.equations[edge.From], f.equations[edge.To]); len(left) == 0 {
		return nil, err
	}
	from, err := f.closure(ctx, edge.From)
	if err != nil {
		return nil, err
	}
	to, err := f.closure(ctx, edge.To)
	if err != nil {
		return nil, err
	}
	enabled, err := ideal.Basis(ctx, f.size(), slices.Concat(from, f.raise(edge.Zero)))
	if err != nil {
		return nil, err
	}
	var special []exact.Scalar
	for _, g := range to {
		before, err := exact.Substitute(ctx, exact.Lower(g, f.states()), f.images(edge))
		if err != nil {
			return nil, err
		}
		value, err := f.under(ctx, enabled, f.raise(append([]exact.Poly{before}, edge.NonZero...)))
		if err != nil {
			return nil, err
		}
		special = append(special, value)
	}
	return special, nil
}

// under returns a polynomial in the parameters that vanishes under each point of a
// variety at which none of some polynomials does.
func (f family) under(ctx context.Context, basis, nonZero []exact.Poly) (exact.Scalar, error) {
	product, err := productModulo(ctx, basis, nonZero)
	if err != nil || product.IsZero() {
		return exact.Int(1), err
	}
	inverse := exact.Var(f.size()).Mul(product).Sub(exact.Const(exact.Int(1)))
	unwanted := []int{f.size()}
	for v := range f.states() {
		unwanted = append(unwanted, v)
	}
	shadow, err := ideal.Eliminate(ctx, f.size()+1, append(slices.Clone(basis), inverse), unwanted)
	if err != nil {
		return exact.Scalar{}, err
	}
	if len(shadow) == 0 {
		return exact.Scalar{}, errNotInductive
	}
	return exact.Lead(exact.Lower(shadow[0], f.states())).Coeff, nil
}

// Factors returns the distinct factors of the numerators of some scalars, but for
// those that plainly have no real zero. What is too large to factor, or comes after
// ctx has ended, is left whole.
func Factors(ctx context.Context, scalars []exact.Scalar) []exact.Scalar {
	var distinct []exact.Scalar
	for _, s := range scalars {
		if !s.HasParams() {
			continue
		}
		numerator := exact.Primitive(exact.Raise(exact.Const(s), 0))
		factors := []exact.Poly{numerator}
		if exact.IsRational(numerator) && numerator.Degree() > 1 {
			if irreducible, err := factor.Multivariate(ctx, numerator); err == nil {
				factors = irreducible
			}
		}
		for _, f := range factors {
			if value := exact.Lead(exact.Lower(f, 0)).Coeff; !plainlyPositive(f) && !slices.ContainsFunc(distinct, value.Equal) {
				distinct = append(distinct, value)
			}
		}
	}
	return distinct
}

// plainlyPositive reports whether f is a positive constant plus positive multiples of squares.
func plainlyPositive(f exact.Poly) bool {
	for _, term := range exact.Terms(f) {
		for _, exponent := range term.Monomial.All() {
			if exponent%2 == 1 {
				return false
			}
		}
		if sign, _ := exact.Sign(term.Coeff); sign <= 0 {
			return false
		}
	}
	return !exact.Coefficient(f, "").IsZero()
}
