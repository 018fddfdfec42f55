package barrier

import (
	"strings"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/decide"
	"github.com/zariski/zariski/native/internal/real/written"
)

// values reads those of x, y, z, ..., between commas.
func values(text string) map[int]exact.Poly {
	values := map[int]exact.Poly{}
	for v, value := range strings.FieldsFunc(text, func(r rune) bool { return r == ',' }) {
		values[v] = written.Poly(value)
	}
	return values
}

func sets(text string) [][]bridge.Condition {
	var union [][]bridge.Condition
	for set := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ';' }) {
		union = append(union, written.Conditions(set))
	}
	return union
}

func mode(flow, domain, initial, forbidden string) Mode {
	return Mode{Flow: values(flow), Domain: written.Conditions(domain), Initial: sets(initial), Forbidden: sets(forbidden)}
}

func TestFind(t *testing.T) {
	const oscillator, start = "y, -x - y + x^3/20", "(x - 1)^2 + y^2 <= 1/4"
	for name, c := range map[string]struct {
		Problem
		safe bool
	}{
		"a soft spring":     {Problem{Modes: []Mode{mode(oscillator, "", start, "x^2 + (y - 3)^2 <= 1/2")}}, true},
		"a start elsewhere": {Problem{Modes: []Mode{mode("y - 100, 50 - x - (y - 100)", "", "(x - 51)^2 + (y - 100)^2 <= 1/4", "y >= 102")}}, true},
		"a bounded input":   {Problem{Modes: []Mode{mode("y, -2*x - 3*y + u", "-1 <= u, u <= 1", "x = 0, y = 0", "x >= 1")}}, true},
		"three variables":   {Problem{Modes: []Mode{mode("-x + y*z, -y - 2*x*z, -z + x*y", "", "x^2 + y^2 + z^2 <= 1", "x + y + z >= 3")}}, true},
		"a shrinking rotation": {Problem{
			Modes: []Mode{mode("", "", start, "x >= 2")},
			Jumps: []Jump{{Values: values("0.6*x - 0.7*y, 0.7*x + 0.6*y")}},
		}, true},
		"a switched plant": {Problem{
			Modes: []Mode{mode("-x + y, -x - y", "", start, "y >= 2"), mode("-2*x, x - y", "", "", "y >= 2")},
			Jumps: []Jump{{From: 0, To: 1}, {From: 1, To: 0}},
		}, true},
		"a run that passes through": {Problem{Modes: []Mode{mode(oscillator, "", start, "y <= -0.7")}}, false},
		"a growing rotation": {Problem{
			Modes: []Mode{mode("", "", start, "x >= 20")},
			Jumps: []Jump{{Values: values("0.6*x - 0.8001*y, 0.8001*x + 0.6*y")}},
		}, false},
	} {
		barriers, spent, err := Find(t.Context(), decide.NewSolver(), c.Problem, decide.Usual/2)
		if err != nil || (barriers != nil) != c.safe || spent > decide.Usual/2 {
			t.Errorf("%s: got %d barriers after %d steps, and %v", name, len(barriers), spent, err)
		}
	}
}
