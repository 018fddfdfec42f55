package modes

// Equations in modes that have a square root r are made real. An envelope is defined over
// the system's field, so with A + r·B its ideal holds the conjugate, and hence A and B.

import (
	"math/big"
	"slices"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// maxRealTerms bounds the terms of the real form of one equation.
const maxRealTerms = 20000

// realParts returns the coefficients, other than zero, of the products of roots in f.
func (w *worker) realParts(f exact.Poly) []exact.Poly {
	parts := []exact.Poly{f}
	for _, r := range w.roots {
		var halves []exact.Poly
		for _, part := range parts {
			a, b := exact.SplitAt(part, r.number)
			halves = append(halves, a, b)
		}
		parts = halves
	}
	return slices.DeleteFunc(parts, exact.Poly.IsZero)
}

func (w *worker) rootsIn(fs []exact.Poly) []root {
	return slices.DeleteFunc(slices.Clone(w.roots), func(r root) bool {
		return !slices.ContainsFunc(fs, func(f exact.Poly) bool {
			_, b := exact.SplitAt(f, r.number)
			return !b.IsZero()
		})
	})
}

// realise returns the real equations that a binomial in modes stands for.
func (w *worker) realise(short bridge.Equation) generator {
	e := compact(w.withNorms(short))
	roots := w.rootsIn(e.Coordinates)
	g := generator{short: short}
	switch {
	case len(roots) == 0:
		g.real = []bridge.Equation{w.tidy(e)}
	case len(roots) > 1 && degree(e) > 2*expandedDegree:
		giveUp("an equation of degree %d mixes the phases of %d fields", degree(e), len(roots))
	case len(roots) > 1 || degree(e) <= expandedDegree:
		for _, part := range w.realParts(w.substitute(e.Value, e.Coordinates)) {
			g.real = append(g.real, plain(part).short)
		}
	default:
		g.real = w.halves(e, roots[0])
	}
	return g
}

// withNorms writes a product of two conjugate modes as one more coordinate.
func (w *worker) withNorms(e bridge.Equation) bridge.Equation {
	modes := e.Coordinates
	for i, mode := range modes {
		roots := w.rootsIn(modes[i : i+1])
		if len(roots) != 1 {
			continue
		}
		_, b := exact.SplitAt(mode, roots[0].number)
		twin := slices.IndexFunc(modes, mode.Sub(exact.Scale(b, roots[0].value.Mul(exact.Int(2)))).Equal)
		if twin < i {
			continue
		}
		terms := slices.Clone(exact.Terms(e.Value))
		for k, term := range terms {
			shared := min(term.Monomial.Exponent(i), term.Monomial.Exponent(twin))
			terms[k].Monomial = term.Monomial.Div(exact.Power(i, shared).Mul(exact.Power(twin, shared))).Mul(exact.Power(len(e.Coordinates), shared))
		}
		e = bridge.Equation{Value: exact.FromTerms(terms), Coordinates: append(slices.Clip(e.Coordinates), w.product(mode, modes[twin]))}
	}
	return e
}

// A pair is a + r·b.
type pair struct{ a, b exact.Poly }

// halves returns the parts of a binomial with one root. Each complex mode gives two
// coordinates: its own parts or, if that is shorter, those of its power.
func (w *worker) halves(e bridge.Equation, r root) []bridge.Equation {
	whole := &bridge.ComplexEquation{Value: e.Value, Square: exact.Const(r.square)}
	var coordinates []exact.Poly
	coordinate := func(f exact.Poly) exact.Poly {
		if f.IsZero() {
			return f
		}
		// A mode and its conjugate share their coordinates.
		sign := exact.Int(1)
		if exact.Lead(exact.Primitive(f)).Coeff.Div(exact.Lead(f).Coeff).Key()[0] == '-' {
			f, sign = f.Neg(), sign.Neg()
		}
		if !slices.ContainsFunc(coordinates, f.Equal) {
			coordinates = append(coordinates, f)
		}
		return exact.Scale(exact.Var(slices.IndexFunc(coordinates, f.Equal)), sign)
	}
	modes := make([]pair, len(e.Coordinates))
	for v, mode := range e.Coordinates {
		modes[v].a, modes[v].b = exact.SplitAt(mode, r.number)
		whole.Coordinates = append(whole.Coordinates, modes[v].a.Add(modes[v].b.Mul(exact.Var(w.system.Vars))))
	}
	var sum pair
	for _, term := range exact.Terms(e.Value) {
		product, count := pair{a: exact.Const(term.Coeff)}, 1.0
		for v, exponent := range term.Monomial.All() {
			if !modes[v].b.IsZero() {
				count *= float64(exponent + 1)
			}
		}
		for v, exponent := range term.Monomial.All() {
			mode, factor := modes[v], pair{}
			if !mode.b.IsZero() && count > maxRealTerms/10 && len(exact.Terms(e.Coordinates[v])) <= 2 {
				factor = w.power(mode, exponent, r)
				factor = pair{coordinate(factor.a), coordinate(factor.b)}
			} else {
				factor = w.power(pair{coordinate(mode.a), coordinate(mode.b)}, exponent, r)
			}
			product = w.times(product, factor, r)
		}
		sum = pair{sum.a.Add(product.a), sum.b.Add(product.b)}
	}
	var equations []bridge.Equation
	for _, part := range []exact.Poly{sum.a, sum.b} {
		if !part.IsZero() {
			equations = append(equations, sorted(bridge.Equation{Value: part, Coordinates: coordinates, Complex: whole}))
		}
	}
	return equations
}

// sorted puts an equation's coordinates in an order that depends on nothing else.
func sorted(e bridge.Equation) bridge.Equation {
	before := e.Coordinates
	e.Coordinates = slices.SortedFunc(slices.Values(before), func(f, g exact.Poly) int { return strings.Compare(exact.Key(f), exact.Key(g)) })
	e.Value = exact.Primitive(exact.Rename(e.Value, func(v int) int { return slices.IndexFunc(e.Coordinates, before[v].Equal) }))
	return e
}

func (w *worker) times(p, q pair, r root) pair {
	if length := (len(exact.Terms(p.a)) + len(exact.Terms(p.b))) * (len(exact.Terms(q.a)) + len(exact.Terms(q.b))); length > 2*maxRealTerms {
		giveUp("the real form of an equation has over %d terms", maxRealTerms)
	}
	return pair{w.product(p.a, q.a).Add(exact.Scale(w.product(p.b, q.b), r.square)), w.product(p.a, q.b).Add(w.product(p.b, q.a))}
}

// power uses the binomial theorem, which is quick where a and b are single terms.
func (w *worker) power(p pair, exponent int, r root) pair {
	if p.b.IsZero() {
		return pair{a: must(exact.Pow(w.ctx, p.a, exponent))}
	}
	if exponent > maxRealTerms/4 {
		giveUp("the real form of an equation has over %d terms", maxRealTerms/4)
	}
	if len(exact.Terms(p.a)) > 1 || len(exact.Terms(p.b)) > 1 {
		result := p
		for range exponent - 1 {
			result = w.times(result, p, r)
		}
		return result
	}
	var terms [2][]exact.Term
	choices := big.NewInt(1)
	for k := range exponent + 1 {
		product := w.product(must(exact.Pow(w.ctx, p.a, exponent-k)), must(exact.Pow(w.ctx, p.b, k)))
		terms[k%2] = append(terms[k%2], exact.Terms(exact.Scale(product, exact.FromBig(choices).Mul(r.square.Pow(k/2))))...)
		choices.Quo(choices.Mul(choices, big.NewInt(int64(exponent-k))), big.NewInt(int64(k+1)))
	}
	return pair{exact.FromTerms(terms[0]), exact.FromTerms(terms[1])}
}
