package exact

import (
	"container/heap"
	"context"
)

// A dividend gives up its terms from the greatest down, while multiples of
// divisors are added below them.
type dividend struct {
	*accumulator
	// waiting is a heap of the cells not yet taken, among the first queued.
	waiting []int
	queued  int
}

func newDividend(f Poly) *dividend {
	d := &dividend{accumulator: newAccumulator(len(f.terms))}
	d.addMultiple(f, Term{Coeff: Int(1)})
	return d
}

func (d *dividend) Len() int      { return len(d.waiting) }
func (d *dividend) Swap(i, j int) { d.waiting[i], d.waiting[j] = d.waiting[j], d.waiting[i] }
func (d *dividend) Less(i, j int) bool {
	return d.cells[d.waiting[i]].monomial > d.cells[d.waiting[j]].monomial
}

// Push queues the next new cell. Neither it nor Pop passes an index, which would be boxed.
func (d *dividend) Push(any) { d.waiting, d.queued = append(d.waiting, d.queued), d.queued+1 }

func (d *dividend) Pop() any {
	d.waiting = d.waiting[:len(d.waiting)-1]
	return nil
}

// take removes the leading term, and reports false if none is left.
func (d *dividend) take() (Term, bool) {
	for d.queued < len(d.cells) {
		heap.Push(d, nil)
	}
	for len(d.waiting) > 0 {
		top := &d.cells[d.waiting[0]]
		heap.Pop(d)
		term := Term{top.monomial, top.value()}
		delete(d.index, top.monomial)
		*top = cell{}
		if !term.Coeff.IsZero() {
			return term, true
		}
	}
	return Term{}, false
}

// eliminate subtracts the multiple of g that leads with a term just taken, and returns the multiplier.
func (d *dividend) eliminate(term Term, g Poly) Term {
	lead := g.terms[0]
	q := Term{term.Monomial.Div(lead.Monomial), term.Coeff.Div(lead.Coeff)}
	d.addMultiple(Poly{g.terms[1:]}, Term{q.Monomial, q.Coeff.Neg()})
	return q
}

// rewrite is eliminate for a binomial g, applied as many times as it fits in one step.
func (d *dividend) rewrite(ctx context.Context, term Term, g Poly) error {
	lead, tail := g.terms[0], g.terms[1]
	times := lead.Monomial.multiplicity(term.Monomial)
	c, err := powScalar(ctx, tail.Coeff.Div(lead.Coeff).Neg(), times)
	d.addMultiple(single(tail.Monomial.pow(times), c), Term{term.Monomial.Div(lead.Monomial.pow(times)), term.Coeff})
	return err
}

// Reduce returns a remainder of f on division by divisors, in grevlex order. If
// they are a Gröbner basis it is the normal form of f.
func Reduce(ctx context.Context, f Poly, divisors []Poly) (Poly, error) {
	masks := make([]uint64, len(divisors))
	for i, g := range divisors {
		masks[i] = Lead(g).Monomial.mask()
	}
	var remainder []Term
	d := newDividend(f)
	for term, ok := d.take(); ok; term, ok = d.take() {
		if err := ctx.Err(); err != nil {
			return Poly{}, err
		}
		switch g := findDivisor(term.Monomial, divisors, masks); {
		case g.IsZero():
			remainder = append(remainder, term)
		case len(g.terms) == 2:
			if err := d.rewrite(ctx, term, g); err != nil {
				return Poly{}, err
			}
		default:
			d.eliminate(term, g)
		}
	}
	return Poly{remainder}, nil
}

// findDivisor returns the first divisor whose leading monomial divides m, or 0.
func findDivisor(m Monomial, divisors []Poly, masks []uint64) Poly {
	absent := ^m.mask()
	for i, g := range divisors {
		if masks[i]&absent == 0 && !g.IsZero() && g.terms[0].Monomial.Divides(m) {
			return g
		}
	}
	return Poly{}
}

// Divide returns f/g, and reports whether g, which must not be zero, divides f.
func Divide(ctx context.Context, f, g Poly) (Poly, bool, error) {
	if f.IsZero() {
		return f, true, nil
	}
	if c, ok := Constant(g); ok {
		return Scale(f, c.Inv()), true, nil
	}
	if !g.terms[len(g.terms)-1].Monomial.Divides(f.terms[len(f.terms)-1].Monomial) {
		return Poly{}, false, nil
	}
	if len(g.terms) == 1 {
		q, ok := divideByTerm(f, g.terms[0])
		return q, ok, nil
	}
	var terms []Term
	d := newDividend(f)
	for term, ok := d.take(); ok; term, ok = d.take() {
		if err := ctx.Err(); err != nil || !g.terms[0].Monomial.Divides(term.Monomial) {
			return Poly{}, false, err
		}
		terms = append(terms, d.eliminate(term, g))
	}
	return Poly{terms}, true, nil
}

func divideByTerm(f Poly, t Term) (Poly, bool) {
	terms := make([]Term, len(f.terms))
	inverse := t.Coeff.Inv()
	for i, term := range f.terms {
		if !t.Monomial.Divides(term.Monomial) {
			return Poly{}, false
		}
		terms[i] = Term{term.Monomial.Div(t.Monomial), term.Coeff.Mul(inverse)}
	}
	return Poly{terms}, true
}
