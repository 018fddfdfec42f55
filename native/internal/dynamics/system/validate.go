package system

import (
	"errors"
	"fmt"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// ErrUnsupported is wrapped by the error for a model outside the class.
var ErrUnsupported = errors.New("unsupported model")

// validate checks the positions in an automaton, which a program may have built.
func validate(a *bridge.Automaton) error {
	var first error
	within := func(what string, position, count int) {
		if first == nil && (position < 0 || position >= count) {
			first = fmt.Errorf("%w: it refers to %s %d but has %d", ErrUnsupported, what, position, count)
		}
	}
	polynomial := func(f exact.Poly) {
		for _, v := range exact.Variables(f) {
			within("variable", v, len(a.Ring.Variables))
		}
	}
	parts := func(conditions []bridge.Condition, updates []bridge.Update, locations ...int) {
		for _, condition := range conditions {
			polynomial(condition.Value)
		}
		for _, update := range updates {
			within("variable", update.Variable, len(a.Ring.Variables))
			polynomial(update.Value)
		}
		for _, location := range locations {
			within("location", location, len(a.Locations))
		}
	}
	for _, location := range a.Locations {
		parts(location.While, location.Flow)
	}
	for _, edge := range a.Edges {
		parts(edge.Guard, edge.Reset, edge.From, edge.To)
	}
	for _, initial := range a.Initial {
		parts(initial.Conditions, nil, initial.Location)
	}
	return first
}

// refuseNonlinearCycles makes sure that lifting to monomials ends. It does when
// the variables have positive weights that no update exceeds: then only finitely
// many monomials ever appear. Raising weights until they fit takes at most one
// round for each variable, unless some variable feeds itself nonlinearly.
func (s *System) refuseNonlinearCycles(names []string) error {
	if s.Affine() {
		return nil
	}
	const maxWeight = 1 << 20
	weights := slices.Repeat([]int{1}, s.Vars)
	for round := 0; ; round++ {
		raised := -1
		for _, m := range slices.Concat(s.Flows, s.Resets) {
			for v, value := range m {
				if weight := Weight(value, weights); weight > weights[v] {
					weights[v], raised = min(weight, maxWeight), v
				}
			}
		}
		if raised < 0 {
			return nil
		}
		if round > s.Vars {
			return fmt.Errorf("%w: the degree of %s grows without bound", ErrUnsupported, names[raised])
		}
	}
}

// Weight is the degree of f when each variable counts for its weight.
func Weight(f exact.Poly, weights []int) int {
	heaviest := 0
	for _, term := range exact.Terms(f) {
		weight := 0
		for v, exponent := range term.Monomial.All() {
			weight += exponent * weights[v]
		}
		heaviest = max(heaviest, weight)
	}
	return heaviest
}
