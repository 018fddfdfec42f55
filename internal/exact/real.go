package exact

import "math/big"

// An Interval is the real numbers between two rationals.
type Interval struct{ Lo, Hi *big.Rat }

func (i Interval) middle() *big.Rat {
	sum := new(big.Rat).Add(i.Lo, i.Hi)
	return sum.Mul(sum, big.NewRat(1, 2))
}

func (i Interval) add(j Interval) Interval {
	return Interval{new(big.Rat).Add(i.Lo, j.Lo), new(big.Rat).Add(i.Hi, j.Hi)}
}

func (i Interval) mul(j Interval) Interval {
	first := mulRat(i.Lo, j.Lo)
	product := Interval{first, first}
	for _, r := range []*big.Rat{mulRat(i.Lo, j.Hi), mulRat(i.Hi, j.Lo), mulRat(i.Hi, j.Hi)} {
		if r.Cmp(product.Lo) < 0 {
			product.Lo = r
		} else if r.Cmp(product.Hi) > 0 {
			product.Hi = r
		}
	}
	return product
}

// within reports whether the width is at most 2^-bits.
func (i Interval) within(bits int) bool {
	width := new(big.Rat).Sub(i.Hi, i.Lo)
	return width.Sign() == 0 || width.Denom().BitLen()-width.Num().BitLen() > bits
}

// Sign returns -1, 0 or 1 as s is negative, zero or positive. The sign of a
// scalar with parameters is not known.
func Sign(s Scalar) (sign int, known bool) {
	switch {
	case s.HasParams():
		return 0, false
	case !s.symbolic():
		return s.numerator(new(big.Int)).Sign(), true
	}
	// The form is canonical, so s is not zero and some enclosure shows it.
	for bits := 16; ; bits *= 2 {
		if i := enclose(s, bits); i.Lo.Sign() == i.Hi.Sign() {
			return i.Lo.Sign(), true
		}
	}
}

// Float returns s correctly rounded to prec bits, unless it has parameters.
func Float(s Scalar, prec uint) (*big.Float, bool) {
	if s.HasParams() {
		return nil, false
	}
	prec = max(prec, 1)
	for bits := int(prec) + 16; ; bits += bits / 2 {
		i := enclose(s, bits)
		lo, hi := new(big.Float).SetPrec(prec).SetRat(i.Lo), new(big.Float).SetPrec(prec).SetRat(i.Hi)
		if lo.Cmp(hi) == 0 {
			return lo, true
		}
	}
}

// enclose bounds a scalar without parameters, from bounds on its numbers that are good to some bits.
func enclose(s Scalar, bits int) Interval {
	q := s.quotient()
	total := Interval{new(big.Rat), new(big.Rat)}
	for _, term := range q.num.terms {
		c := term.Coeff.rational()
		product := Interval{c, c}
		for j, e := range term.Monomial.All() {
			number := q.tower.upTo(j).narrow(bits)
			for range e {
				product = product.mul(number)
			}
		}
		total = total.add(product)
	}
	return total
}

// narrow returns bounds on the last number that are at most 2^-bits apart.
func (t *Tower) narrow(bits int) Interval {
	bounds := *t.bounds.Load()
	if bounds.within(bits) {
		return bounds
	}
	for !bounds.within(bits) {
		bounds = bisect(t.minimal, bounds)
	}
	t.bounds.Store(&bounds)
	return bounds
}

// bisect narrows an interval in which f changes sign once. Neither end is ever a root.
func bisect(f Poly, i Interval) Interval {
	cut, sign := cutPoint(f, i)
	if sign == signAt(f, i.Lo) {
		return Interval{cut, i.Hi}
	}
	return Interval{i.Lo, cut}
}

// cutPoint returns the middle of i, or a point below it if that is a root, and the sign of f there.
func cutPoint(f Poly, i Interval) (*big.Rat, int) {
	for {
		i.Hi = i.middle()
		if sign := signAt(f, i.Hi); sign != 0 {
			return i.Hi, sign
		}
	}
}

func signAt(f Poly, x *big.Rat) int {
	// Horner's rule on the numerator of x keeps fractions out.
	num, den := FromBig(x.Num()), FromBig(x.Denom())
	var value Scalar
	weight, degree := Int(1), f.Degree()
	for _, term := range f.terms {
		gap := degree - term.Monomial.Degree()
		degree, weight = degree-gap, weight.Mul(den.Pow(gap))
		value = value.Mul(num.Pow(gap)).Add(term.Coeff.Mul(weight))
	}
	sign, _ := Sign(value.Mul(num.Pow(degree)))
	return sign
}
