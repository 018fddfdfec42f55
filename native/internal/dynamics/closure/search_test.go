package closure

import (
	"errors"
	"slices"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

var planeX, planeY = exact.Var(0), exact.Var(1)

func number(n int64) exact.Poly { return exact.Const(exact.Int(n)) }

// inPlane returns a problem of one location, with a loop and some initial sets, each given by its equations.
func inPlane(t *testing.T, flow, loop []bridge.Update, starts ...[]exact.Poly) *Problem {
	t.Helper()
	a := &bridge.Automaton{
		Ring: bridge.Ring{Variables: []string{"x", "y"}}, Locations: []bridge.Location{{Flow: flow}}, Edges: []bridge.Edge{{Reset: loop}},
	}
	for _, equations := range starts {
		var initial bridge.Region
		for _, f := range equations {
			initial.Conditions = append(initial.Conditions, bridge.Condition{Value: f})
		}
		a.Initial = append(a.Initial, initial)
	}
	s, _, err := system.Build(t.Context(), a)
	if err != nil {
		t.Fatal(err)
	}
	space, err := s.Space(t.Context(), 1, system.MaxMonomials)
	if err != nil {
		t.Fatal(err)
	}
	return &Problem{System: s, Space: space, Cache: cache.New(0)}
}

func modulo(p uint32) lift.Point { return lift.Point{Field: modular.NewField(p)} }

func TestSearchFindsTheComponents(t *testing.T) {
	point := []exact.Poly{planeX.Sub(number(1)), planeY.Sub(number(2))}
	swap := []bridge.Update{{Variable: 0, Value: planeY}, {Variable: 1, Value: planeX}}
	for name, c := range map[string]struct {
		problem    *Problem
		dimensions []int
	}{
		"a finite orbit":  {inPlane(t, nil, swap, point), []int{0, 0}},
		"two hyperbolas":  {inPlane(t, nil, []bridge.Update{{Variable: 0, Value: planeY}, {Variable: 1, Value: planeX.Add(planeY)}}, point), []int{1, 1}},
		"a singular loop": {inPlane(t, nil, []bridge.Update{{Variable: 0, Value: planeX.Add(number(1))}, {Variable: 1}}, point), []int{1, 0}},
		"a flow and loop": {inPlane(t, []bridge.Update{{Value: number(1)}}, swap, point), []int{2}},
		"a covered start": {inPlane(t, nil, nil, point, point[:1]), []int{1}},
	} {
		outcome, err := c.problem.Search(t.Context(), modulo(1000003), false)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		var dimensions []int
		for _, component := range outcome.Locations[0] {
			dimensions = append(dimensions, component.Dimension)
		}
		if !slices.Equal(dimensions, c.dimensions) {
			t.Errorf("%s: dimensions %v, want %v", name, dimensions, c.dimensions)
		}
	}
}

func TestAStartThatSplitsIsUnlucky(t *testing.T) {
	problem := inPlane(t, nil, nil, []exact.Poly{planeX.Mul(planeY).Sub(number(101))})
	if _, err := problem.Search(t.Context(), modulo(101), false); !errors.Is(err, lift.ErrUnlucky) {
		t.Errorf("mod 101: %v", err)
	}
	if _, err := problem.Search(t.Context(), modulo(103), false); err != nil {
		t.Errorf("mod 103: %v", err)
	}
}

// Mod 3, the exponential of this flow would divide by 3.
func TestAPrimeBelowTheSizeOfAMatrixIsUnlucky(t *testing.T) {
	flow := []bridge.Update{{Variable: 0, Value: number(1)}, {Variable: 1, Value: planeX.Mul(planeX)}}
	if _, err := inPlane(t, flow, nil, []exact.Poly{planeX, planeY}).Search(t.Context(), modulo(3), false); !errors.Is(err, lift.ErrUnlucky) {
		t.Errorf("err = %v", err)
	}
}

// The exact check ties a piece to its own equations only if its witness satisfies those and no others.
func TestAWitnessLiesOnItsOwnComponentAlone(t *testing.T) {
	for name, state := range map[string][]uint32{"on both": {0, 0}, "on neither": {1, 1}} {
		s, err := inPlane(t, nil, nil, []exact.Poly{planeX}, []exact.Poly{planeY}).begin(t.Context(), modulo(1000003), false)
		if err != nil {
			t.Fatal(err)
		}
		for next := s.pop(); next != nil; next = s.pop() {
			if err := s.take(next); err != nil {
				t.Fatal(err)
			}
		}
		s.sites[0].kept[0].points[0], _ = s.Embed(state, nil)
		if _, err := s.finish(); !errors.Is(err, lift.ErrUnlucky) {
			t.Errorf("%s: err = %v", name, err)
		}
	}
}
