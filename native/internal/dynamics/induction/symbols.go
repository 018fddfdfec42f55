package induction

import (
	"context"
	"math/big"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/factor"
)

// A model's polynomials have rational coefficients. Their symbols are the variables, the
// parameters, the algebraic numbers, and the reciprocals of the automaton's denominators.
// No reciprocal is left in a clause.

// A reciprocal is a symbol for one over an irreducible polynomial in the parameters.
type reciprocal struct {
	of exact.Poly
	// sign is that of the polynomial on all initial states, or 0 if it is not known.
	sign int
}

func (m *Model) firstReciprocal() int { return len(m.Names) - len(m.reciprocals) }

// ReciprocalOf returns the polynomial that a symbol is one over, if it is a reciprocal.
func (m *Model) ReciprocalOf(symbol int) (exact.Poly, bool) {
	if symbol < m.firstReciprocal() {
		return exact.Poly{}, false
	}
	return m.reciprocals[symbol-m.firstReciprocal()].of, true
}

// inSymbols rewrites a polynomial in the symbols of package exact.
func (m *Model) inSymbols(p exact.Poly) exact.Poly {
	return exact.Rename(p, func(symbol int) int {
		if symbol < exact.MaxNumbers {
			return m.Variables + len(m.Ring.Parameters) + symbol
		}
		return m.Variables + symbol - exact.MaxNumbers
	})
}

// Whole returns p times the denominator of its coefficients, in the model's symbols.
func (m *Model) Whole(p exact.Poly) exact.Poly {
	if exact.IsRational(p) {
		return p
	}
	var terms []exact.Term
	for _, term := range exact.Terms(exact.Scale(p, exact.Denominator(p))) {
		numerator, _ := exact.Parts(term.Coeff)
		terms = append(terms, exact.Terms(exact.MulTerm(m.inSymbols(numerator), exact.Term{Monomial: term.Monomial, Coeff: exact.Int(1)}))...)
	}
	return exact.FromTerms(terms)
}

// flatten rewrites a polynomial of the automaton in the model's symbols, adding the reciprocals that it needs.
func (m *Model) flatten(ctx context.Context, p exact.Poly) (exact.Poly, error) {
	if exact.IsRational(p) {
		return p, nil
	}
	var sum exact.Poly
	for _, term := range exact.Terms(p) {
		numerator, denominator := exact.Parts(term.Coeff)
		inverse, err := m.invert(ctx, m.inSymbols(denominator))
		if err != nil {
			return sum, err
		}
		sum = sum.Add(exact.MulTerm(m.inSymbols(numerator).Mul(inverse), exact.Term{Monomial: term.Monomial, Coeff: exact.Int(1)}))
	}
	return sum, nil
}

func (m *Model) invert(ctx context.Context, d exact.Poly) (exact.Poly, error) {
	if c, ok := exact.Constant(d); ok {
		return exact.Const(c.Inv()), nil
	}
	factors, err := factor.Multivariate(ctx, d)
	if err != nil {
		return d, err
	}
	rest, _, err := exact.Divide(ctx, d, factors[0])
	if err != nil {
		return d, err
	}
	i := slices.IndexFunc(m.reciprocals, func(r reciprocal) bool { return r.of.Equal(factors[0]) })
	if i < 0 {
		i = len(m.reciprocals)
		m.reciprocals, m.Names = append(m.reciprocals, reciprocal{of: factors[0]}), append(m.Names, "reciprocal")
	}
	inverse, err := m.invert(ctx, rest)
	return inverse.Mul(exact.Var(m.firstReciprocal() + i)), err
}

// Unflatten rewrites a polynomial in the model's symbols in the automaton's ring.
func (m *Model) Unflatten(p exact.Poly) exact.Poly {
	var terms []exact.Term
	for _, term := range exact.Terms(p) {
		result := exact.Term{Coeff: term.Coeff}
		for symbol, e := range term.Monomial.All() {
			if symbol < m.Variables {
				result.Monomial = result.Monomial.Mul(exact.Power(symbol, e))
			} else {
				result.Coeff = result.Coeff.Mul(m.constant(symbol).Pow(e))
			}
		}
		terms = append(terms, result)
	}
	return exact.FromTerms(terms)
}

func (m *Model) constant(symbol int) exact.Scalar {
	switch parameter := symbol - m.Variables; {
	case parameter < len(m.Ring.Parameters):
		return exact.Param(parameter)
	case symbol < m.firstReciprocal():
		return m.Ring.Numbers.Number(parameter - len(m.Ring.Parameters))
	}
	return exact.Lead(m.Unflatten(m.reciprocals[symbol-m.firstReciprocal()].of)).Coeff.Inv()
}

// Cleared returns a polynomial with no reciprocal that has the sign of p wherever the parameters are allowed.
func (m *Model) Cleared(p exact.Poly) exact.Poly {
	for i, r := range m.reciprocals {
		symbol := m.firstReciprocal() + i
		degree := exact.DegreeIn(p, symbol)
		if degree == 0 {
			continue
		}
		if degree%2 == 1 && r.sign == 0 {
			degree++
		} else if degree%2 == 1 && r.sign < 0 {
			p = p.Neg()
		}
		var sum exact.Poly
		for _, slice := range exact.Collect(p, symbol) {
			for range degree - slice.Exponent {
				slice.Coeff = slice.Coeff.Mul(r.of)
			}
			sum = sum.Add(slice.Coeff)
		}
		p = sum
	}
	return p
}

// Clause returns the disjunction of some atoms in the model's symbols.
func (m *Model) Clause(atoms ...bridge.Condition) *Clause {
	cleared := slices.Clone(atoms)
	for i := range cleared {
		cleared[i].Value = m.Cleared(cleared[i].Value)
	}
	return newClause(cleared...)
}

// numberDefinitions returns the minimal polynomial of each algebraic number, and an interval round it.
func (m *Model) numberDefinitions() (definitions []*Clause) {
	const precision = 40
	for j := range m.Ring.Numbers.Len() {
		near, _ := exact.Float(m.Ring.Numbers.Number(j), precision)
		centre, _ := near.Rat(nil)
		radius := exact.Const(exact.FromRat(new(big.Rat).Abs(centre)).Mul(exact.Frac(1, 1<<(precision-2))))
		offset := m.inSymbols(exact.Var(j)).Sub(exact.Const(exact.FromRat(centre)))
		definitions = append(definitions,
			newClause(bridge.Condition{Value: m.inSymbols(m.Ring.Numbers.MinimalPolynomial(j))}),
			newClause(bridge.Condition{Value: radius.Add(offset), Relation: bridge.NonNegative}),
			newClause(bridge.Condition{Value: radius.Sub(offset), Relation: bridge.NonNegative}))
	}
	return definitions
}
