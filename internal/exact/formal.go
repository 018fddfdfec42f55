package exact

// FormalRoot extends a tower by a square root that need not be real. The square must
// have no parameter in its denominator, and no root in the tower's field. Scalars
// that use the new number are for arithmetic only: they have no sign and no value.
func FormalRoot(t *Tower, square Scalar) (*Tower, Scalar, error) {
	if err := t.roomFor(2); err != nil {
		return nil, Scalar{}, err
	}
	next := t.extend(Var(0).Mul(Var(0)).Sub(Const(square)), Interval{}, "sqrt("+Ring{}.Format(Const(square))+")")
	return next, next.Number(next.index), nil
}

// SplitAt writes f as a + b·r, where r is number j, a square root that no later number involves.
func SplitAt(f Poly, j int) (a, b Poly) {
	part := func(exponent int) Poly {
		return MapCoefficients(f, func(s Scalar) Scalar {
			q := s.quotient()
			for _, slice := range Collect(q.num, j) {
				if slice.Exponent == exponent {
					return FromParts(q.tower, slice.Coeff, q.den)
				}
			}
			return Scalar{}
		})
	}
	return part(0), part(1)
}
