package ideal

import (
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// An exchange lets some symbols of K trade places with variables.
type exchange struct {
	// variables[i] stands for symbols[i].
	variables, symbols []int
	tower              *exact.Tower
}

// newExchange gives new variables, from vars on, to all numbers of a tower and to some more symbols.
func newExchange(vars int, tower *exact.Tower, more []int) exchange {
	e := exchange{tower: tower}
	for j := range tower.Len() {
		e.symbols = append(e.symbols, j)
	}
	e.symbols = append(e.symbols, more...)
	for i := range e.symbols {
		e.variables = append(e.variables, vars+i)
	}
	return e
}

// asParameters gives some variables parameters that gens do not use.
func asParameters(variables []int, gens []exact.Poly) exchange {
	e := exchange{variables: variables}
	next := slices.Max(append(parametersOf(gens), exact.MaxNumbers-1)) + 1
	for i := range variables {
		e.symbols = append(e.symbols, next+i)
	}
	return e
}

// parametersOf returns the symbols of the parameters in fs, rising.
func parametersOf(fs []exact.Poly) []int {
	var parts []exact.Poly
	for _, f := range fs {
		for _, term := range exact.Terms(f) {
			if term.Coeff.HasParams() {
				num, den := exact.Parts(term.Coeff)
				parts = append(parts, num, den)
			}
		}
	}
	return slices.DeleteFunc(exact.Variables(parts...), func(symbol int) bool { return symbol < exact.MaxNumbers })
}

// relations returns the minimal polynomials of the numbers, in their variables.
func (e exchange) relations() []exact.Poly {
	relations := make([]exact.Poly, e.tower.Len())
	for j := range relations {
		relations[j] = exact.Rename(e.tower.MinimalPolynomial(j), func(symbol int) int { return e.variables[symbol] })
	}
	return relations
}

// toVariables clears the denominators of f and puts variables for the symbols.
func (e exchange) toVariables(f exact.Poly) exact.Poly {
	if exact.IsRational(f) {
		return f
	}
	var terms []exact.Term
	for _, term := range exact.Terms(exact.Primitive(f)) {
		multiple := exact.MulTerm(e.numerator(term.Coeff), exact.Term{Monomial: term.Monomial, Coeff: exact.Int(1)})
		terms = append(terms, exact.Terms(multiple)...)
	}
	return exact.FromTerms(terms)
}

// numerator returns that of c, with variables for the symbols.
func (e exchange) numerator(c exact.Scalar) exact.Poly {
	num, _ := exact.Parts(c)
	var terms []exact.Term
	for _, term := range exact.Terms(num) {
		moved, kept := move(term.Monomial, e.symbols, e.variables)
		terms = append(terms, exact.Term{Monomial: moved, Coeff: e.scalar(kept, term.Coeff)})
	}
	return exact.FromTerms(terms)
}

// toSymbols puts symbols for the variables.
func (e exchange) toSymbols(f exact.Poly) exact.Poly {
	if len(e.symbols) == 0 {
		return f
	}
	var terms []exact.Term
	for _, term := range exact.Terms(f) {
		moved, kept := move(term.Monomial, e.variables, e.symbols)
		terms = append(terms, exact.Term{Monomial: kept, Coeff: e.scalar(moved, term.Coeff)})
	}
	return exact.FromTerms(terms)
}

// scalar returns c times a monomial in symbols.
func (e exchange) scalar(m exact.Monomial, c exact.Scalar) exact.Scalar {
	if m == "" {
		return c
	}
	return exact.FromParts(e.tower, monomial(m), one).Mul(c)
}

func monomial(m exact.Monomial) exact.Poly {
	return exact.FromTerms([]exact.Term{{Monomial: m, Coeff: exact.Int(1)}})
}

// move splits m into its part in from, renamed by to, and the rest.
func move(m exact.Monomial, from, to []int) (moved, kept exact.Monomial) {
	for v, e := range m.All() {
		if i := slices.Index(from, v); i >= 0 {
			moved = moved.Mul(exact.Power(to[i], e))
		} else {
			kept = kept.Mul(exact.Power(v, e))
		}
	}
	return moved, kept
}
