package ideal

import (
	"cmp"
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// A completion is Buchberger's algorithm with the criteria of Gebauer and Möller.
type completion struct {
	order exact.Order
	// basis is monic, and no leading monomial in it divides another.
	basis []exact.Divisor
	pairs []pair
}

// A pair stands for the S-polynomial of a and b. A generator that waits its turn has a alone.
type pair struct {
	a, b      exact.Divisor
	generator bool
	lcm       exact.Monomial
}

// buchberger returns a Gröbner basis with minimal leading monomials.
func buchberger(ctx context.Context, order exact.Order, gens []exact.Poly) ([]exact.Poly, error) {
	c := completion{order: order}
	for _, g := range gens {
		if !g.IsZero() {
			a := order.Divisor(g)
			c.pairs = append(c.pairs, pair{a: a, generator: true, lcm: a.Lead.Monomial})
		}
	}
	for len(c.pairs) > 0 {
		f, err := order.Reduce(ctx, c.next().polynomial(), c.basis)
		if err != nil {
			return nil, err
		}
		if f.Degree() == 0 {
			return []exact.Poly{one}, nil
		}
		if !f.IsZero() {
			if err := c.add(ctx, f); err != nil {
				return nil, err
			}
		}
	}
	basis := make([]exact.Poly, len(c.basis))
	for i, g := range c.basis {
		basis[i] = g.Poly()
	}
	return basis, nil
}

// next removes the pair with the least multiple, which keeps coefficients smallest.
func (c *completion) next() pair {
	best, least := 0, c.order.Key(c.pairs[0].lcm)
	for i := range c.pairs {
		if key := c.order.Key(c.pairs[i].lcm); key < least {
			best, least = i, key
		}
	}
	p := c.pairs[best]
	c.pairs = slices.Delete(c.pairs, best, best+1)
	return p
}

func (p pair) polynomial() exact.Poly {
	if p.generator {
		return p.a.Poly()
	}
	multiple := func(g exact.Divisor, sign int64) exact.Poly {
		return exact.MulTerm(g.Tail, exact.Term{Monomial: p.lcm.Div(g.Lead.Monomial), Coeff: exact.Int(sign)})
	}
	return multiple(p.a, 1).Add(multiple(p.b, -1))
}

// add takes a reduced polynomial into the basis, and keeps the tails reduced.
func (c *completion) add(ctx context.Context, f exact.Poly) error {
	h := c.order.Divisor(f)
	h.Tail, h.Lead.Coeff = exact.Scale(h.Tail, h.Lead.Coeff.Inv()), exact.Int(1)
	m := h.Lead.Monomial
	c.pairs = slices.DeleteFunc(c.pairs, func(p pair) bool {
		return !p.generator && m.Divides(p.lcm) && m.LCM(p.a.Lead.Monomial) != p.lcm && m.LCM(p.b.Lead.Monomial) != p.lcm
	})
	c.pairs = append(c.pairs, c.pairsWith(h)...)
	c.basis = slices.DeleteFunc(c.basis, func(g exact.Divisor) bool { return m.Divides(g.Lead.Monomial) })
	c.basis = append(c.basis, h)
	for i, g := range c.basis {
		if slices.ContainsFunc(exact.Terms(g.Tail), func(t exact.Term) bool { return m.Divides(t.Monomial) }) {
			tail, err := c.order.Reduce(ctx, g.Tail, c.basis)
			if err != nil {
				return err
			}
			c.basis[i].Tail = tail
		}
	}
	return nil
}

// pairsWith returns the pairs of h whose multiples are minimal and not mere products.
func (c *completion) pairsWith(h exact.Divisor) []pair {
	overlap := func(p pair) int { return p.a.Lead.Monomial.Degree() + h.Lead.Monomial.Degree() - p.lcm.Degree() }
	all := make([]pair, len(c.basis))
	for i, g := range c.basis {
		all[i] = pair{a: g, b: h, lcm: g.Lead.Monomial.LCM(h.Lead.Monomial)}
	}
	slices.SortStableFunc(all, func(p, q pair) int { return cmp.Or(p.lcm.Compare(q.lcm), overlap(p)-overlap(q)) })
	var minimal []pair
	for _, p := range all {
		if !slices.ContainsFunc(minimal, func(q pair) bool { return q.lcm.Divides(p.lcm) }) {
			minimal = append(minimal, p)
		}
	}
	return slices.DeleteFunc(minimal, func(p pair) bool { return overlap(p) == 0 })
}
