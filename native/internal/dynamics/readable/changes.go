package readable

import (
	"context"
	"strconv"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// A change gives the image of each of some monomials under a linear map, or nil if there is none to use.
type change func(context.Context, []exact.Monomial) ([]exact.Poly, error)

// changes returns what the location's flow, or else its loops, add to each monomial. It
// is nil if nothing moves. Further variables stand for free choices, and tell loops apart.
func (p page) changes(ctx context.Context, monomials []exact.Monomial) ([]exact.Poly, error) {
	flow, loops := p.automaton.Locations[p.location].Flow, p.loops[p.location]
	if len(monomials) == 0 || len(flow)+len(loops) == 0 {
		return nil, nil
	}
	update := func(m system.Map, updates []bridge.Update) system.Map {
		for _, u := range updates {
			if m[u.Variable] = u.Value; u.Free {
				m[u.Variable] = exact.Var(p.vars() + u.Variable)
			}
		}
		return m
	}
	changes := make([]exact.Poly, len(monomials))
	var err error
	if len(flow) > 0 {
		velocity := update(make(system.Map, p.vars()), flow)
		for i := 0; i < len(monomials) && err == nil; i++ {
			changes[i], err = velocity.Derive(ctx, system.Monomial(monomials[i]))
		}
		return changes, err
	}
	for k, loop := range loops {
		reset := update(system.Identity(p.vars()), loop.Reset)
		if reset.Degree() > lawDegree || size(reset...) > lawMonomials {
			return nil, nil
		}
		for i, m := range monomials {
			after, err := exact.Substitute(ctx, system.Monomial(m), reset)
			if err != nil {
				return nil, err
			}
			changes[i] = changes[i].Add(after.Sub(system.Monomial(m)).Mul(exact.Var(2*p.vars() + k)))
		}
	}
	return changes, nil
}

// changesKey identifies all that changes depends on.
func (p page) changesKey() cache.Key {
	content := cache.Describe("changes").Int(p.vars())
	add := func(updates []bridge.Update) {
		content.Int(len(updates))
		for _, u := range updates {
			content.Int(u.Variable).Text(strconv.FormatBool(u.Free)).Text(exact.Key(u.Value))
		}
	}
	add(p.automaton.Locations[p.location].Flow)
	for _, loop := range p.loops[p.location] {
		add(loop.Reset)
	}
	return content.Key()
}

// remainders returns the varying parts of the monomials' remainders, with the parameters as
// variables. So only a combination without parameters cancels them.
func (p page) remainders(ctx context.Context, generators []exact.Poly, monomials []exact.Monomial) ([]exact.Poly, error) {
	_, divisors, err := independent(ctx, nil, byLead(generators))
	if err != nil || len(monomials) == 0 {
		return nil, err
	}
	remainders := make([]exact.Poly, len(monomials))
	for i, m := range monomials {
		remainder, err := exact.Reduce(ctx, system.Monomial(m), divisors)
		if err != nil {
			return nil, err
		}
		remainders[i] = varying(remainder)
	}
	common := exact.Denominator(remainders...)
	for i, remainder := range remainders {
		remainders[i] = exact.Raise(exact.Scale(remainder, common), p.vars())
	}
	return remainders, nil
}
