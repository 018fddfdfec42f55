package groebner

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

func randomMonomialIdeal(seed uint64) (modpoly.Ring, []modpoly.Poly) {
	rng := rand.New(rand.NewPCG(seed, 3))
	r := largeRing(1 + rng.IntN(7))
	gens := make([]modpoly.Poly, rng.IntN(12))
	for i := range gens {
		gens[i] = randomPoly(rng, r, 1, 2+rng.IntN(4))
	}
	return r, gens
}

func TestIndependentSetIsLargest(t *testing.T) {
	for seed := range uint64(500) {
		r, gens := randomMonomialIdeal(seed)
		independent := func(set uint) bool {
			power := make([]uint32, r.Vars)
			for v := range power {
				power[v] = 99 * uint32(set>>v&1)
			}
			return !inMonomialIdeal(power, leadingExponents(gens))
		}
		want, found := -1, uint(0)
		for set := range uint(1) << r.Vars {
			if independent(set) {
				want = max(want, bits.OnesCount(set))
			}
		}
		for _, v := range IndependentSet(r, gens) {
			found |= 1 << v
		}
		if got := Dimension(r, gens); got != want || want >= 0 && !independent(found) {
			t.Fatalf("seed %d: dimension %d from the set %b, want %d", seed, got, found, want)
		}
	}
}

func TestHilbertSeriesCountsTheStaircase(t *testing.T) {
	const top = 5
	for seed := range uint64(200) {
		r, gens := randomMonomialIdeal(seed)
		if _, finite := Staircase(r, gens); finite != (Dimension(r, gens) <= 0) {
			t.Fatalf("seed %d: the staircase and the dimension disagree", seed)
		}
		series := append(HilbertNumerator(r, gens), make([]int64, top)...)[:top]
		for v := range r.Vars {
			for d := 1; d < top; d++ {
				series[d] += series[d-1]
			}
			power := r.Const(1)
			power.Exps[v] = top
			gens = append(gens, power)
		}
		standard, _ := Staircase(r, gens)
		counts := make([]int64, top*r.Vars)
		for _, m := range standard {
			counts[totalDegree(m)]++
		}
		if !slices.Equal(series, counts[:top]) {
			t.Fatalf("seed %d: series %v, counts %v", seed, series, counts[:top])
		}
	}
}
