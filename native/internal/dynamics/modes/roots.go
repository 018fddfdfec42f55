package modes

import (
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/factor"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
)

// maxRoots bounds the square roots that are adjoined; each doubles the field's degree.
const maxRoots = 3

// A root is a square root, real or not, of an element of the system's field.
type root struct {
	square, value exact.Scalar
	// number is its position in the tower.
	number int
}

// irreducibles returns the distinct monic factors, over the system's field, of a polynomial in variable 0.
func (w *worker) irreducibles(f exact.Poly) []exact.Poly {
	var factors []exact.Poly
	switch {
	case f.Degree() == 1:
		factors = []exact.Poly{f}
	case exact.IsRational(f) && w.system.Domain.Numbers == nil:
		factors = must(factor.Rational(w.ctx, f))
	default:
		w.spend(size(f) * size(f))
		factors = slices.Concat(must(ideal.PrimesOver(w.ctx, w.system.Domain.Numbers, 1, []exact.Poly{f}))...)
	}
	for i, g := range factors {
		factors[i] = exact.Monic(g)
	}
	return factors
}

func coefficient(f exact.Poly, exponent int) exact.Scalar {
	return exact.Coefficient(f, exact.Power(0, exponent))
}

// mean is that of the roots of a monic polynomial.
func mean(f exact.Poly) exact.Scalar {
	return coefficient(f, f.Degree()-1).Div(exact.Int(int64(-f.Degree())))
}

// discriminant is the square of the distance from the mean of a monic quadratic to its roots.
func discriminant(f exact.Poly) exact.Scalar {
	return mean(f).Pow(2).Sub(coefficient(f, 0))
}

// squareRoot returns one in the system's field, if there is any.
func (w *worker) squareRoot(square exact.Scalar) (exact.Scalar, bool) {
	first := w.irreducibles(monic(exact.Power(0, 2)).Sub(exact.Const(square)))[0]
	return coefficient(first, 0), first.Degree() == 1
}

// adjoinedRoot returns a square root in the field of the roots, if there is any. By
// Kummer's theory it is a product of some of them and an element of the system's field.
func (w *worker) adjoinedRoot(square exact.Scalar) (exact.Scalar, bool) {
	for subset := 1; subset < 1<<len(w.roots); subset++ {
		rest, value := square, exact.Int(1)
		for i, r := range w.roots {
			if subset>>i&1 == 1 {
				rest, value = rest.Div(r.square), value.Mul(r.value)
			}
		}
		if cofactor, found := w.squareRoot(rest); found {
			return value.Mul(cofactor), true
		}
	}
	return exact.Scalar{}, false
}

// adjoinShared adjoins the roots of each quadratic that has the same field as another.
// Only then can their phases be related; the norm of a lone pair says all.
func (w *worker) adjoinShared(factors []exact.Poly) {
	var squares []exact.Scalar
	for _, f := range factors {
		if f.Degree() != 2 {
			continue
		}
		square := discriminant(f)
		shared := slices.ContainsFunc(squares, func(other exact.Scalar) bool {
			_, found := w.squareRoot(square.Div(other))
			return found
		})
		if squares = append(squares, square); !shared || len(w.roots) == maxRoots {
			continue
		}
		if _, known := w.adjoinedRoot(square); !known {
			r := root{square: w.simplestSquare(square), number: w.tower.Len()}
			var err error
			w.tower, r.value, err = exact.FormalRoot(w.tower, r.square)
			check(err)
			w.roots = append(w.roots, r)
		}
	}
}

// simplestSquare returns a whole element whose root gives the same field.
func (w *worker) simplestSquare(square exact.Scalar) exact.Scalar {
	if _, found := w.squareRoot(square.Neg()); found {
		return exact.Int(-1)
	}
	square = square.Mul(exact.Denominator(exact.Const(square)).Pow(2))
	const largestTrialDivisor = 1000
	for k := int64(2); k <= largestTrialDivisor; k++ {
		for smaller := square.Div(exact.Int(k * k)); exact.Denominator(exact.Const(smaller)).IsOne(); smaller = square.Div(exact.Int(k * k)) {
			square = smaller
		}
	}
	return square
}

// split returns the linear factors of a quadratic whose roots have been adjoined, and any other factor as it is.
func (w *worker) split(f exact.Poly) []exact.Poly {
	if f.Degree() == 2 {
		if distance, known := w.adjoinedRoot(discriminant(f)); known {
			centred := exact.Var(0).Sub(exact.Const(mean(f)))
			return []exact.Poly{centred.Sub(exact.Const(distance)), centred.Add(exact.Const(distance))}
		}
	}
	return []exact.Poly{f}
}
