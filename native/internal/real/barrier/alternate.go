package barrier

import (
	"math"
	"slices"

	"github.com/zariski/zariski/internal/exact"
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

// starts lists first choices of λ: fast decay, slow decay and growth. The last two add a
// term that outgrows the flow, for a barrier that is positive far away and one that is negative.
var starts = []struct{ flow, far, jump float64 }{{-1, 0, 0.5}, {-1, -1, 0.5}, {-0.1, 0, 0.9}, {-1, 1, 0.5}, {0.5, 0, 1.1}}

// startingFactors returns, for each start that suits a template, the factor of each step.
func (s *search) startingFactors(t *template) [][]exact.Poly {
	var choices [][]exact.Poly
	for _, start := range starts {
		var factors []exact.Poly
		suits := start.far == 0
		for _, r := range t.steps {
			near, far := start.jump, exact.Poly{}
			if r.flow {
				near = start.flow
			}
			if degree := r.factors[len(r.factors)-1].Degree(); degree > 0 && degree%2 == 0 {
				for _, v := range s.state {
					far, suits = far.Add(exact.MulTerm(r.factors[0], exact.Term{Monomial: exact.Power(v, degree), Coeff: exact.Int(1)})), true
				}
			}
			factors = append(factors, combination([]exact.Poly{r.factors[0], far}, []float64{near, start.far}))
		}
		if suits {
			choices = append(choices, factors)
		}
	}
	return choices
}

// alternate improves barriers and factors in turn.
func (s *search) alternate(t *template, factors []exact.Poly) []exact.Poly {
	last, best := math.Inf(-1), slices.Clone(factors)
	for round := range maxRounds {
		coefficients, margin, ok := s.bestBarriers(t, factors)
		if round > 1 && (!ok || margin < last) && !slices.EqualFunc(factors, best, exact.Poly.Equal) {
			copy(factors, best)
			continue
		}
		if !ok {
			break
		}
		if found := s.shorten(t, coefficients, margin); found != nil || round > 1 && margin-last < leastGain*math.Abs(last)+10*flat {
			return found
		}
		last = margin
		for i, r := range t.steps {
			if factor, ok := s.bestFactor(t, r, coefficients); ok {
				// The factors drift one way for many rounds, so they are moved further than they ask, and back if that does harm.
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
