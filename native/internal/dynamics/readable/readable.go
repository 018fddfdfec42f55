// Package readable chooses generators of an ideal that a reader recognises: a
// definition as it was written, a variable as a polynomial in the others, a conserved
// quantity equal to its value, and a product by its factors.
//
// The ideal never changes, because every step is one of these, in exact arithmetic:
// a member of the ideal joins the generators, or a generator is scaled, or is replaced
// by its remainder on division by others. Primes only suggest which members are short.
package readable

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// Equations past these sizes are not read anyway, and are left as they are.
const maxEquations, maxTerms, maxDegree = 64, 600, 12

// An Editor rewrites the invariants of one automaton.
type Editor struct {
	automaton *bridge.Automaton
	domain    lift.Domain
	cache     *cache.Cache
	// degree is the highest that an equation may be given.
	degree int
	// loops has each location's edges to itself, and dead its variables that are not live.
	loops [][]bridge.Edge
	dead  [][]int
}

// New returns an editor for invariants with coefficients in a domain. Unless degree
// is 0, it raises no equation past that. The cache may be nil.
func New(a *bridge.Automaton, domain lift.Domain, degree int, c *cache.Cache) *Editor {
	e := &Editor{automaton: a, domain: domain, cache: c, degree: maxDegree, loops: make([][]bridge.Edge, len(a.Locations)), dead: system.DeadVariables(a)}
	if degree > 0 {
		e.degree = min(degree, maxDegree)
	}
	for _, edge := range a.Edges {
		if edge.From == edge.To {
			e.loops[edge.From] = append(e.loops[edge.From], edge)
		}
	}
	return e
}

// Rewrite returns a location's invariant with other generators of the same ideals.
// What cannot be improved before ctx ends, or within the limits, stays as it is.
func (e *Editor) Rewrite(ctx context.Context, location int, invariant bridge.Invariant) bridge.Invariant {
	p := page{Editor: e, location: location}
	invariant.Variety = p.rewrite(ctx, invariant.Variety, invariant.Components)
	invariant.Components = slices.Clone(invariant.Components)
	for i, component := range invariant.Components {
		invariant.Components[i] = p.rewrite(ctx, component, nil)
	}
	return invariant
}

// A page is the work on one location.
type page struct {
	*Editor
	location int
}

func (p page) vars() int { return len(p.automaton.Ring.Variables) }

func (p page) rewrite(ctx context.Context, v bridge.Variety, components []bridge.Variety) bridge.Variety {
	generators, others := split(v.Equations)
	if v.Dimension < 0 || len(generators) < 2 || !small(generators) {
		return v
	}
	if len(others) > 0 {
		// The generators are then those of a part of the ideal, which the components do not give.
		components = nil
	}
	generators, err := p.arrange(ctx, generators, components)
	if err != nil {
		return v
	}
	v.Equations = nil
	for _, f := range generators {
		v.Equations = append(v.Equations, bridge.Equation{Value: exact.Primitive(f)})
	}
	v.Equations = append(v.Equations, others...)
	return v
}

// arrange returns the definitions, then the equations among the live variables, then the rest.
func (p page) arrange(ctx context.Context, generators []exact.Poly, components []bridge.Variety) ([]exact.Poly, error) {
	defined, generators, err := p.definitions(ctx, generators)
	if err != nil {
		return nil, err
	}
	live, rest, err := p.liveFirst(ctx, generators, components)
	if err != nil {
		return nil, err
	}
	if live, err = p.withConserved(ctx, live); err != nil {
		return nil, err
	}
	if live, err = p.asGraph(ctx, live); err != nil {
		return nil, err
	}
	for i := range rest {
		rest[i] = shortened(rest[i], live)
	}
	return slices.Concat(defined, live, rest), nil
}

// shortened takes multiples of other generators from f, where that leaves fewer terms.
func shortened(f exact.Poly, others []exact.Poly) exact.Poly {
	for _, g := range others {
		for _, term := range exact.Terms(g) {
			if c := exact.Coefficient(f, term.Monomial); !c.IsZero() && size(g) < 2*size(f) {
				if less := f.Sub(exact.Scale(g, c.Div(term.Coeff))); !less.IsZero() && size(less) < size(f) {
					f = less
				}
			}
		}
	}
	return f
}

// split returns the values of the equations that are expanded and of low degree, and the other equations.
func split(equations []bridge.Equation) (expanded []exact.Poly, others []bridge.Equation) {
	for _, equation := range equations {
		if equation.Coordinates == nil && equation.Complex == nil && equation.Value.Degree() <= maxDegree {
			expanded = append(expanded, equation.Value)
		} else {
			others = append(others, equation)
		}
	}
	return expanded, others
}

func small(fs []exact.Poly) bool {
	return len(fs) <= maxEquations && size(fs...) <= maxTerms
}

// size counts the terms of some polynomials as they are printed, with their parameters multiplied out.
func size(fs ...exact.Poly) int {
	terms := 0
	for _, f := range fs {
		if !exact.HasParams(f) {
			terms += len(exact.Terms(f))
			continue
		}
		for _, term := range exact.Terms(exact.Primitive(f)) {
			num, _ := exact.Parts(term.Coeff)
			terms += len(exact.Terms(num))
		}
	}
	return terms
}

// independent divides each candidate by some known members of the ideal, and by the
// remainders of those before it. It returns those that leave a remainder, with the remainders.
func independent(ctx context.Context, known, candidates []exact.Poly) (kept, remainders []exact.Poly, err error) {
	divisors := slices.Clone(known)
	for _, f := range candidates {
		remainder, err := exact.Reduce(ctx, f, divisors)
		if err != nil {
			return nil, nil, err
		}
		if !remainder.IsZero() {
			kept, divisors = append(kept, f), append(divisors, remainder)
		}
	}
	return kept, divisors[len(known):], nil
}

// thinned drops the generators that plainly follow from lower ones and from some known
// members, and shortens the others where it can.
func thinned(ctx context.Context, known, generators []exact.Poly) ([]exact.Poly, error) {
	kept, remainders, err := independent(ctx, known, byLead(generators))
	for i, remainder := range remainders {
		if size(remainder) <= size(kept[i]) {
			kept[i] = remainder
		}
	}
	return kept, err
}

func byLead(fs []exact.Poly) []exact.Poly {
	return slices.SortedStableFunc(slices.Values(fs), func(f, g exact.Poly) int { return exact.Lead(f).Monomial.Compare(exact.Lead(g).Monomial) })
}
