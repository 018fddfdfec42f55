package safety

import (
	"context"
	"math"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/darboux"
	"github.com/zariski/zariski/native/internal/dynamics/induction"
)

// offerConics offers the signs of invariant conics, and bounds on the quotients that they give.
func (s *search) offerConics(ctx context.Context) {
	for _, location := range s.bearers() {
		if s.prover.Exhausted(ctx) || len(s.model.Locations[location].Flow) == 0 {
			continue
		}
		for _, found := range darboux.Conics(ctx, s.variants(ctx, location)[0], s.prover.Spend) {
			if found.Value.Degree() > 1 {
				s.darboux[location] = append(s.darboux[location], found)
				s.offerSigns(location, s.model.Cleared(found.Value))
			}
		}
	}
	s.offerRatios(ctx)
}

// offerRatios offers bounds on the quotients and products of two Darboux polynomials whose cofactors are
// proportional, or differ by a number, since such a quotient is conserved or monotone.
func (s *search) offerRatios(ctx context.Context) {
	const maxPower, maxDegree, maxPairs = 4, 8, 12
	checker := s.checker(s.known)
	for _, location := range s.bearers() {
		found, pairs := s.darboux[location], 0
		for i, p := range found {
			for _, q := range found[:i] {
				if p.Cofactor.IsZero() || q.Cofactor.IsZero() || pairs >= maxPairs {
					continue
				}
				// The quotient is p^a / q^b.
				ratio, _ := exact.Lead(q.Cofactor).Coeff.Div(exact.Lead(p.Cofactor).Coeff).Rat()
				if ratio.Num().BitLen() > maxPower || ratio.Denom().BitLen() > maxPower {
					continue
				}
				a, b := int(ratio.Num().Int64()), int(ratio.Denom().Int64())
				rest := exact.Scale(p.Cofactor, exact.Int(int64(a))).Sub(exact.Scale(q.Cofactor, exact.Int(int64(b))))
				top, bottom := power(p.Value, max(a, -a)), power(q.Value, b)
				if a < 0 {
					top, bottom = top.Mul(bottom), power(q.Value, 0)
				}
				if rest.Degree() > 0 || max(top.Degree(), bottom.Degree()) > maxDegree {
					continue
				}
				pairs++
				s.offerRatio(ctx, checker, location, top, bottom)
				s.offerRatio(ctx, checker, location, bottom, top)
			}
		}
	}
}

// offerRatio offers the signs of top - c·bottom for the extreme values c that top/bottom has on arrival.
func (s *search) offerRatio(ctx context.Context, checker *induction.Checker, location int, top, bottom exact.Poly) {
	arrivals := checker.Arrivals(ctx, location)
	for _, arrival := range arrivals[:min(len(arrivals), maxMeasured)] {
		ratio := exact.Var(len(arrival.Values) + len(arrival.Ghosts))
		above, okAbove := arrival.Value(ctx, top)
		below, okBelow := arrival.Value(ctx, bottom)
		for _, sign := range []exact.Scalar{exact.Int(1), exact.Int(-1)} {
			if !okAbove || !okBelow || top.Degree() == 0 || s.prover.Exhausted(ctx) {
				return
			}
			level := s.maximum(ctx, exact.Scale(ratio, sign), arrival.Hypotheses, bridge.Condition{Value: above.Sub(ratio.Mul(below))})
			if !(math.Abs(level) < largestBound) {
				continue
			}
			for _, c := range shortAbove(level) {
				p := top.Sub(exact.Scale(bottom, c.Mul(sign)))
				s.offerAtom(location, p, bridge.NonNegative)
				s.offerAtom(location, p.Neg(), bridge.NonNegative)
			}
		}
	}
}

func power(p exact.Poly, exponent int) exact.Poly {
	product := exact.Const(exact.Int(1))
	for range exponent {
		product = product.Mul(p)
	}
	return product
}
