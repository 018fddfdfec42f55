package modes

// Equations in modes that have a square root r are made real. An envelope is defined over
// the system's field, so with A + r·B its ideal holds the conjugate, and hence A and B.

import (
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/toric"
)

const (
	// maxRealLength bounds the terms of one equation's real form times its degree, which is about its length in bits.
	maxRealLength = 1 << 25
	// Past manyTerms, the real form has coordinates for the powers of modes, where those are short.
	manyTerms = 500
	// An equation that mixes several roots is expanded, up to mixedDegree.
	mixedDegree = 8
)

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

// twins returns the position of each mode's conjugate, under the automorphism that
// negates every root. That is -1 if it is not among them.
func (w *worker) twins(modes []exact.Poly) []int {
	twins := make([]int, len(modes))
	for i, mode := range modes {
		for _, r := range w.roots {
			a, b := exact.SplitAt(mode, r.number)
			mode = a.Sub(exact.Scale(b, r.value))
		}
		twins[i] = slices.IndexFunc(modes, mode.Equal)
	}
	return twins
}

// conjugates reports whether two relations are conjugate, and so have the same real parts.
func conjugates(u, v toric.Relation, twins []int) bool {
	image := make([]int, len(u))
	for i, e := range u {
		if e != 0 && twins[i] < 0 {
			return false
		} else if e != 0 {
			image[twins[i]] = e
		}
	}
	return slices.Equal(image, v) || slices.Equal(combine(image, -2, image), v)
}

// realise returns the real equations that a binomial in modes stands for, or none if they are too long.
func (w *worker) realise(short bridge.Equation, twins []int) generator {
	e := compact(w.withNorms(short, twins))
	roots := w.rootsIn(e.Coordinates)
	g := generator{short: short}
	switch {
	case len(roots) == 0:
		g.real = []bridge.Equation{w.tidy(e)}
	case degree(e) <= expandedDegree || len(roots) > 1 && degree(e) <= mixedDegree:
		for _, part := range w.realParts(w.substitute(e.Value, e.Coordinates)) {
			g.real = append(g.real, plain(part).short)
		}
	case len(roots) == 1:
		g.real = w.halves(e, roots[0])
	}
	return g
}

// withNorms writes a product of two conjugate modes as one more coordinate.
func (w *worker) withNorms(e bridge.Equation, twins []int) bridge.Equation {
	for i, twin := range twins {
		if twin <= i {
			continue
		}
		terms := slices.Clone(exact.Terms(e.Value))
		for k, term := range terms {
			shared := min(term.Monomial.Exponent(i), term.Monomial.Exponent(twin))
			terms[k].Monomial = term.Monomial.Div(exact.Power(i, shared).Mul(exact.Power(twin, shared))).Mul(exact.Power(len(e.Coordinates), shared))
		}
		norm := w.product(e.Coordinates[i], e.Coordinates[twin])
		e = bridge.Equation{Value: exact.FromTerms(terms), Coordinates: append(slices.Clip(e.Coordinates), norm)}
	}
	return e
}

// A pair is a + r·b.
type pair struct{ a, b exact.Poly }

func (r root) split(f exact.Poly) (p pair) {
	p.a, p.b = exact.SplitAt(f, r.number)
	return p
}

// halves returns the parts of a binomial with one root, unless they are too long. A complex
// mode gives two coordinates: its own parts or, if that is shorter, those of its power.
func (w *worker) halves(e bridge.Equation, r root) []bridge.Equation {
	whole := &bridge.ComplexEquation{Value: e.Value, Square: exact.Const(r.square)}
	for _, mode := range e.Coordinates {
		p := r.split(mode)
		whole.Coordinates = append(whole.Coordinates, p.a.Add(p.b.Mul(exact.Var(w.system.Vars))))
	}
	var coordinates []exact.Poly
	coordinate := func(f exact.Poly) exact.Poly {
		// A mode and its conjugate share their coordinates.
		if i := slices.IndexFunc(coordinates, f.Neg().Equal); i >= 0 {
			return exact.Var(i).Neg()
		}
		if !slices.ContainsFunc(coordinates, f.Equal) {
			coordinates = append(coordinates, f)
		}
		return exact.Var(slices.IndexFunc(coordinates, f.Equal))
	}
	var sum pair
	for _, term := range exact.Terms(e.Value) {
		raised, terms, longest := w.layout(e, term.Monomial, r)
		if max(terms, longest)*float64(term.Monomial.Degree()) > maxRealLength {
			return nil
		}
		product := pair{a: exact.Const(term.Coeff)}
		for v, exponent := range term.Monomial.All() {
			mode := e.Coordinates[v]
			if raised[v] {
				mode, exponent = w.power(mode, exponent), 1
			}
			p := r.split(mode)
			named := coordinate(p.a)
			if !p.b.IsZero() {
				named = named.Add(exact.Scale(coordinate(p.b), r.value))
			}
			factor := r.split(w.power(named, exponent))
			product = pair{
				w.product(product.a, factor.a).Add(exact.Scale(w.product(product.b, factor.b), r.square)),
				w.product(product.a, factor.b).Add(w.product(product.b, factor.a)),
			}
		}
		sum = pair{sum.a.Add(product.a), sum.b.Add(product.b)}
	}
	var equations []bridge.Equation
	for _, part := range []exact.Poly{sum.a, sum.b} {
		if !part.IsZero() {
			equations = append(equations, bridge.Equation{Value: exact.Primitive(part), Coordinates: coordinates, Complex: whole})
		}
	}
	return equations
}

// layout chooses the complex modes of a product whose powers become coordinates. It
// returns the terms that the product then has, and those of the longest such power.
func (w *worker) layout(e bridge.Equation, m exact.Monomial, r root) (raised map[int]bool, terms, longest float64) {
	raised, terms = map[int]bool{}, 1
	for v, exponent := range m.All() {
		if !r.split(e.Coordinates[v]).b.IsZero() {
			terms *= float64(exponent + 1)
			raised[v] = len(exact.Terms(e.Coordinates[v])) <= 2
		}
	}
	if terms <= manyTerms || len(raised) == 1 {
		return nil, terms, 0
	}
	for v, exponent := range m.All() {
		if raised[v] {
			terms, longest = 2*terms/float64(exponent+1), max(longest, float64(exponent*len(exact.Lead(e.Coordinates[v]).Coeff.Key())))
		}
	}
	return raised, terms, longest
}

// power raises one or two terms by the binomial theorem.
func (w *worker) power(f exact.Poly, exponent int) exact.Poly {
	terms := exact.Terms(f)
	first := exact.Lead(must(exact.Pow(w.ctx, exact.FromTerms(terms[:1]), exponent)))
	expansion := []exact.Term{first}
	if len(terms) > 1 {
		ratio := terms[1].Coeff.Div(terms[0].Coeff)
		for k := range exponent {
			w.spend(1 + exponent/8)
			last := expansion[k]
			expansion = append(expansion, exact.Term{
				Monomial: last.Monomial.Div(terms[0].Monomial).Mul(terms[1].Monomial),
				Coeff:    last.Coeff.Mul(ratio.Mul(exact.Frac(int64(exponent-k), int64(k+1)))),
			})
		}
	}
	return exact.FromTerms(expansion)
}
