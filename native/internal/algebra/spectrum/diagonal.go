package spectrum

import (
	"context"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/lattice"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// diagonal is a subtorus given by weights on roots in a finite field F_q. A
// vector of values at the roots is a polynomial over F_p when it commutes with
// the p-th power. Frobenius keeps the weights' span, so the trace of a tangent
// over F_q is such a tangent, and the norm of a point is such a point.
type diagonal struct {
	*reduction
	field         *splitting
	weights       [][]*big.Int   // a saturated basis, with a column for each root
	interpolators []interpolator // by orbit
}

// interpolator is the linear map from a value at an orbit's first root to the
// residue modulo the root's factor that has that value there, and vanishes on
// the other orbits. Only some coordinates of the value are needed.
type interpolator struct {
	coordinates []int
	images      []modunivariate.Poly
}

func newDiagonal(ctx context.Context, r *reduction, field *splitting, weights [][]*big.Int) (*diagonal, error) {
	t := &diagonal{reduction: r, field: field, weights: weights}
	for _, o := range field.orbits {
		// Row k holds root^k and x^k, so elimination pairs values with polynomials.
		first, d, e := field.roots[o.start], o.size(), field.degree()
		table, power := modlinalg.New(d, e+d), modunivariate.Poly{1}
		for k := range d {
			copy(table.Row(k), power)
			table.Set(k, e+k, 1)
			power = field.mul(power, first.value)
		}
		pivots, err := modlinalg.Echelon(ctx, r.ring.Field, table)
		if err != nil {
			return nil, err
		}
		cofactor := r.ring.Div(r.factors[first.factor], o.minimal)
		inverse, _ := r.ring.InvMod(cofactor, o.minimal) // The factor is squarefree.
		in := interpolator{coordinates: pivots}
		for k := range d {
			local := r.ring.MulMod(modunivariate.Trim(table.Row(k)[e:]), inverse, o.minimal)
			in.images = append(in.images, r.ring.Mul(local, cofactor))
		}
		t.interpolators = append(t.interpolators, in)
	}
	return t, nil
}

// interpolate returns the point with the given value at each orbit's first root.
func (t *diagonal) interpolate(valueAt func(orbit) modunivariate.Poly) point {
	x := make(point, len(t.factors))
	for i, o := range t.field.orbits {
		j, value, in := t.field.roots[o.start].factor, valueAt(o), t.interpolators[i]
		for k, coordinate := range in.coordinates {
			if coordinate < len(value) {
				x[j] = t.ring.AddScaled(x[j], in.images[k], value[coordinate])
			}
		}
	}
	return x
}

// descend combines all the Frobenius conjugates of a vector of values.
func (t *diagonal) descend(values []modunivariate.Poly, combine func(a, b modunivariate.Poly) modunivariate.Poly) point {
	return t.interpolate(func(o orbit) modunivariate.Poly {
		total := values[o.start+1%o.size()]
		for j := 2; j <= t.field.degree(); j++ {
			total = combine(t.field.frobenius.Apply(total), values[o.start+j%o.size()])
		}
		return total
	})
}

func (t *diagonal) tangents() []point {
	var tangents []point
	span := modlinalg.NewSpan(t.ring.Field, len(t.field.roots))
	for _, row := range t.weights {
		// The traces of a row's multiples span its conjugates too.
		residues := make([]uint32, len(row))
		for i, w := range row {
			residues[i] = t.ring.Field.FromBig(w)
		}
		if span.Contains(residues) {
			continue
		}
		for k := range t.field.degree() {
			values := make([]modunivariate.Poly, len(row))
			for i, w := range residues {
				values[i] = modunivariate.Trim(append(make([]uint32, k), w))
			}
			tangents = append(tangents, t.descend(values, t.ring.Add))
		}
		for span.Add(residues) {
			for _, o := range t.field.orbits {
				run := residues[o.start:][:o.size()]
				copy(run, append(slices.Clone(run[1:]), run[0]))
			}
		}
	}
	return tangents
}

// unit is a nonzero element of the field, with its inverse.
type unit struct{ value, inverse modunivariate.Poly }

// monomial returns the product of the units to the given powers.
func (t *diagonal) monomial(units []unit, exponents []*big.Int) modunivariate.Poly {
	product := modunivariate.Poly{1}
	for k, e := range exponents {
		switch e.Sign() {
		case 1:
			product = t.field.mul(product, t.ring.PowModBig(units[k].value, e, t.field.modulus))
		case -1:
			product = t.field.mul(product, t.ring.PowModBig(units[k].inverse, new(big.Int).Neg(e), t.field.modulus))
		}
	}
	return product
}

func (t *diagonal) newUnit(value modunivariate.Poly) unit {
	inverse, _ := t.ring.InvMod(value, t.field.modulus)
	return unit{value, inverse}
}

// move multiplies x by a point that is zero on the factors with no root here.
func (t *diagonal) move(x, by point) {
	for j, value := range by {
		if len(value) > 0 {
			t.multiply(x, j, value)
		}
	}
}

func (t *diagonal) sample(random *rand.Rand, x point) {
	units := make([]unit, len(t.weights))
	for k := range units {
		units[k] = t.newUnit(randomResidue(t.ring, random, t.field.degree()))
	}
	values := make([]modunivariate.Poly, len(t.field.roots))
	for i := range values {
		values[i] = t.monomial(units, column(t.weights, i))
	}
	t.move(x, t.descend(values, t.field.mul))
}

// element raises the shifted roots to the powers in the orthogonal projector
// onto the weights. The projector does not depend on a basis, so it commutes
// with the Galois group, and the values are permuted as the roots are.
func (t *diagonal) element(attempt int, x point) error {
	if len(t.weights) == 0 {
		return nil
	}
	projector, err := lattice.Projector(context.Background(), t.weights)
	if err != nil {
		return err
	}
	units, shift := t.shiftedRoots(attempt)
	for _, row := range projector {
		if err := checkSize(row, bits.Len32(shift)); err != nil {
			return err
		}
	}
	t.move(x, t.interpolate(func(o orbit) modunivariate.Poly { return t.monomial(units, projector[o.start]) }))
	return nil
}

// shiftedRoots adds to every root a small integer that makes none of them zero.
func (t *diagonal) shiftedRoots(attempt int) (units []unit, shift uint32) {
	for shift = uint32(attempt + 2); ; shift++ {
		units = units[:0]
		for _, r := range t.field.roots {
			if value := t.ring.Add(r.value, modunivariate.Poly{shift}); len(value) > 0 {
				units = append(units, t.newUnit(value))
			}
		}
		if len(units) == len(t.field.roots) {
			return units, shift
		}
	}
}

func (t *diagonal) cocharacters(roots []root) [][]*big.Int {
	return spread(t.weights, roots, func(r root) (int, int) {
		if i := t.field.find(r.value); i >= 0 {
			return i, 1
		}
		return 0, 0
	})
}
