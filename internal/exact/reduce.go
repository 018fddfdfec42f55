package exact

import (
	"context"
	"encoding/binary"
	"slices"
)

// An Order compares monomials by grevlex in the variables that it marks, and then
// by grevlex in the others. The nil Order is plain grevlex.
type Order []bool

// Key returns a string that sorts as m does.
func (o Order) Key(m Monomial) string {
	if o == nil {
		return string(m)
	}
	key := make([]byte, wordSize, scratchSize)
	degree := 0
	for at := wordSize; at < len(m); at += wordSize {
		if v, e := m.power(at); v < len(o) && o[v] {
			key, degree = appendPower(key, v, e), degree+e
		}
	}
	binary.BigEndian.PutUint64(key, uint64(degree))
	return string(append(key, m...))
}

// A Divisor is a polynomial split at its leading term in some order.
type Divisor struct {
	Lead Term
	Tail Poly
	mask uint64
}

// Divisor splits f, which must not be zero.
func (o Order) Divisor(f Poly) Divisor {
	first, tail := 0, f.terms[1:]
	if o != nil {
		greatest := ""
		for i, term := range f.terms {
			if key := o.Key(term.Monomial); key > greatest {
				first, greatest = i, key
			}
		}
		tail = slices.Concat(f.terms[:first], f.terms[first+1:])
	}
	return Divisor{f.terms[first], Poly{tail}, f.terms[first].Monomial.mask()}
}

// Poly returns the whole polynomial.
func (d Divisor) Poly() Poly { return d.Tail.Add(Poly{[]Term{d.Lead}}) }

// Reduce returns a remainder of f on division by divisors, in grevlex order. If
// they are a Gröbner basis it is the normal form of f.
func Reduce(ctx context.Context, f Poly, divisors []Poly) (Poly, error) {
	split := make([]Divisor, 0, len(divisors))
	for _, g := range divisors {
		if !g.IsZero() && g.terms[0].Monomial <= Lead(f).Monomial {
			split = append(split, Order(nil).Divisor(g))
		}
	}
	return Order(nil).Reduce(ctx, f, split)
}

// Reduce returns a remainder of f on division by divisors that were split in this order.
func (o Order) Reduce(ctx context.Context, f Poly, divisors []Divisor) (Poly, error) {
	if !slices.ContainsFunc(f.terms, func(t Term) bool { return findDivisor(t.Monomial, divisors) != nil }) {
		return f, ctx.Err()
	}
	var remainder []Term
	d := newDividend(f, o)
	for term, ok := d.take(); ok; term, ok = d.take() {
		if err := ctx.Err(); err != nil {
			return Poly{}, err
		}
		switch g := findDivisor(term.Monomial, divisors); {
		case g == nil:
			remainder = append(remainder, term)
		case len(g.Tail.terms) == 1:
			if err := d.rewrite(ctx, term, g); err != nil {
				return Poly{}, err
			}
		default:
			d.eliminate(term, g)
		}
	}
	if o != nil {
		sortTerms(remainder)
	}
	return Poly{remainder}, nil
}

// findDivisor returns the first divisor whose leading monomial divides m, or nil.
func findDivisor(m Monomial, divisors []Divisor) *Divisor {
	absent := ^m.mask()
	for i := range divisors {
		if g := &divisors[i]; g.mask&absent == 0 && g.Lead.Monomial.Divides(m) {
			return g
		}
	}
	return nil
}
