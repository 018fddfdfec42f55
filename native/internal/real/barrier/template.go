package barrier

import (
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/boxes"
	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/squares"
)

// A template is the barriers of one degree, as combinations of some monomials.
type template struct {
	monomials []exact.Poly
	// first gives the first unknown of each mode. Modes may share theirs.
	first    []int
	unknowns int
	// sides are the identities for the initial and forbidden sets.
	sides []squares.Identity
	steps []requirement
}

// A requirement is a step with what it needs for one template.
type requirement struct {
	step
	// identity has no left side yet.
	identity squares.Identity
	// images holds, for each update, the derivative or the new value of each monomial.
	images [][]exact.Poly
	// factors are the monomials of λ.
	factors []exact.Poly
}

// sharings lists ways to give the modes polynomials: one for all that are joined by jumps that change nothing, and then one each.
func (s *search) sharings() [][]int {
	own := make([]int, len(s.Modes))
	for i := range own {
		own[i] = i
	}
	joined := slices.Clone(own)
	for _, j := range s.Jumps {
		if from, to := joined[j.From], joined[j.To]; len(j.Values) == 0 {
			for i := range joined {
				if joined[i] == to {
					joined[i] = from
				}
			}
		}
	}
	return slices.CompactFunc([][]int{joined, own}, slices.Equal)
}

func (s *search) template(degree int, owners []int) *template {
	table := s.table
	t := &template{monomials: squares.Monomials(table, s.state, degree)}
	t.unknowns = len(owners) * len(t.monomials)
	for _, owner := range owners {
		t.first = append(t.first, owner*len(t.monomials))
	}
	for _, side := range s.sides {
		variables := union(s.state, formula.All(side.atoms).Variables())
		local := squares.Fit(variables, boxes.Bounds(table, side.atoms, variables))
		id := squares.On(table, local.Atoms(table, side.atoms), variables, max(even(degree), squares.LeastDegree(side.atoms)))
		id.Constant, id.Linear = exact.Const(exact.Int(-1)), make([]exact.Poly, t.unknowns)
		for i, m := range t.monomials {
			id.Linear[t.first[side.mode]+i] = exact.Scale(local.Poly(table, m), exact.Int(side.sign))
		}
		for i := range id.Sums {
			id.Sums[i].Marginal = false
		}
		t.sides = append(t.sides, id)
	}
	for _, next := range s.steps {
		if r := s.requirement(t, next); next.flow || owners[next.from] != owners[next.to] || !slices.EqualFunc(r.images[0], t.monomials, exact.Poly.Equal) {
			t.steps = append(t.steps, r)
		}
	}
	return t
}

func (s *search) requirement(t *template, next step) requirement {
	r := requirement{step: next, factors: t.monomials[:1]}
	own := t.monomials[len(t.monomials)-1].Degree()
	degree := own
	for _, update := range next.updates {
		var images []exact.Poly
		for _, m := range t.monomials {
			images = append(images, s.image(m, next.flow, func(v int) exact.Poly { return update[slices.Index(s.state, v)] }))
			degree = max(degree, images[len(images)-1].Degree())
		}
		r.images = append(r.images, images)
	}
	variables := union(s.state, formula.All(next.atoms).Variables(), exact.Variables(slices.Concat(next.updates...)...))
	r.identity = squares.On(s.table, next.atoms, variables, even(degree))
	for i := range r.identity.Sums[1:] {
		r.identity.Sums[i+1].Marginal = false
	}
	if next.flow {
		r.factors = squares.Monomials(s.table, s.state, even(degree)-own)
	}
	return r
}

// image returns the derivative of f under a flow, or else its value after a jump.
func (s *search) image(f exact.Poly, flow bool, update func(v int) exact.Poly) exact.Poly {
	var sum exact.Poly
	if flow {
		for _, v := range exact.Variables(f) {
			sum = sum.Add(s.table.Mul(exact.Derivative(f, v), update(v)))
		}
		return sum
	}
	for _, term := range exact.Terms(f) {
		product := exact.Const(term.Coeff)
		for v, e := range term.Monomial.All() {
			for range e {
				product = s.table.Mul(product, update(v))
			}
		}
		sum = sum.Add(product)
	}
	return sum
}

func even(degree int) int { return degree + degree%2 }

func union(lists ...[]int) []int {
	all := slices.Concat(lists...)
	slices.Sort(all)
	return slices.Compact(all)
}
