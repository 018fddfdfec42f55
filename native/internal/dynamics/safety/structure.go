package safety

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/darboux"
	"github.com/zariski/zariski/native/internal/dynamics/induction"
)

// offerStructure offers the signs of Darboux polynomials and of derivatives, and bounds on conserved quantities.
func (s *search) offerStructure(ctx context.Context) {
	var signs, levels polySet
	for _, location := range s.order {
		l := &s.model.Locations[location]
		if len(l.Flow) == 0 || s.prover.Exhausted(ctx) {
			continue
		}
		if len(s.model.Locations) > fewLocations {
			signs, levels = polySet{}, polySet{}
		}
		for i, flow := range s.variants(ctx, location) {
			for _, found := range darboux.Find(ctx, flow, s.prover.Spend) {
				if i == 0 {
					s.darboux[location] = append(s.darboux[location], found)
				}
				if p := s.model.Cleared(found.Value); found.Cofactor.IsZero() {
					levels.add(p)
				} else if signs.add(p); found.Cofactor.Degree() == 0 {
					levels.add(p)
				}
			}
		}
		var rates polySet
		rates.addAtoms(s.wanted[location])
		for _, v := range s.relevant(location) {
			rates.add(exact.Var(v))
		}
		for _, p := range rates.list {
			rate := s.model.Cleared(s.specialised(ctx, l.Derivative(p)))
			signs.add(darboux.Factors(ctx, rate, s.prover.Spend)...)
			signs.add(s.overdamped(ctx, l, p))
		}
		if len(s.model.Locations) > fewLocations {
			s.offerAt(ctx, location, signs.list, levels.list)
		}
	}
	for _, location := range s.bearers() {
		if len(s.model.Locations) <= fewLocations {
			s.offerAt(ctx, location, signs.list, levels.list)
		}
	}
}

// overdamped returns p' - (τ/2)·p if p is linear under a linear flow in the plane, of trace τ. Where the
// eigenvalues are real, that and p bound a wedge which the flow keeps, so that p does not overshoot.
func (s *search) overdamped(ctx context.Context, l *induction.Location, p exact.Poly) (edge exact.Poly) {
	part := darboux.Flow(l.Flow).Part(exact.Variables(p)...)
	if len(part) != 2 || l.Degree(p) != 1 {
		return edge
	}
	var trace exact.Poly
	for v, rate := range part {
		if l.Degree(rate) > 1 {
			return edge
		}
		trace = trace.Add(exact.Derivative(rate, v))
	}
	return s.model.Cleared(s.specialised(ctx, l.Derivative(p).Sub(exact.Scale(trace, exact.Frac(1, 2)).Mul(p))))
}

// offerAt offers the signs of some polynomials, and bounds on others, which it keeps as templates.
func (s *search) offerAt(ctx context.Context, location int, signs, levels []exact.Poly) {
	if !s.bearsFacts(location) {
		return
	}
	s.templates[location] = append(s.templates[location], levels...)
	for _, p := range signs {
		s.offerSigns(location, p)
	}
	corners := s.corners(ctx, location)
	for _, p := range levels {
		for _, state := range corners {
			if value, ok := state.Value(ctx, p); ok && !s.prover.Exhausted(ctx) {
				for _, bound := range s.extremes(ctx, value, state.Hypotheses) {
					s.offerSigns(location, p.Sub(bound))
				}
			}
		}
	}
}

// corners returns the sets at whose corners a bound may be read off: the initial states, the arrivals, and the edge of the claim.
func (s *search) corners(ctx context.Context, location int) []induction.State {
	const mostArrivals = 8
	m := s.model
	arrivals := s.checker(s.known).Arrivals(ctx, location)
	states := slices.Clone(arrivals[:min(len(arrivals), mostArrivals)])
	bounded := func(clauses []*induction.Clause) {
		state := m.AnyState()
		for _, c := range clauses {
			for _, atom := range c.Atoms {
				state.Hypotheses = append(state.Hypotheses, induction.Hypothesis{Clause: m.Clause(atom)})
			}
		}
		states = append(states, state)
	}
	for _, region := range m.Initial[:min(len(m.Initial), mostArrivals)] {
		bounded(region.Atoms)
	}
	bounded(slices.Concat(s.wanted[location], m.Locations[location].While))
	return states
}

// extremes returns values of p, in the constants alone, at points where some of the hypotheses hold with equality.
func (s *search) extremes(ctx context.Context, p exact.Poly, hypotheses []induction.Hypothesis) (values []exact.Poly) {
	const mostValues, mostSteps = 6, 60
	varies := func(symbol int) bool { return symbol < s.model.Variables || symbol >= len(s.model.Names) }
	var equations, inequalities []exact.Poly
	for _, h := range hypotheses {
		if len(h.Atoms) == 1 && h.Atoms[0].Relation == bridge.Zero {
			equations = append(equations, h.Atoms[0].Value)
		} else if len(h.Atoms) == 1 && induction.Ordered(h.Atoms[0].Relation) {
			inequalities = append(inequalities, h.Atoms[0].Value)
		}
	}
	order := make(exact.Order, len(s.model.Names))
	for v := range s.model.Variables {
		order[v] = true
	}
	steps := 0
	var visit func(p exact.Poly, tight []exact.Poly, equations int)
	visit = func(p exact.Poly, tight []exact.Poly, equations int) {
		free := slices.DeleteFunc(exact.Variables(p), func(symbol int) bool { return !varies(symbol) })
		if len(free) == 0 && !slices.ContainsFunc(values, p.Equal) {
			values = append(values, p)
		}
		for i, q := range tight {
			if len(free) == 0 || len(values) >= mostValues || steps >= mostSteps {
				return
			}
			rest, next := slices.Delete(slices.Clone(tight), i, i+1), p
			if at := slices.IndexFunc(free, func(v int) bool { _, ok := solveFor(q, v); return ok }); at >= 0 && p.Degree()*q.Degree() <= 8 {
				value, _ := solveFor(q, free[at])
				next = replace(p, free[at], value)
				for j := range rest {
					if rest[j].Degree()*q.Degree() <= 8 {
						rest[j] = replace(rest[j], free[at], value)
					}
				}
				s.prover.Spend(termWork * 10 * len(rest))
			} else if q.Degree() > 1 && q.Degree() <= p.Degree() && slices.ContainsFunc(exact.Variables(q), varies) && slices.Max(exact.Variables(p, q)) < len(order) {
				next = p.Sub(q.Mul(s.quotient(ctx, p, q, order)))
			}
			if next.Equal(p) {
				continue
			}
			steps++
			if i < equations {
				visit(next, rest, equations-1)
				return
			}
			visit(next, rest, equations)
		}
	}
	visit(p, slices.Concat(equations, inequalities), len(equations))
	return values
}
