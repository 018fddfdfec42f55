package system

import (
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// maxWeight is far past the degree of any space that could be built.
const maxWeight = 1 << 20

// Liftable reports whether adding monomials makes every update linear, so that
// [System.Space] ends. It does unless some variable depends nonlinearly on itself.
func (s *System) Liftable() bool {
	_, bounded := s.Weights()
	return bounded
}

// Weights returns the least positive weights of the variables that no update
// exceeds, if there are any: then only finitely many monomials ever appear. Raising
// weights until they fit takes at most one round for each variable.
func (s *System) Weights() (weights []int, bounded bool) {
	weights = slices.Repeat([]int{1}, s.Vars)
	if s.Affine() {
		return weights, true
	}
	for range s.Vars + 1 {
		raised := false
		for _, m := range slices.Concat(s.Flows, s.Resets) {
			for v, value := range m {
				if weight := Weight(value, weights); weight > weights[v] {
					weights[v], raised = min(weight, maxWeight), true
				}
			}
		}
		if !raised {
			return weights, true
		}
	}
	return nil, false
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
