package ideal

import (
	"slices"

	"github.com/zariski/zariski/internal/exact"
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
	cover, _ := smallestCover(supports, len(supports)+1)
	slices.Sort(cover)
	return cover
}

// smallestCover finds a smallest set that meets all of sets, if it has under limit members.
func smallestCover(sets [][]int, limit int) (best []int, found bool) {
	if countDisjoint(sets) >= limit {
		return nil, false
	}
	if len(sets) == 0 {
		return nil, true
	}
	shortest := slices.MinFunc(sets, func(a, b []int) int { return len(a) - len(b) })
	for i, v := range shortest {
		// Covers with an earlier member of shortest have been tried.
		var unmet [][]int
		for _, set := range sets {
			if !slices.Contains(set, v) {
				unmet = append(unmet, without(set, shortest[:i]))
			}
		}
		if cover, ok := smallestCover(unmet, limit-1); ok {
			best, found, limit = append(cover, v), true, len(cover)+1
		}
	}
	return best, found
}

// countDisjoint picks disjoint sets greedily. A cover needs a member for each.
func countDisjoint(sets [][]int) int {
	taken, count := map[int]bool{}, 0
	for _, set := range sets {
		if !slices.ContainsFunc(set, func(v int) bool { return taken[v] }) {
			count++
			for _, v := range set {
				taken[v] = true
			}
		}
	}
	return count
}
