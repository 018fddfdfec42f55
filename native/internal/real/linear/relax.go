package linear

import (
	"context"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/work"
)

// Relax refutes a conjunction as a linear problem in its monomials, or else
// suggests a point. The point is a solution if the atoms are linear and none says NonZero.
func Relax(t *formula.Table, atoms []formula.Atom) (point formula.Point, refuted bool) {
	rows := rowsOf(atoms)
	values, refuted := solve(t.Meter, append(rows, monomialSigns(t, rows, atoms)...))
	return pointOf(values), refuted
}

// Feasible looks, within a budget, for a point at which some rational affine
// polynomials are zero and others are not negative. It returns nil if it finds none.
func Feasible(ctx context.Context, zero, nonNegative []exact.Poly, budget int) (point formula.Point, err error) {
	var rows []row
	for _, f := range zero {
		rows = append(rows, row{value: f}, row{value: f.Neg()})
	}
	for _, f := range nonNegative {
		rows = append(rows, row{value: f})
	}
	_, err = work.Run(ctx, budget, func(m *work.Meter) {
		if values, _ := solve(m, rows); values != nil {
			point = pointOf(values)
		}
	})
	return point, err
}

func pointOf(values map[exact.Monomial]exact.Scalar) formula.Point {
	point := formula.Point{}
	for monomial, value := range values {
		if monomial.Degree() == 1 {
			for v := range monomial.All() {
				point[v] = value
			}
		}
	}
	return point
}

func rowsOf(atoms []formula.Atom) []row {
	var rows []row
	for _, a := range atoms {
		switch f, signs := a.Oriented(); signs {
		case formula.NonZero:
		case formula.Zero:
			rows = append(rows, row{value: f}, row{value: f.Neg()})
		default:
			rows = append(rows, row{f, signs == formula.Positive})
		}
	}
	return rows
}

// monomialSigns says what follows for the monomials of some rows from the signs of the variables.
func monomialSigns(t *formula.Table, rows []row, atoms []formula.Atom) []row {
	var signed []row
	seen := map[exact.Monomial]bool{}
	for _, r := range rows {
		for _, term := range exact.Terms(r.value) {
			if term.Monomial.Degree() < 2 || seen[term.Monomial] {
				continue
			}
			seen[term.Monomial] = true
			t.Meter.Spend(20 + len(atoms))
			f := exact.FromTerms([]exact.Term{{Monomial: term.Monomial, Coeff: exact.Int(1)}})
			signs := formula.MonomialSigns(term.Monomial, atoms)
			if signs.Within(formula.NonNegative) {
				signed = append(signed, row{f, signs == formula.Positive})
			}
			if signs.Within(formula.NonPositive) {
				signed = append(signed, row{f.Neg(), signs == formula.Negative})
			}
		}
	}
	return signed
}
