package safety

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/induction"
	"github.com/zariski/zariski/native/internal/real/barrier"
)

// influences returns the symbols that decide whether a bad region is reached.
func (s *search) influences(ctx context.Context, bad induction.Region) map[int]bool {
	symbols := map[int]bool{}
	add := func(p exact.Poly) {
		for _, symbol := range exact.Variables(s.specialised(ctx, p)) {
			symbols[symbol] = true
		}
	}
	var conditions polySet
	conditions.addAtoms(bad.Atoms)
	for _, e := range s.model.Edges {
		conditions.addAtoms(slices.Concat(e.Guard, s.model.Locations[e.From].While))
	}
	for _, p := range conditions.list {
		add(p)
	}
	for before := -1; before < len(symbols) && len(symbols) <= maxBarrierSymbols; {
		before = len(symbols)
		for _, l := range s.model.Locations {
			for v := range s.model.Variables {
				if symbols[v] {
					add(l.Flow[v])
				}
			}
		}
		for _, e := range s.model.Edges {
			for _, u := range e.Reset {
				if symbols[u.Variable] {
					add(u.Value)
				}
			}
		}
	}
	return symbols
}

// pose returns the part of the model that is about some symbols, with the fixed parameters put in.
func (s *search) pose(ctx context.Context, bad induction.Region, symbols map[int]bool, facts [][]*induction.Clause) (problem barrier.Problem) {
	m := s.model
	conditions := func(clauses []*induction.Clause) (kept []bridge.Condition) {
		for _, c := range clauses {
			if len(c.Atoms) == 0 {
				kept = append(kept, bridge.Condition{Relation: bridge.Positive})
			}
			if len(c.Atoms) != 1 {
				continue
			}
			atom := bridge.Condition{Value: s.specialised(ctx, c.Atoms[0].Value), Relation: c.Atoms[0].Relation}
			if atom.Value.Degree() > 0 && !slices.ContainsFunc(exact.Variables(atom.Value), func(v int) bool { return !symbols[v] }) {
				kept = append(kept, atom)
			}
		}
		return kept
	}
	for location, l := range m.Locations {
		mode := barrier.Mode{Flow: map[int]exact.Poly{}, Domain: conditions(slices.Concat(m.Given, l.While, facts[location]))}
		for v := range symbols {
			if l.Flows(v) {
				mode.Flow[v] = s.specialised(ctx, l.Flow[v])
			}
		}
		mode.Inputs = slices.DeleteFunc(slices.Clone(l.Inputs), func(v int) bool { return !symbols[v] })
		problem.Modes = append(problem.Modes, mode)
	}
	for _, region := range m.Initial {
		problem.Modes[region.Location].Initial = append(problem.Modes[region.Location].Initial, conditions(region.Atoms))
	}
	problem.Modes[bad.Location].Forbidden = [][]bridge.Condition{conditions(bad.Atoms)}
	for _, e := range m.Edges {
		jump := barrier.Jump{From: e.From, To: e.To, Guard: conditions(e.Guard), Values: map[int]exact.Poly{}}
		for i, u := range e.Reset {
			if symbols[u.Variable] && u.Free {
				jump.Values[u.Variable] = exact.Var(len(m.Names) + i)
			} else if symbols[u.Variable] {
				jump.Values[u.Variable] = s.specialised(ctx, u.Value)
			}
		}
		problem.Jumps = append(problem.Jumps, jump)
	}
	return problem
}

// essential returns the linear facts of a location that the others and the staying condition do not imply.
func (s *search) essential(ctx context.Context, location int) (clauses []*induction.Clause) {
	facts := slices.DeleteFunc(slices.Clone(s.known[location]), func(f *induction.Fact) bool { return !f.Linear() && len(f.Atoms) > 0 })
	for i := len(facts) - 1; i >= 0; i-- {
		others := slices.Delete(slices.Clone(facts), i, i+1)
		if _, implied := s.prover.Entails(ctx, s.model.Locations[location].Staying(others), facts[i].Clause); implied {
			facts = others
		} else {
			clauses = append(clauses, facts[i].Clause)
		}
	}
	return clauses
}
