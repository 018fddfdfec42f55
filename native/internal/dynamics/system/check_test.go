package system_test

import (
	"strings"
	"testing"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/pipeline"
)

// In each model the claims stand for the equations to be checked.
func TestInductive(t *testing.T) {
	const start = "var x, y\ninit a { x = 0; y = 0 }\n"
	for text, want := range map[string]bool{
		"location a { x' = 1; y' = 2*x }; claim a: x^2 = y":                                     true,
		"location a { x' = 1; y' = 2*x }; claim a: x^2 = y + 1":                                 false,
		"location a { x' = 1; y' = 3*x }; claim a: x^2 = y":                                     false,
		"location a { x' = * }; claim a: y = 0":                                                 true,
		"location a { x' = * }; claim a: x = y":                                                 false,
		"location a; edge a -> a { x := * }; claim a: x = 0":                                    false,
		"location a; edge a -> a { x := x + 1; y := y + 1 }; claim a: x = y":                    true,
		"location a; location b; edge a -> b; claim b: x = 0":                                   false,
		"location a; edge a -> a { y := y + x }; claim a: y = 0":                                false,
		"location a; edge a -> a when x^2 = 0 { y := y + x }; claim a: y = 0":                   true,
		"location a; edge a -> a when x != 0 { x := y }; claim a: x*y = 0":                      true,
		"location a; edge a -> a when y != 0 { x := y }; claim a: x*y = 0":                      false,
		"location a while x <= 0; edge a -> a when x >= 0 { y := y + x }; claim a: y = 0":       true,
		"location a; edge a -> a when x = 0 { y := x }; edge a -> a { y := x }; claim a: y = 0": false,
	} {
		model, err := pipeline.Read(t.Context(), "check.ha", strings.NewReader(start+text), pipeline.LoadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		s, _, err := system.Build(t.Context(), model.Automaton)
		if err != nil {
			t.Fatal(err)
		}
		equations := make([][]exact.Poly, len(s.Locations))
		for _, claim := range model.Automaton.Claims {
			equations[claim.Location] = append(equations[claim.Location], claim.Value)
		}
		if got, err := s.Inductive(t.Context(), equations); err != nil || got != want {
			t.Errorf("%s: Inductive = %v, %v", text, got, err)
		}
	}
}
