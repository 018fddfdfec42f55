package exact

import (
	"container/heap"
	"context"
)

// A dividend gives up its terms from the greatest down, while multiples of
// divisors are added below them.
type dividend struct {
	*accumulator
	order Order
	// keys holds the sort key of each cell that has been queued.
	keys []string
	// waiting is a heap of the cells queued and not yet taken.
	waiting []int
}

func newDividend(f Poly, order Order) *dividend {
	d := &dividend{accumulator: newAccumulator(len(f.terms)), order: order}
	d.addMultiple(f, Term{Coeff: Int(1)})
	return d
}

func (d *dividend) Len() int      { return len(d.waiting) }
func (d *dividend) Swap(i, j int) { d.waiting[i], d.waiting[j] = d.waiting[j], d.waiting[i] }
func (d *dividend) Less(i, j int) bool {
	return d.keys[d.waiting[i]] > d.keys[d.waiting[j]]
}

// Push queues the next new cell. Neither it nor Pop passes an index, which would be boxed.
func (d *dividend) Push(any) {
	next := len(d.keys)
	d.waiting = append(d.waiting, next)
	d.keys = append(d.keys, d.order.Key(d.cells[next].monomial))
}

func (d *dividend) Pop() any {
	d.waiting = d.waiting[:len(d.waiting)-1]
	return nil
}

// take removes the leading term, and reports false if none is left.
func (d *dividend) take() (Term, bool) {
	for len(d.keys) < len(d.cells) {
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
func (d *dividend) eliminate(term Term, g *Divisor) Term {
	q := Term{term.Monomial.Div(g.Lead.Monomial), term.Coeff.Div(g.Lead.Coeff)}
	d.addMultiple(g.Tail, Term{q.Monomial, q.Coeff.Neg()})
	return q
}

// rewrite is eliminate for a binomial g, applied as many times as it fits in one step.
func (d *dividend) rewrite(ctx context.Context, term Term, g *Divisor) error {
	lead, tail := g.Lead, g.Tail.terms[0]
	times := lead.Monomial.multiplicity(term.Monomial)
	if tail.Monomial.Degree() > MaxExponent/times {
		return errDegree
	}
	c, err := powScalar(ctx, tail.Coeff.Div(lead.Coeff).Neg(), times)
	d.addMultiple(single(tail.Monomial.pow(times), c), Term{term.Monomial.Div(lead.Monomial.pow(times)), term.Coeff})
	return err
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
	d, divisor := newDividend(f, nil), Order(nil).Divisor(g)
	for term, ok := d.take(); ok; term, ok = d.take() {
		if err := ctx.Err(); err != nil || !g.terms[0].Monomial.Divides(term.Monomial) {
			return Poly{}, false, err
		}
		terms = append(terms, d.eliminate(term, &divisor))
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
