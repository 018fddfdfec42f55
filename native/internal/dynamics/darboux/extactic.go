package darboux

import (
	"math/bits"

	"github.com/zariski/zariski/internal/exact"
)

const (
	// maxWronskian is the size of the largest determinant, and extacticWork bounds the work on it.
	maxWronskian = 5
	extacticWork = 5_000_000
)

// extactic returns the Wronskian of the monomials up to a degree, or 0 if that is too large.
// Each Darboux polynomial of that degree divides it, since it divides all its own derivatives.
func (f *finder) extactic(part Flow, degree int) exact.Poly {
	if len(part) < 2 || len(part) > 3 {
		return exact.Poly{}
	}
	var row []exact.Poly
	for _, m := range Monomials(part.Variables(), degree)[1:] {
		row = append(row, exact.FromTerms([]exact.Term{{Monomial: m, Coeff: exact.Int(1)}}))
	}
	if len(row) > maxWronskian {
		return exact.Poly{}
	}
	work := 0
	defer func() { f.spend(work) }()
	// minors has, for each set of columns, their determinant in as many of the first rows.
	minors := make([]exact.Poly, 1<<len(row))
	minors[0] = exact.Const(exact.Int(1))
	for size := 1; size <= len(row); size++ {
		for j := range row {
			row[j] = part.Derivative(row[j])
		}
		for columns := range minors {
			for j := range row {
				if bits.OnesCount(uint(columns)) != size || columns>>j&1 == 0 {
					continue
				}
				minor := minors[columns&^(1<<j)]
				if work += termWork / 2 * len(exact.Terms(minor)) * len(exact.Terms(row[j])); work > extacticWork {
					work = extacticWork
					return exact.Poly{}
				}
				if bits.OnesCount(uint(columns>>j))%2 == 0 {
					minor = minor.Neg()
				}
				minors[columns] = minors[columns].Add(minor.Mul(row[j]))
			}
		}
	}
	return minors[len(minors)-1]
}
