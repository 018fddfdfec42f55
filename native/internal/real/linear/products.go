package linear

import (
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/work"
)

// Multiply tries to refute a conjunction as a linear problem in its monomials,
// with more and more products of its atoms: of two inequalities, or of an atom
// and a square, or of an equation and a variable.
func Multiply(t *formula.Table, atoms []formula.Atom) (refuted bool) {
	rows := rowsOf(atoms)
	factors := slices.Clone(rows)
	degree := 2
	for _, r := range rows {
		degree = max(degree, r.value.Degree())
	}
	for _, v := range formula.All(atoms).Variables() {
		x := exact.Var(v)
		factors = append(factors, row{value: x.Mul(x)})
		for _, a := range atoms {
			if a.Signs == formula.Zero {
				multiple := t.Mul(a.Poly.Poly, x)
				rows = append(rows, row{value: multiple}, row{value: multiple.Neg()})
			}
		}
	}
	seen := map[string]bool{}
	for limit := degree; limit <= degree+2; limit++ {
		for range 2 {
			for _, r := range rows {
				for _, f := range factors {
					if r.value.Degree()+f.value.Degree() > limit {
						continue
					}
					product := row{t.Mul(r.value, f.value), r.strict && f.strict}
					t.Meter.Spend(15 * len(exact.Terms(product.value)))
					if key := exact.Key(product.value); !seen[key] {
						seen[key], rows = true, append(rows, product)
					}
				}
			}
			if _, refuted := solve(t.Meter, useful(t.Meter, slices.Concat(rows, monomialSigns(t, rows, atoms)))); refuted {
				return true
			}
		}
	}
	return false
}

// useful drops the rows with a monomial that no other row can cancel.
func useful(m *work.Meter, rows []row) []row {
	for {
		signs := map[exact.Monomial]formula.Signs{"": formula.NonZero}
		for _, r := range rows {
			m.Spend(10 * len(exact.Terms(r.value)))
			for _, term := range exact.Terms(r.value) {
				signs[term.Monomial] |= formula.SignOf(term.Coeff)
			}
		}
		before := len(rows)
		rows = slices.DeleteFunc(rows, func(r row) bool {
			return slices.ContainsFunc(exact.Terms(r.value), func(t exact.Term) bool { return signs[t.Monomial] != formula.NonZero })
		})
		if len(rows) == before {
			return rows
		}
	}
}
