package induction

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// Proves shows that a fact of a group holds throughout a stay, if the earlier facts do and the rest of the group is proved too.
func (c *Checker) Proves(ctx context.Context, location int, earlier, group []*Fact, f *Fact) Verdict {
	l := &c.model.Locations[location]
	o, staying, stays := Obligation{Duty: Kept, Location: location, Subject: f.Clause}, l.Staying(earlier), c.waits
	if slices.ContainsFunc(group, func(g *Fact) bool { return g.Rule != f.Rule }) {
		return Verdict{Failed: &o}
	}
	if f.Rule == Follows {
		o.Duty, o.Goal = Holds, f.Clause
		return c.throughout(ctx, o, staying, stays)
	}
	atom, still, ok := l.Moving(f.Clause)
	var premise []bridge.Condition
	switch {
	case !ok:
	case f.Rule == Comparison:
		premise, ok = l.comparison(atom, f, group)
	case f.Rule == Boundary:
		premise, ok = l.onBoundary(atom, bridge.Positive), Ordered(atom.Relation)
		staying = l.closedInInputs(staying)
	default:
		premise, ok = l.onBoundary(atom, atom.Relation), l.Polyhedral(f.Clause)
		staying = slices.DeleteFunc(l.Staying(slices.Concat(earlier, group)), func(h Hypothesis) bool { return !l.survivesProjection(h.Clause) })
		stays = c.drifts
	}
	if !ok {
		return Verdict{Failed: &o}
	}
	verdict := c.Enters(ctx, location, f.Clause)
	if verdict.OK() {
		o.Goal = c.model.Clause(append(premise, still...)...)
		verdict.and(c.throughout(ctx, o, staying, stays))
	}
	return verdict
}

// Moving splits a clause into the atom that the flow changes and those that it leaves alone.
// It reports false unless there is just one of the former, and no input.
func (l *Location) Moving(c *Clause) (moving bridge.Condition, still []bridge.Condition, ok bool) {
	for _, atom := range c.Atoms {
		if slices.ContainsFunc(exact.Variables(atom.Value), l.Flows) {
			moving = atom
		} else {
			still = append(still, atom)
		}
	}
	return moving, still, len(still) == len(c.Atoms)-1 && !slices.ContainsFunc(c.Symbols, l.IsInput)
}

// comparison returns the premise of the rule [Comparison].
func (l *Location) comparison(atom bridge.Condition, f *Fact, group []*Fact) (premise []bridge.Condition, ok bool) {
	excess := l.Derivative(atom.Value)
	for _, cofactor := range f.Cofactors {
		p, other := atom.Value, cofactor.Of
		if other != f {
			if !slices.Contains(group, other) || len(other.Atoms) != 1 || other.Atoms[0].Relation != bridge.Zero {
				return nil, false
			}
			p = other.Atoms[0].Value
		}
		excess = excess.Sub(cofactor.By.Mul(p))
	}
	// A closed set is left through its outside, and an open one through its inside.
	switch atom.Relation {
	case bridge.NonNegative:
		return []bridge.Condition{{Value: excess, Relation: bridge.NonNegative}, atom}, true
	case bridge.Positive:
		return []bridge.Condition{{Value: excess, Relation: bridge.NonNegative}, Not(atom)}, true
	}
	return []bridge.Condition{{Value: excess, Relation: bridge.Zero}}, true
}

// onBoundary says that wherever an atom's polynomial is zero, its derivative is in some relation to zero.
func (l *Location) onBoundary(atom bridge.Condition, r bridge.Relation) []bridge.Condition {
	return []bridge.Condition{{Value: l.Derivative(atom.Value), Relation: r}, {Value: atom.Value, Relation: bridge.NonZero}}
}

// closedInInputs replaces each hypothesis about an input by its closure, which holds of the input's limits too.
func (l *Location) closedInInputs(hypotheses []Hypothesis) (weaker []Hypothesis) {
	for _, h := range hypotheses {
		if slices.ContainsFunc(h.Symbols, l.IsInput) {
			atoms := slices.Clone(h.Atoms)
			for i, atom := range atoms {
				switch atom.Relation {
				case bridge.Positive:
					atoms[i].Relation = bridge.NonNegative
				case bridge.NonZero:
					atoms[i] = bridge.Condition{}
				}
			}
			h.Clause = newClause(atoms...)
		}
		weaker = append(weaker, h)
	}
	return weaker
}

// Polyhedral reports whether a clause is, during any one stay, a closed half-space or a hyperplane, or always true.
func (l *Location) Polyhedral(c *Clause) bool {
	atom, _, ok := l.Moving(c)
	return ok && closed(atom.Relation) && l.Degree(atom.Value) == 1
}

// survivesProjection reports whether the rule [Face] may assume a clause: whether it still holds at
// a point of the face near the state. An open condition does, and a polyhedral one can be made to.
func (l *Location) survivesProjection(c *Clause) bool {
	atom, _, ok := l.Moving(c)
	return !slices.ContainsFunc(c.Symbols, l.Flows) || ok && !closed(atom.Relation) || l.Polyhedral(c)
}

// Degree returns the degree of p in the variables that flow.
func (l *Location) Degree(p exact.Poly) (degree int) {
	for _, term := range exact.Terms(p) {
		sum := 0
		for v, e := range term.Monomial.All() {
			if l.Flows(v) {
				sum += e
			}
		}
		degree = max(degree, sum)
	}
	return degree
}
