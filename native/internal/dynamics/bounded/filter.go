package bounded

import (
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// A filter finds the combinations of the functionals shown to it that a guard lets
// through. It is given rows, each of some values and a functional to pass on, and
// passes on every combination in which the values cancel.
type filter struct {
	field     modular.Field
	multiples []multiple
	// dividing is set for a guard g != 0, and unset for equalities.
	dividing bool
	// held are the rows so far, in echelon form, with a 1 at each pivot.
	held   [][]uint32
	pivots []int
}

// A multiple is a monomial times a guard, by the positions of the monomial and of the product's terms.
type multiple struct {
	monomial  int
	positions []int
	coeffs    []uint32
}

// newFilters returns one filter for an edge's equalities, and one for each disequality.
func newFilters(r *system.Residual, edge system.Edge) ([]*filter, error) {
	filters := []*filter{{field: r.Point.Field}}
	for i, guard := range slices.Concat(edge.Zero, edge.NonZero) {
		if i >= len(edge.Zero) {
			filters = append(filters, &filter{field: r.Point.Field, dividing: true})
		}
		if !filters[len(filters)-1].addMultiples(r, guard) {
			return nil, lift.ErrUnlucky
		}
	}
	return filters, nil
}

func (f *filter) addMultiples(r *system.Residual, guard exact.Poly) (lucky bool) {
	terms := exact.Terms(guard)
	coeffs := make([]uint32, len(terms))
	for k, term := range terms {
		if coeffs[k], lucky = r.Point.Scalar(term.Coeff); !lucky {
			return false
		}
	}
	for i := range r.Space.Len() {
		if positions, inside := shift(r.Space, i, terms); inside {
			f.multiples = append(f.multiples, multiple{i, positions, coeffs})
		}
	}
	return true
}

func shift(space *system.Space, i int, terms []exact.Term) (positions []int, inside bool) {
	for _, term := range terms {
		position, inside := space.Times(i, term.Monomial)
		if !inside {
			return nil, false
		}
		positions = append(positions, position)
	}
	return positions, true
}

// admit returns the new combinations that a functional completes.
func (f *filter) admit(functional []uint32) [][]uint32 {
	onMultiples, onMonomials := make([]uint32, len(f.multiples)), make([]uint32, len(f.multiples))
	for i, m := range f.multiples {
		onMonomials[i] = functional[m.monomial]
		for k, position := range m.positions {
			onMultiples[i] = f.field.Add(onMultiples[i], f.field.Mul(m.coeffs[k], functional[position]))
		}
	}
	if !f.dividing {
		return f.add(onMultiples, functional)
	}
	return append(f.add(onMultiples, make([]uint32, len(functional))), f.add(onMonomials, functional)...)
}

func (f *filter) add(values, functional []uint32) [][]uint32 {
	row := slices.Concat(values, functional)
	for i, pivot := range f.pivots {
		if row[pivot] != 0 {
			f.field.AddMul(row, f.held[i], f.field.Neg(row[pivot]))
		}
	}
	pivot := slices.IndexFunc(row[:len(values)], func(c uint32) bool { return c != 0 })
	if pivot < 0 {
		return [][]uint32{row[len(values):]}
	}
	f.field.Scale(row, f.field.Inv(row[pivot]))
	f.held, f.pivots = append(f.held, row), append(f.pivots, pivot)
	return nil
}
