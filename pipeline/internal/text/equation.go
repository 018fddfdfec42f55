package text

import (
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// Equation writes an equation in the model syntax as a paper would: x = c*t, or x^2 + y^2 = 25.
func Equation(ring bridge.Ring, e bridge.Equation) string {
	left, right := sides(exact.Primitive(e.Value))
	return exact.FormatIn(ring, left, e.Coordinates) + " = " + exact.FormatIn(ring, right, e.Coordinates)
}

// sides splits f = 0 in two. It solves for a variable where one stands out, else
// sets the constant term apart, else moves the negative terms to the right.
func sides(f exact.Poly) (left, right exact.Poly) {
	terms := exact.Terms(f)
	if f.Degree() < 1 {
		return f, exact.Poly{}
	}
	onLeft := func(t exact.Term) bool { return !hasMinus(t.Coeff) }
	if subject, ok := findSubject(f); ok {
		onLeft = func(t exact.Term) bool { return t.Monomial == subject }
	} else if terms[len(terms)-1].Monomial.Degree() == 0 {
		onLeft = func(t exact.Term) bool { return t.Monomial.Degree() > 0 }
	}
	left = exact.FromTerms(slices.DeleteFunc(slices.Clone(terms), func(t exact.Term) bool { return !onLeft(t) }))
	right = left.Sub(f)
	if !left.IsZero() && hasMinus(exact.Lead(left).Coeff) {
		return left.Neg(), right.Neg()
	}
	return left, right
}

// findSubject picks the variable to solve f = 0 for. It must occur only once, to
// the first power and times a number, and stand against the other terms: against
// all of them if f is linear, so that x + y = 3 stays as it is. A coefficient of
// 1 or -1 is preferred.
func findSubject(f exact.Poly) (subject exact.Monomial, found bool) {
	occurrences := map[int]int{}
	withSign := map[bool]int{}
	for _, t := range exact.Terms(f) {
		for v := range t.Monomial.All() {
			occurrences[v]++
		}
		if t.Monomial.Degree() > 0 {
			withSign[hasMinus(t.Coeff)]++
		}
	}
	for _, t := range exact.Terms(f) {
		if t.Monomial.Degree() != 1 || t.Coeff.HasParams() || occurrences[soleVariable(t.Monomial)] > 1 {
			continue
		}
		negative := hasMinus(t.Coeff)
		if withSign[!negative] == 0 || f.Degree() == 1 && withSign[negative] > 1 {
			continue
		}
		if t.Coeff.IsOne() || t.Coeff.Neg().IsOne() {
			return t.Monomial, true
		}
		if !found {
			subject, found = t.Monomial, true
		}
	}
	return subject, found
}

func soleVariable(m exact.Monomial) (variable int) {
	for v := range m.All() {
		variable = v
	}
	return variable
}

// hasMinus reports whether a nonzero scalar is written with a leading minus sign.
func hasMinus(s exact.Scalar) bool {
	numerator, _ := exact.Parts(s)
	sign, _ := exact.Sign(exact.Lead(numerator).Coeff)
	return sign < 0
}
