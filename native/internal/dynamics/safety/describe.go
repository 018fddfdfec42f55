package safety

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/induction"
)

// Text writes a clause about a model's variables as a person would: v^2 + 2*g*y <= 2*g*h, or x < 1.5.
func Text(m *induction.Model, c *induction.Clause) string {
	if len(c.Atoms) == 0 {
		return "false"
	}
	if c.Valid {
		return "true"
	}
	atoms := make([]string, len(c.Atoms))
	for i, atom := range c.Atoms {
		atoms[i] = atomText(m, atom)
	}
	return strings.Join(atoms, " or ")
}

// atomText puts the terms with variables on the left, and makes most of them positive. If that leaves minus signs on both sides, it has none.
func atomText(m *induction.Model, atom bridge.Condition) string {
	terms := exact.Terms(exact.Scale(atom.Value, readableScale(atom.Value)))
	varies := func(t exact.Term) bool {
		for v := range t.Monomial.All() {
			return v < m.Variables
		}
		return false
	}
	if !slices.ContainsFunc(terms, varies) {
		varies = func(t exact.Term) bool { return t.Monomial != "" }
	}
	left := exact.FromTerms(slices.DeleteFunc(slices.Clone(terms), func(t exact.Term) bool { return !varies(t) }))
	right := left.Sub(exact.FromTerms(terms))
	balance := signOf(exact.Lead(left))
	for _, t := range exact.Terms(left) {
		balance += 2 * signOf(t)
	}
	symbol := [...]string{bridge.Zero: "=", bridge.NonZero: "!=", bridge.Positive: ">", bridge.NonNegative: ">="}[atom.Relation]
	if balance < 0 {
		left, right, symbol = left.Neg(), right.Neg(), strings.Replace(symbol, ">", "<", 1)
	}
	if positive(right).IsZero() && !positive(left.Neg()).IsZero() {
		left, right = positive(left.Sub(right)), positive(right.Sub(left))
	}
	return sumText(m, left) + " " + symbol + " " + sumText(m, right)
}

// positive returns the terms of p that have a positive coefficient.
func positive(p exact.Poly) exact.Poly {
	return exact.FromTerms(slices.DeleteFunc(slices.Clone(exact.Terms(p)), func(t exact.Term) bool { return signOf(t) < 0 }))
}

func signOf(t exact.Term) int {
	sign, _ := exact.Sign(t.Coeff)
	return sign
}

// readableScale returns a positive factor for a polynomial with integer coefficients: one over the
// common factor of those of its terms that are not constant, if that leaves a decimal or a simple bound.
func readableScale(p exact.Poly) exact.Scalar {
	constant := exact.Coefficient(p, "")
	varying := p.Sub(exact.Const(constant))
	scale := exact.Lead(exact.Primitive(varying)).Coeff.Div(exact.Lead(varying).Coeff)
	if signOf(exact.Term{Coeff: scale}) < 0 {
		scale = scale.Neg()
	}
	bound, _ := constant.Mul(scale).Rat()
	if _, decimal := bound.FloatPrec(); decimal || len(exact.Terms(varying)) == 1 {
		return scale
	}
	return exact.Int(1)
}

// sumText writes a polynomial with a positive term first, and in each term the parameters first.
func sumText(m *induction.Model, p exact.Poly) string {
	terms := slices.Clone(exact.Terms(p))
	if len(terms) == 0 {
		return "0"
	}
	if i := slices.IndexFunc(terms, func(t exact.Term) bool { return signOf(t) > 0 }); i > 0 {
		terms = slices.Concat(terms[i:i+1], terms[:i], terms[i+1:])
	}
	var text strings.Builder
	for i, t := range terms {
		switch {
		case i > 0 && signOf(t) > 0:
			text.WriteString(" + ")
		case i > 0:
			text.WriteString(" - ")
		case signOf(t) < 0:
			text.WriteString("-")
		}
		text.WriteString(termText(m, t))
	}
	return text.String()
}

// termText writes a term without its sign.
func termText(m *induction.Model, t exact.Term) string {
	var number, constants, variables []string
	size, _ := t.Coeff.Rat()
	if size.Abs(size); t.Monomial == "" || size.Cmp(big.NewRat(1, 1)) != 0 {
		number = []string{size.RatString()}
		if digits, decimal := size.FloatPrec(); decimal {
			number[0] = size.FloatString(digits)
		}
	}
	for v, e := range t.Monomial.All() {
		power := m.Names[v]
		if of, ok := m.ReciprocalOf(v); ok {
			power = "(1/(" + sumText(m, of) + "))"
		}
		if e > 1 {
			power += fmt.Sprintf("^%d", e)
		}
		if v < m.Variables {
			variables = append(variables, power)
		} else {
			constants = append(constants, power)
		}
	}
	return strings.Join(slices.Concat(number, constants, variables), "*")
}

// RuleText says in a few words why a location's flow keeps a fact.
func RuleText(m *induction.Model, location int, f *induction.Fact) string {
	l := &m.Locations[location]
	atom, _, _ := l.Moving(f.Clause)
	cofactors := slices.DeleteFunc(slices.Clone(f.Cofactors), func(c induction.Cofactor) bool { return c.By.IsZero() })
	switch {
	case !slices.ContainsFunc(f.Symbols, func(v int) bool { return l.Flows(v) || l.IsInput(v) }):
		return "holds on arrival"
	case f.Rule == induction.Follows:
		return "follows at any time after arrival"
	case f.Rule == induction.Boundary:
		return "the flow points inwards"
	case f.Rule == induction.Comparison && len(cofactors) == 0 && (!induction.Ordered(atom.Relation) || l.Derivative(atom.Value).IsZero()):
		return "conserved"
	case len(cofactors) == 0:
		return "the flow does not point outwards"
	case len(cofactors) == 1 && cofactors[0].Of == f:
		return "cofactor " + sumText(m, cofactors[0].By)
	}
	return "its derivative is a combination of the equations"
}

// Statement says what an obligation is to show.
func Statement(m *induction.Model, o *induction.Obligation) string {
	subject, place := Text(m, o.Subject), m.Locations[o.Location].Name
	statement := map[induction.Duty]string{
		induction.Allowed:  "the start in " + place + " implies " + subject,
		induction.Enters:   subject + " holds on arrival in " + place,
		induction.Holds:    subject + " holds at any time in " + place,
		induction.Kept:     "the flow in " + place + " keeps " + subject,
		induction.Excludes: "the invariant in " + place + " implies " + subject,
	}[o.Duty]
	if o.Path != "" {
		statement += " (" + o.Path + ")"
	}
	return statement
}
