package barrier

import (
	"math"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/decide"
	"github.com/zariski/zariski/native/internal/real/numeric"
	"github.com/zariski/zariski/native/internal/real/squares"
)

const (
	// glance is the budget of a look for an obvious counterexample.
	glance = decide.Quick / 10
	// maxDigits is the most decimal digits that a coefficient is given.
	maxDigits = 7
	// nearMiss is the margin above which rounding may make a barrier of what is not quite one.
	nearMiss = -1e-3
	// flat is the size below which a margin is taken to be zero, which more rounds seldom change.
	flat = 1e-6
)

// shorten returns the barriers with the fewest digits that are confirmed, or nil.
func (s *search) shorten(t *template, coefficients []float64, margin float64) []exact.Poly {
	back := squares.Chart{}
	for v, image := range s.chart {
		back[v] = exact.Scale(exact.Var(v).Sub(exact.Const(exact.Coefficient(image, ""))), exact.Lead(image).Coeff.Inv())
	}
	var unrounded []exact.Poly
	for _, first := range t.first {
		unrounded = append(unrounded, back.Poly(s.table, combination(t.monomials, coefficients[first:])))
	}
	rounded := func(digits int) []exact.Poly {
		barriers := make([]exact.Poly, len(unrounded))
		for i, b := range unrounded {
			barriers[i] = s.round(b, digits)
		}
		return barriers
	}
	if margin < nearMiss && s.judge(rounded(maxDigits-2), glance) == decide.Satisfiable {
		return nil
	}
	budget := min(decide.Thorough, s.table.Meter.Left()) / 4
	if margin < flat {
		// Without a margin the candidate is probably no barrier, and has no certificate of squares if it is one.
		budget = min(budget, 2*decide.Quick)
	}
	for digits, doubts := 1, 0; digits <= maxDigits && doubts < 2; digits++ {
		barriers := rounded(digits)
		if s.judge(barriers, glance) == decide.Satisfiable {
			continue
		}
		switch s.judge(barriers, budget) {
		case decide.Unsatisfiable:
			return barriers
		case decide.Unknown:
			doubts++
		}
	}
	return nil
}

// round keeps some decimal digits of the largest term of f on the extent, and as many of the others as matter beside it.
func (s *search) round(f exact.Poly, digits int) exact.Poly {
	terms := slices.Clone(exact.Terms(f))
	reach, largest := make([]float64, len(terms)), 0.0
	for i, term := range terms {
		reach[i] = 1
		for v, e := range term.Monomial.All() {
			side := s.extent[slices.Index(s.state, v)]
			reach[i] *= math.Pow(max(-side.Lo, side.Hi), float64(e))
		}
		largest = max(largest, reach[i]*math.Abs(numeric.Float(term.Coeff)))
	}
	for i, term := range terms {
		s.table.Meter.Spend(200)
		place := math.Round(math.Log10(largest/reach[i])) - float64(digits)
		if !(math.Abs(place) < 200) {
			s.table.Meter.GiveUp()
		}
		unit := exact.Int(10).Pow(int(place))
		terms[i].Coeff = numeric.Round(numeric.Float(term.Coeff.Div(unit)), 0.5).Mul(unit)
	}
	return exact.FromTerms(terms)
}

// judge decides whether some barriers have a counterexample, with a budget for each way to fail.
func (s *search) judge(barriers []exact.Poly, budget int) decide.Verdict {
	verdict := decide.Unsatisfiable
	for _, failure := range s.failures(barriers) {
		switch s.ask(failure, budget).Verdict {
		case decide.Satisfiable:
			return decide.Satisfiable
		case decide.Unknown:
			if verdict = decide.Unknown; budget > glance {
				return verdict
			}
		}
	}
	return verdict
}

// failures lists the conjunctions that must have no solution.
func (s *search) failures(barriers []exact.Poly) [][]bridge.Condition {
	inside := func(b exact.Poly) bridge.Condition { return bridge.Condition{Value: b, Relation: bridge.NonNegative} }
	var failures [][]bridge.Condition
	for _, j := range s.Jumps {
		after := s.image(barriers[j.To], false, func(v int) exact.Poly {
			if value, assigned := j.Values[v]; assigned {
				return value
			}
			return exact.Var(v)
		})
		failures = append(failures, append(s.enabling(j), inside(barriers[j.From]), decide.Not(inside(after))))
	}
	for i, m := range s.Modes {
		b := barriers[i]
		add := func(conditions ...bridge.Condition) { failures = append(failures, slices.Concat(m.Domain, conditions)) }
		if len(m.Flow) > 0 {
			add(bridge.Condition{Value: b, Relation: bridge.Zero}, inside(s.image(b, true, func(v int) exact.Poly { return m.Flow[v] }).Neg()))
		}
		for _, set := range m.Initial {
			add(append(slices.Clip(set), decide.Not(inside(b)))...)
		}
		for _, set := range m.Forbidden {
			add(append(slices.Clip(set), inside(b))...)
		}
	}
	return failures
}

func (s *search) ask(conditions []bridge.Condition, budget int) decide.Answer {
	m := s.table.Meter
	answer, err := s.solver.Solve(m.Context(), decide.Query{Conditions: conditions}, min(budget, m.Left()))
	m.Check(err)
	m.Spend(answer.Work)
	return answer
}
