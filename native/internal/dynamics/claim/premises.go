package claim

import (
	"context"
	"errors"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/budget"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

const (
	// pairWork is the price of looking at two leading monomials.
	pairWork = 50
	// guardWork bounds each attempt to use a guard, which may always be left out.
	guardWork = 100_000_000
	// maxPower is the highest power of an obligation that is tried under a guard.
	maxPower = 4
	// Up to lowDegree the value of a reset is taken as it is, so that what it conserves cancels at once.
	lowDegree = 3
)

// premises are equations to divide by. They grow towards a Gröbner basis only as far as a division needs.
type premises struct {
	equations []exact.Poly
	// paired counts the equations whose pairs have been listed.
	paired int
	pairs  []pair
	// divisors has the parametric coefficients that have been divided by, and noted counts the equations whose leading ones are among them.
	divisors []exact.Scalar
	noted    int
}

// A pair stands for the S-polynomial of two equations.
type pair struct {
	first, second int
	lcm           exact.Monomial
}

func (p *premises) add(equations ...exact.Poly) {
	for _, f := range equations {
		if !f.IsZero() {
			p.equations = append(p.equations, f)
		}
	}
}

func (p *premises) note(divisor exact.Scalar) {
	if divisor.HasParams() {
		p.divisors = append(p.divisors, divisor)
	}
}

// divide returns a remainder of f.
func (p *premises) divide(ctx context.Context, b *budget.Budget, f exact.Poly) (exact.Poly, error) {
	remainder, err := b.Reduce(ctx, f, p.equations)
	if !remainder.Equal(f) {
		for ; p.noted < len(p.equations); p.noted++ {
			p.note(exact.Lead(p.equations[p.noted]).Coeff)
		}
	}
	return remainder, err
}

// pullBack puts the values of a reset into f, up to multiples of the premises. Values of high
// degree are divided first, where that shortens them.
func (p *premises) pullBack(ctx context.Context, b *budget.Budget, f exact.Poly, reset system.Map) (exact.Poly, error) {
	images := slices.Clone(reset)
	for _, v := range exact.Variables(f) {
		if images[v].Degree() <= lowDegree {
			continue
		}
		remainder, err := p.divide(ctx, b, images[v])
		if err != nil {
			return f, err
		}
		if budget.Size(remainder) < budget.Size(images[v]) {
			images[v] = remainder
		}
	}
	return b.Substitute(ctx, f, images)
}

// reduce divides a remainder further, by the S-polynomials up to a degree, until nothing is left of it.
func (p *premises) reduce(ctx context.Context, b *budget.Budget, f exact.Poly, degree int) (exact.Poly, error) {
	for !f.IsZero() {
		if err := p.listPairs(b); err != nil {
			return f, err
		}
		if len(p.pairs) == 0 || p.pairs[0].lcm.Degree() > degree {
			break
		}
		consequence, err := p.divide(ctx, b, p.polynomial(p.pairs[0]))
		if err != nil {
			return f, err
		}
		if p.pairs = p.pairs[1:]; consequence.IsZero() {
			continue
		}
		p.note(exact.Lead(consequence).Coeff)
		p.add(exact.Primitive(consequence))
		if f, err = p.divide(ctx, b, f); err != nil {
			return f, err
		}
	}
	return f, nil
}

// listPairs keeps the pairs by rising multiple. Of a new equation's it takes only
// those whose multiple is minimal and not a mere product.
func (p *premises) listPairs(b *budget.Budget) error {
	byMultiple := func(x, y pair) int { return x.lcm.Compare(y.lcm) }
	for ; p.paired < len(p.equations); p.paired++ {
		if err := b.Spend(pairWork * float64(p.paired+len(p.pairs))); err != nil {
			return err
		}
		lead := exact.Lead(p.equations[p.paired]).Monomial
		var fresh, minimal []pair
		for i, g := range p.equations[:p.paired] {
			if other := exact.Lead(g).Monomial; lead.GCD(other) != "" {
				fresh = append(fresh, pair{i, p.paired, lead.LCM(other)})
			}
		}
		slices.SortStableFunc(fresh, byMultiple)
		for _, x := range fresh {
			if !slices.ContainsFunc(minimal, func(y pair) bool { return y.lcm.Divides(x.lcm) }) {
				minimal = append(minimal, x)
			}
		}
		p.pairs = append(p.pairs, minimal...)
		slices.SortStableFunc(p.pairs, byMultiple)
	}
	return nil
}

func (p *premises) polynomial(x pair) exact.Poly {
	multiple := func(f, g exact.Poly) exact.Poly {
		return exact.MulTerm(f, exact.Term{Monomial: x.lcm.Div(exact.Lead(f).Monomial), Coeff: exact.Lead(g).Coeff})
	}
	f, g := p.equations[x.first], p.equations[x.second]
	return multiple(f, g).Sub(multiple(g, f))
}

// impliedUnderGuard reports whether f is shown to vanish where the premises of an edge's source and its guard hold.
func (s *Search) impliedUnderGuard(ctx context.Context, b *budget.Budget, edge system.Edge, f exact.Poly) (bool, error) {
	var enabled premises
	enabled.add(slices.Concat(edge.Zero, s.premises[edge.From].equations)...)
	implied, err := enabled.vanishes(ctx, b.AtMost(guardWork), f, edge.NonZero)
	if errors.Is(err, exact.ErrTooLarge) && b.Affords(guardWork) {
		return false, nil
	}
	if implied && len(edge.Zero) > 0 {
		s.guards = append(s.guards, enabled)
	} else if implied {
		s.premises[edge.From].divisors = append(s.premises[edge.From].divisors, enabled.divisors...)
	}
	return implied, err
}

// vanishes reports whether a low power of f times some factors is in the ideal.
func (p *premises) vanishes(ctx context.Context, b *budget.Budget, f exact.Poly, factors []exact.Poly) (bool, error) {
	product := exact.Const(exact.Int(1))
	for range maxPower {
		for _, factor := range append([]exact.Poly{f}, factors...) {
			var err error
			if product, err = b.Product(ctx, product, factor); err != nil {
				return false, err
			}
			if product, err = p.divide(ctx, b, product); err != nil {
				return false, err
			}
			if product, err = p.reduce(ctx, b, product, exact.MaxExponent); err != nil || product.IsZero() {
				return err == nil, err
			}
		}
	}
	return false, nil
}
