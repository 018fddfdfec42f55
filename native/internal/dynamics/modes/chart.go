package modes

import (
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// maxExponent leaves room for sums of exponents in a monomial.
const maxExponent = 1 << 26

// A chart gives a dense part of a set as Laurent polynomials in some symbols. Symbol i
// is variable 2i, and its inverse is variable 2i+1. A chart is never changed once built.
type chart struct {
	state   []exact.Poly
	symbols int
	levels  []level
}

// A level binds some symbols by equations, whose other symbols are older. It stands
// for eigenvalues that are not in the field, or for a curved initial set.
type level struct {
	symbols []int
	// Each of forms, whose variables are the level's symbols, has the corresponding
	// value. The forms of an initial set are not homogeneous, and their values are nil.
	forms, values []exact.Poly
	// dimension is that of the solutions, for fixed older symbols.
	dimension int

	order    exact.Order
	divisors []exact.Divisor
}

// levelOf binds some symbols by forms, each tagged with its value.
func levelOf(symbols []int, forms span) level {
	l := level{symbols: symbols, dimension: len(symbols) - len(forms)}
	for _, r := range forms {
		l.forms, l.values = append(l.forms, r.value), append(l.values, r.tag)
	}
	return l
}

// fresh adds symbols to a chart that is being built, and returns them.
func (c *chart) fresh(count int) (symbols []int, polys []exact.Poly) {
	for range count {
		symbols, polys = append(symbols, c.symbols), append(polys, exact.Var(2*c.symbols))
		c.symbols++
	}
	return symbols, polys
}

// bind adds a level to a chart that is being built.
func (c *chart) bind(l level) {
	l.order = make(exact.Order, 2*c.symbols)
	for _, symbol := range l.symbols {
		l.order[2*symbol] = true
	}
	for i, form := range l.forms {
		equation := exact.Rename(form, func(v int) int { return 2 * l.symbols[v] })
		if l.values != nil {
			equation = equation.Sub(l.values[i])
		}
		l.divisors = append(l.divisors, l.order.Divisor(equation))
	}
	c.levels = append(slices.Clip(c.levels), l)
}

// bound reports whether a level binds some symbol of f.
func (c chart) bound(f exact.Poly) bool {
	return slices.ContainsFunc(c.levels, func(l level) bool { return l.occursIn(f) })
}

func (l level) occursIn(f exact.Poly) bool {
	return slices.ContainsFunc(l.symbols, func(symbol int) bool { return exact.DegreeIn(f, 2*symbol) > 0 })
}

// on returns the value of a polynomial in the variables. If that is zero, it vanishes on the set.
func (w *worker) on(c chart, f exact.Poly) exact.Poly {
	return w.normal(c, w.substitute(f, c.state))
}

func (w *worker) onAll(c chart, fs []exact.Poly) []exact.Poly {
	values := make([]exact.Poly, len(fs))
	for i, f := range fs {
		values[i] = w.on(c, f)
	}
	return values
}

// normal rewrites a polynomial in the symbols by the levels, and cancels inverses.
func (w *worker) normal(c chart, f exact.Poly) exact.Poly {
	for _, l := range slices.Backward(c.levels) {
		f = must(l.order.Reduce(w.ctx, f, l.divisors))
	}
	if !slices.ContainsFunc(exact.Variables(f), isInverse) {
		return f
	}
	terms := slices.Clone(exact.Terms(f))
	for i, term := range terms {
		terms[i].Monomial = monomialOf(c.exponents(term.Monomial))
	}
	return exact.FromTerms(terms)
}

func isInverse(variable int) bool { return variable%2 == 1 }

// exponents returns the power of each symbol in a monomial.
func (c chart) exponents(m exact.Monomial) []int {
	exponents := make([]int, c.symbols)
	for v, e := range m.All() {
		if isInverse(v) {
			e = -e
		}
		exponents[v/2] += e
	}
	return exponents
}

func monomialOf(exponents []int) exact.Monomial {
	split := make([]uint32, 2*len(exponents))
	for i, e := range exponents {
		if max(e, -e) > maxExponent {
			giveUp("an exponent is over %d", maxExponent)
		}
		split[2*i], split[2*i+1] = uint32(max(e, 0)), uint32(max(-e, 0))
	}
	return exact.NewMonomial(split)
}

// combine returns a + k·b.
func combine(a []int, k int, b []int) []int {
	sum := slices.Clone(a)
	for i, e := range b {
		sum[i] += k * e
	}
	return sum
}

// A factored value is a scalar, times a monomial in symbols that no level binds, times a
// monic rest that no such monomial divides.
type factored struct {
	scalar    exact.Scalar
	exponents []int
	rest      exact.Poly
}

// factor takes apart a value other than zero.
func (w *worker) factor(c chart, f exact.Poly) factored {
	common := c.exponents(exact.Lead(f).Monomial)
	for _, term := range exact.Terms(f) {
		for i, e := range c.exponents(term.Monomial) {
			common[i] = min(common[i], e)
		}
	}
	for _, l := range c.levels {
		for _, symbol := range l.symbols {
			common[symbol] = 0
		}
	}
	rest := w.normal(c, f.Mul(monic(monomialOf(combine(common, -2, common)))))
	return factored{exact.Lead(rest).Coeff, common, exact.Monic(rest)}
}

// startChart has a symbol for each variable that the linear equations of an initial set leave free.
func (w *worker) startChart(start system.Start) chart {
	var c chart
	c.state = make([]exact.Poly, w.system.Vars)
	solved := map[int]exact.Poly{}
	var curved []exact.Poly
	for _, f := range start.Basis {
		if lead := monic(exact.Lead(f).Monomial); f.Degree() == 1 {
			solved[exact.Variables(lead)[0]] = lead.Sub(f)
		} else {
			curved = append(curved, f)
		}
	}
	bound, position := level{dimension: start.Dimension}, map[int]int{}
	for v := range c.state {
		if _, isSolved := solved[v]; isSolved {
			continue
		}
		symbols, polys := c.fresh(1)
		if c.state[v] = polys[0]; slices.Contains(exact.Variables(curved...), v) {
			position[v], bound.symbols = len(bound.symbols), append(bound.symbols, symbols[0])
		} else {
			bound.dimension--
		}
	}
	// The basis is reduced, so no solved variable occurs in another equation.
	for v, value := range solved {
		c.state[v] = w.substitute(value, c.state)
	}
	for _, f := range curved {
		bound.forms = append(bound.forms, exact.Rename(f, func(v int) int { return position[v] }))
	}
	if len(curved) > 0 {
		c.bind(bound)
	}
	return c
}

// image takes a chart over an edge, whatever its guard.
func (w *worker) image(c chart, edge system.Edge) chart {
	state := slices.Clone(c.state)
	if edge.Reset != system.Unchanged {
		state = w.onAll(c, w.system.Resets[edge.Reset])
	}
	_, chosen := c.fresh(len(edge.Free))
	for i, v := range edge.Free {
		state[v] = chosen[i]
	}
	c.state = state
	return c
}
