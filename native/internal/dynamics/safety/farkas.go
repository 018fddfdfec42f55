package safety

import (
	"context"
	"maps"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/induction"
	"github.com/zariski/zariski/native/internal/real/decide"
	"github.com/zariski/zariski/native/internal/real/linear"
)

// maxUnknowns bounds the size of a linear program.
const maxUnknowns = 600

// A program is a linear program for an affine function B in each location that is not negative at the
// start, and that neither a flow nor an edge lowers, yet is negative in a bad region. By Farkas'
// lemma each of these holds if some expression is a combination of what is known there.
type program struct {
	*search
	// symbols are those that the functions depend on.
	symbols  []int
	unknowns int
	// zero and nonNegative are the constraints.
	zero, nonNegative []exact.Poly
}

// A form is a polynomial whose coefficients are linear in the unknowns of a program.
type form map[exact.Monomial]exact.Poly

func (f form) add(unknown int, p exact.Poly) {
	for _, term := range exact.Terms(p) {
		f[term.Monomial] = f[term.Monomial].Add(exact.Scale(exact.Var(unknown), term.Coeff))
	}
}

// offerLinear offers, for each bad region that is not yet excluded, the functions that a linear program finds.
func (s *search) offerLinear(ctx context.Context) {
	checker := s.checker(s.known)
	for _, bad := range s.model.Bad {
		if s.prover.Exhausted(ctx) || checker.Excludes(ctx, bad).OK() {
			continue
		}
		for _, afresh := range []bool{false, true} {
			if s.separate(ctx, bad, afresh) || len(s.model.Edges) == 0 {
				break
			}
		}
	}
}

// separate solves one program. With afresh, an edge that resets something must establish its target's function by itself.
func (s *search) separate(ctx context.Context, bad induction.Region, afresh bool) bool {
	m := s.model
	p := &program{search: s}
	for symbol := range m.Variables + len(m.Ring.Parameters) {
		if !slices.ContainsFunc(m.Locations, func(l induction.Location) bool { return l.IsInput(symbol) }) {
			p.symbols = append(p.symbols, symbol)
		}
	}
	if p.unknowns = len(m.Locations) * (len(p.symbols) + 1); p.unknowns > maxUnknowns/4 {
		return false
	}
	same := func(q exact.Poly) exact.Poly { return q }
	for _, region := range m.Initial {
		p.require(p.function(form{}, region.Location, same), p.staying(region.Location, region.Atoms...), false)
	}
	for _, location := range s.order {
		if l := &m.Locations[location]; len(l.Flow) > 0 {
			p.require(p.function(form{}, location, l.Derivative), p.staying(location), false)
		}
	}
	for _, e := range m.Edges {
		if slices.Contains(s.order, e.From) {
			p.requireOver(ctx, e, afresh && len(e.Reset) > 0)
		}
	}
	p.require(p.function(form{}, bad.Location, exact.Poly.Neg), p.staying(bad.Location, bad.Atoms...), true)
	if p.unknowns > maxUnknowns {
		return false
	}
	s.prover.Spend(min(decide.Usual, 4*termWork*p.unknowns*p.unknowns))
	solution, err := linear.Feasible(ctx, p.zero, p.nonNegative, decide.Usual)
	if err != nil || solution == nil {
		return false
	}
	for _, location := range s.bearers() {
		var terms []exact.Term
		for monomial, coefficient := range p.function(form{}, location, same) {
			terms = append(terms, exact.Term{Monomial: monomial, Coeff: solution.Value(coefficient)})
		}
		s.offerAtom(location, exact.FromTerms(terms), bridge.NonNegative)
	}
	return true
}

// function adds to a form the image of a location's function under a linear map.
func (p *program) function(f form, location int, image func(exact.Poly) exact.Poly) form {
	first := location * (len(p.symbols) + 1)
	f.add(first, image(exact.Const(exact.Int(1))))
	for i, symbol := range p.symbols {
		f.add(first+1+i, image(exact.Var(symbol)))
	}
	return f
}

// staying returns some clauses with all that is known throughout a location.
func (p *program) staying(location int, more ...*induction.Clause) []*induction.Clause {
	clauses := slices.Concat(more, p.model.Given, p.model.Locations[location].While)
	for _, f := range p.known[location] {
		if f.Rule != induction.Follows || f.Size() <= 2 {
			clauses = append(clauses, f.Clause)
		}
	}
	return clauses
}

func (p *program) requireOver(ctx context.Context, e induction.Edge, afresh bool) {
	after := p.model.AnyState()
	for i, u := range e.Reset {
		if after.Values[u.Variable] = u.Value; u.Free {
			after.Values[u.Variable] = exact.Var(len(after.Values) + i)
		}
	}
	gain := p.function(form{}, e.To, func(q exact.Poly) exact.Poly {
		value, _ := after.Value(ctx, q)
		return value
	})
	if !afresh {
		p.function(gain, e.From, exact.Poly.Neg)
	}
	clauses := p.staying(e.From, e.Guard...)
	for _, c := range p.model.Locations[e.To].While {
		if there, ok := p.model.At(ctx, after, c); ok {
			clauses = append(clauses, there)
		}
	}
	p.require(gain, clauses, false)
}

// require makes a form a combination of some clauses that shows it not to be negative, or to be positive.
func (p *program) require(f form, clauses []*induction.Clause, positive bool) {
	var strict exact.Poly
	var used polySet
	for _, c := range clauses {
		if len(c.Atoms) != 1 || c.Atoms[0].Relation == bridge.NonZero || c.Atoms[0].Value.Degree() > 2 {
			continue
		}
		atom, multiplier := c.Atoms[0], exact.Var(p.unknowns)
		if atom.Relation == bridge.Zero && !used.add(atom.Value) {
			continue
		}
		f.add(p.unknowns, atom.Value.Neg())
		if p.unknowns++; atom.Relation != bridge.Zero {
			p.nonNegative = append(p.nonNegative, multiplier)
		}
		if atom.Relation == bridge.Positive {
			strict = strict.Add(multiplier)
		}
	}
	p.nonNegative = append(p.nonNegative, f[""])
	if positive {
		p.nonNegative = append(p.nonNegative, f[""].Add(strict).Sub(exact.Const(exact.Int(1))))
	}
	for _, monomial := range slices.Sorted(maps.Keys(f)) {
		if monomial != "" {
			p.zero = append(p.zero, f[monomial])
		}
	}
}
