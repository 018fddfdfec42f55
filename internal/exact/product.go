package exact

import (
	"context"
	"errors"
	"fmt"
)

// ErrTooLarge is wrapped by errors about a value beyond a limit of this package.
var ErrTooLarge = errors.New("too large")

const (
	// maxPowerBits bounds the size of a power of a scalar, since one
	// multiplication cannot be interrupted.
	maxPowerBits = 1 << 25
	// maxSumExponent bounds a power of a sum, whose size is quadratic in it.
	maxSumExponent = 1 << 16
)

var (
	errDegree    = fmt.Errorf("%w: a degree is over %d", ErrTooLarge, MaxExponent)
	errPowerBits = fmt.Errorf("%w: a power has over %d bits", ErrTooLarge, maxPowerBits)
)

// Product returns a times b. Unlike [Poly.Mul] it can be interrupted, and it checks the degree.
func Product(ctx context.Context, a, b Poly) (Poly, error) {
	if a.Degree()+b.Degree() > MaxExponent {
		return Poly{}, errDegree
	}
	return multiply(ctx, a, b)
}

func multiply(ctx context.Context, a, b Poly) (Poly, error) {
	if len(a.terms) < len(b.terms) {
		a, b = b, a
	}
	if len(b.terms) <= 1 {
		return MulTerm(a, Lead(b)), nil
	}
	total := newAccumulator(len(a.terms) + len(b.terms))
	if err := total.addProduct(ctx, a, b); err != nil {
		return Poly{}, err
	}
	return total.poly(), nil
}

// Pow returns f to the power e, which must not be negative.
func Pow(ctx context.Context, f Poly, e int) (Poly, error) {
	switch {
	case e < 0:
		return Poly{}, fmt.Errorf("a polynomial has no power %d", e)
	case e == 0:
		return one, nil
	case e == 1 || f.IsZero():
		return f, nil
	case f.Degree() > MaxExponent/e:
		return Poly{}, errDegree
	case len(f.terms) == 1:
		c, err := powScalar(ctx, f.terms[0].Coeff, e)
		return single(f.terms[0].Monomial.pow(e), c), err
	case e > maxSumExponent:
		return Poly{}, fmt.Errorf("%w: a sum to the power %d, over the limit of %d", ErrTooLarge, e, maxSumExponent)
	case len(f.terms) == 2:
		return powBinomial(ctx, f.terms[0], f.terms[1], e)
	}
	// In several variables, squaring costs more than all these short products.
	power := f
	for range e - 1 {
		var err error
		if power, err = multiply(ctx, power, f); err != nil {
			return Poly{}, err
		}
	}
	return power, nil
}

func powBinomial(ctx context.Context, a, b Term, e int) (Poly, error) {
	c, err := powScalar(ctx, a.Coeff, e)
	if err != nil {
		return Poly{}, err
	}
	ratio := b.Coeff.Div(a.Coeff)
	var terms []Term
	for k := 0; k <= e; k++ {
		if err := ctx.Err(); err != nil {
			return Poly{}, err
		}
		terms = append(terms, Term{a.Monomial.pow(e - k).Mul(b.Monomial.pow(k)), c})
		c = c.Mul(ratio.Mul(Frac(int64(e-k), int64(k+1))))
	}
	return Poly{terms}, nil
}

// powScalar is [Scalar.Pow] for an exponent that may be out of all proportion.
func powScalar(ctx context.Context, s Scalar, e int) (Scalar, error) {
	if e <= 1 {
		return s.Pow(e), nil
	}
	if !s.symbolic() {
		if heightBits(Const(s))-1 > maxPowerBits/e {
			return Scalar{}, errPowerBits
		}
		return s.Pow(e), nil
	}
	if s.wide.tower == nil {
		num, errNum := Pow(ctx, s.wide.num, e)
		den, errDen := Pow(ctx, s.wide.den, e)
		if errNum != nil {
			return Scalar{}, errNum
		}
		return quotient{num: num, den: den}.scalar(), errDen
	}
	half, err := powScalar(ctx, s, e/2)
	if err != nil {
		return Scalar{}, err
	}
	num, den := Parts(half)
	if 2*heightBits(num) > maxPowerBits {
		return Scalar{}, errPowerBits
	}
	square, err := Product(ctx, num, num)
	if err != nil {
		return Scalar{}, err
	}
	return FromParts(s.wide.tower, square, den.Mul(den)).Mul(s.Pow(e % 2)), ctx.Err()
}
