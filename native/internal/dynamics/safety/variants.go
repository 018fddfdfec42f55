package safety

import (
	"context"
	"maps"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/darboux"
	"github.com/zariski/zariski/native/internal/dynamics/induction"
)

// maxVariants bounds the simplified flows of one location.
const maxVariants = 8

// variants returns a location's flow with the fixed parameters put in, and then simpler flows. What those
// conserve, the true flow often changes in one direction only. They are the undamped part, and the flow under
// each setting that an arrival gives to the variables that stay constant, with and without its disturbances.
func (s *search) variants(ctx context.Context, location int) (flows []darboux.Flow) {
	l := &s.model.Locations[location]
	add := func(base darboux.Flow, change func(v int, rate exact.Poly) exact.Poly) darboux.Flow {
		flow := darboux.Flow{}
		for _, v := range base.Variables() {
			flow[v] = change(v, base[v])
		}
		if len(flows) < maxVariants && !slices.ContainsFunc(flows, func(f darboux.Flow) bool { return maps.EqualFunc(f, flow, exact.Poly.Equal) }) {
			flows = append(flows, flow)
		}
		return flow
	}
	whole := add(l.Flow, func(_ int, rate exact.Poly) exact.Poly { return s.specialised(ctx, rate) })
	add(whole, func(v int, rate exact.Poly) exact.Poly { return replace(rate, v, exact.Poly{}) })
	arrivals := s.checker(s.known).Arrivals(ctx, location)
	for _, arrival := range arrivals[:min(len(arrivals), maxVariants)] {
		for choice := range 2 {
			set := add(whole, func(_ int, rate exact.Poly) exact.Poly { return s.withSettings(ctx, l, arrival, rate, choice) })
			add(set, func(v int, rate exact.Poly) exact.Poly { return s.undisturbed(l, v, rate) })
		}
	}
	return flows
}

// withSettings replaces each variable that does not flow by one of its extreme values on an arrival.
func (s *search) withSettings(ctx context.Context, l *induction.Location, arrival induction.State, rate exact.Poly, choice int) exact.Poly {
	for _, v := range exact.Variables(rate) {
		if v < s.model.Variables && !l.Flows(v) {
			if values := s.extremes(ctx, arrival.Values[v], arrival.Hypotheses); len(values) > 0 {
				rate = replace(rate, v, values[min(choice, len(values)-1)])
			}
		}
	}
	return rate
}

// undisturbed drops the terms that add a parameter or an input to a rate which depends on another variable.
func (s *search) undisturbed(l *induction.Location, v int, rate exact.Poly) exact.Poly {
	if !slices.ContainsFunc(exact.Variables(rate), func(u int) bool { return u != v && l.Flows(u) }) {
		return rate
	}
	return exact.FromTerms(slices.DeleteFunc(slices.Clone(exact.Terms(rate)), func(t exact.Term) bool {
		return t.Monomial != "" && !slices.ContainsFunc(exact.Variables(exact.FromTerms([]exact.Term{t})), l.Flows)
	}))
}
