package exact

import (
	"context"
	"errors"
)

// minimalPolynomial returns the irreducible factor over t of a monic squarefree f
// that has the root within bounds.
//
// This is Trager's method. The algebra t[x]/(f) is a product of fields, one for
// each factor. For all but finitely many k, the element x + k·a0 + k²·a1 + ...,
// where the a are the numbers, has a squarefree characteristic polynomial over Q,
// and each irreducible factor of that vanishes on exactly one of the fields.
func (t *Tower) minimalPolynomial(ctx context.Context, f Poly, bounds Interval, factor Factorer) (Poly, error) {
	if IsRational(f) {
		var err error
		if f, err = factorWithRoot(ctx, f, f, Var(0), bounds, factor); err != nil {
			return Poly{}, err
		}
		if gcdWords(int64(f.Degree()), int64(t.Degree())) == 1 {
			return f, nil // fields of coprime degrees are linearly disjoint
		}
	}
	f, err := t.deflate(ctx, f, bounds)
	if err != nil || f.Degree() == 1 {
		return f, err
	}
	if err := t.roomFor(f.Degree()); err != nil {
		return Poly{}, err
	}
	algebra := t.extend(f, bounds, "")
	for k := int64(1); ; k++ {
		var offset Scalar
		for j := range t.Len() {
			offset = offset.Add(t.Number(j).Mul(Int(k).Pow(j + 1)))
		}
		norm, err := algebra.norm(ctx, Var(algebra.index).Add(offset.quotient().num))
		if err != nil {
			return Poly{}, err
		}
		distinct, err := Squarefree(ctx, norm)
		if err != nil {
			return Poly{}, err
		}
		if distinct.Degree() == norm.Degree() {
			return factorWithRoot(ctx, f, norm, Var(0).Add(Const(offset)), bounds, factor)
		}
	}
}

// deflate splits off the roots of f that are numbers of t, and returns the part that has
// the root within bounds. When conjugates are adjoined in turn, that part is usually
// irreducible, which spares a greatest common divisor over a large field.
func (t *Tower) deflate(ctx context.Context, f Poly, bounds Interval) (Poly, error) {
	for j := range t.Len() {
		linear := Var(0).Sub(Const(t.Number(j)))
		rest, divides, err := Divide(ctx, f, linear)
		switch {
		case err != nil:
			return Poly{}, err
		case divides && changesSign(linear, bounds):
			return linear, nil
		case divides:
			f = rest
		}
	}
	return f, nil
}

// factorWithRoot returns the divisor gcd(f, g(element)) that has the root within
// bounds, where g is an irreducible factor of norm.
func factorWithRoot(ctx context.Context, f, norm, element Poly, bounds Interval, factor Factorer) (Poly, error) {
	factors, err := factor(ctx, norm)
	if err != nil || len(factors) == 1 {
		return f, err
	}
	for _, g := range factors {
		if g, err = Substitute(ctx, g, []Poly{element}); err != nil {
			return Poly{}, err
		}
		if g, err = GCD(ctx, f, g); err != nil {
			return Poly{}, err
		}
		if changesSign(g, bounds) {
			return g, nil
		}
	}
	return Poly{}, errors.New("no factor of the polynomial has a root in the interval")
}
