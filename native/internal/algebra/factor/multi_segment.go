package factor

import (
	"context"
	"math/big"

	"github.com/zariski/zariski/internal/exact"
)

// A segment describes a polynomial whose exponents lie on a line: it is
// homogeneous of some degree in two coprime monomials, with no common divisor
// to their exponents. Binomials and polynomials in one variable are such. A
// change of coordinates on the torus makes upper/lower a variable, so the
// factors are those of a polynomial in one variable, whatever the exponents.
type segment struct {
	upper, lower exact.Monomial
	degree       int
}

// newSegment recognises a segment by its falling support, which has at least two
// monomials and no common divisor.
func newSegment(support []exact.Monomial) (segment, bool) {
	top, bottom := support[0], support[len(support)-1]
	if top.GCD(bottom) != "" {
		return segment{}, false
	}
	divisor := new(big.Int)
	for _, e := range top.Mul(bottom).All() {
		divisor.GCD(nil, nil, divisor, big.NewInt(int64(e)))
	}
	degree := int(divisor.Int64())
	s := segment{rescale(top, 1, degree), rescale(bottom, 1, degree), degree}
	for _, m := range support {
		if k := s.position(m); k > degree || s.monomial(k, degree) != m {
			return segment{}, false
		}
	}
	return s, true
}

// position returns the power of upper in a monomial of the segment.
func (s segment) position(m exact.Monomial) int {
	for v, e := range s.upper.All() {
		return m.Exponent(v) / e
	}
	return 0
}

// monomial returns upper^k * lower^(degree-k).
func (s segment) monomial(k, degree int) exact.Monomial {
	return rescale(s.upper, k, 1).Mul(rescale(s.lower, degree-k, 1))
}

// rescale multiplies the exponents of m by num/den.
func rescale(m exact.Monomial, num, den int) exact.Monomial {
	var scaled exact.Monomial
	for v, e := range m.All() {
		scaled = scaled.Mul(exact.Power(v, e*num/den))
	}
	return scaled
}

// alongSegment returns all the irreducible factors of f.
func (z factoriser[P]) alongSegment(ctx context.Context, f P, s segment) ([]P, error) {
	if s.degree == 1 {
		return []P{f}, nil
	}
	if s.degree > maxDense {
		return nil, errDense(s.degree)
	}
	flat := z.reshape(f, func(m exact.Monomial) (exact.Monomial, bool) { return exact.Power(0, s.position(m)), true })
	factors, err := z.univariate(ctx, flat, 0)
	for i, g := range factors {
		degree := z.degree(g, 0)
		factors[i] = z.reshape(g, func(m exact.Monomial) (exact.Monomial, bool) { return s.monomial(m.Degree(), degree), true })
	}
	return factors, err
}
