package region

import (
	"maps"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// An echelon is a solved system of affine equations. It maps a variable of each
// equation, as a rule the first, to the equation, in which it has the coefficient 1 and
// no other solved variable occurs.
type echelon map[int]exact.Poly

// reduce replaces the solved variables in the affine polynomial f.
func (e echelon) reduce(f exact.Poly) exact.Poly {
	for _, term := range exact.Terms(f) {
		if row, solved := e[variableOf(term.Monomial)]; solved {
			f = f.Sub(exact.Scale(row, term.Coeff))
		}
	}
	return f
}

// add solves f = 0, where f is reduced and has degree one.
func (e echelon) add(f exact.Poly) { e.solveFor(f, exact.Lead(f)) }

// solveFor is [echelon.add] for the variable of one of the terms.
func (e echelon) solveFor(f exact.Poly, term exact.Term) {
	if !term.Coeff.IsOne() {
		f = exact.Scale(f, term.Coeff.Inv())
	}
	lead := term.Monomial
	for v, row := range e {
		if c := exact.Coefficient(row, lead); !c.IsZero() {
			e[v] = row.Sub(exact.Scale(f, c))
		}
	}
	e[variableOf(lead)] = f
}

// leading reports whether each equation is solved for its first variable.
func (e echelon) leading() bool {
	for v, row := range e {
		if variableOf(exact.Lead(row).Monomial) != v {
			return false
		}
	}
	return true
}

// rows returns the equations by rising solved variable.
func (e echelon) rows() []exact.Poly {
	rows := make([]exact.Poly, 0, len(e))
	for _, v := range slices.Backward(slices.Sorted(maps.Keys(e))) {
		rows = append(rows, e[v])
	}
	return rows
}

// variableOf returns the first variable of m, or -1 if m is 1.
func variableOf(m exact.Monomial) int {
	for v := range m.All() {
		return v
	}
	return -1
}

// signOf returns the sign of a scalar that has no parameters.
func signOf(s exact.Scalar) int {
	sign, _ := exact.Sign(s)
	return sign
}

// less compares two scalars that have no parameters.
func less(a, b exact.Scalar) bool { return signOf(a.Sub(b)) < 0 }

// pick returns the items at the given positions.
func pick[T any](items []T, positions []int) []T {
	picked := make([]T, len(positions))
	for i, position := range positions {
		picked[i] = items[position]
	}
	return picked
}
