package modes

// The exact tests. Each says true only with a proof, and none expands a high power.

import (
	"fmt"
	"math"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/toric"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

const (
	// A number is raised to a power of at most maxPowerLength characters.
	maxPowerLength = 1 << 17
	// A scalar with parameters is raised to at most maxSymbolicPower.
	maxSymbolicPower = 16
	// An equation is expanded on a chart if no product can have more than maxExpansion terms.
	maxExpansion = 1 << 15
)

// keeps reports whether a flow is tangent to an envelope, and so keeps it. The
// logarithmic derivative of each relation must vanish, which also covers links.
func (w *worker) keeps(flow system.Map, e *envelope) bool {
	rate := func(f exact.Poly) exact.Poly { return w.on(e.chart, w.act(&action{Map: flow}, f)) }
	if slices.ContainsFunc(e.zero, func(f exact.Poly) bool { return !rate(f).IsZero() }) {
		return false
	}
	sums := make([]exact.Poly, len(e.basis))
	for j, mode := range e.modes {
		if !slices.ContainsFunc(e.basis, func(u toric.Relation) bool { return u[j] != 0 }) {
			continue
		}
		logarithmic := w.normal(e.chart, rate(mode).Mul(monic(monomialOf(combine(e.powers[j], -2, e.powers[j])))))
		for i, u := range e.basis {
			sums[i] = sums[i].Add(exact.Scale(logarithmic, exact.Int(int64(u[j]))))
		}
	}
	return !slices.ContainsFunc(sums, nonZero)
}

// contains reports whether an envelope holds the set of a chart.
func (w *worker) contains(e *envelope, c chart) bool {
	if slices.ContainsFunc(e.zero, func(f exact.Poly) bool { return !w.on(c, f).IsZero() }) {
		return false
	}
	values, relations := make([]exact.Poly, len(e.modes)), e.basis
	for j, mode := range e.modes {
		if !slices.ContainsFunc(e.basis, func(u toric.Relation) bool { return u[j] != 0 }) {
			continue
		}
		// A basis of the relations is enough only where no mode vanishes.
		if values[j] = w.on(c, mode); values[j].IsZero() || c.bound(values[j]) {
			relations = w.generators(e)
		}
	}
	return !slices.ContainsFunc(relations, func(u toric.Relation) bool { return !w.vanishes(c, binomial(u), values) })
}

func binomial(u toric.Relation) exact.Poly {
	left, right := make([]uint32, len(u)), make([]uint32, len(u))
	for j, e := range u {
		if max(e, -e) > maxExponent {
			giveUp("an exponent is over %d", maxExponent)
		}
		left[j], right[j] = uint32(max(e, 0)), uint32(max(-e, 0))
	}
	return monic(exact.NewMonomial(left)).Sub(monic(exact.NewMonomial(right)))
}

// holds reports whether an equation holds on the set of a chart.
func (w *worker) holds(e bridge.Equation, c chart) bool {
	if e.Coordinates == nil {
		return w.vanishes(c, e.Value, c.state)
	}
	values := make([]exact.Poly, len(e.Coordinates))
	for _, v := range exact.Variables(e.Value) {
		values[v] = w.on(c, e.Coordinates[v])
	}
	return w.vanishes(c, e.Value, values)
}

// vanishes reports whether f is zero at some values on a chart.
func (w *worker) vanishes(c chart, f exact.Poly, values []exact.Poly) bool {
	f = filter(f, func(m exact.Monomial) bool {
		return !slices.ContainsFunc(exact.Variables(monic(m)), func(v int) bool { return values[v].IsZero() })
	})
	return w.cancels(c, f, values) || !lopsided(c, f, values) && expandable(f, values) && w.normal(c, w.substitute(f, values)).IsZero()
}

// cancels compares the terms of f factor by factor, and reports whether those that
// come to the same product have coefficients that sum to zero.
func (w *worker) cancels(c chart, f exact.Poly, values []exact.Poly) bool {
	factors, rests := make([]factored, len(values)), []exact.Poly{one}
	for _, v := range exact.Variables(f) {
		factors[v] = w.factor(c, values[v])
		rests = append(rests, factors[v].rest)
	}
	alike := map[string][]exact.Term{}
	for _, term := range exact.Terms(f) {
		exponents, powers := make([]int, c.symbols), make([]int, len(rests))
		for v, e := range term.Monomial.All() {
			exponents = combine(exponents, e, factors[v].exponents)
			powers[slices.IndexFunc(rests, factors[v].rest.Equal)] += e
		}
		key := fmt.Sprint(exponents, powers[1:])
		alike[key] = append(alike[key], term)
	}
	for _, terms := range alike {
		var sum exact.Scalar
		for _, term := range terms {
			ratio, known := scalarRatio(term.Monomial, terms[0].Monomial, factors)
			if !known || len(terms) == 1 {
				return false
			}
			sum = sum.Add(term.Coeff.Mul(ratio))
		}
		if !sum.IsZero() {
			return false
		}
	}
	return true
}

// scalarRatio returns the quotient of two monomials at the scalars of some factors, unless it is too long.
func scalarRatio(above, below exact.Monomial, factors []factored) (exact.Scalar, bool) {
	exponents, scalars := map[string]int{}, map[string]exact.Scalar{}
	for i, m := range []exact.Monomial{above, below} {
		for v, e := range m.All() {
			key := factors[v].scalar.Key()
			exponents[key], scalars[key] = exponents[key]+e*(1-2*i), factors[v].scalar
		}
	}
	ratio := exact.Int(1)
	for key, e := range exponents {
		if !affordablePower(scalars[key], max(e, -e)) {
			return ratio, false
		}
		ratio = ratio.Mul(scalars[key].Pow(e))
	}
	return ratio, true
}

func affordablePower(s exact.Scalar, e int) bool {
	if s.HasParams() {
		return e <= maxSymbolicPower
	}
	return s.IsOne() || s.Neg().IsOne() || e*len(s.Key()) <= maxPowerLength
}

// lopsided reports whether f has two terms that come to different degrees in a symbol, which spares expanding them.
func lopsided(c chart, f exact.Poly, values []exact.Poly) bool {
	terms := exact.Terms(f)
	if len(terms) != 2 || slices.ContainsFunc(values, c.bound) {
		return false
	}
	excess := make([]int, c.symbols)
	for _, v := range exact.Variables(f) {
		highest := c.exponents(exact.Lead(values[v]).Monomial)
		for _, term := range exact.Terms(values[v]) {
			for symbol, e := range c.exponents(term.Monomial) {
				highest[symbol] = max(highest[symbol], e)
			}
		}
		excess = combine(excess, terms[0].Monomial.Exponent(v)-terms[1].Monomial.Exponent(v), highest)
	}
	return slices.ContainsFunc(excess, func(e int) bool { return e != 0 })
}

// expandable reports whether f is sure to stay small at some values.
func expandable(f exact.Poly, values []exact.Poly) bool {
	for _, term := range exact.Terms(f) {
		count, degree := 1.0, 0
		for v, e := range term.Monomial.All() {
			for i, part := range exact.Terms(values[v]) {
				if i > 0 {
					count *= float64(e+i) / float64(i)
				}
				if !affordablePower(part.Coeff, e) {
					return false
				}
			}
			degree += e * values[v].Degree()
		}
		if count*math.Sqrt(float64(term.Monomial.Degree())) > maxExpansion || degree > maxExponent {
			return false
		}
	}
	return true
}
