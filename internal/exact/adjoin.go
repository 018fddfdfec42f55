package exact

import (
	"context"
	"errors"
	"fmt"
	"math/big"
)

// A Factorer returns the distinct irreducible factors over Q of a rational polynomial in variable 0.
type Factorer func(ctx context.Context, f Poly) ([]Poly, error)

// trialLimit bounds the primes whose squares are taken out of a radicand. Larger
// ones only make a number's text longer.
const trialLimit = 1 << 12

// Sqrt returns the square root of s that is not negative, and t extended if the root is not in it.
func Sqrt(ctx context.Context, t *Tower, s Scalar, factor Factorer) (*Tower, Scalar, error) {
	switch sign, known := Sign(s); {
	case !known:
		return nil, Scalar{}, errors.New("an algebraic number cannot depend on a parameter")
	case sign < 0:
		return nil, Scalar{}, errors.New("a negative number has no real square root")
	case sign == 0:
		return t, s, nil
	}
	t = longer(t, s.quotient().tower)
	outside := squareContent(s)
	s = s.Div(outside.Pow(2))
	if s.IsOne() {
		return t, outside, nil
	}
	f := single(Power(0, 2), Int(1)).Sub(Const(s))
	bounds := Interval{new(big.Rat), rootBound(f)}
	var err error
	if root, found, decided := t.amongRadicals(s); found {
		return t, root.Mul(outside), nil
	} else if !decided {
		if f, err = t.minimalPolynomial(ctx, f, bounds, factor); err != nil {
			return nil, Scalar{}, err
		}
	}
	if f.Degree() == 1 {
		return t, Coefficient(f, "").Neg().Mul(outside), nil
	}
	if err := t.roomFor(2); err != nil {
		return nil, Scalar{}, err
	}
	t = t.extend(f, bounds, "sqrt("+Ring{Numbers: t}.Format(Const(s))+")")
	return t, t.Number(t.index).Mul(outside), nil
}

// squareContent returns a positive rational c for which s/c^2 has integer
// coefficients with no small square in common.
func squareContent(s Scalar) Scalar {
	content := rationalContent(s.quotient().num).rational()
	n := new(big.Int).Mul(content.Num(), content.Denom())
	n.Abs(n)
	root, q, r := big.NewInt(1), new(big.Int), new(big.Int)
	for p := int64(2); p < trialLimit; p++ {
		square := big.NewInt(p * p)
		if square.Cmp(n) > 0 {
			break
		}
		for q.QuoRem(n, square, r); r.Sign() == 0; q.QuoRem(n, square, r) {
			n.Set(q)
			root.Mul(root, big.NewInt(p))
		}
	}
	if rest, ok := integerSqrt(n); ok {
		root.Mul(root, rest)
	}
	return FromBig(root).Div(FromBig(content.Denom()))
}

func integerSqrt(n *big.Int) (*big.Int, bool) {
	root := new(big.Int).Sqrt(n)
	return root, new(big.Int).Mul(root, root).Cmp(n) == 0
}

// amongRadicals decides whether an integer is a square in a tower of square roots
// of integers. By Kummer theory its root is then a rational times a product of theirs.
func (t *Tower) amongRadicals(s Scalar) (root Scalar, found, decided bool) {
	if s.symbolic() {
		return Scalar{}, false, false
	}
	for level := t; level != nil; level = level.below {
		if level.minimal.Degree() != 2 || !IsRational(level.minimal) {
			return Scalar{}, false, false
		}
	}
	for _, m := range t.basis() {
		radical := t.element(single(m, Int(1)))
		if n, ok := integerSqrt(radical.Pow(2).Mul(s).rational().Num()); ok {
			return FromBig(n).Div(radical), true, true
		}
	}
	return Scalar{}, false, true
}

func (t *Tower) roomFor(degree int) error {
	if total := t.Degree() * degree; total > MaxTowerDegree {
		return fmt.Errorf("%w: the algebraic numbers need a field of degree %d, over the limit of %d", ErrTooLarge, total, MaxTowerDegree)
	}
	return nil
}

// Root returns the real root of f, a polynomial in variable 0, that is nearest to
// a given point, and t extended if the root is not in it.
func Root(ctx context.Context, t *Tower, f Poly, near *big.Rat, factor Factorer) (*Tower, Scalar, error) {
	t = longer(t, TowerOf(f))
	f, err := separable(ctx, f)
	if err != nil {
		return nil, Scalar{}, err
	}
	roots, err := isolateAll(ctx, f)
	if err != nil {
		return nil, Scalar{}, err
	}
	if len(roots) == 0 {
		return nil, Scalar{}, errors.New("the polynomial has no real root")
	}
	k, err := nearest(ctx, f, roots, near)
	if err != nil {
		return nil, Scalar{}, err
	}
	return Adjoin(ctx, t, f, roots[k], factor)
}

// Adjoin returns the root of f in an interval from [RealRoots], and t extended if
// the root is not in it.
func Adjoin(ctx context.Context, t *Tower, f Poly, bounds Interval, factor Factorer) (*Tower, Scalar, error) {
	t = longer(t, TowerOf(f))
	given, err := separable(ctx, f)
	if f = given; err == nil && f.Degree() > 2 {
		f, err = t.minimalPolynomial(ctx, f, bounds, factor)
	}
	switch {
	case err != nil:
		return nil, Scalar{}, err
	case f.Degree() == 1:
		return t, Coefficient(f, "").Neg(), nil
	case f.Degree() == 2:
		return t.solveQuadratic(ctx, f, bounds, factor)
	}
	if err := t.roomFor(f.Degree()); err != nil {
		return nil, Scalar{}, err
	}
	text, err := t.nameRoot(ctx, f, given, bounds, factor)
	if err != nil {
		return nil, Scalar{}, err
	}
	t = t.extend(f, bounds, text)
	return t, t.Number(t.index), nil
}

// nameRoot writes the root within bounds of f, a factor of given. It prefers a
// polynomial over Q, since roots within roots soon grow too long to read.
func (t *Tower) nameRoot(ctx context.Context, f, given Poly, bounds Interval, factor Factorer) (_ string, err error) {
	if !IsRational(f) && IsRational(given) {
		if f, err = factorWithRoot(ctx, given, given, Var(0), bounds, factor); err != nil {
			return "", err
		}
	}
	decimal, err := approximation(ctx, f, bounds)
	ring := Ring{Variables: []string{"x"}, Numbers: t}
	return "root(" + ring.Format(Primitive(f)) + ", " + decimal + ")", err
}

func (t *Tower) solveQuadratic(ctx context.Context, f Poly, bounds Interval, factor Factorer) (*Tower, Scalar, error) {
	centre := Coefficient(f, Power(0, 1)).Div(Int(-2))
	t, radius, err := Sqrt(ctx, t, centre.Pow(2).Sub(Coefficient(f, "")), factor)
	if signAt(f, bounds.Lo) > 0 { // f falls through its lower root
		radius = radius.Neg()
	}
	return t, centre.Add(radius), err
}

// approximation rounds the root of an irreducible f within bounds to two decimal
// places, or as many more as it takes to be nearer to that root than to the others.
func approximation(ctx context.Context, f Poly, bounds Interval) (string, error) {
	roots, err := isolateAll(ctx, f)
	if err != nil {
		return "", err
	}
	for places := 2; ; places++ {
		for bounds.Lo.FloatString(places) != bounds.Hi.FloatString(places) {
			if err := ctx.Err(); err != nil {
				return "", err
			}
			bounds = bisect(f, bounds)
		}
		decimal := bounds.Lo.FloatString(places)
		point, _ := new(big.Rat).SetString(decimal)
		k, err := nearest(ctx, f, roots, point)
		if err != nil && !errors.Is(err, errTie) {
			return "", err
		}
		if err == nil && sameRoot(f, roots[k], bounds) {
			return decimal, nil
		}
	}
}

// sameRoot reports whether two isolating intervals of f hold the same root.
func sameRoot(f Poly, a, b Interval) bool {
	if b.Lo.Cmp(a.Lo) > 0 {
		a.Lo = b.Lo
	}
	if b.Hi.Cmp(a.Hi) < 0 {
		a.Hi = b.Hi
	}
	return a.Lo.Cmp(a.Hi) < 0 && changesSign(f, a)
}

func changesSign(f Poly, i Interval) bool { return signAt(f, i.Lo) != signAt(f, i.Hi) }
