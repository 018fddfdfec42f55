package smtlib

import (
	"context"
	"fmt"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// maxWork bounds the terms that the search for one ideal's certificates may handle.
const maxWork = 50_000_000

// A combination is a polynomial, with the multiples of some generators that add up to it.
type combination struct {
	value     exact.Poly
	cofactors map[int]exact.Poly
}

// A certifier writes members of an ideal in terms of its generators. It runs
// Buchberger's algorithm with cofactors, but only as far as its questions need,
// and division by the generators themselves answers most of them.
type certifier struct {
	basis []combination
	// pairs are positions in basis whose S-polynomial is still to be reduced.
	pairs [][2]int
	// paired counts the members of basis whose pairs have been listed.
	paired int
	work   int
}

func newCertifier(generators []exact.Poly) *certifier {
	c := &certifier{}
	for i, g := range generators {
		// An equation between parameters is generically false, and would certify anything.
		if g.Degree() > 0 || !g.IsZero() && !exact.HasParams(g) {
			c.basis = append(c.basis, combination{g, map[int]exact.Poly{i: exact.Const(exact.Int(1))}})
		}
	}
	return c
}

// express returns cofactors whose combination of the generators is f, if f is a
// member, and otherwise differs from f by its normal form.
func (c *certifier) express(ctx context.Context, f exact.Poly) (cofactors map[int]exact.Poly, member bool, err error) {
	// Reducing -f to zero leaves the cofactors of f.
	rest := combination{f.Neg(), map[int]exact.Poly{}}
	for grown := true; grown; {
		if err := c.reduce(ctx, &rest); err != nil {
			return nil, false, err
		}
		if rest.value.IsZero() {
			return rest.cofactors, true, nil
		}
		if grown, err = c.grow(ctx); err != nil {
			return nil, false, err
		}
	}
	return rest.cofactors, false, nil
}

// add adds a multiple of g to f.
func (c *certifier) add(f *combination, multiple exact.Term, g combination) {
	f.value = f.value.Add(exact.MulTerm(g.value, multiple))
	c.work += len(exact.Terms(f.value))
	for i, cofactor := range g.cofactors {
		f.cofactors[i] = f.cofactors[i].Add(exact.MulTerm(cofactor, multiple))
		c.work += len(exact.Terms(f.cofactors[i]))
	}
}

// reduce cancels every term of f that a leading monomial of the basis divides.
func (c *certifier) reduce(ctx context.Context, f *combination) error {
	for done := 0; done < len(exact.Terms(f.value)); {
		if c.work > maxWork {
			return fmt.Errorf("%w: the certificates for an SMT-LIB script", exact.ErrTooLarge)
		}
		term := exact.Terms(f.value)[done]
		i := slices.IndexFunc(c.basis, func(g combination) bool { return exact.Lead(g.value).Monomial.Divides(term.Monomial) })
		if i < 0 {
			done++
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		c.add(f, quotient(term.Monomial, term.Coeff.Neg(), c.basis[i]), c.basis[i])
	}
	return nil
}

// quotient returns the term by which g must be multiplied to lead with coeff times m.
func quotient(m exact.Monomial, coeff exact.Scalar, g combination) exact.Term {
	lead := exact.Lead(g.value)
	return exact.Term{Monomial: m.Div(lead.Monomial), Coeff: coeff.Div(lead.Coeff)}
}

// grow adds one polynomial to the basis, or reports that it is a Gröbner basis.
func (c *certifier) grow(ctx context.Context) (bool, error) {
	lead := func(i int) exact.Monomial { return exact.Lead(c.basis[i].value).Monomial }
	lcm := func(pair [2]int) exact.Monomial { return lead(pair[0]).LCM(lead(pair[1])) }
	for ; c.paired < len(c.basis); c.paired++ {
		for i := range c.paired {
			if lead(i).GCD(lead(c.paired)) != "" {
				c.pairs = append(c.pairs, [2]int{i, c.paired})
			}
		}
	}
	slices.SortStableFunc(c.pairs, func(a, b [2]int) int { return lcm(a).Compare(lcm(b)) })
	for len(c.pairs) > 0 {
		pair := c.pairs[0]
		c.pairs = c.pairs[1:]
		s := combination{cofactors: map[int]exact.Poly{}}
		for k, i := range pair {
			c.add(&s, quotient(lcm(pair), exact.Int(int64(1-2*k)), c.basis[i]), c.basis[i])
		}
		if err := c.reduce(ctx, &s); err != nil {
			return false, err
		}
		if !s.value.IsZero() {
			monic := combination{cofactors: map[int]exact.Poly{}}
			c.add(&monic, exact.Term{Coeff: exact.Lead(s.value).Coeff.Inv()}, s)
			c.basis = append(c.basis, monic)
			return true, nil
		}
	}
	return false, nil
}
