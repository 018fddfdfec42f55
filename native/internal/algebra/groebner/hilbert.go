package groebner

import (
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

// HilbertNumerator returns N, lowest degree first and without trailing zeros,
// where N(t)/(1-t)^Vars counts by degree the monomials that no leading monomial
// of a Gröbner basis divides. Coefficients are right modulo 2^64.
func HilbertNumerator(r modpoly.Ring, basis []modpoly.Poly) []int64 {
	n := numerator(r.Vars, leadingExponents(basis))
	for len(n) > 0 && n[len(n)-1] == 0 {
		n = n[:len(n)-1]
	}
	return n
}

// numerator splits on a power q of a variable: a monomial outside the ideal I is
// either outside I + (q), or q times one outside I : q.
func numerator(vars int, gens [][]uint32) []int64 {
	gens = minimalGenerators(gens)
	v, e := splittingPower(vars, gens)
	if e == 0 { // pairwise coprime
		n := []int64{1}
		for _, g := range gens {
			n = addShifted(slices.Clone(n), n, -1, totalDegree(g))
		}
		return n
	}
	power := make([]uint32, vars)
	power[v] = e
	quotient := make([][]uint32, len(gens))
	for i, g := range gens {
		quotient[i] = slices.Clone(g)
		quotient[i][v] -= min(e, g[v])
	}
	return addShifted(numerator(vars, append(gens, power)), numerator(vars, quotient), 1, int(e))
}

// addShifted adds sign * t^shift * b to a.
func addShifted(a, b []int64, sign int64, shift int) []int64 {
	a = append(a, make([]int64, max(0, shift+len(b)-len(a)))...)
	for i, c := range b {
		a[shift+i] += sign * c
	}
	return a
}

func minimalGenerators(gens [][]uint32) [][]uint32 {
	slices.SortFunc(gens, func(a, b []uint32) int { return totalDegree(a) - totalDegree(b) })
	var minimal [][]uint32
	for _, g := range gens {
		if !inMonomialIdeal(g, minimal) {
			minimal = append(minimal, g)
		}
	}
	return minimal
}

// splittingPower returns the commonest variable and its lower median exponent,
// or the exponent 0 if no variable occurs twice. The power is outside the ideal,
// since among minimal generators a pure power has the strictly largest exponent.
func splittingPower(vars int, gens [][]uint32) (variable int, exponent uint32) {
	var commonest, exps []uint32
	for v := range vars {
		exps = exps[:0]
		for _, g := range gens {
			if g[v] > 0 {
				exps = append(exps, g[v])
			}
		}
		if len(exps) > len(commonest) {
			variable, commonest, exps = v, exps, commonest
		}
	}
	if len(commonest) < 2 {
		return 0, 0
	}
	slices.Sort(commonest)
	return variable, commonest[(len(commonest)-1)/2]
}
