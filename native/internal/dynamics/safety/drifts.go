package safety

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/darboux"
	"github.com/zariski/zariski/native/internal/dynamics/induction"
)

const (
	maxClocks, maxDrifting = 2, 8
	// slack is the share of a sampled range that is added on each side of it.
	slack = 0.5
)

// offerDrifts offers that a quantity moves no faster, beside a clock, than it can while the claim holds
// and the variables stay near their samples. The quantities are those of the claim, and what they depend on.
func (s *search) offerDrifts(ctx context.Context) {
	s.offerBoundsOn(ctx, func(location int) (set polySet) {
		l := &s.model.Locations[location]
		clocks := slices.DeleteFunc(slices.Sorted(maps.Keys(l.Flow)), func(v int) bool { return l.Flow[v].Degree() != 0 })
		if len(clocks) == 0 {
			return set
		}
		hoped := s.staying(location)
		var quantities polySet
		for _, c := range s.wanted[location] {
			if len(c.Atoms) == 1 && s.claims(c) && !s.seenBroken(location, c) {
				hoped = append(hoped, induction.Hypothesis{Clause: c})
				quantities.add(withoutConstant(c.Atoms[0].Value))
			}
		}
		if part := darboux.Flow(l.Flow).Part(exact.Variables(quantities.list...)...); len(part) <= maxDrifting {
			for _, v := range part.Variables() {
				quantities.add(exact.Var(v))
				hoped = append(hoped, s.nearSamples(location, v)...)
			}
		}
		for _, clock := range clocks[:min(len(clocks), maxClocks)] {
			time := exact.Scale(exact.Var(clock), exact.Lead(l.Flow[clock]).Coeff.Inv())
			for _, quantity := range quantities.list {
				for _, p := range []exact.Poly{quantity, quantity.Neg()} {
					if rate := l.Derivative(p); rate.Degree() > 0 && !s.prover.Exhausted(ctx) {
						if most := s.maximum(ctx, rate, hoped); math.Abs(most) < largestBound {
							set.add(p.Sub(exact.Scale(time, shortAbove(most)[0])))
						}
					}
				}
			}
		}
		return set
	})
}

// claims reports whether a clause is the claim itself at some location.
func (s *search) claims(c *induction.Clause) bool {
	return slices.ContainsFunc(s.model.Bad, func(bad induction.Region) bool { return induction.Outside(bad).Key == c.Key })
}

// nearSamples returns generous bounds on a variable, from its samples.
func (s *search) nearSamples(location, v int) (bounds []induction.Hypothesis) {
	x := exact.Var(v)
	high, low := s.sampledMaximum(location, x), -s.sampledMaximum(location, x.Neg())
	margin := slack*(high-low) + sampleError*max(high, -low)
	if !(0 <= margin && margin < largestBound && max(high, -low) < largestBound) {
		return nil
	}
	for _, p := range []exact.Poly{exact.Const(shortAbove(high + margin)[0]).Sub(x), exact.Const(shortAbove(margin - low)[0]).Add(x)} {
		bounds = append(bounds, induction.Hypothesis{Clause: s.model.Clause(bridge.Condition{Value: p, Relation: bridge.NonNegative})})
	}
	return bounds
}

// sampledMaximum returns the most that p is in the samples, or -Inf.
func (s *search) sampledMaximum(location int, p exact.Poly) float64 {
	rounded, most := induction.Round(p), math.Inf(-1)
	for _, point := range s.samples[location] {
		value, _ := rounded.At(point)
		most = max(most, value)
	}
	return most
}
