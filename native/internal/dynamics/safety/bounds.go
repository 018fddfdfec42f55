package safety

import (
	"context"
	"math"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/induction"
	"github.com/zariski/zariski/native/internal/real/decide"
	"github.com/zariski/zariski/native/internal/real/numeric"
)

const (
	// maxTemplates and maxMeasured bound the templates and the arrivals that are measured at one location.
	maxTemplates, maxMeasured = 40, 6
	largestBound              = 1e30
)

// offerBounds offers numerical bounds on the variables, on the polynomials in the model's conditions, and on the templates.
func (s *search) offerBounds(ctx context.Context) {
	s.measured = s.countKnown()
	s.offerBoundsOn(ctx, func(location int) (set polySet) {
		set.add(s.templates[location]...)
		for _, v := range s.relevant(location) {
			set.add(exact.Var(v))
		}
		for _, p := range s.conditions(location).list {
			set.add(withoutConstant(p))
		}
		return set
	})
}

func (s *search) offerBoundsAgain(ctx context.Context) {
	if s.countKnown() > s.measured {
		s.offerBounds(ctx)
		s.offerDrifts(ctx)
	}
}

// offerBoundsOn offers bounds from above and below on some polynomials of each location.
// A bound that is found at one location is tried at the others too, if they are few.
func (s *search) offerBoundsOn(ctx context.Context, templates func(location int) polySet) {
	checker, bearers := s.checker(s.known), s.bearers()
	for _, location := range bearers {
		list := templates(location).list
		targets := bearers
		if len(bearers) > fewLocations {
			targets = []int{location}
		}
		for _, template := range list[:min(len(list), maxTemplates)] {
			for _, p := range []exact.Poly{template, template.Neg()} {
				for _, level := range s.levels(ctx, checker, location, p) {
					for _, target := range targets {
						s.offerBelow(target, p, level)
					}
				}
			}
		}
	}
}

// levels estimates bounds that p may keep: the most that it has on arrival, while it still grows, and in the samples.
func (s *search) levels(ctx context.Context, checker *induction.Checker, location int, p exact.Poly) (levels []float64) {
	l := &s.model.Locations[location]
	if s.prover.Exhausted(ctx) || slices.ContainsFunc(exact.Variables(p), l.IsInput) {
		return nil
	}
	arrivals := checker.Arrivals(ctx, location)
	entry := math.Inf(-1)
	for _, arrival := range arrivals[:min(len(arrivals), maxMeasured)] {
		value, ok := arrival.Value(ctx, p)
		if !ok {
			return nil
		}
		most := s.maximum(ctx, value, arrival.Hypotheses)
		if math.IsInf(most, 1) && s.cut[location] && !value.Equal(p) {
			// Round a cycle, only the states that raise p can break a bound.
			most = s.maximum(ctx, value, arrival.Hypotheses, bridge.Condition{Value: value.Sub(p), Relation: bridge.NonNegative})
		}
		if !math.IsInf(most, 1) {
			entry = max(entry, most)
		} else if !s.cut[location] {
			return nil
		}
	}
	levels = []float64{entry}
	staying := s.staying(location)
	if rate := l.Derivative(p); !rate.IsZero() {
		if crest := s.maximum(ctx, p, staying, bridge.Condition{Value: rate, Relation: bridge.NonNegative}); crest > entry {
			levels = append(levels, crest)
		}
	}
	if s.cut[location] && s.isNumeric() {
		levels = append(levels, s.sampledMaximum(location, p))
	}
	return slices.DeleteFunc(levels, func(level float64) bool { return !(math.Abs(level) < largestBound) })
}

// maximum estimates the supremum of p under some hypotheses and conditions. It is -Inf if they seem to have no solution.
func (s *search) maximum(ctx context.Context, p exact.Poly, hypotheses []induction.Hypothesis, more ...bridge.Condition) float64 {
	if !s.model.Cleared(p).Equal(p) {
		return math.Inf(1)
	}
	if c, ok := exact.Constant(p); ok {
		return numeric.Float(c)
	}
	var query decide.Query
	symbols := exact.Variables(p)
	pool := make([]*induction.Clause, 0, len(hypotheses)+len(more))
	for _, c := range more {
		pool = append(pool, s.model.Clause(c))
	}
	for _, h := range hypotheses {
		pool = append(pool, h.Clause)
	}
	// Only the hypotheses that are linked to p by their symbols can bound it.
	for before := -1; before < len(query.Clauses); {
		before = len(query.Clauses)
		pool = slices.DeleteFunc(pool, func(c *induction.Clause) bool {
			linked := len(c.Atoms) == 0 || slices.ContainsFunc(c.Symbols, func(v int) bool { return slices.Contains(symbols, v) })
			if linked {
				query.Clauses, symbols = append(query.Clauses, c.Atoms), append(symbols, c.Symbols...)
			}
			return linked
		})
	}
	if slices.ContainsFunc(symbols, s.isUnbounded) {
		return math.Inf(1)
	}
	before := s.estimator.Spent()
	value, found, err := s.estimator.Maximize(ctx, p, query)
	if s.prover.Spend(s.estimator.Spent() - before + termWork*len(hypotheses)); err != nil || !found {
		return math.Inf(-1)
	}
	return value
}

// isUnbounded reports whether a symbol is a parameter that is not given two bounds. What depends on one seldom has a numerical bound.
func (s *search) isUnbounded(symbol int) bool {
	bounds := 0
	for _, c := range s.model.Given {
		if slices.Contains(c.Symbols, symbol) && c.Atoms[0].Relation != bridge.NonZero {
			if bounds++; !c.Linear() || c.Atoms[0].Relation == bridge.Zero {
				bounds++
			}
		}
	}
	return bounds < 2 && s.model.Variables <= symbol && symbol < s.model.Variables+len(s.model.Ring.Parameters)
}

func (s *search) isNumeric() bool {
	for i := range s.model.Ring.Parameters {
		if s.isUnbounded(s.model.Variables + i) {
			return false
		}
	}
	return true
}

// offerBelow offers that p stays below short numbers at or just above a level.
func (s *search) offerBelow(location int, p exact.Poly, level float64) {
	for _, bound := range shortAbove(level) {
		s.offerAtom(location, exact.Const(bound).Sub(p), bridge.NonNegative)
	}
}

// shortAbove returns a simple fraction that x seems to be, or else a close decimal above x; and a shorter decimal above that.
func shortAbove(x float64) []exact.Scalar {
	const accuracy, simpleBits, negligible = 1e-6, 7, 1e-9
	if math.Abs(x) < negligible {
		return []exact.Scalar{{}}
	}
	above := func(digits int) exact.Scalar {
		exponent := int(math.Floor(math.Log10(math.Abs(x)))) + 1 - digits
		units := math.Floor(x/math.Pow10(exponent)+0.05) + 1
		return exact.Int(int64(units)).Mul(exact.Int(10).Pow(exponent))
	}
	near := numeric.Round(x, accuracy*math.Abs(x))
	if fraction, _ := near.Rat(); fraction.Denom().BitLen() <= simpleBits {
		return []exact.Scalar{near, above(2)}
	}
	if decimal := math.Round(x * 1e4); math.Abs(x*1e4-decimal) < 1e-3 && math.Abs(x) < 1e6 {
		return []exact.Scalar{exact.Frac(int64(decimal), 1e4), above(2)}
	}
	return []exact.Scalar{above(2), above(4)}
}
