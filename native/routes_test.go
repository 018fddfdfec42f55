package native_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/native/internal/trace"
)

const (
	cubic     = "var x, y\nlocation a { x' = x; y' = 3*y }\ninit a { x = 1; y = 1 }"
	fibonacci = "var x, y\nlocation a\ninit a { x = 0; y = 1 }\nedge a -> a { x := y; y := x + y }"
	// Each round cuts a new point from a new line.
	endlessCuts = `var x, y, z
		location a { x' = 1 }
		init a { x = 0; y = 1; z = 1 }
		edge a -> a when x = y { y := x + 1; x := 0 }`
)

func TestEachRouteIsTaken(t *testing.T) {
	for _, c := range []struct {
		route, model string
		degree       int
		observed     []int
	}{
		{route: "up to a degree", model: cubic, degree: 2},
		{route: "every degree", model: cubic, degree: 1000},
		{route: "pieces of low degree", model: fibonacci},
		{route: "pieces", model: "var x, y\nlocation a { x' = x; y' = 5*y }\nlocation b\ninit a { x = 1; y = 1 }\nedge a -> b when x = 2"},
		{route: "cycle", model: fibonacci},
		{route: "hulls", model: cubic, observed: []int{1}},
		{route: "low degrees", model: endlessCuts},
		{route: "cut", model: endlessCuts},
		{route: "lift by degree", model: "var x, y\nlocation a { x' = 1; y' = 1000003 }\ninit a { x = 0; y = 0 }\nedge a -> a { y := y + 1000003; x := x + 1 }"},
		{route: "lift by searching", model: "var x\nlocation a\ninit a { x = 1 }\nedge a -> a when x = 1 { x := 2 }"},
		{route: "confined flow", model: "var x\nlocation a while x = 0 { x' = 1 }\ninit a { x = 0 }"},
		{route: "another prime", model: "var x\nlocation a\ninit a { x = 1/2147483629 }\nedge a -> a { x := -x }"},
	} {
		t.Run(c.route, func(t *testing.T) {
			a := read(t, c.model)
			a.Observed = c.observed
			ctx, routes := trace.Record(t.Context())
			if result := solve(ctx, t, a, c.degree); !routes.Took(c.route) || result.Interrupted {
				t.Errorf("the routes were %q, with notes %q", routes.Routes(), result.Notes)
			}
		})
	}
}

func TestASoundResultGivesOneReason(t *testing.T) {
	for _, c := range []struct {
		model, says string
		degree      int
	}{
		{model: cubic, degree: 2, says: "leave out --degree"},
		{model: endlessCuts, says: "up to degree 6"},
		{model: "var x\nlocation a while x <= 1 { x' = 1 }\ninit a { x = 0 }", says: "inequality"},
		{model: "var x\nlocation a\ninit a { x = 1 }\nedge a -> a when x = 1 { x := 2 }", says: "Under guards"},
		{model: "var x\nparam p\nlocation a\ninit a { x = p; p = 1 }", says: "--set"},
	} {
		result := solve(t.Context(), t, read(t, c.model), c.degree)
		if result.Status != bridge.Sound || len(result.Notes) != 1 || !strings.Contains(result.Notes[0], c.says) {
			t.Errorf("%s\nis %s, with notes %q", c.model, result.Status, result.Notes)
		}
	}
}

func TestObservedVariables(t *testing.T) {
	const tanks = `var a, b, c, t
		location fill { a' = 2 - 0.37*a; b' = 0.37*a - 0.52*b; c' = 0.52*b - 0.81*c; t' = 1 }
		location drain { a' = -0.37*a; b' = 0.37*a - 0.52*b; c' = 0.52*b - 0.81*c; t' = 1 }
		init fill { a = 0; b = 0; c = 0; t = 0 }
		edge fill -> drain`
	const powers = "var n, x, y\nlocation a { n' = 1; x' = 2*n; y' = 3*x }\ninit a { n = 0; x = 0; y = 0 }"
	for _, c := range []struct {
		model                string
		observed, dimensions []int
		degree               int
		want                 []string
	}{
		{model: tanks, observed: []int{2, 3}, dimensions: []int{2, 2}},
		{model: powers, observed: []int{1, 2}, dimensions: []int{1}, want: []string{"x^3 - y^2"}},
		{model: powers, observed: []int{1, 2}, degree: 2, dimensions: []int{2}},
		{model: powers, observed: []int{}, dimensions: []int{0}},
		{model: cubic + "\nlocation never", observed: []int{0}, dimensions: []int{1, -1}, want: []string{"1"}},
		{model: "var x, y\nlocation a\ninit a { x = 1; y = 2 }\nedge a -> a { x := y; y := x }", observed: []int{1}, dimensions: []int{0}, want: []string{"y^2 - 3*y + 2"}},
	} {
		a := read(t, c.model)
		a.Observed = c.observed
		result := solve(t.Context(), t, a, c.degree)
		var dimensions []int
		for _, invariant := range result.Locations {
			dimensions = append(dimensions, invariant.Dimension)
		}
		if !slices.Equal(written(result), c.want) || !slices.Equal(dimensions, c.dimensions) || (result.Status == bridge.Exact) != (c.degree == 0) {
			t.Errorf("%s\nobserving %v: %s, dimensions %v, %q", c.model, c.observed, result.Status, dimensions, written(result))
		}
	}
}

func TestAnInterruptedSolveSpeaksOfTheObservedVariables(t *testing.T) {
	a := read(t, cubic)
	a.Observed = []int{0}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result, err := native.New(native.Options{}).Solve(ctx, a, native.SolveOptions{})
	if err != nil || len(result.Locations) != 1 || result.Locations[0].Dimension != 1 {
		t.Errorf("Solve = %+v, %v", result, err)
	}
}
