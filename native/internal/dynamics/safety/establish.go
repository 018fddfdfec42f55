package safety

import (
	"cmp"
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/induction"
)

// establish moves to the known facts the largest inductive set of candidates that it can
// find. It assumes them all, and drops those that fail until none does (Houdini's algorithm).
func (s *search) establish(ctx context.Context) {
	if !s.fresh {
		return
	}
	s.fresh = false
	alive, facts := make([][]*candidate, len(s.known)), slices.Clone(s.known)
	assume := func(location int, candidates []*candidate) {
		alive[location], facts[location] = candidates, slices.Concat(s.known[location], factsOf(candidates))
	}
	for location, candidates := range s.pending {
		candidates = s.withoutImplied(ctx, location, candidates)
		s.pending[location] = candidates
		slices.SortStableFunc(candidates, func(a, b *candidate) int { return cmp.Compare(a.Size(), b.Size()) })
		assume(location, candidates)
	}
	settled := make([]bool, len(s.known))
	for changed := true; changed; {
		changed = false
		for _, location := range s.order {
			if settled[location] || len(alive[location]) == 0 {
				continue
			}
			stay := stay{search: s, checker: s.checker(facts), location: location, facts: slices.Clip(s.known[location])}
			kept := stay.keep(ctx, alive[location])
			if settled[location] = true; len(kept) < len(alive[location]) {
				changed = true
				s.unsettle(location, settled, map[int]bool{})
			}
			assume(location, kept)
		}
	}
	s.known = facts
	for location := range s.pending {
		s.pending[location] = slices.DeleteFunc(slices.Clone(s.pending[location]), func(c *candidate) bool { return slices.Contains(alive[location], c) })
	}
}

// withoutImplied drops the linear candidates that add nothing to the linear facts.
func (s *search) withoutImplied(ctx context.Context, location int, candidates []*candidate) []*candidate {
	known := slices.DeleteFunc(s.staying(location), func(h induction.Hypothesis) bool { return !h.Linear() && len(h.Atoms) > 0 })
	return slices.DeleteFunc(candidates, func(c *candidate) bool {
		if !c.Linear() || len(known) == 0 {
			return false
		}
		_, implied := s.prover.Entails(ctx, known, c.Clause)
		return implied
	})
}

// staying returns all that is known throughout a location.
func (s *search) staying(location int) []induction.Hypothesis {
	return append(s.model.AnyState().Hypotheses, s.model.Locations[location].Staying(s.known[location])...)
}

// unsettle marks the locations whose arrivals rest on the facts of one.
func (s *search) unsettle(location int, settled []bool, seen map[int]bool) {
	for _, e := range s.model.Edges {
		if e.From == location && !seen[e.To] {
			settled[e.To], seen[e.To] = false, true
			if !s.cut[e.To] {
				s.unsettle(e.To, settled, seen)
			}
		}
	}
}

func factsOf(candidates []*candidate) (facts []*induction.Fact) {
	for _, c := range candidates {
		facts = append(facts, c.Fact)
	}
	return facts
}

// A stay puts the candidates of one location in an order in which its flow is shown to keep them.
type stay struct {
	*search
	checker  *induction.Checker
	location int
	// facts are the known facts and then those that are kept.
	facts []*induction.Fact
	kept  []*candidate
}

func (s *stay) keep(ctx context.Context, candidates []*candidate) []*candidate {
	waiting := slices.DeleteFunc(slices.Clone(candidates), func(c *candidate) bool {
		if s.prover.Exhausted(ctx) {
			return true
		}
		c.failed = s.checker.Enters(ctx, s.location, c.Clause).Failed
		return c.failed != nil
	})
	l := &s.model.Locations[s.location]
	for before := -1; before < len(s.kept) && len(waiting) > 0; {
		before = len(s.kept)
		waiting = slices.DeleteFunc(waiting, func(c *candidate) bool { return s.keepAlone(ctx, c) })
		if len(l.Flow) == 0 {
			break
		}
		waiting = s.keepTogether(ctx, waiting, func(c *candidate) bool { return l.Polyhedral(c.Clause) }, induction.Face)
		waiting = s.keepTogether(ctx, waiting, isEquation, induction.Comparison)
	}
	return s.kept
}

func isEquation(c *candidate) bool { return len(c.Atoms) == 1 && c.Atoms[0].Relation == bridge.Zero }

// try checks one candidate of a group by a rule.
func (s *stay) try(ctx context.Context, c *candidate, group []*candidate, rule induction.Rule, cofactors ...induction.Cofactor) bool {
	if s.prover.Exhausted(ctx) {
		return false
	}
	c.Rule, c.Cofactors = rule, cofactors
	verdict := s.checker.Proves(ctx, s.location, s.facts, factsOf(group), c.Fact)
	c.failed, c.shown = cmp.Or(c.failed, verdict.Failed), verdict.Shown
	return verdict.OK()
}

func (s *stay) accept(group ...*candidate) {
	for i, c := range group {
		c.Joined = i > 0
		s.facts, s.kept = append(s.facts, c.Fact), append(s.kept, c)
	}
}

func (s *stay) keepAlone(ctx context.Context, c *candidate) bool {
	ok := s.findRule(ctx, c)
	if ok {
		s.accept(c)
	}
	return ok
}

// findRule tries the rules that can apply to a candidate by itself.
func (s *stay) findRule(ctx context.Context, c *candidate) bool {
	l, alone := &s.model.Locations[s.location], []*candidate{c}
	atom, _, ok := l.Moving(c.Clause)
	if !ok {
		return s.try(ctx, c, alone, induction.Follows)
	}
	if c.barrier {
		return s.try(ctx, c, alone, induction.Boundary)
	}
	solved := !slices.ContainsFunc(c.Symbols, func(v int) bool { return l.Flows(v) && l.Solution[v] == nil }) && !l.Derivative(atom.Value).IsZero()
	if solved && s.try(ctx, c, alone, induction.Follows) {
		return true
	}
	if c.cofactors == nil {
		c.cofactors = s.guessCofactors(ctx, l, atom.Value)
	}
	for _, g := range c.cofactors {
		if s.try(ctx, c, alone, induction.Comparison, induction.Cofactor{Of: c.Fact, By: g}) {
			return true
		}
	}
	return l.Polyhedral(c.Clause) && s.try(ctx, c, alone, induction.Face) ||
		induction.Ordered(atom.Relation) && s.try(ctx, c, alone, induction.Boundary) ||
		!solved && s.try(ctx, c, alone, induction.Follows)
}

// keepTogether keeps the largest group of suitable candidates that a rule shows at once, and returns the others.
func (s *stay) keepTogether(ctx context.Context, waiting []*candidate, suitable func(*candidate) bool, rule induction.Rule) []*candidate {
	group := slices.DeleteFunc(slices.Clone(waiting), func(c *candidate) bool { return !suitable(c) })
	for _, c := range group {
		c.Rule = rule
	}
	for i, passed := 0, 0; passed < len(group); i++ {
		if len(group) < 2 {
			return waiting
		}
		i %= len(group)
		var cofactors []induction.Cofactor
		if rule == induction.Comparison {
			cofactors = s.combine(ctx, s.model.Locations[s.location].Derivative(group[i].Atoms[0].Value), group)
		}
		if passed++; !s.try(ctx, group[i], group, rule, cofactors...) {
			group, i, passed = slices.Delete(group, i, i+1), i-1, 0
		}
	}
	s.accept(group...)
	return slices.DeleteFunc(waiting, func(c *candidate) bool { return slices.Contains(group, c) })
}

// combine writes as much of p as it can as a combination of a group of equations.
func (s *stay) combine(ctx context.Context, p exact.Poly, group []*candidate) (cofactors []induction.Cofactor) {
	p = s.specialised(ctx, p)
	order := s.flowingFirst(&s.model.Locations[s.location])
	for before := -1; before < len(cofactors) && len(cofactors) < 4*len(group); {
		before = len(cofactors)
		for _, c := range group {
			if q := s.quotient(ctx, p, c.Atoms[0].Value, order); !q.IsZero() {
				p, cofactors = p.Sub(q.Mul(c.Atoms[0].Value)), append(cofactors, induction.Cofactor{Of: c.Fact, By: q})
			}
		}
	}
	return cofactors
}
