package cells

import "slices"

// pseudoDivide returns the remainder of a·lead(b)^(deg a - deg b + 1) by b, and
// the top coefficient that each step removed. Both have the same level.
func (z *arithmetic) pseudoDivide(a, b poly) (remainder poly, tops []poly) {
	rest, d := slices.Clone(a.c), b.degree()
	for len(rest) > d {
		last := len(rest) - 1
		tops = append(tops, rest[last])
		minus := z.neg(rest[last])
		rest = rest[:last]
		for i := range rest {
			var under poly
			if j := i - (last - d); j >= 0 {
				under = b.c[j]
			}
			rest[i] = z.dot(rest[i], b.lead(), under, minus)
		}
	}
	return fromCoefficients(a.level, rest), tops
}

// pseudoQuotient returns the quotient that goes with the remainder of pseudoDivide.
func (z *arithmetic) pseudoQuotient(a, b poly) poly {
	_, q := z.pseudoDivide(a, b)
	slices.Reverse(q)
	for i := range q {
		q[i] = z.dot(q[i], z.pow(b.lead(), i))
	}
	return fromCoefficients(a.level, q)
}

// subresultants takes polynomials of one level. It returns the one of lower
// degree and then, up to sign and by falling j, each subresultant S_j whose degree is j.
//
// Wherever neither leading coefficient of a and b vanishes, their greatest common
// divisor is the last of these whose own leading coefficient does not.
func (z *arithmetic) subresultants(a, b poly) []poly {
	first, second := string(a.appendKey(nil)), string(b.appendKey(nil))
	if a.degree() < b.degree() || a.degree() == b.degree() && first < second {
		a, b, first, second = b, a, second, first
	}
	z.Spend(len(first) + len(second))
	if chain, found := z.chains[first+second]; found {
		return chain
	}
	level, chain := a.level, []poly{b}
	scale := z.pow(b.lead(), a.degree()-b.degree())
	next, _ := z.pseudoDivide(a, b)
	for !next.isZero() {
		c := next.in(level)
		gap := len(b.c) - len(c)
		regular := next
		for range gap - 1 {
			regular = z.quotient(z.dot(regular, c[len(c)-1]), scale)
		}
		if chain = append(chain, regular); regular.level < level {
			break
		}
		remainder, _ := z.pseudoDivide(b, next)
		next = z.quotient(remainder, z.dot(z.pow(scale, gap), b.lead()))
		b, scale = regular, regular.lead()
	}
	z.chains[first+second] = chain
	return chain
}

// resultant returns that of two polynomials of one level, up to sign.
func (z *arithmetic) resultant(a, b poly) poly {
	chain := z.subresultants(a, b)
	if last := chain[len(chain)-1]; last.level < a.level {
		return last
	}
	return poly{}
}

// discriminant returns that of a polynomial of degree at least two, up to sign.
func (z *arithmetic) discriminant(p poly) poly {
	if p.degree() == 2 {
		return z.dot(p.c[1], p.c[1], z.dot(p.c[0], small(-4)), p.c[2])
	}
	return z.quotient(z.resultant(p, z.derivative(p)), p.lead())
}
