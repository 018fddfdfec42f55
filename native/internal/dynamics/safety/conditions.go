package safety

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/induction"
)

const (
	// maxWanted bounds the clauses that are carried back to one location.
	maxWanted = 24
	// lookBack is how many times a clause is changed on its way back.
	lookBack = 2
	// fewLocations is the most at which each location is offered the conditions of all the others.
	fewLocations = 12
)

// offerConditions offers the claim, the hints, the signs of the variables, and the conditions that the model mentions.
func (s *search) offerConditions(ctx context.Context) {
	m := s.model
	s.carryBack(ctx, false)
	for _, hint := range s.Automaton.Hints {
		for _, c := range hint.Conditions {
			for _, location := range s.bearers() {
				s.offerSigns(location, m.Whole(c.Value))
				s.offerAtom(location, m.Whole(c.Value), c.Relation)
			}
		}
	}
	for _, location := range s.bearers() {
		s.offer(location, m.Clause())
		for _, p := range s.conditions(location).list {
			s.offerSigns(location, p)
		}
		for _, region := range m.Initial {
			for _, c := range region.Atoms {
				s.offer(location, c)
			}
		}
		for _, v := range s.relevant(location) {
			s.offerSigns(location, exact.Var(v))
		}
	}
}

// conditions returns the polynomials that the model compares with zero, or makes zero by a reset, in or near a location.
func (s *search) conditions(location int) (set polySet) {
	m := s.model
	near := func(l int) bool { return l == location || len(m.Locations) <= fewLocations }
	set.addAtoms(s.wanted[location])
	for _, p := range set.list {
		if p.Degree() == 1 {
			set.add(withoutConstant(p))
		}
	}
	for _, region := range m.Initial {
		set.addAtoms(region.Atoms)
	}
	for _, e := range m.Edges {
		if !near(e.From) && !near(e.To) {
			continue
		}
		set.addAtoms(slices.Concat(e.Guard, m.Locations[e.From].While, m.Locations[e.To].While))
		for _, p := range s.afterReset(e) {
			set.add(m.Cleared(p))
		}
	}
	set.addAtoms(m.Locations[location].While)
	return set
}

func withoutConstant(p exact.Poly) exact.Poly { return p.Sub(exact.Const(exact.Coefficient(p, ""))) }

// afterReset returns the equations that an edge establishes: its assignments whose values it does not go on to change.
func (s *search) afterReset(e induction.Edge) (equations []exact.Poly) {
	for _, u := range e.Reset {
		if !u.Free && !slices.ContainsFunc(e.Reset, func(other bridge.Update) bool { return exact.DegreeIn(u.Value, other.Variable) > 0 }) {
			equations = append(equations, exact.Var(u.Variable).Sub(u.Value))
		}
	}
	return equations
}

// relevant lists the variables, those that the claim mentions first.
func (s *search) relevant(location int) (variables []int) {
	const most = 24
	for _, c := range s.wanted[location] {
		variables = append(variables, c.Symbols...)
	}
	slices.Sort(variables)
	variables = slices.DeleteFunc(slices.Compact(variables), func(v int) bool { return v >= s.model.Variables })
	for v := 0; v < s.model.Variables && len(variables) < most; v++ {
		if !slices.Contains(variables, v) {
			variables = append(variables, v)
		}
	}
	return variables
}

// offerPreconditions offers what the claim requires before each flow that has a polynomial solution.
func (s *search) offerPreconditions(ctx context.Context) {
	s.carryBack(ctx, true)
	for _, location := range s.bearers() {
		var set polySet
		set.addAtoms(s.wanted[location])
		for _, p := range set.list {
			s.offerSigns(location, p)
		}
	}
}

// carryBack offers the claim, and its weakest preconditions over edges, and over flows if asked.
func (s *search) carryBack(ctx context.Context, overFlows bool) {
	type item struct {
		location, changes int
		clause            *induction.Clause
	}
	m := s.model
	var queue []item
	clear(s.wanted)
	want := func(location, changes int, c *induction.Clause) {
		if !c.Valid && changes <= lookBack && len(s.wanted[location]) < maxWanted+len(m.Bad) &&
			!slices.ContainsFunc(s.wanted[location], func(d *induction.Clause) bool { return d.Key == c.Key }) {
			s.wanted[location], queue = append(s.wanted[location], c), append(queue, item{location, changes, c})
			s.offer(location, c)
		}
	}
	for _, bad := range m.Bad {
		want(bad.Location, 0, induction.Outside(bad))
	}
	for ; len(queue) > 0 && !s.prover.Exhausted(ctx); queue = queue[1:] {
		next := queue[0]
		if overFlows {
			for _, c := range s.beforeFlow(ctx, next.location, next.clause) {
				want(next.location, next.changes+1, c)
			}
		}
		for _, e := range m.Edges {
			if e.To != next.location {
				continue
			}
			before, ok := s.beforeReset(ctx, e, next.clause)
			if !ok {
				continue
			}
			// Only a cycle can change a clause for ever.
			changes := next.changes
			if before.Key != next.clause.Key && s.cut[e.To] {
				changes++
			}
			want(e.From, changes, before)
			if len(e.Guard) > 0 && next.changes == 0 && s.bearsFacts(e.From) {
				unless := induction.Outside(induction.Region{Atoms: e.Guard})
				want(e.From, lookBack, m.Clause(slices.Concat(before.Atoms, unless.Atoms)...))
			}
		}
	}
}

// beforeReset returns a clause in terms of the state before an edge, without its atoms about values that the edge picks freely.
func (s *search) beforeReset(ctx context.Context, e induction.Edge, c *induction.Clause) (*induction.Clause, bool) {
	state, atoms := s.model.AnyState(), slices.Clone(c.Atoms)
	for _, u := range e.Reset {
		if state.Values[u.Variable] = u.Value; u.Free {
			atoms = slices.DeleteFunc(atoms, func(atom bridge.Condition) bool { return exact.DegreeIn(atom.Value, u.Variable) > 0 })
		}
	}
	s.prover.Spend(termWork * (len(state.Values) + 10*len(c.Symbols)))
	return s.model.At(ctx, state, s.model.Clause(atoms...))
}

// beforeFlow returns atoms that say where a polynomial solution takes an atom of a clause: at
// the time when it leaves the staying condition, or meets a guard, or when the atom turns.
func (s *search) beforeFlow(ctx context.Context, location int, c *induction.Clause) (before []*induction.Clause) {
	m, l := s.model, &s.model.Locations[location]
	if len(l.Solution) == 0 {
		return nil
	}
	later := m.Wait(ctx, m.AnyState(), l)
	time := len(later.Values) + len(later.Ghosts) - 1
	along := func(p exact.Poly) (exact.Poly, bool) {
		value, ok := later.Value(ctx, p)
		return value, ok && exact.DegreeIn(value, time) > 0 &&
			!slices.ContainsFunc(exact.Variables(value), func(v int) bool { return len(later.Values) <= v && v < time })
	}
	var ends polySet
	ends.addAtoms(l.While)
	for _, e := range m.Edges {
		if e.From == location {
			ends.addAtoms(e.Guard)
		}
	}
	for _, atom := range c.Atoms {
		p, ok := along(atom.Value)
		if !ok {
			continue
		}
		for _, end := range append(slices.Clone(ends.list), l.Derivative(atom.Value)) {
			if q, ok := along(end); ok && exact.DegreeIn(q, time) == 1 {
				before = append(before, m.Clause(bridge.Condition{Value: atRoot(p, q, time), Relation: atom.Relation}))
			}
		}
	}
	return before
}

// atRoot returns p where q, which is linear in a symbol, is zero; times a power of q's slope.
func atRoot(p, q exact.Poly, symbol int) exact.Poly {
	slope, offset := exact.Derivative(q, symbol), replace(q, symbol, exact.Poly{})
	degree := exact.DegreeIn(p, symbol)
	var sum exact.Poly
	for _, power := range exact.Collect(p, symbol) {
		for k := range degree {
			if k < power.Exponent {
				power.Coeff = power.Coeff.Mul(offset.Neg())
			} else {
				power.Coeff = power.Coeff.Mul(slope)
			}
		}
		sum = sum.Add(power.Coeff)
	}
	// The slope often divides the result, and its sign is seldom in doubt.
	for _, divisor := range []exact.Poly{slope, slope} {
		if quotient, ok, err := exact.Divide(context.Background(), sum, divisor); err == nil && ok && divisor.Degree() > 0 {
			sum = quotient
		}
	}
	return sum
}

// offerEquations offers the engine's equations. They are found for generic parameters, so the checker may reject some.
func (s *search) offerEquations(ctx context.Context) {
	degree := 0
	for _, mostSymbols := range []int{30, 12, 6} {
		if len(s.model.Names) <= mostSymbols {
			degree++
		}
	}
	if s.Equations == nil || degree == 0 || len(s.model.Locations) > fewLocations {
		return
	}
	for location, equations := range s.Equations(ctx, degree) {
		for _, p := range equations {
			if exact.TowerOf(p).Len() <= s.Automaton.Ring.Numbers.Len() {
				s.offerAtom(location, s.model.Whole(p), bridge.Zero)
			}
		}
	}
}
