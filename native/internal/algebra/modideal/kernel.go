package modideal

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

// A Kernel is a proper ideal that a linear map annihilates, found one degree at a
// time by the method of Buchberger and Möller. A monomial whose image is independent
// of those of the smaller ones is standard. Any other leads the relation that records
// the dependence, and its multiples are never tried.
type Kernel struct {
	Ring modpoly.Ring
	// Basis is the reduced Gröbner basis up to Degree.
	Basis  []modpoly.Poly
	Degree int

	// columns has the standard monomials, of which those from newest on have Degree,
	// and then, once listed, the candidates of the next degree.
	columns          []Column
	newest, standard int
	listed           bool
}

// A Column is a monomial: an earlier one times a variable, unless it is the first.
type Column struct {
	Exponents       []uint32
	Below, Variable int
}

// NewKernel starts at degree 0.
func NewKernel(r modpoly.Ring) *Kernel {
	return &Kernel{Ring: r, columns: []Column{{Exponents: make([]uint32, r.Vars)}}, standard: 1}
}

// Standard counts the standard monomials so far.
func (k *Kernel) Standard() int { return k.standard }

// Estimate is about how many columns the next degree has, without listing them.
func (k *Kernel) Estimate() int {
	if k.listed {
		return len(k.columns)
	}
	return k.standard + (k.standard-k.newest)*(k.Ring.Vars+k.Degree)/(k.Degree+1)
}

// Columns returns, rising, the standard monomials and then the candidates of the
// next degree: those whose divisors are all standard.
func (k *Kernel) Columns() []Column {
	if k.listed {
		return k.columns
	}
	latest := map[exact.Monomial]bool{}
	for _, c := range k.columns[k.newest:] {
		latest[exact.NewMonomial(c.Exponents)] = true
	}
	for below := k.newest; below < k.standard; below++ {
		// Multiplying only by variables from the last one present meets each monomial once.
		for v := k.columns[below].Variable; v < k.Ring.Vars; v++ {
			exponents := slices.Clone(k.columns[below].Exponents)
			exponents[v]++
			if len(k.Basis) == 0 || divisorsAmong(exact.NewMonomial(exponents), latest) {
				k.columns = append(k.columns, Column{exponents, below, v})
			}
		}
	}
	slices.SortFunc(k.columns[k.standard:], func(a, b Column) int { return k.Ring.Compare(a.Exponents, b.Exponents) })
	k.listed = true
	return k.columns
}

func divisorsAmong(m exact.Monomial, among map[exact.Monomial]bool) bool {
	for v := range m.All() {
		if !among[m.Div(exact.Power(v, 1))] {
			return false
		}
	}
	return true
}

// Exhausted reports whether no candidate is left, so that the basis is whole.
func (k *Kernel) Exhausted() bool { return len(k.Columns()) == k.standard }

// Monomials returns the exponents of the columns.
func (k *Kernel) Monomials() [][]uint32 {
	monomials := make([][]uint32, len(k.Columns()))
	for i, c := range k.columns {
		monomials[i] = c.Exponents
	}
	return monomials
}

// Advance ends a degree, given the relations among its columns by rising leading monomial.
func (k *Kernel) Advance(relations []modpoly.Poly) {
	k.Degree++
	// Too few points may hide the independence of a monomial that was shown to be standard.
	relations = slices.DeleteFunc(relations, func(f modpoly.Poly) bool { return f.Degree() < k.Degree })
	standard := k.Columns()[:k.standard]
	k.Basis = append(k.Basis, relations...)
	for _, c := range k.columns[k.standard:] {
		if len(relations) > 0 && slices.Equal(relations[0].Exp(0), c.Exponents) {
			relations = relations[1:]
		} else {
			standard = append(standard, c)
		}
	}
	k.columns, k.newest, k.standard, k.listed = standard, k.standard, len(standard), false
}

// Relations returns, in echelon form, the combinations of some rising monomials
// that every row of values annihilates. It overwrites values.
func Relations(ctx context.Context, r modpoly.Ring, monomials [][]uint32, values modlinalg.Matrix) ([]modpoly.Poly, error) {
	pivots, err := modlinalg.Reduce(ctx, r.Field, values)
	if err != nil {
		return nil, err
	}
	var relations []modpoly.Poly
	below := 0
	for column, monomial := range monomials {
		if below < len(pivots) && pivots[below].Col == column {
			below++
			continue
		}
		relation := modpoly.Monomial(slices.Clone(monomial))
		for _, pivot := range slices.Backward(pivots[:below]) {
			if c := values.At(pivot.Row, column); c != 0 {
				relation.Coeffs = append(relation.Coeffs, r.Field.Neg(c))
				relation.Exps = append(relation.Exps, monomials[pivot.Col]...)
			}
		}
		relations = append(relations, relation)
	}
	return relations, nil
}

// Evaluate writes the values of the columns at a point.
func (k *Kernel) Evaluate(values, point []uint32) {
	f, columns := k.Ring.Field, k.Columns()
	values[0] = 1
	for j := 1; j < len(columns); j++ {
		values[j] = f.Mul(values[columns[j].Below], point[columns[j].Variable])
	}
}
