package kyx

import (
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// premises are what an entry assumes of its parameters alone, before any program runs.
type premises struct {
	// certain all hold, and possible are the equations in some case of a disjunction.
	certain, possible []bridge.Condition
}

// readPremises leaves out any premise that divides by a parameter, which cannot vouch for its own divisor.
func (t *translator) readPremises() (p premises) {
	t.plain = true
	defer func() { t.plain = false }()
	parts, _ := t.conjuncts(literal{formula: t.goal}) // the translation proper reports any error
	for _, part := range parts {
		cases, _ := t.cases(part)
		for _, conditions := range cases {
			for _, c := range conditions {
				switch {
				case c.Value.Degree() > 0:
				case len(cases) == 1:
					p.certain = append(p.certain, c)
				case c.Relation == bridge.Zero:
					p.possible = append(p.possible, c)
				}
			}
		}
	}
	return p
}

// A plan says which symbols that never change are no parameters after all. The
// engine takes parameters to be generic, and so would find an equation among them false.
type plan struct {
	// fixed have one value, and varying become variables.
	fixed   map[string]exact.Poly
	varying map[string]bool
}

func (p premises) plan(ring exact.Ring) plan {
	result := plan{map[string]exact.Poly{}, map[string]bool{}}
	for i, c := range slices.Concat(p.certain, p.possible) {
		if c.Relation != bridge.Zero {
			continue
		}
		parameters := exact.Parameters(c.Value)
		num, _ := exact.Parts(exact.Lead(c.Value).Coeff)
		if name := ring.Parameters[parameters[0]]; i < len(p.certain) && len(parameters) == 1 && num.Degree() == 1 {
			result.fixed[name] = exact.Const(exact.Coefficient(exact.Monic(num), "").Neg())
			continue
		}
		for _, parameter := range slices.Backward(parameters) {
			if name := ring.Parameters[parameter]; !result.varying[name] {
				result.varying[name] = true
				break
			}
		}
	}
	return result
}

// nonZero reports whether it is evident from the premises that s is not zero.
func (p premises) nonZero(s exact.Scalar) bool {
	if !s.HasParams() {
		return !s.IsZero()
	}
	num, _ := exact.Parts(s)
	if terms := exact.Terms(num); len(terms) == 1 {
		for symbol := range terms[0].Monomial.All() {
			if f := exact.Var(symbol); !p.says(f, bridge.NonZero) && !p.positive(f) && !p.positive(f.Neg()) {
				return false
			}
		}
		return true
	}
	return p.says(num, bridge.NonZero) || p.says(num.Neg(), bridge.NonZero) || p.positive(num) || p.positive(num.Neg())
}

// says reports whether a premise compares a positive multiple of f, a polynomial in symbols, with zero.
func (p premises) says(f exact.Poly, relation bridge.Relation) bool {
	return slices.ContainsFunc(p.certain, func(c bridge.Condition) bool {
		return c.Relation == relation && sameRay(f, inSymbols(c))
	})
}

func inSymbols(c bridge.Condition) exact.Poly {
	num, _ := exact.Parts(exact.Lead(c.Value).Coeff)
	return num
}

func sameRay(f, g exact.Poly) bool {
	sign, _ := exact.Sign(exact.Lead(f).Coeff.Mul(exact.Lead(g).Coeff))
	return sign > 0 && exact.Monic(f).Equal(exact.Monic(g))
}

// positive reports whether f is a premise, or is above a sum of terms that are evidently positive.
func (p premises) positive(f exact.Poly) bool {
	return p.says(f, bridge.Positive) || p.positiveByTerms(f) || slices.ContainsFunc(p.certain, func(c bridge.Condition) bool {
		return (c.Relation == bridge.Positive || c.Relation == bridge.NonNegative) && p.positiveByTerms(f.Sub(inSymbols(c)))
	})
}

func (p premises) positiveByTerms(f exact.Poly) (positive bool) {
	for _, term := range exact.Terms(f) {
		if sign, _ := exact.Sign(term.Coeff); sign < 0 {
			return false
		}
		strict := true
		for symbol, exponent := range term.Monomial.All() {
			if p.says(exact.Var(symbol), bridge.Positive) {
				continue
			}
			if strict = false; exponent%2 == 1 && !p.says(exact.Var(symbol), bridge.NonNegative) {
				return false
			}
		}
		positive = positive || strict
	}
	return positive
}
