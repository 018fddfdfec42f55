package solver_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/dynamics/solver"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/pipeline"
)

func systemOf(t *testing.T, text string) (bridge.Ring, *system.System) {
	t.Helper()
	model, err := pipeline.Read(t.Context(), "test.ha", strings.NewReader(text), pipeline.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	s, _, err := system.Build(t.Context(), model.Automaton)
	if err != nil {
		t.Fatal(err)
	}
	return model.Automaton.Ring, s
}

func lastEquations(ring bridge.Ring, answer *solver.Answer) (lines []string) {
	for _, equation := range answer.Locations[len(answer.Locations)-1].Equations {
		lines = append(lines, ring.Format(equation.Value))
	}
	return lines
}

// The first primes that the solver tries are 2147483629 and 2147483587.
func TestTheFirstPrimesAreNotTrusted(t *testing.T) {
	for name, c := range map[string]struct {
		model string
		want  []string
	}{
		"a rate vanishes": {"location a { x' = 2147483629; y' = 1 }; init a { x = 0; y = 0 }", []string{"x - 2147483629*y"}},
		"two starts meet": {
			"location a; init a { x = 0; y = 0 }; init a { x = 2147483629*2147483587; y = 0 }",
			[]string{"y", "x^2 - 4611685846628697223*x"},
		},
		"a start splits": {
			"location a; location b; init a { x*y = 2147483629 }; init b { x = 1; y = 1 }; edge a -> b { x := 0 }; edge a -> a { x := *; y := * }",
			[]string{"x*y - x", "x^2 - x"},
		},
		"a reset is singular": {"location a; location b; init a { y = 1 }; edge a -> b { x := 2147483629*x }", []string{"y - 1"}},
		"a cycle is periodic": {"location a; init a { x = 0; y = 1 }; edge a -> a { x := x + 2147483629 }", []string{"y - 1"}},
	} {
		ring, s := systemOf(t, "var x, y\n"+c.model)
		v := solver.Solver{Cache: cache.New(0)}
		if answer, err := v.Closure(t.Context(), s); err != nil || !slices.Equal(lastEquations(ring, answer), c.want) {
			t.Errorf("%s: Closure = %+v, %v", name, answer, err)
		}
		if answer, err := v.UpTo(t.Context(), s, 2); err != nil || !slices.Equal(lastEquations(ring, answer), c.want) {
			t.Errorf("%s: UpTo = %+v, %v", name, answer, err)
		}
	}
}

func TestHullsMustBeFilled(t *testing.T) {
	for model, filled := range map[string]bool{
		"location a { x' = x; y' = 2*y }":                           false,
		"location a { x' = x; y' = y }":                             true,
		"location a; edge a -> a { x := 2*x; y := 3*y }":            true,
		"location a; edge a -> a { x := -x }":                       false,
		"location a { x' = 1 }; edge a -> a { y := y + x; x := 0 }": true,
	} {
		_, s := systemOf(t, "var x, y\ninit a { x = 1; y = 1 }\n"+model)
		if answer, err := (solver.Solver{Cache: cache.New(0)}).Hulls(t.Context(), s, []int{0}); err != nil || (answer != nil) != filled {
			t.Errorf("%s: Hulls = %+v, %v", model, answer, err)
		}
	}
}

func TestTheFallbackGoesOnPastTheCheapDegrees(t *testing.T) {
	ring, s := systemOf(t, "var x, y; location a { x' = x; y' = 9*y }; init a { x = 1; y = 1 }")
	f := solver.Solver{Cache: cache.New(0)}.StartFallback(t.Context(), s, 10)
	defer f.Stop()
	if cheap := f.Cheap(t.Context()); cheap.Degree != 6 || len(cheap.Locations[0].Equations) > 0 {
		t.Fatalf("Cheap = %+v", cheap)
	}
	f.Finish()
	if best := f.Best(t.Context()); best.Degree != 9 || !slices.Equal(lastEquations(ring, best), []string{"x^9 - y"}) {
		t.Errorf("Best = %+v", best)
	}
}
