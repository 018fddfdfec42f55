package exact

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// maxIsolationDegree bounds the dense polynomials that root isolation works on.
const maxIsolationDegree = 1 << 12

// RealRoots returns a rising list of open intervals, one round each distinct real
// root of f, a polynomial in variable 0 without parameters. No end is a root.
func RealRoots(ctx context.Context, f Poly) ([]Interval, error) {
	f, err := separable(ctx, f)
	if err != nil {
		return nil, err
	}
	return isolateAll(ctx, f)
}

// separable checks that f has roots to speak of, and returns its squarefree part.
func separable(ctx context.Context, f Poly) (Poly, error) {
	switch {
	case f.IsZero():
		return Poly{}, errors.New("every number is a root of 0")
	case lastVariable(f) > 0:
		return Poly{}, errors.New("the polynomial has more than one variable")
	case HasParams(f):
		return Poly{}, errors.New("an algebraic number cannot depend on a parameter")
	case f.Degree() > maxIsolationDegree:
		return Poly{}, fmt.Errorf("%w: roots of degree %d, over the limit of %d", ErrTooLarge, f.Degree(), maxIsolationDegree)
	}
	return Squarefree(ctx, f)
}

// isolateAll takes a monic squarefree polynomial.
func isolateAll(ctx context.Context, f Poly) ([]Interval, error) {
	bound := rootBound(f)
	whole := Primitive(f)
	var roots []Interval
	for pending := []Interval{{new(big.Rat).Neg(bound), bound}}; len(pending) > 0; {
		i := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		count, err := descartes(ctx, whole, i)
		switch {
		case err != nil:
			return nil, err
		case count == 1:
			roots = append(roots, i)
		case count > 1:
			cut, _ := cutPoint(whole, i)
			pending = append(pending, Interval{cut, i.Hi}, Interval{i.Lo, cut})
		}
	}
	return roots, nil
}

// rootBound returns a power of two above Fujiwara's bound on the roots of a monic polynomial.
func rootBound(f Poly) *big.Rat {
	bits := 0
	for _, term := range f.terms[1:] {
		// A rounded value, unlike an enclosure, does not depend on earlier work.
		size, _ := Float(term.Coeff, 8)
		bits = max(bits, size.MantExp(nil)/(f.Degree()-term.Monomial.Degree())+1)
	}
	return new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(2), uint(bits)))
}

// descartes bounds the number of roots of f in i by the rule of signs, after a
// change of variable that takes i to the positive reals. A count of 0 or 1 is exact.
func descartes(ctx context.Context, f Poly, i Interval) (int, error) {
	lo, width := FromRat(i.Lo), FromRat(new(big.Rat).Sub(i.Hi, i.Lo))
	den := Denominator(Const(lo), Const(width))
	coeffs := make([]Scalar, f.Degree()+1)
	for _, term := range f.terms {
		e := term.Monomial.Degree()
		coeffs[e] = term.Coeff.Mul(den.Pow(f.Degree() - e))
	}
	if err := shift(ctx, coeffs, lo.Mul(den)); err != nil {
		return 0, err
	}
	for e := range coeffs {
		coeffs[e] = coeffs[e].Mul(width.Mul(den).Pow(e))
	}
	slices.Reverse(coeffs)
	if err := shift(ctx, coeffs, Int(1)); err != nil {
		return 0, err
	}
	changes, last := 0, 0
	for _, c := range coeffs {
		if sign, _ := Sign(c); sign != 0 {
			if sign == -last {
				changes++
			}
			last = sign
		}
	}
	return changes, nil
}

// shift turns the rising coefficients of f(x) into those of f(x + by).
func shift(ctx context.Context, coeffs []Scalar, by Scalar) error {
	for i := range coeffs {
		if err := ctx.Err(); err != nil {
			return err
		}
		for j := len(coeffs) - 2; j >= i; j-- {
			coeffs[j] = coeffs[j].Add(coeffs[j+1].Mul(by))
		}
	}
	return nil
}

// nearest returns the index of the root of f that is closest to a point, and narrows
// the intervals. Two roots that are equally near are mirror images in the point.
func nearest(ctx context.Context, f Poly, roots []Interval, point *big.Rat) (int, error) {
	twice := new(big.Rat).Add(point, point)
	var symmetric Poly
	for k := range len(roots) - 1 {
		// The first root whose midpoint with the next lies above the point is the closest.
		for ; ; roots[k], roots[k+1] = bisect(f, roots[k]), bisect(f, roots[k+1]) {
			a, b := roots[k], roots[k+1]
			sum := a.add(b)
			if sum.Lo.Cmp(twice) >= 0 {
				return k, nil
			}
			if sum.Hi.Cmp(twice) <= 0 {
				break
			}
			err := ctx.Err()
			if symmetric.IsZero() && err == nil {
				symmetric, err = mirroredRoots(ctx, f, twice)
			}
			if err != nil {
				return 0, err
			}
			if sameRoot(symmetric, a, Interval{new(big.Rat).Sub(twice, b.Hi), new(big.Rat).Sub(twice, b.Lo)}) {
				return 0, fmt.Errorf("%w to %s", errTie, point.RatString())
			}
		}
	}
	return len(roots) - 1, nil
}

// mirroredRoots returns the factor of f whose roots x have sum - x as a root too.
func mirroredRoots(ctx context.Context, f Poly, sum *big.Rat) (Poly, error) {
	mirrored, err := Substitute(ctx, f, []Poly{Const(FromRat(sum)).Sub(Var(0))})
	if err != nil {
		return Poly{}, err
	}
	return GCD(ctx, f, mirrored)
}

var errTie = errors.New("two real roots are equally near")
