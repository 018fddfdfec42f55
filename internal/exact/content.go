package exact

import "math/big"

// Primitive returns the multiple of f whose coefficients are polynomials over Z
// in the parameters and algebraic numbers, with no common factor, and whose
// first integer is positive. All multiples of f but 0 give the same result.
func Primitive(f Poly) Poly {
	if f.IsZero() {
		return f
	}
	if IsRational(f) {
		return Scale(f, rationalContent(f).Inv())
	}
	// Each prime factor of the least common denominator is missing from some
	// numerator once it is cleared, because one coefficient is 1.
	f = Monic(f)
	return Scale(f, Denominator(f))
}

// Denominator returns the least polynomial over Z in the parameters that clears
// all denominators from the coefficients of fs.
func Denominator(fs ...Poly) Scalar {
	common := one
	for _, f := range fs {
		for _, term := range f.terms {
			if c := term.Coeff; c.symbolic() && !c.wide.whole() && !c.wide.den.Equal(common) {
				_, _, missing := cancel(common, c.wide.den)
				common = common.Mul(missing)
			}
		}
	}
	symbolic := quotient{num: common, den: one}.scalar()
	integer := big.NewInt(1)
	for _, f := range fs {
		for _, term := range f.terms {
			includeDenominators(integer, term.Coeff.Mul(symbolic))
		}
	}
	return symbolic.Mul(FromBig(integer))
}

// includeDenominators makes lcm a multiple of each integer denominator in the numerator of s.
func includeDenominators(lcm *big.Int, s Scalar) {
	switch {
	case s.symbolic():
		for _, term := range s.wide.num.terms {
			includeDenominators(lcm, term.Coeff)
		}
	case !s.integral():
		_, missing := cancelInts(lcm, s.denominator(new(big.Int)))
		lcm.Mul(lcm, missing)
	}
}

// rationalContent returns the c for which f/c has coprime integer coefficients
// and a positive lead. The polynomial is rational and not zero.
func rationalContent(f Poly) Scalar {
	num, den, scratch := new(big.Int), big.NewInt(1), new(big.Int)
	for _, term := range f.terms {
		if num.BitLen() != 1 {
			num.GCD(nil, nil, num, term.Coeff.numerator(scratch))
		}
		includeDenominators(den, term.Coeff)
	}
	if f.terms[0].Coeff.numerator(scratch).Sign() < 0 {
		num.Neg(num)
	}
	return adopt(coprimeRat(num, den))
}

// monomialContent returns the greatest monomial that divides f.
func monomialContent(f Poly) Monomial {
	content := Lead(f).Monomial
	for i := len(f.terms) - 1; i > 0 && content != ""; i-- {
		content = content.GCD(f.terms[i].Monomial)
	}
	return content
}
