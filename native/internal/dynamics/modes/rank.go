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

// groupBound is at least the dimension of a flow's group, which is that of its eigenvalues'
// span over Q, and one more for a nilpotent part. Beyond the span of their means, each
// factor adds what it can, but those that are shifts or mirror images of one another only once.
func (w *worker) groupBound(factors []exact.Poly, nilpotent bool) int {
	var means []exact.Scalar
	var seen []exact.Poly
	dimension := 0
	if nilpotent {
		dimension++
	}
	for _, f := range factors {
		means = append(means, mean(f))
		centred := w.substitute(f, []exact.Poly{exact.Var(0).Add(exact.Const(mean(f)))})
		if slices.ContainsFunc(seen, func(g exact.Poly) bool { return w.kin(centred, g) }) {
			continue
		}
		if seen = append(seen, centred); w.symmetric(f) {
			dimension += f.Degree() / 2
		} else {
			dimension += f.Degree() - 1
		}
	}
	return dimension + len(w.weights(means, false))
}

// kin reports whether the roots of two polynomials with mean zero are seen to be rational multiples of one another.
func (w *worker) kin(f, g exact.Poly) bool {
	if f.Degree() == 2 && g.Degree() == 2 {
		_, found := w.squareRoot(discriminant(f).Div(discriminant(g)))
		return found
	}
	return f.Equal(g) || f.Equal(exact.Monic(w.substitute(g, []exact.Poly{exact.Var(0).Neg()})))
}

// growth is at least what time can add to the dimension of a set at a location.
func (w *worker) growth(location int) int {
	at := w.system.Locations[location]
	switch {
	case len(at.Inputs) > 0:
		return w.system.Vars
	case len(at.Flows) == 0:
		return 0
	}
	var factors []exact.Poly
	nilpotent := false
	for _, b := range w.flow(at.Flows[0]).blocks {
		factors, nilpotent = append(factors, b.factor), nilpotent || len(b.chain) > 1
	}
	return w.groupBound(factors, nilpotent)
}
