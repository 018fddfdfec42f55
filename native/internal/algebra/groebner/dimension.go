package groebner

import (
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/graph"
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
	cover, independent := graph.SmallestCover(r.Vars, supports), []int{}
	for v := range r.Vars {
		if !slices.Contains(cover, v) {
			independent = append(independent, v)
		}
	}
	return independent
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
	return slices.ContainsFunc(gens, func(g []uint32) bool { return modpoly.Divides(g, m) })
}
