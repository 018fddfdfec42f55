package cells

import (
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/formula"
)

// A demand asks that an irreducible polynomial keep its sign on a cell and, if order is set, its order of vanishing too.
type demand struct {
	poly  *formula.Poly
	order bool
}

// A reason says that no solution lies over any connected analytic manifold,
// through the point in hand, on which its demands are met.
type reason struct {
	demands []demand
	// strict is set if only strict atoms were used. Those leave an open set, so the closure of the manifold is excluded too.
	strict bool
	// direct is set if the formula is false by the signs alone, so that connectedness is not needed.
	direct bool
}

// An end of a cell is a root of a polynomial, or infinite if that is nil.
type end struct {
	poly   *formula.Poly
	value  *number
	closed bool
}

// A cell is an excluded interval of one coordinate, over a point.
type cell struct {
	reason
	sample       *point
	lower, upper end
	// section is set if the interval is one root. If not, below and above list the polynomials with roots on each side.
	section      bool
	below, above []*formula.Poly
}

func (r *reason) add(d demand) {
	if i := slices.IndexFunc(r.demands, func(other demand) bool { return other.poly == d.poly }); i >= 0 {
		r.demands[i].order = r.demands[i].order || d.order
	} else {
		r.demands = append(r.demands, d)
	}
}

// keepSign demands that p, which is nil if constant, keep the sign that it has at a point.
func (s *search) keepSign(r *reason, at *point, p *formula.Poly) {
	if p == nil {
		return
	}
	factors := s.table.Factors(p)
	if i := slices.IndexFunc(factors, func(f formula.Factor) bool { return s.signAt(at, f.Poly) == formula.Zero }); i >= 0 {
		factors = factors[i : i+1]
	}
	for _, f := range factors {
		r.add(demand{poly: f.Poly})
	}
}

// keepOrder demands that p, which is nil if constant, keep its order.
func (s *search) keepOrder(r *reason, p *formula.Poly) {
	if p != nil {
		for _, f := range s.table.Factors(p) {
			r.add(demand{f.Poly, true})
		}
	}
}

// keepOrderByDerivatives does for a nullified polynomial what delineability does
// for the others. Its order stays k if its derivatives of lower order stay zero, and one of order k does not become zero.
func (s *search) keepOrderByDerivatives(r *reason, at *point, p *formula.Poly) {
	for layer := []*formula.Poly{p}; ; {
		var next []*formula.Poly
		for _, f := range layer {
			s.keepSign(r, at, f)
			for _, v := range f.Variables {
				if derivative := exact.Derivative(f.Poly, v); derivative.Degree() == 0 {
					next = append(next, nil)
				} else if g := s.table.Intern(derivative); !slices.Contains(next, g) {
					next = append(next, g)
				}
			}
		}
		if slices.Contains(next, nil) {
			return
		}
		if i := slices.IndexFunc(next, func(g *formula.Poly) bool { return s.signAt(at, g) != formula.Zero }); i >= 0 {
			s.keepSign(r, at, next[i])
			return
		}
		layer = next
	}
}

// cellAround returns the widest interval round the last coordinate of a point in which no polynomial of a reason has a root.
func (s *search) cellAround(at *point, r reason) *cell {
	for _, d := range slices.Clone(r.demands) {
		if d.order && s.level(d.poly) == at.level && s.fibre(at, d.poly).nullified {
			s.keepOrderByDerivatives(&r, at, d.poly)
		}
	}
	// Of several polynomials with a root at an end, the first is taken, and it enters the most resultants.
	slices.SortStableFunc(r.demands, func(a, b demand) int { return weight(a.poly) - weight(b.poly) })
	c := &cell{reason: r, sample: at}
	for _, d := range r.demands {
		if s.level(d.poly) < at.level {
			continue
		}
		roots := s.fibre(at, d.poly).roots
		i, isRoot := slices.BinarySearchFunc(roots, at.value, s.compare)
		if isRoot {
			c.lower = end{d.poly, roots[i], true}
			c.upper, c.section = c.lower, true
			break
		}
		if i > 0 {
			if c.below = append(c.below, d.poly); c.lower.poly == nil || s.compare(roots[i-1], c.lower.value) > 0 {
				c.lower = end{d.poly, roots[i-1], r.strict}
			}
		}
		if i < len(roots) {
			if c.above = append(c.above, d.poly); c.upper.poly == nil || s.compare(roots[i], c.upper.value) < 0 {
				c.upper = end{d.poly, roots[i], r.strict}
			}
		}
	}
	return c
}

// weight estimates how dear a polynomial is to project.
func weight(p *formula.Poly) int { return p.Degree()*p.Degree()*len(p.Variables) + p.Size/4 }

// project adds to r what the lower coordinates must keep for a cell to stay excluded.
func (s *search) project(r *reason, c *cell) {
	at := c.sample
	for _, d := range c.demands {
		if s.level(d.poly) < at.level {
			r.add(d)
			continue
		}
		if c.section && d.poly != c.lower.poly {
			// On a section the resultant alone fixes the sign, and so the order of a polynomial that is not zero.
			s.keepApart(r, c.lower.poly, d.poly)
			if !d.order || s.signAt(at, d.poly) != formula.Zero {
				continue
			}
		}
		s.delineate(r, at.parent, d.poly)
	}
	if c.section {
		return
	}
	for _, p := range c.below {
		s.keepApart(r, c.lower.poly, p)
	}
	for _, p := range c.above {
		s.keepApart(r, c.upper.poly, p)
	}
	if c.lower.poly != nil && c.upper.poly != nil && (!c.direct || c.strict) {
		s.keepApart(r, c.lower.poly, c.upper.poly)
	}
}

// delineate demands that the roots of p over a point go on as analytic functions that do not meet, or that p stay nullified.
func (s *search) delineate(r *reason, at *point, p *formula.Poly) {
	f := s.poly(p)
	for _, c := range slices.Backward(f.c) {
		coefficient := s.intern(c)
		s.keepSign(r, at, coefficient)
		if c.n != nil || coefficient != nil && s.signAt(at, coefficient) != formula.Zero {
			if f.degree() > 1 {
				s.keepOrder(r, s.projection(p, p, func() poly { return s.discriminant(f) }))
			}
			return
		}
	}
}

// keepApart demands that the roots of two polynomials of one level keep their order.
func (s *search) keepApart(r *reason, p, q *formula.Poly) {
	if p != q {
		s.keepOrder(r, s.projection(p, q, func() poly { return s.resultant(s.poly(p), s.poly(q)) }))
	}
}

// projection remembers resultants, and as that of p with itself the discriminant.
func (s *search) projection(p, q *formula.Poly, compute func() poly) *formula.Poly {
	key := pair{min(p.ID, q.ID), max(p.ID, q.ID), s.order[s.level(p)-1]}
	result, found := s.projections[key]
	if !found {
		f := compute()
		if f.isZero() {
			// Distinct irreducible polynomials share no root, so this would be a fault in the factors.
			s.GiveUp()
		}
		result = s.intern(f)
		s.projections[key] = result
	}
	return result
}
