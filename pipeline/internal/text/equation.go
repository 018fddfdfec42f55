package text

import (
	"slices"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// Equation writes an equation in the model syntax as a paper would: x = c*t, or x^2 + y^2 = 25.
func Equation(ring bridge.Ring, e bridge.Equation) string {
	left, right := sides(exact.Primitive(e.Value))
	// What was defined with decimals reads best with them: y = 0.31*a, not 100*y = 31*a.
	if terms := exact.Terms(left); len(terms) == 1 && left.Degree() == 1 && e.Coordinates == nil && isDecimalUnit(terms[0].Coeff) {
		scale := terms[0].Coeff.Inv()
		return side(ring, exact.Scale(left, scale), nil) + " = " + Decimals(side(ring, exact.Scale(right, scale), nil))
	}
	return side(ring, left, e.Coordinates) + " = " + side(ring, right, e.Coordinates)
}

// Condition writes a comparison as [Equation] does, with decimals where they are exact.
func Condition(ring bridge.Ring, c bridge.Condition) string {
	f := c.Value
	if s, constant := exact.Constant(f); constant && s.HasParams() {
		// The parameters are all there is to arrange, so they stand as variables.
		if num, den := exact.Parts(s); den.Degree() == 0 && exact.Variables(num)[0] >= exact.MaxNumbers {
			f, ring = exact.Rename(num, func(symbol int) int { return symbol - exact.MaxNumbers }), bridge.Ring{Variables: ring.Parameters}
		}
	}
	left, right := sides(f)
	relation := [...]string{bridge.Zero: "=", bridge.NonZero: "!=", bridge.Positive: ">", bridge.NonNegative: ">="}[c.Relation]
	if !f.IsZero() {
		if sign, _ := exact.Sign(exact.Lead(left.Sub(right)).Coeff.Div(exact.Lead(f).Coeff)); sign < 0 {
			relation = strings.Replace(relation, ">", "<", 1)
		}
	}
	return Decimals(side(ring, left, nil) + " " + relation + " " + side(ring, right, nil))
}

// side writes f so that it starts with no minus sign if it can: 1 - x, not -x + 1.
func side(ring bridge.Ring, f exact.Poly, coordinates []exact.Poly) string {
	terms := exact.Terms(f)
	i := slices.IndexFunc(terms, isPositive)
	if i < 1 {
		return exact.FormatIn(ring, f, coordinates)
	}
	first := exact.FromTerms([]exact.Term{terms[i]})
	rest := exact.FormatIn(ring, f.Sub(first), coordinates)
	return exact.FormatIn(ring, first, coordinates) + " - " + strings.TrimPrefix(rest, "-")
}

// sides splits f = 0 in two. It solves for a variable where one stands out, else
// sets the constant term apart, else moves the negative terms to the right.
func sides(f exact.Poly) (left, right exact.Poly) {
	terms := exact.Terms(f)
	if f.Degree() < 1 {
		return f, exact.Poly{}
	}
	onLeft := isPositive
	if subject, ok := findSubject(f); ok {
		onLeft = func(t exact.Term) bool { return t.Monomial == subject }
		coeff := exact.Coefficient(f, subject)
		if _, rational := coeff.Rat(); !rational || len(exact.Variables(f)) == 1 && exact.IsRational(f) {
			f = exact.Scale(f, coeff.Inv())
			terms = exact.Terms(f)
		}
	} else if terms[len(terms)-1].Monomial.Degree() == 0 {
		onLeft = func(t exact.Term) bool { return t.Monomial.Degree() > 0 }
	}
	left = exact.FromTerms(slices.DeleteFunc(slices.Clone(terms), func(t exact.Term) bool { return !onLeft(t) }))
	right = left.Sub(f)
	// The left side should be mostly positive; the right side breaks a tie.
	if balance := signBalance(left); balance < 0 || balance == 0 && signBalance(right) < 0 {
		return left.Neg(), right.Neg()
	}
	return left, right
}

// signBalance counts the positive terms less the negative ones.
func signBalance(f exact.Poly) (balance int) {
	for _, t := range exact.Terms(f) {
		if isPositive(t) {
			balance++
		} else {
			balance--
		}
	}
	return balance
}

// findSubject picks the variable to solve f = 0 for. It must occur only once, to
// the first power and times a number, and stand against any other variables:
// against all of them if f is linear, so that x + y = 3 stays as it is. A coefficient
// of 1 or -1 is preferred.
func findSubject(f exact.Poly) (subject exact.Monomial, found bool) {
	occurrences := map[int]int{}
	withSign := map[bool]int{}
	for _, t := range exact.Terms(f) {
		for v := range t.Monomial.All() {
			occurrences[v]++
		}
		if t.Monomial.Degree() > 0 {
			withSign[isPositive(t)]++
		}
	}
	for _, t := range exact.Terms(f) {
		if t.Monomial.Degree() != 1 || t.Coeff.HasParams() || occurrences[soleVariable(t.Monomial)] > 1 {
			continue
		}
		positive := isPositive(t)
		if len(occurrences) > 1 && withSign[!positive] == 0 || f.Degree() == 1 && withSign[positive] > 1 {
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

// isPositive reports whether a term is written with no minus sign before it.
func isPositive(t exact.Term) bool {
	numerator, _ := exact.Parts(t.Coeff)
	sign, _ := exact.Sign(exact.Lead(numerator).Coeff)
	return sign > 0
}
