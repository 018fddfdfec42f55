package pipeline

import (
	"slices"
	"testing"

	"github.com/zariski/zariski/bridge"
)

func TestCodeAfterTheLastLoopLeavesTheLoopsExact(t *testing.T) {
	const loop = "x, y = 0, 0\nwhile *:\n x += 1\n y += 2*x - 1\nend\n"
	for _, c := range []struct {
		program string
		status  bridge.Status
		noted   bool
	}{
		{loop + "y = 2*y", bridge.Exact, false},
		{loop + "if x > 3: y = 0 end", bridge.Exact, true},
		{loop + "x = *\ny = Cos(x)", bridge.Exact, true},
		{"x = 0\nwhile *: x = atan(x) end\nif x > 3: x = 0 end", bridge.Sound, false},
		{"x = 0\nwhile x < 3: x += 1 end\nx = 0", bridge.Sound, false},
	} {
		r, err := Solve(t.Context(), readText(t, "m.prob", c.program, LoadOptions{}), SolveOptions{})
		if err != nil || r.Status != c.status || slices.Contains(r.Notes, epilogueNote) != c.noted {
			t.Fatalf("%s: got %+v, %v", c.program, r, err)
		}
		if head, exit := r.Locations[0], r.Locations[1]; c.status == bridge.Exact && (head.Dimension != 1 || exit.Dimension < 1) {
			t.Errorf("%s: got %+v", c.program, r.Locations)
		}
	}
}
