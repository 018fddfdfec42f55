package barrier

import (
	"math"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/boxes"
	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/numeric"
	"github.com/zariski/zariski/native/internal/real/squares"
)

const (
	// meanEigenvalue limits the size of a barrier, beside the gap of 2 between its values on the two sides.
	meanEigenvalue = 30
	// maxRounds bounds the alternations from one start.
	maxRounds = 10
	// leastGain is the part of a negative margin that a round must make up for the next to be tried.
	leastGain = 0.15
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

// run tries templates of rising degree.
func (s *search) run() []exact.Poly {
	if len(s.sides) == 0 {
		return nil
	}
	for _, degree := range []int{1, 2, 4, 3, 6, 8} {
		for _, first := range s.sharings() {
			t := s.template(degree, first)
			for _, factors := range s.startingFactors(t) {
				if found := s.alternate(t, factors); found != nil {
					return found
				}
			}
		}
	}
	return nil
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

// startingFactors lists choices of λ for the steps: fast decay, slow decay and growth.
func (s *search) startingFactors(t *template) [][]exact.Poly {
	var choices [][]exact.Poly
	for _, start := range []struct{ flow, jump float64 }{{-1, 0.5}, {-0.1, 0.9}, {0.5, 1.1}} {
		var factors []exact.Poly
		for _, r := range t.steps {
			value := start.jump
			if r.flow {
				value = start.flow
			}
			factors = append(factors, combination(r.factors[:1], []float64{value}))
		}
		choices = append(choices, factors)
	}
	return choices
}

// alternate improves barriers and factors in turn.
func (s *search) alternate(t *template, factors []exact.Poly) []exact.Poly {
	last, best := math.Inf(-1), make([]exact.Poly, len(factors))
	for round := range maxRounds {
		coefficients, margin, ok := s.bestBarriers(t, factors)
		if !ok {
			break
		}
		if found := s.shorten(t, coefficients, margin); found != nil || round > 1 && margin-last < leastGain*math.Abs(last) {
			return found
		}
		last = margin
		for i, r := range t.steps {
			if factor, ok := s.bestFactor(t, r, coefficients); ok {
				// The factors drift one way for many rounds, so they are moved further than they ask.
				if factors[i] = factor; round > 0 && r.flow {
					factors[i] = factor.Add(exact.Scale(factor.Sub(best[i]), exact.Frac(3, 4)))
				}
				best[i] = factor
			}
		}
	}
	return nil
}

func (s *search) bestBarriers(t *template, factors []exact.Poly) (coefficients []float64, margin float64, ok bool) {
	identities := slices.Clone(t.sides)
	for k, r := range t.steps {
		for _, images := range r.images {
			id := r.identity
			id.Linear = make([]exact.Poly, t.unknowns)
			copy(id.Linear[t.first[r.to]:], images)
			for i, m := range t.monomials {
				id.Linear[t.first[r.from]+i] = id.Linear[t.first[r.from]+i].Sub(s.table.Mul(factors[k], m))
			}
			identities = append(identities, id)
		}
	}
	solution, ok := squares.Solve(s.table, identities, meanEigenvalue, math.Inf(-1))
	return solution.Free, solution.Margin, ok
}

func (s *search) bestFactor(t *template, r requirement, coefficients []float64) (exact.Poly, bool) {
	before := combination(t.monomials, coefficients[t.first[r.from]:])
	id := r.identity
	for _, m := range r.factors {
		id.Linear = append(id.Linear, s.table.Mul(before, m.Neg()))
	}
	var identities []squares.Identity
	for _, images := range r.images {
		id.Constant = combination(images, coefficients[t.first[r.to]:])
		identities = append(identities, id)
	}
	solution, ok := squares.Solve(s.table, identities, 2*meanEigenvalue, math.Inf(-1))
	if !ok || !r.flow && solution.Free[0] < 0 {
		return exact.Poly{}, ok
	}
	return combination(r.factors, solution.Free), true
}

// combination rounds the coefficients to a binary grid, which keeps the arithmetic in machine words.
func combination(polys []exact.Poly, coefficients []float64) exact.Poly {
	const grid = 1 << 24
	var terms []exact.Term
	for i, f := range polys {
		c := numeric.Round(math.Round(coefficients[i]*grid), 0).Mul(exact.Frac(1, grid))
		terms = append(terms, exact.Terms(exact.Scale(f, c))...)
	}
	return exact.FromTerms(terms)
}
