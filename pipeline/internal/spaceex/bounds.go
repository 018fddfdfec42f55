package spaceex

import (
	"maps"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/model"
)

// A bound on a derivative, or on a new value, gives no equation, but a proof of
// safety may need it. So 1 <= x' <= 2 then becomes x' = u, for an input with 1 <= u <= 2.

// A choice is a derivative, or a new value, that the equalities leave open.
type choice struct {
	variable int
	flow     bool
}

// keepBounds decides the loose variables of a relation by inputs, and adds the
// other conditions to its bounds. It reports false, and changes nothing, if it cannot.
func (r *reader) keepBounds(rel *relation, solved model.Definitions, others []bridge.Condition, flow bool) (bool, error) {
	others, err := r.substituted(others, solved)
	if err != nil || !r.proving || flow && !alwaysPossible(others) {
		return false, err
	}
	inputs := model.Definitions{}
	loose := slices.Sorted(maps.Keys(rel.loose))
	for _, v := range loose {
		if _, decided := solved[primes+v]; !decided {
			if inputs[primes+v], err = r.input(choice{v, flow}); err != nil {
				return false, err
			}
		}
	}
	for _, v := range loose {
		value, decided := solved[primes+v]
		if !decided {
			value = exact.Var(primes + v)
		}
		if rel.values[v], err = r.Compose(r.file, value, inputs); err != nil {
			return false, err
		}
	}
	clear(rel.loose)
	rel.bounds, err = r.substituted(others, inputs)
	return true, err
}

// alwaysPossible reports whether conditions are numeric bounds on single derivatives that some
// rates meet. Others might, as a staying condition, rule out a state in which time cannot pass.
func alwaysPossible(conditions []bridge.Condition) bool {
	return !boundsCross(conditions) && !slices.ContainsFunc(conditions, func(c bridge.Condition) bool {
		_, _, isBound := asBound(c)
		return !isBound || !hasPrimed(c.Value)
	})
}

func (r *reader) input(c choice) (exact.Poly, error) {
	v, ok := r.inputs[c]
	if !ok {
		role := " next"
		if c.flow {
			role = " rate"
		}
		var err error
		if v, err = r.AddInput(r.variables[c.variable], expr.Unspell(r.Automaton.Ring.Variables[c.variable])+role); err != nil {
			return exact.Poly{}, err
		}
		r.inputs[c] = v
	}
	return exact.Var(v), nil
}

func hasPrimed(f exact.Poly) bool {
	return slices.ContainsFunc(exact.Variables(f), func(v int) bool { return v >= primes })
}
