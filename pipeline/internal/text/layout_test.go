package text

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

func equations(t *testing.T, texts ...string) (list []bridge.Equation) {
	for _, text := range texts {
		list = append(list, parse(t, text))
	}
	return list
}

func expectLocation(t *testing.T, location bridge.Invariant, full bool, want string) {
	t.Helper()
	automaton := &bridge.Automaton{Locations: []bridge.Location{{Name: "A"}, {Name: "B"}}, Edges: []bridge.Edge{{To: 1}, {From: 1}, {From: 1}}}
	location.Name = "A"
	report := Report(Layout{Automaton: automaton, Result: &bridge.Result{Ring: ring, Locations: []bridge.Invariant{location}}, Full: full})
	got, _, _ := strings.Cut(string(report), "\n\n")
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestAUnionSaysNothingTwice(t *testing.T) {
	union := bridge.Invariant{
		Variety:    bridge.Variety{Dimension: 2, Equations: equations(t, "z", "x*y")},
		Components: []bridge.Variety{{Dimension: 2, Equations: equations(t, "z", "x")}, {Dimension: 2, Equations: equations(t, "y", "z")}},
	}
	expectLocation(t, union, false, `location A (dimension 2 of 4)
  z = 0
  component 1 of 2 (dimension 2 of 4)
    x = 0
  component 2 of 2 (dimension 2 of 4)
    y = 0`)
	union.Components = append(union.Components, union.Components...)
	expectLocation(t, union, false, `location A (dimension 2 of 4)
  z = 0
  component 1 of 4 (dimension 2 of 4)
    x = 0
  component 2 of 4 (dimension 2 of 4)
    y = 0
  component 3 of 4 (dimension 2 of 4)
    x = 0
  component 4 of 4 (dimension 2 of 4)
    y = 0`)
	union.Components = append(union.Components, union.Components...)
	expectLocation(t, union, false, "location A (dimension 2 of 4)\n  z = 0\n  x*y = 0\n  8 components (see --full)")
}

func TestLongThingsAreNamedOrCounted(t *testing.T) {
	const mode = "(123456*x + 654321*y + 111111*z)"
	location := bridge.Invariant{Variety: bridge.Variety{Dimension: 1, Equations: equations(t, mode+"^50 - t^37", mode+"^40 - (x + 1)^41", "(x + y + z + 1)^12")}}
	expectLocation(t, location, false, `location A (dimension 1 of 4)
  m1^50 = t^37
  (x + 1)^41 = m1^40
  where m1 = 123456*x + 654321*y + 111111*z
  an equation of degree 12 with 455 terms (see --full)`)
	if lines := (Layout{Result: &bridge.Result{Ring: ring}, Full: true}).lines(location.Equations); len(lines[2].Formula) < 455 {
		t.Errorf("in full the lines are %v", lines)
	}
}

func TestAComplexEquationIsShownOnce(t *testing.T) {
	root := exact.Var(len(ring.Variables))
	complexForm := &bridge.ComplexEquation{
		Value: parse(t, "t^3 - x^2").Value, Square: exact.Const(exact.Int(-1)),
		Coordinates: []exact.Poly{exact.Var(0).Add(root.Mul(exact.Var(1))), exact.Var(2).Add(root.Mul(exact.Var(3)))},
	}
	parts := equations(t, "t^3 - 3*t*x^2 - y^2 + z^2", "3*t^2*x - x^3 - 2*y*z")
	parts[0].Complex, parts[1].Complex = complexForm, complexForm
	expectLocation(t, bridge.Invariant{Variety: bridge.Variety{Dimension: 2, Equations: parts}}, false, `location A (dimension 2 of 4)
  (t + sqrt(-1)*x)^3 = (y + sqrt(-1)*z)^2 (real and imaginary parts)`)
}

func TestAClosureIsDescribed(t *testing.T) {
	s := exact.Var(0)
	expectLocation(t, bridge.Invariant{Variety: bridge.Variety{Dimension: 4}, Closure: &bridge.Closure{Dimension: 2, Parts: []bridge.Part{
		{Symbols: []string{"s"}, State: []exact.Poly{s, s.Mul(s), parse(t, "5 - t^26").Value, {}}},
		{Path: &bridge.Path{Legs: []bridge.Leg{{Edges: []int{0, 2}, Repeated: true}}}},
	}}}, false, `location A (dimension 2 of 4)
  closure, part 1 of 2 (for all s)
    t = s
    x = s^2
    y = 5 - s^26
    z = 0
  closure, part 2 of 2 (of the runs along a path)
    start in A (-> B -> A by edge 3)*`)
}
