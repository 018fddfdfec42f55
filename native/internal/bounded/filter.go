package bounded

import (
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/modular"
	"github.com/zariski/zariski/native/internal/system"
)

// A filter finds the combinations of the functionals shown to it that annihilate
// the multiples of some guards.
type filter struct {
	field     modular.Field
	multiples []multiple
	// held are in echelon form. Each has its values on the multiples and then the
	// functional itself, with a 1 at its pivot among the former.
	held   [][]uint32
	pivots []int
}

// A multiple is a monomial times a guard, by the positions of its terms.
type multiple struct {
	positions []int
	coeffs    []uint32
}

func newFilter(r *system.Residual, guards []exact.Poly) (*filter, bool) {
	f := &filter{field: r.Point.Field}
	for _, guard := range guards {
		terms := exact.Terms(guard)
		coeffs := make([]uint32, len(terms))
		for k, term := range terms {
			var ok bool
			if coeffs[k], ok = r.Point.Scalar(term.Coeff); !ok {
				return nil, false
			}
		}
		for i := range r.Space.Len() {
			if positions, inside := shift(r.Space, i, terms); inside {
				f.multiples = append(f.multiples, multiple{positions, coeffs})
			}
		}
	}
	return f, true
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

// admit returns the new combination that a functional completes, or nil.
func (f *filter) admit(functional []uint32) []uint32 {
	count := len(f.multiples)
	row := append(make([]uint32, count, count+len(functional)), functional...)
	for i, m := range f.multiples {
		for k, position := range m.positions {
			row[i] = f.field.Add(row[i], f.field.Mul(m.coeffs[k], functional[position]))
		}
	}
	for i, pivot := range f.pivots {
		if row[pivot] != 0 {
			f.field.AddMul(row, f.held[i], f.field.Neg(row[pivot]))
		}
	}
	pivot := slices.IndexFunc(row[:count], func(c uint32) bool { return c != 0 })
	if pivot < 0 {
		return row[count:]
	}
	f.field.Scale(row, f.field.Inv(row[pivot]))
	f.held, f.pivots = append(f.held, row), append(f.pivots, pivot)
	return nil
}
