package claim_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/budget"
	"github.com/zariski/zariski/native/internal/dynamics/claim"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/pipeline"
)

func search(t *testing.T, text string) (*claim.Failure, error) {
	model, err := pipeline.Read(t.Context(), "model.ha", strings.NewReader("var x, y\n"+text), pipeline.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	s, _, err := system.Build(t.Context(), model.Automaton)
	if err != nil {
		t.Fatal(err)
	}
	proof := claim.NewSearch(s, nil)
	for _, c := range model.Automaton.Claims {
		proof.Claim(c.Location, c.Value)
	}
	return proof.Next(t.Context(), budget.New(budget.Unlimited))
}

func TestObligations(t *testing.T) {
	const start, holds = "\ninit a { x = 0; y = 0 }\nclaim a: y = 0\n", -1
	for name, c := range map[string]struct {
		model string
		// moves is the length of the path on which the claim fails.
		moves int
	}{
		"start":            {"location a" + start + "claim a: x = 1", 0},
		"flow":             {"location a { x' = 1; y' = x^2 + y^2 }" + start, 3},
		"input":            {"location a { x' = *; y' = x^2 }" + start, 2},
		"edge":             {"location a" + start + "edge a -> a { x := x + 1; y := y^2 + x }", 2},
		"chosen value":     {"location a" + start + "edge a -> a { y := * }", 1},
		"useless guard":    {"location a" + start + "edge a -> a when x = 0 { y := y^2 + x + 1 }", 1},
		"useful guard":     {"location a { x' = 1 }" + start + "edge a -> a when x^2 = 0 { y := y^2 + x }", holds},
		"disequality":      {"location a" + start + "claim a: x^2 = x\nedge a -> a when x != 1 { x := x + 1; y := x*y + x }", holds},
		"further equation": {"location a { x' = x*y + x; y' = x^3 }" + start, holds},
	} {
		t.Run(name, func(t *testing.T) {
			failure, err := search(t, c.model)
			if err != nil || (failure == nil) != (c.moves == holds) || failure != nil && len(failure.Moves) != c.moves {
				t.Errorf("got %+v, %v", failure, err)
			}
		})
	}
}

func TestNothingIsExpandedPastTheLimits(t *testing.T) {
	_, err := search(t, "location a\ninit a { x = 1; y = 1 }\nedge a -> a { x := x + y + 1; y := x*y + y + 2 }\nclaim a: x^5000 = y^4000")
	if !errors.Is(err, exact.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}
