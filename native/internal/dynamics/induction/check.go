package induction

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// maxArrivals bounds the paths into one location that are told apart.
const maxArrivals = 400

// A Checker discharges the obligations of one certificate, which must not change meanwhile.
type Checker struct {
	model       *Model
	prover      *Prover
	certificate Certificate
	arrivals    map[int][]State
	waited      map[int][]State
	drifted     map[int][]State
	entered     map[entry]Verdict
	anywhere    []State
	// readings remembers clauses as they read in the checker's states, whose values never change. It has nil for one that is too large.
	readings map[reading]*Clause
}

type reading struct {
	values *exact.Poly
	clause *Clause
}

type entry struct {
	location int
	clause   *Clause
}

// NewChecker returns a checker of a certificate for a model.
func NewChecker(m *Model, prover *Prover, c Certificate) *Checker {
	return &Checker{
		model: m, prover: prover, certificate: c,
		arrivals: map[int][]State{}, waited: map[int][]State{}, drifted: map[int][]State{}, entered: map[entry]Verdict{},
		anywhere: []State{m.AnyState()}, readings: map[reading]*Clause{},
	}
}

// Check shows, if its verdict is OK, that no run reaches a bad state.
func (c *Checker) Check(ctx context.Context) Verdict {
	verdict := Verdict{Shown: slices.Clone(c.model.allowed)}
	for location, facts := range c.certificate.Facts {
		for start := 0; start < len(facts); {
			end := start + 1
			for end < len(facts) && facts[end].Joined {
				end++
			}
			for _, f := range facts[start:end] {
				if !verdict.and(c.Proves(ctx, location, facts[:start], facts[start:end], f)) {
					return verdict
				}
			}
			start = end
		}
	}
	for _, bad := range c.model.Bad {
		if !verdict.and(c.Excludes(ctx, bad)) {
			break
		}
	}
	return verdict
}

// Outside returns the clause that holds outside a region.
func Outside(r Region) *Clause {
	var atoms []bridge.Condition
	for _, c := range r.Atoms {
		if len(c.Atoms) == 0 {
			return newClause(bridge.Condition{})
		}
		atoms = append(atoms, Not(c.Atoms[0]))
	}
	return newClause(atoms...)
}

// Excludes shows that the facts keep a location out of a region.
func (c *Checker) Excludes(ctx context.Context, bad Region) Verdict {
	outside := Outside(bad)
	staying := c.model.Locations[bad.Location].Staying(c.certificate.Facts[bad.Location])
	return c.throughout(ctx, Obligation{Duty: Excludes, Location: bad.Location, Subject: outside, Goal: outside}, staying, c.waits)
}

// Enters shows that a clause holds whenever a stay in a location begins.
func (c *Checker) Enters(ctx context.Context, location int, clause *Clause) Verdict {
	verdict, ok := c.entered[entry{location, clause}]
	if !ok {
		verdict = c.inEach(ctx, Obligation{Duty: Enters, Location: location, Subject: clause, Goal: clause}, nil, c.Arrivals(ctx, location))
		verdict.Shown = slices.Clip(verdict.Shown)
		c.entered[entry{location, clause}] = verdict
	}
	return verdict
}

// throughout shows a goal from what holds during a stay: if it can from that alone, and else for each arrival.
func (c *Checker) throughout(ctx context.Context, o Obligation, staying []Hypothesis, stays func(context.Context, int) []State) Verdict {
	if verdict := c.inEach(ctx, o, staying, c.anywhere); verdict.OK() {
		return verdict
	}
	return c.inEach(ctx, o, staying, stays(ctx, o.Location))
}

// inEach shows a goal about the variables in each of some states, under more hypotheses about them.
func (c *Checker) inEach(ctx context.Context, template Obligation, more []Hypothesis, states []State) (verdict Verdict) {
	for _, s := range states {
		o := template
		o.Path, o.Ghosts = s.Path, s.Ghosts
		goal := c.read(ctx, s, template.Goal)
		ok := goal != nil
		if ok && !goal.Valid {
			hypotheses := slices.Clip(s.Hypotheses)
			for _, h := range more {
				if clause := c.read(ctx, s, h.Clause); clause != nil {
					hypotheses = append(hypotheses, Hypothesis{clause, h.Source})
				}
			}
			o.Hypotheses, ok = c.prover.Entails(ctx, hypotheses, goal)
		}
		if !ok {
			return Verdict{Failed: &o}
		}
		o.Goal = goal
		verdict.Shown = append(verdict.Shown, o)
	}
	return verdict
}

func (c *Checker) read(ctx context.Context, s State, clause *Clause) *Clause {
	if len(clause.Symbols) == 0 {
		return clause
	}
	key := reading{&s.Values[0], clause}
	there, ok := c.readings[key]
	if !ok {
		there, _ = c.model.At(ctx, s, clause)
		if c.readings[key] = there; there != clause && there != nil {
			c.prover.Spend(substitutionWork * there.terms())
		}
	}
	return there
}

// Arrivals returns states that include every one in which a stay in a location begins.
func (c *Checker) Arrivals(ctx context.Context, location int) []State {
	if known, ok := c.arrivals[location]; ok {
		return known
	}
	m, l := c.model, &c.model.Locations[location]
	// Nothing is known of a location that is met again on a cycle with no cut, or has too many arrivals.
	anywhere := m.AnyState()
	anywhere.Path = "from anywhere"
	unknown := []State{m.enter(ctx, anywhere, l)}
	c.arrivals[location] = unknown
	var states []State
	for _, region := range m.Initial {
		if region.Location == location {
			s := m.Restrict(ctx, m.AnyState(), assume(nil, region.Atoms))
			s.Path = "from the start"
			states = append(states, m.enter(ctx, s, l))
		}
	}
	for i, e := range m.Edges {
		if e.To != location {
			continue
		}
		for _, s := range c.Occupied(ctx, e.From) {
			if len(states) >= maxArrivals {
				return unknown
			}
			states = append(states, m.enter(ctx, m.jump(ctx, s, i), l))
			c.prover.Spend(substitutionWork * (len(s.Hypotheses) + len(s.Values)))
		}
	}
	c.arrivals[location] = states
	return states
}

// Occupied returns states that include every reachable one of a location, if the facts hold.
func (c *Checker) Occupied(ctx context.Context, location int) (states []State) {
	l := &c.model.Locations[location]
	staying := l.Staying(c.certificate.Facts[location])
	if c.certificate.Cut[location] {
		s := c.model.Restrict(ctx, c.model.AnyState(), staying)
		s.Path = "from " + l.Name
		return []State{s}
	}
	for _, s := range c.waits(ctx, location) {
		states = append(states, c.model.Restrict(ctx, s, staying))
	}
	return states
}

// waits returns the states at any time after each arrival.
func (c *Checker) waits(ctx context.Context, location int) []State {
	states, ok := c.waited[location]
	if !ok {
		for _, s := range c.Arrivals(ctx, location) {
			states = append(states, c.model.Wait(ctx, s, &c.model.Locations[location]))
		}
		c.waited[location] = states
	}
	return states
}

// drifts is waits without the solution.
func (c *Checker) drifts(ctx context.Context, location int) []State {
	states, ok := c.drifted[location]
	if !ok {
		for _, s := range c.Arrivals(ctx, location) {
			states = append(states, c.model.drift(s, &c.model.Locations[location]))
		}
		c.drifted[location] = states
	}
	return states
}
