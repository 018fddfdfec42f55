package groebner

import (
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

// Dimension returns the dimension of the variety of a Gröbner basis, and -1 if
// it is empty.
func Dimension(r modpoly.Ring, basis []modpoly.Poly) int {
	set := IndependentSet(r, basis)
	if set == nil {
		return -1
	}
	return len(set)
}

// IndependentSet returns a largest set of variables in which no leading monomial
// of a Gröbner basis can be written, rising. They are algebraically independent
// modulo the ideal. The set is nil only for the unit ideal.
func IndependentSet(r modpoly.Ring, basis []modpoly.Poly) []int {
	supports := make([][]int, len(basis))
	for i, g := range basis {
		for v, e := range g.Exp(0) {
			if e > 0 {
				supports[i] = append(supports[i], v)
			}
		}
		if supports[i] == nil {
			return nil
		}
	}
	search := coverSearch{vars: r.Vars, bound: r.Vars + 1}
	search.extend(supports, nil)
	independent := []int{}
	for v := range r.Vars {
		if !slices.Contains(search.best, v) {
			independent = append(independent, v)
		}
	}
	return independent
}

// A coverSearch finds, by branch and bound, a smallest set of variables that
// meets every support.
type coverSearch struct {
	vars  int
	best  []int
	bound int // a cover must be smaller than this to be of interest
}

func (s *coverSearch) extend(supports [][]int, chosen []int) {
	slices.SortStableFunc(supports, func(a, b []int) int { return len(a) - len(b) })
	if len(supports) > 0 && len(supports[0]) == 0 || len(chosen)+s.disjoint(supports) >= s.bound {
		return
	}
	if len(supports) == 0 {
		s.best, s.bound = slices.Clone(chosen), len(chosen)
		return
	}
	for k, v := range supports[0] {
		refused := supports[0][:k] // earlier branches have tried these
		var unmet [][]int
		for _, support := range supports[1:] {
			if slices.Contains(support, v) {
				continue
			}
			if k > 0 {
				support = slices.DeleteFunc(slices.Clone(support), func(w int) bool { return slices.Contains(refused, w) })
			}
			unmet = append(unmet, support)
		}
		s.extend(unmet, append(chosen, v))
	}
}

// disjoint counts some supports that share no variable, and so need one each.
func (s *coverSearch) disjoint(supports [][]int) int {
	used, count := make([]bool, s.vars), 0
	for _, support := range supports {
		if !slices.ContainsFunc(support, func(v int) bool { return used[v] }) {
			count++
			for _, v := range support {
				used[v] = true
			}
		}
	}
	return count
}

// Staircase returns the monomials that no leading monomial of a Gröbner basis
// divides, rising, or false if there are infinitely many.
func Staircase(r modpoly.Ring, basis []modpoly.Poly) ([][]uint32, bool) {
	leads := leadingExponents(basis)
	for v := range r.Vars {
		if !slices.ContainsFunc(leads, func(m []uint32) bool { return totalDegree(m) == int(m[v]) }) {
			return nil, false
		}
	}
	var standard [][]uint32
	if one := make([]uint32, r.Vars); !inMonomialIdeal(one, leads) {
		standard = append(standard, one)
	}
	// Each monomial is reached once, from its quotient by its first variable.
	for i := 0; i < len(standard); i++ {
		for v, e := range standard[i] {
			m := slices.Clone(standard[i])
			if m[v]++; !inMonomialIdeal(m, leads) {
				standard = append(standard, m)
			}
			if e > 0 {
				break
			}
		}
	}
	slices.SortFunc(standard, r.Compare)
	return standard, true
}

func leadingExponents(basis []modpoly.Poly) [][]uint32 {
	return mapped(basis, func(g modpoly.Poly) []uint32 { return g.Exp(0) })
}

func totalDegree(exp []uint32) int {
	degree := 0
	for _, e := range exp {
		degree += int(e)
	}
	return degree
}

func inMonomialIdeal(m []uint32, gens [][]uint32) bool {
	return slices.ContainsFunc(gens, func(g []uint32) bool {
		for v, e := range g {
			if e > m[v] {
				return false
			}
		}
		return true
	})
}
