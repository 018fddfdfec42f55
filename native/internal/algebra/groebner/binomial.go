package groebner

import (
	"math"
	"math/big"
)

// Lattice ideals have binomials a*u + b*v of huge degree, and reducing by one a
// step at a time would make a row for each step. But k steps take m to
// (-b/a)^k * m*(v/u)^k, so one row with these two terms does for them all.

// leap returns that row for as many steps as can be taken from m, or false if the
// reducer is no binomial or the exponents are too small for it to matter.
func (s *scribe) leap(p *pool, poly int, m monomial) (row, bool) {
	if p.width == narrowest || p.length(poly) != 2 {
		return row{}, false
	}
	u, v := p.lead(poly), p.at(p.supports[poly], 1)
	steps := uint64(math.MaxInt32)
	for i := range p.vars {
		if from, to := p.field(u, i), p.field(v, i); from > to {
			steps = min(steps, 1+(p.field(m, i)-from)/(from-to))
		}
	}
	clear(s.scratch)
	for i, at := range p.places {
		e := p.field(m, i) + steps*(p.field(v, i)-p.field(u, i))
		s.scratch[at.word] |= min(e, p.mask) << at.shift // an overflow sets the guard
	}
	columns := s.reserve(2)
	columns[0], columns[1] = s.number(m), s.number(s.scratch)
	return row{poly: int32(poly), steps: int32(steps), columns: columns}, true
}

// coefficients returns those of a row, modulo the solver's prime.
func (s *solver) coefficients(r row) []uint32 {
	coeffs, f := s.coeffs[r.poly], s.field
	if r.steps > 1 {
		return []uint32{1, f.Neg(f.Pow(f.Neg(coeffs[1]), uint64(r.steps)))}
	}
	return coeffs[:len(r.columns)]
}

// coefficients returns those of a row, over the integers.
func (c *checker) coefficients(r row) []*big.Int {
	coeffs := c.coeffs[r.poly]
	if r.steps > 1 {
		steps, tail := big.NewInt(int64(r.steps)), new(big.Int).Neg(coeffs[1])
		return []*big.Int{new(big.Int).Exp(coeffs[0], steps, nil), tail.Neg(tail.Exp(tail, steps, nil))}
	}
	return coeffs[:len(r.columns)]
}
