package exact

import "context"

// A quotient is num/den in lowest terms. The numerator is reduced by the minimal
// polynomials of the tower; the denominator is monic and has parameters only.
// Since the reduced monomials in the numbers are a basis of K over
// Q(parameters), an element has one such form.
type quotient struct {
	num, den Poly
	// tower ends at the last number in num.
	tower *Tower
}

var one = Const(Int(1))

// Param returns parameter i.
func Param(i int) Scalar { return quotient{num: Var(MaxNumbers + i), den: one}.scalar() }

// Parts returns s as a quotient of rational polynomials in symbols, in lowest
// terms. The denominator is monic and free of algebraic numbers.
func Parts(s Scalar) (num, den Poly) {
	q := s.quotient()
	return q.num, q.den
}

// FromParts returns the quotient of two rational polynomials in symbols, whose
// numbers are those of t. The value of den must not be zero.
func FromParts(t *Tower, num, den Poly) Scalar { return t.element(num).Div(t.element(den)) }

// TowerOf returns the shortest tower that holds every coefficient of fs.
func TowerOf(fs ...Poly) *Tower {
	var tower *Tower
	for _, f := range fs {
		for _, term := range f.terms {
			if term.Coeff.symbolic() {
				tower = longer(tower, term.Coeff.wide.tower)
			}
		}
	}
	return tower
}

func (s Scalar) quotient() quotient {
	if s.symbolic() {
		return s.wide.quotient
	}
	return quotient{num: Const(s), den: one}
}

// scalar wraps a quotient that is already in lowest terms.
func (q quotient) scalar() Scalar {
	if c, ok := Constant(q.num); ok && (c.IsZero() || q.whole()) {
		return c
	}
	q.tower = q.tower.upToLastIn(q.num)
	return Scalar{wide: &wide{quotient: q}}
}

func (q quotient) whole() bool { return q.den.Degree() == 0 }

// scale multiplies by a rational other than zero.
func (q quotient) scale(c Scalar) Scalar {
	q.num = Scale(q.num, c)
	return Scalar{wide: &wide{quotient: q}}
}

// add uses Henrici's rule: only a factor that the denominators share can cancel.
func (q quotient) add(r quotient) Scalar {
	tower := longer(q.tower, r.tower)
	if q.den.Equal(r.den) {
		_, num, den := cancel(q.num.Add(r.num), q.den)
		return quotient{num, den, tower}.scalar()
	}
	shared, qRest, rRest := cancel(q.den, r.den)
	_, num, shared := cancel(q.num.Mul(rRest).Add(r.num.Mul(qRest)), shared)
	return quotient{num, shared.Mul(qRest).Mul(rRest), tower}.scalar()
}

func (q quotient) mul(r quotient) Scalar {
	tower := longer(q.tower, r.tower)
	_, qNum, rDen := cancel(q.num, r.den)
	_, rNum, qDen := cancel(r.num, q.den)
	num, den := qNum.Mul(rNum), qDen.Mul(rDen)
	if q.tower != nil && r.tower != nil {
		// A product of conjugates can have a factor that neither had.
		_, num, den = cancel(tower.reduce(num), den)
	}
	return quotient{num, den, tower}.scalar()
}

func (q quotient) inverse() Scalar {
	if q.tower == nil {
		c := Lead(q.num).Coeff.Inv()
		return quotient{num: Scale(q.den, c), den: Scale(q.num, c)}.scalar()
	}
	return q.tower.invert(q.num).Mul(q.tower.element(q.den))
}

// cancel returns the monic greatest common divisor of two rational polynomials,
// and their cofactors. The second must not be zero.
func cancel(a, b Poly) (shared, aRest, bRest Poly) {
	if a.Degree() == 0 || b.Degree() == 0 {
		return one, a, b
	}
	// Only the end of a context makes these fail.
	ctx := context.Background()
	shared, _ = GCD(ctx, a, b)
	aRest, _, _ = Divide(ctx, a, shared)
	bRest, _, _ = Divide(ctx, b, shared)
	return shared, aRest, bRest
}

// SubstituteParams gives parameter i the value values[i]; parameters beyond
// those stay. It reports false if the denominator of s vanishes.
func SubstituteParams(s Scalar, values []Scalar) (Scalar, bool) {
	if !s.HasParams() {
		return s, true
	}
	value := func(symbol int) Scalar {
		switch i := symbol - MaxNumbers; {
		case i < 0:
			return s.wide.tower.Number(symbol)
		case i < len(values):
			return values[i]
		default:
			return Param(i)
		}
	}
	den := evaluate(s.wide.den, value)
	if den.IsZero() {
		return Scalar{}, false
	}
	return evaluate(s.wide.num, value).Div(den), true
}

func evaluate(f Poly, value func(v int) Scalar) Scalar {
	var total Scalar
	for _, term := range f.terms {
		product := term.Coeff
		for v, e := range term.Monomial.All() {
			product = product.Mul(value(v).Pow(e))
		}
		total = total.Add(product)
	}
	return total
}
