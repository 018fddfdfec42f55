package bridge

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/chart"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/query"
)

// dynamics is an automaton without its guards, and all that the searches for
// missing equations are given. A reset with free choices leads to a location of
// its own, where those variables slide.
type dynamics struct {
	ring Ring
	// hidden are the variables in which no equation is sought.
	hidden []int
	// starts and moves are by location.
	starts [][]query.Polys
	moves  [][]move
}

// A move is a vector field or a polynomial map.
type move struct {
	to     int
	isFlow bool
	polys  query.Polys
}

func (c *checker) newDynamics() *dynamics {
	d := &dynamics{ring: c.result.Ring, hidden: c.hidden()}
	addLocation := func(flow []Update) int {
		q := len(d.moves)
		d.starts, d.moves = append(d.starts, nil), append(d.moves, nil)
		for _, field := range c.fields(flow) {
			d.moves[q] = append(d.moves[q], move{q, true, field})
		}
		return q
	}
	for _, location := range c.automaton.Locations {
		addLocation(location.Flow)
	}
	for _, s := range c.starts {
		d.starts[s.location] = append(d.starts[s.location], s.basis)
	}
	for _, edge := range c.automaton.Edges {
		jump := move{to: edge.To, polys: query.Variables(0, c.variables())}
		for _, update := range edge.Reset {
			jump.polys[update.Variable] = update.Value
		}
		if free := slices.DeleteFunc(slices.Clone(edge.Reset), func(u Update) bool { return !u.Free }); len(free) > 0 {
			jump.to = addLocation(free)
			d.moves[jump.to] = append(d.moves[jump.to], move{to: edge.To, polys: query.Variables(0, c.variables())})
		}
		d.moves[edge.From] = append(d.moves[edge.From], jump)
	}
	return d
}

func (d *dynamics) isAffine() bool {
	return !slices.ContainsFunc(slices.Concat(d.moves...), func(m move) bool {
		return slices.ContainsFunc(m.polys, func(f Polynomial) bool { return f.Degree() > 1 })
	})
}

// growsForEver reports whether some variable depends nonlinearly on itself, so that no finite set of words is kept.
func (d *dynamics) growsForEver() bool {
	// Degrees in the initial values settle within as many rounds as there are variables, unless one does.
	degrees := slices.Repeat([]int{1}, len(d.ring.Variables))
	for range len(degrees) + 1 {
		settled := true
		for _, m := range slices.Concat(d.moves...) {
			for v, f := range m.polys {
				for _, term := range exact.Terms(f) {
					degree := 0
					for u, exponent := range term.Monomial.All() {
						degree += exponent * degrees[u]
					}
					if degree > maxWordDegree {
						return true
					}
					settled, degrees[v] = settled && degree <= degrees[v], max(degree, degrees[v])
				}
			}
		}
		if settled {
			return false
		}
	}
	return true
}

func (d *dynamics) defineStarts(p *query.Program) query.Name {
	starts := make(query.List, len(d.starts))
	for q, ideals := range d.starts {
		list := query.List{}
		for _, ideal := range ideals {
			list = append(list, ideal)
		}
		starts[q] = list
	}
	return p.Let("The initial sets of each location.", starts)
}

// forms has the system find the span of the reachable states, as linear forms on the words.
func (d *dynamics) forms(p *query.Program, w words) query.Name {
	steps := make(query.List, len(d.moves))
	for q, moves := range d.moves {
		list := query.List{}
		for _, m := range moves {
			list = append(list, query.List{query.Int(m.to + 1), query.Bool(m.isFlow), m.polys})
		}
		steps[q] = list
	}
	return p.Let("The reachable states, as linear forms.", query.Apply("reachableForms",
		p.Let("The words.", d.spell(w.monomials)), d.defineStarts(p), p.Let("The moves out of each location.", steps)))
}

// invariants has the system find all of them up to the degree of the words.
func (d *dynamics) invariants(p *query.Program, w words) query.Expr {
	return query.Apply("invariantsAmong", d.spell(w.monomials[:w.bounded]), d.forms(p, w))
}

// spell multiplies each monomial by a basis of the number field, so that the
// system's linear algebra needs no algebraic numbers.
func (d *dynamics) spell(monomials []exact.Monomial) query.Polys {
	basis := []exact.Scalar{exact.Int(1)}
	for j := range d.ring.Numbers.Len() {
		lower, degree := len(basis), 0
		for _, term := range exact.Terms(d.ring.Numbers.MinimalPolynomial(j)) {
			degree = max(degree, term.Monomial.Exponent(j))
		}
		for i := range lower * (degree - 1) {
			basis = append(basis, basis[i].Mul(d.ring.Numbers.Number(j)))
		}
	}
	var polys query.Polys
	for _, monomial := range monomials {
		for _, c := range basis {
			polys = append(polys, exact.FromTerms([]exact.Term{{Monomial: monomial, Coeff: c}}))
		}
	}
	return polys
}

// words are monomials whose span every move keeps. The first are all those up
// to a degree, by rising degree.
type words struct {
	monomials []exact.Monomial
	bounded   int
}

// maxWordDegree stops the words from growing for ever under a nonlinear cycle.
const maxWordDegree = 256

// words returns those for a degree, unless they would be more than the limit.
func (d *dynamics) words(ctx context.Context, degree, limit int) (words, bool) {
	limit /= d.ring.Numbers.Degree()
	monomials, seen := []exact.Monomial{""}, map[exact.Monomial]bool{"": true}
	add := func(m exact.Monomial) {
		if !seen[m] {
			monomials, seen[m] = append(monomials, m), true
		}
	}
	for i := 0; i < len(monomials) && monomials[i].Degree() < degree && len(monomials) <= limit; i++ {
		for v := range d.ring.Variables {
			if !slices.Contains(d.hidden, v) {
				add(monomials[i].Mul(exact.Power(v, 1)))
			}
		}
	}
	bounded := len(monomials)
	var moves []move
	if !d.isAffine() || len(d.hidden) > 0 {
		moves = slices.Concat(d.moves...)
	}
	for i := 0; i < len(monomials) && len(monomials) <= limit; i++ {
		for _, m := range moves {
			image, err := m.apply(ctx, monomials[i])
			if err != nil || image.Degree() > max(degree, maxWordDegree) {
				return words{}, false
			}
			for _, term := range exact.Terms(image) {
				add(term.Monomial)
			}
		}
	}
	return words{monomials, bounded}, len(monomials) <= limit
}

func (m move) apply(ctx context.Context, monomial exact.Monomial) (Polynomial, error) {
	f := exact.FromTerms([]exact.Term{{Monomial: monomial, Coeff: exact.Int(1)}})
	if !m.isFlow {
		return exact.Substitute(ctx, f, m.polys)
	}
	return chart.Derivative(f, m.polys), ctx.Err()
}
