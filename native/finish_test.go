package native_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/dynamics/solver"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// forSmallAutomata runs a test on the random automata that have few variables.
func forSmallAutomata(t *testing.T, flavourOf func(seed uint64) flavour, test func(t *testing.T, seed uint64, a *bridge.Automaton)) {
	for seed := *randomFirst; seed < *randomFirst+*randomCount; seed++ {
		if a := read(t, randomModel(seed, flavourOf(seed))); len(a.Ring.Variables) <= 4 {
			t.Run(fmt.Sprint(seed), func(t *testing.T) { test(t, seed, a) })
		}
	}
}

func TestTheChoiceOfGeneratorsKeepsTheIdeal(t *testing.T) {
	t.Parallel()
	const degree = 3
	forSmallAutomata(t, func(seed uint64) flavour { return mixedFlavour(seed, 0) }, func(t *testing.T, _ uint64, a *bridge.Automaton) {
		s, _, err := system.Build(t.Context(), a)
		if err != nil {
			t.Fatal(err)
		}
		raw, err := solver.Solver{Cache: cache.New(0)}.UpTo(t.Context(), s, degree)
		if err != nil {
			t.Fatal(err)
		}
		result := solve(t.Context(), t, a, degree)
		for q, invariant := range result.Locations {
			requireSameIdeal(t, invariant.Name, expand(t, result.Ring, invariant.Variety), expand(t, result.Ring, raw.Locations[q].Variety))
		}
	})
}

func TestObservingIsEliminating(t *testing.T) {
	t.Parallel()
	forSmallAutomata(t, func(uint64) flavour { return plain }, func(t *testing.T, seed uint64, a *bridge.Automaton) {
		whole := solve(t.Context(), t, a, 0)
		hidden := rand.New(rand.NewPCG(seed, 3)).IntN(len(a.Ring.Variables))
		for v := range a.Ring.Variables {
			if v != hidden {
				a.Observed = append(a.Observed, v)
			}
		}
		result := solve(t.Context(), t, a, 0)
		if result.Status != bridge.Exact {
			t.Fatalf("not exact: %v", result.Notes)
		}
		for q, invariant := range whole.Locations {
			ideal := expand(t, a.Ring, invariant.Variety)
			if slices.ContainsFunc(ideal.Generators, func(f bridge.Polynomial) bool { return f.Degree() > 6 }) {
				continue
			}
			want, err := native.New(native.Options{}).Eliminate(t.Context(), ideal, []int{hidden})
			if err != nil {
				t.Fatal(err)
			}
			requireSameIdeal(t, invariant.Name, expand(t, a.Ring, result.Locations[q].Variety), want)
		}
	})
}
