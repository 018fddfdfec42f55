package modes

import (
	"math/bits"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// freedom is the dimension of the values that the symbols can take.
func (c chart) freedom() int {
	count := c.symbols
	for _, l := range c.levels {
		count -= len(l.symbols) - l.dimension
	}
	return count
}

// rank returns the dimension of the set of a chart, as the exact rank of its Jacobian.
// The gradients of the levels' equations come first, and are not counted. Each further one
// is independent if its wedge with those before is not zero. That takes no division.
func (w *worker) rank(c chart) int {
	if c.symbols > bits.UintSize {
		giveUp("a chart has %d symbols", c.symbols)
	}
	wedge, rank := map[uint]exact.Poly{0: one}, 0
	for _, l := range c.levels {
		// Only a Gröbner basis tells what is not zero, and several forms need not be one.
		if l.values != nil && len(l.forms) > 1 {
			giveUp("the rank of a chart with paired eigenvalues is not known")
		}
		for _, divisor := range l.divisors {
			wedge, _ = w.widen(c, wedge, divisor.Poly())
		}
	}
	o := w.outline(c)
	for _, r := range slices.Concat(o.monomials, o.rest) {
		var wider bool
		if wedge, wider = w.widen(c, wedge, r.value); wider {
			rank++
		}
		if rank == c.freedom() {
			break
		}
	}
	return rank
}

// widen wedges a form with the gradient of f, unless that makes it zero. A form has a
// coefficient for each set of symbols. Gradients are logarithmic, to keep monomials as they are.
func (w *worker) widen(c chart, wedge map[uint]exact.Poly, f exact.Poly) (map[uint]exact.Poly, bool) {
	wider := map[uint]exact.Poly{}
	for symbol := range c.symbols {
		terms := slices.Clone(exact.Terms(f))
		for i, term := range terms {
			terms[i].Coeff = term.Coeff.Mul(exact.Int(int64(c.exponents(term.Monomial)[symbol])))
		}
		slope, bit := exact.FromTerms(terms), uint(1)<<symbol
		for set, minor := range wedge {
			if set&bit != 0 || slope.IsZero() {
				continue
			}
			product := w.product(minor, slope)
			if bits.OnesCount(set>>symbol)%2 == 1 {
				product = product.Neg()
			}
			wider[set|bit] = wider[set|bit].Add(product)
		}
	}
	for set, minor := range wider {
		if wider[set] = w.normal(c, minor); wider[set].IsZero() {
			delete(wider, set)
		}
	}
	if len(wider) == 0 {
		return wedge, false
	}
	return wider, true
}
