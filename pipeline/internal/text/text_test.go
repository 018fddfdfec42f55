package text

import (
	"strings"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
)

var ring = bridge.Ring{Variables: []string{"t", "x", "y", "z"}, Parameters: []string{"g", "h", "c"}}

func parse(t *testing.T, text string) bridge.Equation {
	t.Helper()
	scope := ring
	equation, err := expr.ParseEquation(t.Context(), &scope, text, nil)
	if err != nil {
		t.Fatal(err)
	}
	return equation
}

func TestEquationsReadAsInAPaper(t *testing.T) {
	for given, want := range map[string]string{
		"t - x/c":             "x = c*t",
		"25 - x^2 - y^2":      "x^2 + y^2 = 25",
		"z^2 + 2*g*(y - h)":   "z^2 + 2*g*y = 2*g*h",
		"x^2/2 + x/2 - y":     "2*y = x^2 + x",
		"x + y - z":           "z = x + y",
		"x + y - 3":           "x + y = 3",
		"x - y - 3":           "x = y + 3",
		"x + y":               "x + y = 0",
		"-x - 1/2":            "x = -1/2",
		"x":                   "x = 0",
		"x^3 - y^2":           "x^3 = y^2",
		"x^2 - x*y - y^2 + 1": "x*y - x^2 + y^2 = 1",
		"x*y - t*z + 1":       "t*z - x*y = 1",
		"x^2 + y - z":         "y = z - x^2",
		"200*z - 62*x - 3*y":  "z = 0.31*x + 0.015*y",
		"1":                   "1 = 0",
	} {
		if got := Equation(ring, parse(t, given)); got != want {
			t.Errorf("%s is written %s, want %s", given, got, want)
		}
	}
}

func TestConditionsKeepTheirDirection(t *testing.T) {
	for given, want := range map[string]string{
		"2 - 5*x": "x < 0.4", "x - y/4": "x > 0.25*y", "1 - g": "g < 1", "g*h - c": "c < g*h", "h - g*x": "g*x < h", "1/3 - x^2": "x^2 < 1/3",
	} {
		if got := Condition(ring, bridge.Condition{Value: parse(t, given).Value, Relation: bridge.Positive}); got != want {
			t.Errorf("%s > 0 is written %s, want %s", given, got, want)
		}
	}
}

func TestSidesKeepTheEquation(t *testing.T) {
	monomials := []string{"x^2", "x*y", "g*t", "y", "2*z", "(g - h)"}
	for choice := range 729 { // each monomial with a minus, absent, or with a plus
		sum := "0"
		for _, monomial := range monomials {
			sum += []string{" - ", " + 0*", " + "}[choice%3] + monomial
			choice /= 3
		}
		given := parse(t, sum)
		written := Equation(ring, given)
		if !exact.Primitive(parse(t, written).Value).Equal(exact.Primitive(given.Value)) {
			t.Errorf("%s is written %s", sum, written)
		}
	}
}

func TestLongEquationsAreFoldedBetweenTerms(t *testing.T) {
	long := `"a + b" = ` + strings.Repeat(`(g - h)*"c \" - d"^2 + x*y - `, 40) + "1"
	lines := strings.Split(fold(long, "  "), "\n")
	for i, line := range lines {
		betweenTerms := strings.HasSuffix(line, "^2 +") || strings.HasSuffix(line, "y -")
		if len(line) > lineWidth || !betweenTerms && i < len(lines)-1 {
			t.Errorf("line %d is %s", i, line)
		}
		lines[i] = strings.TrimSpace(line)
	}
	if got := strings.Join(lines, " "); got != long {
		t.Errorf("the lines join to %s", got)
	}
}

func TestReport(t *testing.T) {
	variety := func(dimension int, equation string) bridge.Variety {
		return bridge.Variety{Dimension: dimension, Equations: []bridge.Equation{parse(t, equation)}}
	}
	result := &bridge.Result{Ring: ring, Status: bridge.Sound, Notes: []string{"a guard"}, Locations: []bridge.Invariant{
		{Name: "cross", Variety: variety(3, "x*y"), Components: []bridge.Variety{variety(3, "x"), variety(3, "y")}},
		{Name: "all\n\x1b[2J", Variety: bridge.Variety{Dimension: 4}},
		{Name: "none", Variety: variety(-1, "1")},
	}}
	want := `location cross (dimension 3 of 4)
  component 1 of 2 (dimension 3 of 4)
    x = 0
  component 2 of 2 (dimension 3 of 4)
    y = 0

location all\n\x1b[2J (dimension 4 of 4)
  no equation

location none (unreachable)

sound: these equations hold, but there may be more.
note: a guard
`
	if got := string(Report(Layout{Automaton: &bridge.Automaton{}, Result: result})); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestHintOnlyWhereABoxLeavesLittle(t *testing.T) {
	for _, c := range []struct {
		start    bridge.Relation
		equation string
		hint     bool
	}{
		{bridge.NonNegative, "z - 1", true},
		{bridge.NonNegative, "x - y", false},
		{bridge.Zero, "z - 1", false},
	} {
		automaton := &bridge.Automaton{Initial: []bridge.Region{{Conditions: []bridge.Condition{{Value: exact.Var(0), Relation: c.start}}}}}
		result := &bridge.Result{Ring: ring, Locations: []bridge.Invariant{
			{Variety: bridge.Variety{Dimension: 3, Equations: []bridge.Equation{parse(t, c.equation)}}},
		}}
		if report := string(Report(Layout{Automaton: automaton, Result: result})); strings.Contains(report, "--relative") != c.hint {
			t.Errorf("%+v gives\n%s", c, report)
		}
	}
}
