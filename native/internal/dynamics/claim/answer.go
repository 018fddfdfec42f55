package claim

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// spareDegree is how far above a claim's degree an equation is still worth expanding.
const spareDegree = 16

// An Answer is a solved automaton, with the Gröbner bases that claims about it have needed.
type Answer struct {
	*bridge.Result
	premises map[selection]*expansion
}

// A selection stands for the count equations of lowest degree at a location.
type selection struct{ location, count int }

// An expansion is some equations, expanded. Their basis is nil until a claim needs it.
type expansion struct{ generators, basis []exact.Poly }

// NewAnswer prepares a result for questions.
func NewAnswer(r *bridge.Result) *Answer {
	return &Answer{Result: r, premises: map[selection]*expansion{}}
}

// Implies reports whether a claim is shown to hold wherever the equations of its location do.
func (a *Answer) Implies(ctx context.Context, c bridge.Claim) (bool, error) {
	p, err := a.premisesOf(ctx, c)
	if err != nil {
		return false, err
	}
	vars := len(a.Ring.Variables)
	if p.basis == nil {
		if divisible, err := system.Divisible(ctx, []exact.Poly{c.Value}, p.generators); divisible || err != nil {
			return divisible, err
		}
		if p.basis, err = ideal.Basis(ctx, vars, p.generators); err != nil {
			return false, err
		}
	}
	remainder, err := exact.Reduce(ctx, c.Value, p.basis)
	if err != nil {
		return false, err
	}
	radical := a.Status == bridge.Exact && len(p.generators) == len(a.Locations[c.Location].Equations)
	if remainder.IsZero() || radical {
		return remainder.IsZero(), nil
	}
	return ideal.InRadical(ctx, vars, remainder, p.basis)
}

// Known lists, by location, the equations that need no expanding.
func (a *Answer) Known() [][]exact.Poly {
	known := make([][]exact.Poly, len(a.Locations))
	for q, invariant := range a.Locations {
		for _, equation := range invariant.Equations {
			if equation.Coordinates == nil {
				known[q] = append(known[q], equation.Value)
			}
		}
	}
	return known
}

// premisesOf returns the equations that are worth expanding for a claim.
func (a *Answer) premisesOf(ctx context.Context, c bridge.Claim) (*expansion, error) {
	equations := slices.DeleteFunc(slices.Clone(a.Locations[c.Location].Equations), func(e bridge.Equation) bool {
		return e.Value.Degree() > c.Value.Degree()+spareDegree
	})
	key := selection{c.Location, len(equations)}
	if p := a.premises[key]; p != nil {
		return p, nil
	}
	p := new(expansion)
	for _, equation := range equations {
		g := equation.Value
		if equation.Coordinates != nil {
			var err error
			if g, err = exact.Substitute(ctx, g, equation.Coordinates); err != nil {
				return nil, err
			}
		}
		p.generators = append(p.generators, g)
	}
	a.premises[key] = p
	return p, nil
}
