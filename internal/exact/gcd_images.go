package exact

import (
	"context"
	"math/big"
	"math/rand/v2"
)

const (
	imagePrime modulus = 1<<32 - 5
	// maxImageWork bounds the product of the degrees of two dense images.
	maxImageWork = 1 << 24
	// maxHeuristicBits bounds the integers that stand for polynomials.
	maxHeuristicBits  = 1 << 19
	heuristicAttempts = 4
)

// coprimeIn reports true only if no common divisor of two rational polynomials
// contains variable v. It gives the other variables values modulo a prime: if a
// keeps its degree in v then so does every divisor of a.
func coprimeIn(a, b Poly, v int) bool {
	if DegreeIn(a, v)*DegreeIn(b, v) > maxImageWork {
		return false
	}
	x, y := denseImage(a, v), denseImage(b, v)
	if x == nil || y == nil {
		return false
	}
	for len(y) > 0 {
		x, y = y, imagePrime.remainder(x, y)
	}
	return len(x) == 1
}

// denseImage returns nil if the image is undefined or of lower degree than f.
func denseImage(f Poly, v int) []uint64 {
	degree := DegreeIn(f, v)
	value := func(u int) uint64 {
		if u == v {
			return 1
		}
		return rand.NewPCG(uint64(u), 1).Uint64() % uint64(imagePrime)
	}
	image := make([]uint64, degree+1)
	for _, term := range f.terms {
		r, ok := imagePrime.term(term, value)
		if !ok {
			return nil
		}
		e := term.Monomial.Exponent(v)
		image[e] = imagePrime.add(image[e], r)
	}
	if image[degree] == 0 {
		return nil
	}
	return image
}

// remainder overwrites a. Coefficients are in rising order, and the last is not zero.
func (m modulus) remainder(a, b []uint64) []uint64 {
	scale, _ := m.div(uint64(m)-1, b[len(b)-1])
	for len(a) >= len(b) {
		c, top := m.mul(a[len(a)-1], scale), a[len(a)-len(b):]
		for i, coeff := range b {
			top[i] = m.add(top[i], c*coeff)
		}
		for len(a) > 0 && a[len(a)-1] == 0 {
			a = a[:len(a)-1]
		}
	}
	return a
}

// heuristicGCD is the method of Char, Geddes and Gonnet for polynomials over Z.
// It sets one variable to an integer over twice the height of the polynomials,
// and reads the digits of the divisor of the results as coefficients. The
// primitive part of that is the greatest common divisor if it divides both.
func heuristicGCD(ctx context.Context, a, b Poly) (g Poly, found bool, err error) {
	aContent, bContent := rationalContent(a), rationalContent(b)
	content := FromBig(new(big.Int).GCD(nil, nil, aContent.rational().Num(), bContent.rational().Num()))
	if a.Degree() == 0 || b.Degree() == 0 {
		return Const(content), true, nil
	}
	a, b = Scale(a, aContent.Inv()), Scale(b, bContent.Inv())
	v := max(lastVariable(a), lastVariable(b))
	size, degree := max(heightBits(a), heightBits(b))+4, max(DegreeIn(a, v), DegreeIn(b, v))
	for attempt := 0; attempt < heuristicAttempts && size*degree <= maxHeuristicBits; attempt++ {
		base := new(big.Int).Lsh(big.NewInt(1), uint(size))
		base.Add(base, big.NewInt(int64(2*attempt+3)))
		if g, found, err = heuristicGCD(ctx, specialise(a, v, base), specialise(b, v, base)); !found {
			return Poly{}, false, err
		}
		g = Primitive(fromDigits(g, v, base))
		if _, found, err = Divide(ctx, a, g); found {
			_, found, err = Divide(ctx, b, g)
		}
		if found || err != nil {
			return Scale(g, content), found, err
		}
		size += size/2 + 5
	}
	return Poly{}, false, nil
}

// heightBits returns the length of the longest integer in a rational polynomial.
func heightBits(f Poly) int {
	height, scratch := 0, new(big.Int)
	for _, term := range f.terms {
		height = max(height, term.Coeff.numerator(scratch).BitLen(), term.Coeff.denominator(scratch).BitLen())
	}
	return height
}

func specialise(f Poly, v int, value *big.Int) Poly {
	total := newAccumulator(len(f.terms))
	for _, part := range Collect(f, v) {
		total.addMultiple(part.Coeff, Term{Coeff: FromBig(value).Pow(part.Exponent)})
	}
	return total.poly()
}

// fromDigits undoes specialise, for coefficients smaller than half the base.
func fromDigits(f Poly, v int, base *big.Int) Poly {
	var terms []Term
	half, digit := new(big.Int).Rsh(base, 1), new(big.Int)
	for _, term := range f.terms {
		n := new(big.Int).Set(term.Coeff.numerator(digit))
		for e := 0; n.Sign() != 0; e++ {
			n.DivMod(n.Add(n, half), base, digit)
			terms = appendTerm(terms, term.Monomial.Mul(Power(v, e)), FromBig(digit.Sub(digit, half)))
		}
	}
	return FromTerms(terms)
}
