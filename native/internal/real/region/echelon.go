package region

import (
	"maps"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// An echelon is a solved system of affine equations. It maps the first variable
// of each equation to the equation, which is monic and has no other solved variable.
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
func (e echelon) add(f exact.Poly) {
	f = exact.Monic(f)
	lead := exact.Lead(f).Monomial
	for v, row := range e {
		if c := exact.Coefficient(row, lead); !c.IsZero() {
			e[v] = row.Sub(exact.Scale(f, c))
		}
	}
	e[variableOf(lead)] = f
}

// rows returns the equations by rising leading monomial.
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
