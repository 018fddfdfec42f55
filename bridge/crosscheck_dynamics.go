package bridge

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/bridge/internal/realset"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/query"
)

// dynamics is an automaton without its guards, and all that the searches for
// missing equations are given. A reset with free choices leads to a location of
// its own, where those variables slide.
type dynamics struct {
	ring Ring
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
	d := &dynamics{ring: c.result.Ring}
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
			add(monomials[i].Mul(exact.Lead(exact.Var(v)).Monomial))
		}
	}
	bounded := len(monomials)
	var moves []move
	if !d.isAffine() {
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
	var derivative Polynomial
	for v := range monomial.All() {
		derivative = derivative.Add(exact.Derivative(f, v).Mul(m.polys[v]))
	}
	return derivative, ctx.Err()
}

// modular returns d with values for the parameters, and a prime that divides no
// denominator. The prime is safe, so that only 1 and -1 have a small order.
func (d *dynamics) modular() (*dynamics, int) {
	random := rand.New(rand.NewPCG(3, 4))
	for prime := int64(1<<31 - 1); ; prime -= 4 {
		if !big.NewInt(prime).ProbablyPrime(0) || !big.NewInt(prime/2).ProbablyPrime(0) {
			continue
		}
		r := reduction{prime: big.NewInt(prime)}
		for range d.ring.Parameters {
			r.parameters = append(r.parameters, exact.Int(random.Int64N(prime)))
		}
		if image := r.dynamics(d); !r.failed {
			return image, int(prime)
		}
	}
}

// A reduction gives values to parameters, and fails if a denominator vanishes mod its prime.
type reduction struct {
	prime      *big.Int
	parameters []exact.Scalar
	failed     bool
}

func (r *reduction) dynamics(d *dynamics) *dynamics {
	image := &dynamics{d.ring, make([][]query.Polys, len(d.starts)), make([][]move, len(d.moves))}
	for q := range d.moves {
		for _, ideal := range d.starts[q] {
			image.starts[q] = append(image.starts[q], r.polys(ideal))
		}
		for _, m := range d.moves[q] {
			image.moves[q] = append(image.moves[q], move{m.to, m.isFlow, r.polys(m.polys)})
		}
	}
	for j := range d.ring.Numbers.Len() {
		r.polys(query.Polys{d.ring.Numbers.MinimalPolynomial(j)})
	}
	return image
}

func (r *reduction) polys(fs query.Polys) query.Polys {
	images := make(query.Polys, len(fs))
	for i, f := range fs {
		var defined bool
		images[i], defined = realset.Specialise(f, r.parameters)
		r.failed = r.failed || !defined
		for _, term := range exact.Terms(images[i]) {
			num, den := exact.Parts(term.Coeff)
			for _, part := range exact.Terms(num) {
				c, _ := part.Coeff.Div(exact.Lead(den).Coeff).Rat()
				r.failed = r.failed || new(big.Int).Mod(c.Denom(), r.prime).Sign() == 0
			}
		}
	}
	return images
}
