package ideal

import (
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/graph"
)

// Dimension returns the dimension of the zeros of a grevlex Gröbner basis, or -1 if it has none.
func Dimension(vars int, basis []exact.Poly) int {
	if isUnit(basis) {
		return -1
	}
	return vars - len(dependentVariables(basis))
}

// dependentVariables returns a smallest set of variables that meets every leading
// monomial. The other variables are algebraically independent modulo the ideal.
func dependentVariables(basis []exact.Poly) []int {
	var supports [][]int
	for _, g := range basis {
		if !g.IsZero() {
			supports = append(supports, exact.Variables(monomial(lead(g))))
		}
	}
	return graph.SmallestCover(slices.Max(append(slices.Concat(supports...), 0))+1, supports)
}
