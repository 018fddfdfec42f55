package sweep

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// A decomposition splits a matrix into commuting parts.
type decomposition struct {
	semisimple, nilpotent exact.Matrix
	// projectors has one member for each factor of the characteristic polynomial.
	projectors []exact.Matrix
}

// split finds the semisimple part by Newton's iteration on the product of the
// factors. It fails if ctx ends or the factors are not those of a.
func split(ctx context.Context, a exact.Matrix, factors []exact.Poly) (decomposition, bool) {
	radical, minusOne := product(factors), exact.Int(-1)
	s := a
	for step := 0; ; step++ {
		residue := evaluate(radical, s)
		if isZero(residue) {
			break
		}
		slope, ok := evaluate(exact.Derivative(radical, 0), s).Inverse()
		if !ok || 1<<step > len(a) || ctx.Err() != nil {
			return decomposition{}, false
		}
		s = combine(s, minusOne, residue.Mul(slope))
	}
	parts := decomposition{semisimple: s, nilpotent: combine(a, minusOne, s)}
	for i, f := range factors {
		// On each eigenspace exactly one of f and the product of the others vanishes.
		others := evaluate(product(slices.Concat(factors[:i], factors[i+1:])), s)
		inverse, ok := combine(others, exact.Int(1), evaluate(f, s)).Inverse()
		if !ok || ctx.Err() != nil {
			return decomposition{}, false
		}
		parts.projectors = append(parts.projectors, others.Mul(inverse))
	}
	return parts, true
}

// adapt returns coordinates that each belong to one eigenspace, and their values
// at a column. In them, an equation of high degree has few terms.
func (d decomposition) adapt(column vector) (coordinates, values []exact.Poly) {
	var forms exact.Matrix
	for _, projector := range d.projectors {
		echelon, pivots := projector.Echelon()
		for i, pivot := range pivots {
			if pivot < len(column)-1 { // The form with the last pivot is the constant 1.
				forms = append(forms, echelon[i])
			}
		}
	}
	return apply(forms, state(len(column))), apply(forms, column)
}

func isZero(m exact.Matrix) bool {
	return !slices.ContainsFunc(slices.Concat(m...), func(c exact.Scalar) bool { return !c.IsZero() })
}

func product(factors []exact.Poly) exact.Poly {
	total := one
	for _, f := range factors {
		total = total.Mul(f)
	}
	return total
}

// evaluate returns f(m) for a polynomial in the first variable.
func evaluate(f exact.Poly, m exact.Matrix) exact.Matrix {
	identity := exact.Identity(len(m))
	value := combine(identity, exact.Int(-1), identity)
	for k := f.Degree(); k >= 0; k-- {
		value = combine(value.Mul(m), exact.Coefficient(f, exact.NewMonomial([]uint32{uint32(k)})), identity)
	}
	return value
}

// combine returns a + c*b.
func combine(a exact.Matrix, c exact.Scalar, b exact.Matrix) exact.Matrix {
	sum := make(exact.Matrix, len(a))
	for i := range a {
		sum[i] = make([]exact.Scalar, len(a[i]))
		for j := range a[i] {
			sum[i][j] = a[i][j].Add(c.Mul(b[i][j]))
		}
	}
	return sum
}

type vector []exact.Poly

// state returns the column (x, 1) of a given size.
func state(size int) vector {
	v := make(vector, size)
	for i := range v {
		v[i] = exact.Var(i)
	}
	v[size-1] = one
	return v
}

func (v vector) plus(w vector) vector {
	sum := make(vector, len(v))
	for i := range v {
		sum[i] = v[i].Add(w[i])
	}
	return sum
}

func (v vector) times(f exact.Poly) vector {
	scaled := make(vector, len(v))
	for i := range v {
		scaled[i] = v[i].Mul(f)
	}
	return scaled
}

func apply(m exact.Matrix, v vector) vector {
	image := make(vector, len(m))
	for i, row := range m {
		for j, entry := range row {
			image[i] = image[i].Add(exact.Scale(v[j], entry))
		}
	}
	return image
}

// series sums the terms v, ratio(1)*N*v, ratio(1)*ratio(2)*N^2*v, ... for a nilpotent N.
func series(nilpotent exact.Matrix, v vector, ratio func(k int) exact.Poly) vector {
	sum := v
	for k := 1; k < len(v); k++ {
		v = apply(nilpotent, v).times(ratio(k))
		sum = sum.plus(v)
	}
	return sum
}
