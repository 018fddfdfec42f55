package ideal

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// Eliminate returns the members of the ideal of gens in which none of some variables occurs.
func Eliminate(ctx context.Context, vars int, gens []exact.Poly, variables []int) ([]exact.Poly, error) {
	unwanted := func(v int) bool { return slices.Contains(variables, v) }
	gens, err := solveGraphs(ctx, vars, gens, unwanted)
	if err != nil {
		return nil, err
	}
	present := exact.Variables(gens...)
	if first := without(present, without(present, variables)); len(first) > 0 {
		rational := isRational(gens)
		if gens, err = blockBasis(ctx, vars, first, gens); err != nil {
			return nil, err
		}
		gens = slices.DeleteFunc(gens, func(f exact.Poly) bool { return slices.ContainsFunc(exact.Variables(f), unwanted) })
		if rational { // with symbols, the modular basis has them in its second block
			return interreduce(ctx, gens)
		}
	}
	return Basis(ctx, vars, gens)
}

// solveGraphs removes generators of the form x - g, where x is a wanted variable
// that is not in g, by putting g for x in the others. The quotient ring stays the same.
func solveGraphs(ctx context.Context, vars int, gens []exact.Poly, wanted func(v int) bool) (rest []exact.Poly, err error) {
	rest = slices.Clone(gens)
	for {
		i, v := simplestGraph(rest, wanted)
		if i < 0 {
			return slices.DeleteFunc(rest, exact.Poly.IsZero), nil
		}
		order := orderOf(vars, []int{v})
		divisors := []exact.Divisor{order.Divisor(rest[i])}
		rest = slices.Delete(rest, i, i+1)
		for j, f := range rest {
			if rest[j], err = order.Reduce(ctx, f, divisors); err != nil {
				return nil, err
			}
		}
	}
}

// simplestGraph returns the generator of least degree that gives a wanted variable, or -1.
func simplestGraph(gens []exact.Poly, wanted func(v int) bool) (index, variable int) {
	index = -1
	for i, g := range gens {
		if index >= 0 && gens[index].Degree() <= g.Degree() {
			continue
		}
		for _, term := range exact.Terms(g) {
			if v, ok := asVariable(term.Monomial); ok && wanted(v) && exact.Derivative(g, v).Degree() == 0 {
				index, variable = i, v
				break
			}
		}
	}
	return index, variable
}

func asVariable(m exact.Monomial) (int, bool) {
	for v := range m.All() {
		return v, m.Degree() == 1
	}
	return 0, false
}

// Intersect returns the common members of some ideals, or the unit ideal if there are none.
func Intersect(ctx context.Context, vars int, ideals ...[]exact.Poly) ([]exact.Poly, error) {
	switch len(ideals) {
	case 0:
		return []exact.Poly{one}, nil
	case 1:
		return Basis(ctx, vars, ideals[0])
	}
	a, err := Intersect(ctx, vars, ideals[:len(ideals)/2]...)
	if err != nil {
		return nil, err
	}
	b, err := Intersect(ctx, vars, ideals[len(ideals)/2:]...)
	if err != nil {
		return nil, err
	}
	return intersectBases(ctx, vars, a, b)
}

// intersectBases eliminates t from t·a + (1 - t)·b.
func intersectBases(ctx context.Context, vars int, a, b []exact.Poly) ([]exact.Poly, error) {
	if inside, err := Contains(ctx, b, a...); inside || err != nil {
		return a, err
	}
	if inside, err := Contains(ctx, a, b...); inside || err != nil {
		return b, err
	}
	t := exact.Var(vars)
	gens := with(mapped(a, t.Mul), mapped(b, one.Sub(t).Mul)...)
	return Eliminate(ctx, vars+1, gens, []int{vars})
}

// Saturate returns the polynomials that some power of f multiplies into the ideal of gens.
func Saturate(ctx context.Context, vars int, gens []exact.Poly, f exact.Poly) ([]exact.Poly, error) {
	if f.Degree() == 0 {
		return Basis(ctx, vars, gens)
	}
	return Eliminate(ctx, vars+1, with(gens, inverseOf(f, vars)), []int{vars})
}

// inverseOf says that variable v is 1/f.
func inverseOf(f exact.Poly, v int) exact.Poly { return exact.Var(v).Mul(f).Sub(one) }

// InRadical reports whether f vanishes on all complex zeros of gens.
func InRadical(ctx context.Context, vars int, f exact.Poly, gens []exact.Poly) (bool, error) {
	basis, err := Basis(ctx, vars, gens)
	if err != nil {
		return false, err
	}
	if f, err = exact.Reduce(ctx, f, basis); err != nil {
		return false, err
	}
	if f.Degree() <= 0 || isLinear(basis) {
		return f.IsZero(), nil
	}
	basis, err = Basis(ctx, vars+1, with(basis, inverseOf(f, vars)))
	return isUnit(basis), err
}

// Contract returns the members of the ideal of gens whose coefficients need only the
// numbers of base, which tower extends. Their zeros are the conjugates of those of gens.
func Contract(ctx context.Context, vars int, gens []exact.Poly, tower, base *exact.Tower) ([]exact.Poly, error) {
	swap := newExchange(vars, tower, nil)
	// The relations have every number as a variable, and those of base go back.
	back := exchange{variables: swap.variables[:base.Len()], symbols: swap.symbols[:base.Len()], tower: base}
	gens = mapped(with(mapped(gens, swap.toVariables), swap.relations()[base.Len():]...), back.toSymbols)
	return Eliminate(ctx, vars+tower.Len(), gens, swap.variables[base.Len():])
}
