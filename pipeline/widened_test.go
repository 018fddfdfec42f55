package pipeline

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native"
)

func readText(t *testing.T, name, text string, o LoadOptions) *Model {
	t.Helper()
	m, err := Read(t.Context(), name, strings.NewReader(text), o)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func outcomeOf(t *testing.T, m *Model) native.Outcome {
	t.Helper()
	p, err := Prove(t.Context(), m, ProveOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return p.Decisions[0].Outcome
}

func TestAnUnknownMakesTheAnswerSound(t *testing.T) {
	// Each has an equation that the automaton lacks: x = 0, and y = 2*x.
	for _, text := range []string{
		"var x; location l { x' = atan(x) }; init l { x = 0 }",
		"var x, y; location l { x' = ln(2); y' = ln(4) }; init l { x = 0; y = 0 }",
	} {
		if r, err := Solve(t.Context(), readText(t, "m.ha", text, LoadOptions{}), SolveOptions{}); err != nil || r.Status != bridge.Sound {
			t.Errorf("%s: got %+v, %v", text, r, err)
		}
	}
}

func TestOnlyARunThatReadsNoUnknownRefutes(t *testing.T) {
	const still = "var x; location l { x' = atan(x) }; init l { x = 0 }; claim l: "
	const hop = "var x; location l; init l { x = 0 }; edge l -> l "
	for text, want := range map[string]native.Outcome{
		still + "x = 0":  native.NotProved,
		still + "x <= 1": native.NotProved,
		"var x; location l { x' = 1/x }; init l { x = 1 }; claim l: x >= 1": native.Proved,
		still + "x = 1":                                                          native.Refuted,
		hop + "{ x := atan(x) }; claim l: x = 0":                                 native.NotProved,
		hop + "when atan(x) > 1 { x := 1 }; claim l: x = 0":                      native.NotProved,
		hop + "{ x := x + 1 }; claim l: ln(4)*x = 2*ln(2)*x":                     native.NotProved,
		hop + "{ x := x + 1 }; forbid l { x > 1; sin(x) > 1 }":                   native.NotProved,
		"var x; location l; init l { x = ln(4) - 2*ln(2) }; claim l: x = 0":      native.NotProved,
		"var x; location l { x' = -ln(2)*x }; init l { x = 1 }; claim l: x <= 1": native.Proved,
	} {
		if got := outcomeOf(t, readText(t, "m.ha", text, LoadOptions{})); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestAStateInWhichTheFlowIsNotDefinedIsStillReached(t *testing.T) {
	for _, flow := range []string{"1/(x + 1)", "sqrt(x)"} {
		m := readText(t, "m.ha", "var x; location l { x' = "+flow+" }; init l { x = -1 }; claim l: x > -1", LoadOptions{})
		if outcomeOf(t, m) == native.Proved {
			t.Errorf("proved for %s", flow)
		}
	}
}

func TestTheBoundsOfADrawCountForAnInequality(t *testing.T) {
	const program = "x = 0\nwhile true:\n u = Uniform(1, 2)\n x += u\nend"
	m := readText(t, "m.prob", program, LoadOptions{Claims: []ClaimText{{"loop", "x >= 0"}}})
	if got := outcomeOf(t, m); got != native.Proved {
		t.Errorf("got %s", got)
	}
	// A claim that is added after reading meets the automaton without the bounds.
	unbounded := readText(t, "m.prob", program, LoadOptions{})
	unbounded.Automaton.Claims = m.Automaton.Claims
	if got := outcomeOf(t, unbounded); got != native.NotProved {
		t.Errorf("without the bounds, got %s", got)
	}
}

func TestAConstantIsAssumedNotZeroOnlyWhereThatIsShown(t *testing.T) {
	solve := func(factor string) (*bridge.Result, native.Outcome) {
		m := readText(t, "m.ha", "var x; param a; location l; init l { ("+factor+")*x = 0 }; claim l: x = 0", LoadOptions{})
		r, err := Solve(t.Context(), m, SolveOptions{})
		if err != nil {
			t.Fatal(err)
		}
		return r, outcomeOf(t, m)
	}
	for factor, assumptions := range map[string]int{"ln(4) - ln(2)": 0, "a - ln(2)": 1, "sqrt(a) - a": 1} {
		if r, outcome := solve(factor); len(r.Locations[0].Equations) != 1 || len(r.Assumptions) != assumptions || outcome != native.Proved {
			t.Errorf("%s: got %+v, %s", factor, r, outcome)
		}
	}
	for _, factor := range []string{"ln(4) - 2*ln(2)", "sqrt(a)^2 - a", "sin(a)^2 + cos(a)^2 - 1"} {
		if r, outcome := solve(factor); len(r.Locations[0].Equations) != 0 || outcome != native.NotProved {
			t.Errorf("%s: got %+v, %s", factor, r, outcome)
		}
	}
}

func TestAForbiddenSetThatCannotBeReadIsNotProvedSafe(t *testing.T) {
	config := filepath.Join(t.TempDir(), "m.cfg")
	if err := os.WriteFile(config, []byte("initially = x == 0\nforbidden = y > 1"), 0o600); err != nil {
		t.Fatal(err)
	}
	const clock = `<sspaceex><component id="c"><param name="x"/><location id="1" name="run"><flow>x' == 1</flow></location></component></sspaceex>`
	if got := outcomeOf(t, readText(t, "m.xml", clock, LoadOptions{Config: config})); got != native.NotProved {
		t.Errorf("got %s", got)
	}
}
