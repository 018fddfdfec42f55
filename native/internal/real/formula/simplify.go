package formula

import (
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// Each part of a conjunction is simplified on the assumption of the atoms beside
// it, and each part of a disjunction on the assumption of their negations. Atoms
// are rewritten one at a time, each under the others as they then stand, so that
// no two can justify each other's removal.

const (
	// maxPasses bounds how often the parts of one formula are gone through.
	maxPasses = 8
	// maxSplit is the most factors of unknown sign for which an inequality is split into cases.
	maxSplit = 3
)

// Simplify returns an equivalent formula, by reasoning on the signs of terms and of factors.
func (t *Table) Simplify(f Formula) Formula { return t.simplify(f, nil) }

func (t *Table) simplify(f Formula, known []Atom) Formula {
	if f.IsAtom() {
		return t.simplifyAtom(f.Atom, known)
	}
	or, parts := f.Or, slices.Clone(f.Parts)
	for range maxPasses {
		learnt := false
		for i, part := range parts {
			assumed := slices.Clip(known)
			for j, other := range parts {
				if j != i && other.IsAtom() {
					if or {
						other = other.Not()
					}
					assumed = append(assumed, other.Atom)
				}
			}
			simpler := t.simplify(part, assumed)
			if or && simpler.IsTrue() || !or && simpler.IsFalse() {
				return simpler
			}
			parts[i] = simpler
			learnt = learnt || simpler.Atom != part.Atom && simpler.IsAtom() || simpler.Or == or && len(simpler.Parts) > 0
		}
		if f = join(or, parts); !learnt || f.IsAtom() || f.Or != or {
			break
		}
		parts = f.Parts
	}
	return f
}

// PossibleSigns returns a set that holds the sign of p wherever some atoms hold.
func (t *Table) PossibleSigns(p *Poly, known []Atom) Signs {
	t.Meter.Spend((len(known) + termSteps) * (1 + len(p.Variables)))
	possible := Any
	for _, a := range known {
		if a.Poly.body == p.body {
			possible &= a.Signs.Plus(SignOf(p.offset.Sub(a.Poly.offset)))
		}
	}
	sum := Zero
	for _, term := range exact.Terms(p.Poly) {
		if sum = sum.Plus(SignOf(term.Coeff).Times(MonomialSigns(term.Monomial, known))); sum == Any {
			break
		}
	}
	return possible & sum
}

// MonomialSigns returns a set that holds the sign of a monomial, from the bounds on variables among some atoms.
func MonomialSigns(m exact.Monomial, known []Atom) Signs {
	product := Positive
	for v, e := range m.All() {
		product = product.Times(power(variableSigns(v, known), e))
	}
	return product
}

func variableSigns(v int, known []Atom) Signs {
	possible := Any
	for _, a := range known {
		if p := a.Poly; len(p.Variables) == 1 && p.Variables[0] == v && p.Degree() == 1 {
			possible &= a.Signs.Plus(SignOf(p.offset).Neg())
		}
	}
	return possible
}

func power(s Signs, e int) Signs {
	if e%2 == 0 && s&Negative != 0 {
		return s&Zero | Positive
	}
	return s
}

// restrict returns the plainest way to say that p has a wanted sign, given that it has a possible one.
func restrict(p *Poly, wanted, possible Signs) Formula {
	switch both := wanted & possible; both {
	case 0:
		return False()
	case possible:
		return True()
	default:
		return Formula{Atom: Atom{p, both}}
	}
}

func (t *Table) simplifyAtom(a Atom, known []Atom) Formula {
	whole := restrict(a.Poly, a.Signs, t.PossibleSigns(a.Poly, known))
	if !whole.IsAtom() {
		return whole
	}
	factors := t.Factors(a.Poly)
	if len(factors) == 1 && factors[0].Power == 1 {
		return t.splitTerms(whole, known)
	}
	wanted := whole.Signs
	var zeros []Formula
	var odd []*Poly
	for _, f := range factors {
		possible := t.PossibleSigns(f.Poly, known)
		switch signs := power(possible, f.Power); {
		case signs&NonZero == NonZero && wanted != Zero && wanted != NonZero:
			odd = append(odd, f.Poly)
			continue
		case signs&NonZero == Negative:
			wanted = wanted.Neg()
		}
		zeros = append(zeros, restrict(f.Poly, Zero, possible))
	}
	if len(odd) > maxSplit {
		return whole
	}
	if wanted&Zero != 0 {
		return t.simplify(Or(Or(zeros...), productHas(odd, wanted)), known)
	}
	return t.simplify(And(Or(zeros...).Not(), productHas(odd, wanted)), known)
}

// productHas says that a product has one of some signs. Unless there is no factor, they are those of an inequality.
func productHas(factors []*Poly, wanted Signs) Formula {
	switch len(factors) {
	case 0:
		return restrict(nil, wanted, Positive)
	case 1:
		return Formula{Atom: Atom{factors[0], wanted}}
	}
	up := Positive | wanted&Zero
	return Or(
		And(productHas(factors[:1], up), productHas(factors[1:], wanted)),
		And(productHas(factors[:1], up.Neg()), productHas(factors[1:], wanted.Neg())))
}

// splitTerms rewrites an equation whose terms cannot differ in sign: each of them vanishes.
func (t *Table) splitTerms(f Formula, known []Atom) Formula {
	terms := exact.Terms(f.Poly.Poly)
	if f.Signs != Zero || len(terms) == 1 {
		return f
	}
	var seen Signs
	for _, term := range terms {
		if seen |= SignOf(term.Coeff).Times(MonomialSigns(term.Monomial, known)); seen&NonZero == NonZero {
			return f
		}
	}
	var all []Formula
	for _, term := range terms {
		var some []Formula
		for v := range term.Monomial.All() {
			some = append(some, t.Atom(exact.Var(v), Zero))
		}
		all = append(all, Or(some...))
	}
	return t.simplify(And(all...), known)
}
