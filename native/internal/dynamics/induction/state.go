package induction

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// maxExpansion bounds the terms that a substitution may make.
const maxExpansion = 5000

// A State is the values that the variables can have at the end of a path: Values, at
// the points that meet the Hypotheses. To drop a hypothesis or forget a value only adds states.
type State struct {
	Hypotheses []Hypothesis
	// Values has a polynomial for each of the model's symbols, in those symbols and in ghosts.
	Values []exact.Poly
	// Path describes the path, and Ghosts names the symbols for the values and times along it.
	Path   string
	Ghosts []string
}

// AnyState has the variables as they are, and all that is given.
func (m *Model) AnyState() State {
	s := State{Hypotheses: assume(nil, m.Given), Values: make([]exact.Poly, len(m.Names))}
	for i := range s.Values {
		s.Values[i] = exact.Var(i)
	}
	return s
}

// assume adds clauses of the model to some hypotheses.
func assume(hypotheses []Hypothesis, clauses []*Clause) []Hypothesis {
	hypotheses = slices.Clip(hypotheses)
	for _, c := range clauses {
		hypotheses = append(hypotheses, Hypothesis{Clause: c})
	}
	return hypotheses
}

// Staying returns a location's staying condition and some of its facts.
func (l *Location) Staying(facts []*Fact) []Hypothesis {
	hypotheses := assume(nil, l.While)
	for _, f := range facts {
		hypotheses = append(hypotheses, Hypothesis{f.Clause, f})
	}
	return hypotheses
}

// Value returns p in the state, unless that is too large.
func (s State) Value(ctx context.Context, p exact.Poly) (exact.Poly, bool) {
	size := 0
	for _, term := range exact.Terms(p) {
		terms, degree := 1, 0
		for v, e := range term.Monomial.All() {
			degree += e * s.Values[v].Degree()
			for k := range e {
				terms = min(maxExpansion*maxDegree, terms*(len(exact.Terms(s.Values[v]))+k)/(k+1))
			}
		}
		if size += terms; size > maxExpansion || degree > maxDegree {
			return p, false
		}
	}
	value, err := exact.Substitute(ctx, p, s.Values)
	return value, err == nil
}

// At returns a clause about the variables as it reads in a state, unless that is too large.
func (m *Model) At(ctx context.Context, s State, c *Clause) (*Clause, bool) {
	changed := func(v int) bool {
		terms := exact.Terms(s.Values[v])
		return len(terms) != 1 || !terms[0].Coeff.IsOne() || terms[0].Monomial != exact.Power(v, 1)
	}
	if !slices.ContainsFunc(c.Symbols, changed) {
		return c, true
	}
	atoms := slices.Clone(c.Atoms)
	for i := range atoms {
		var ok bool
		if atoms[i].Value, ok = s.Value(ctx, atoms[i].Value); !ok {
			return nil, false
		}
	}
	return m.Clause(atoms...), true
}

// Restrict returns the part of a state that meets some hypotheses about the variables.
func (m *Model) Restrict(ctx context.Context, s State, hypotheses []Hypothesis) State {
	s.Hypotheses = slices.Clip(s.Hypotheses)
	for _, h := range hypotheses {
		if c, ok := m.At(ctx, s, h.Clause); ok && !c.Valid {
			s.Hypotheses = append(s.Hypotheses, Hypothesis{c, h.Source})
		}
	}
	return s
}

func (s *State) ghost(name string) exact.Poly {
	s.Ghosts = append(slices.Clip(s.Ghosts), name)
	return exact.Var(len(s.Values) + len(s.Ghosts) - 1)
}

// forget lets some variables take any values.
func (m *Model) forget(s State, variables []int) State {
	s.Values = slices.Clone(s.Values)
	for _, v := range variables {
		s.Values[v] = s.ghost(m.Names[v])
	}
	return s
}

// jump returns the states after an edge.
func (m *Model) jump(ctx context.Context, before State, edge int) State {
	e := m.Edges[edge]
	s := m.Restrict(ctx, before, assume(nil, e.Guard))
	s.Values = slices.Clone(s.Values)
	for _, u := range e.Reset {
		value, ok := before.Value(ctx, u.Value)
		if u.Free || !ok {
			value = s.ghost(m.Names[u.Variable])
		}
		s.Values[u.Variable] = value
	}
	s.Path = fmt.Sprintf("%s, by edge %d", s.Path, edge+1)
	return s
}

// enter returns the states in which a stay can begin. The inputs may change at once.
func (m *Model) enter(ctx context.Context, s State, l *Location) State {
	return m.Restrict(ctx, m.forget(s, l.Inputs), assume(nil, l.While))
}

// drift returns the states in which all that a flow changes is unknown.
func (m *Model) drift(entry State, l *Location) State {
	return m.forget(entry, slices.Concat(slices.Sorted(maps.Keys(l.Flow)), l.Inputs))
}

// Wait returns the states after any time, knowing only the part of the solution that is a polynomial.
func (m *Model) Wait(ctx context.Context, entry State, l *Location) State {
	s := m.drift(entry, l)
	if len(l.Solution) == 0 {
		return s
	}
	time := s.ghost("time")
	s.Hypotheses = assume(s.Hypotheses, []*Clause{newClause(bridge.Condition{Value: time, Relation: bridge.NonNegative})})
	for v, series := range l.Solution {
		var sum exact.Poly
		known := true
		for _, coefficient := range slices.Backward(series) {
			value, ok := entry.Value(ctx, coefficient)
			sum, known = sum.Mul(time).Add(value), known && ok
		}
		if known {
			s.Values[v] = sum
		}
	}
	return s
}
