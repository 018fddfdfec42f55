package native_test

import (
	"slices"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/native/internal/trace"
)

func TestAssumptions(t *testing.T) {
	const start = "var x, y\nparam p, q\nlocation a\nlocation b\n"
	for model, want := range map[string][]string{
		"init a { x = 1; y = 0 }; edge a -> a when x = p { y := 5 }":                  {"p - 1"},
		"init a { x = 1; y = 0 }; edge a -> b when x = p":                             {"p - 1"},
		"init a { x = 1; y = 0 }; edge a -> a when x = p { y := p - 1 }":              nil,
		"init a { x = 1; y = 0 }; edge a -> b when x = -p^2":                          nil,
		"init a { x = 1; y = 0 }; edge a -> b when x = p^2 and x != p":                {"p + 1"},
		"init a { y = 0 }; edge a -> b when p*q*x = 0":                                {"p", "q"},
		"init a { x = p*y }; edge a -> b when x = 0":                                  {"p"},
		"init a { x = p*y }; edge a -> b when y = q":                                  nil,
		"init a { p*x = 1; y = 0 }":                                                   {"p"},
		"init a { x = p; y = q }; edge a -> a { x := y; y := x }":                     nil,
		"init a { x = 0; y = 0 }; init a { x = p; y = 1 }; edge a -> b when x = 0":    {"p"},
		"init a { x = 0; y = 0 }; edge a -> a when p = 1 { x := 1 }; edge a -> b { }": nil,
	} {
		for _, degree := range []int{0, 2} {
			result := solve(t.Context(), t, read(t, start+model), degree)
			var got []string
			for _, f := range result.Assumptions {
				got = append(got, result.Ring.Format(f))
			}
			if slices.Sort(got); !slices.Equal(got, want) {
				t.Errorf("%s, degree %d: assumptions %q, want %q", model, degree, got, want)
			}
		}
	}
}

func TestStayingEquationsBindTheirOwnLocation(t *testing.T) {
	for model, want := range map[string][]string{
		"location a while x = 0 { x' = 1; y' = 1 }; init a { x = 0; y = 0; u = 0 }":                       {"u", "x", "y"},
		"location a while x = 0 { x' = y; u' = 1 }; init a { x = 0; y^2 = y; u = 0 }":                     {"x", "y*u", "y^2 - y"},
		"location a while u >= 2 and u <= 2 { x' = u; y' = 1; u' = * }; init a { x = 0; y = 0 }":          {"u - 2", "x - 2*y"},
		"location a while u = x { x' = u; y' = 2*y; u' = * }; init a { x = 1; y = 1 }":                    {"x - u", "x^2 - y"},
		"location a while u = x^2 { x' = 1; u' = * }; init a { x = 0; y = 0 }":                            {"y", "x^2 - u"},
		"location a while u^2 = 1 { x' = u; y' = 1; u' = * }; init a { x = 0; y = 0; u = 1 }":             {"u^2 - 1"},
		"location a while x = 0 { x' = u; y' = 1; u' = * }; init a { y = 0; u = 1 }":                      {"x"},
		"location a while x = y; init a { x = 0; u = 0 }; edge a -> a { x := *; y := * }":                 {"u", "x - y"},
		"location a while x^2 + y^2 = 1 { x' = y; y' = -x }; init a { x = 1; y = 0; u = 0 }; location b ": {"u", "x^2 + y^2 - 1"},
	} {
		text := "var x, y, u\n" + model
		for _, equation := range want {
			text += "\nclaim a: " + equation + " = 0"
		}
		a := read(t, text)
		wanted := bridge.Ideal{Ring: a.Ring}
		for _, claim := range a.Claims {
			wanted.Generators = append(wanted.Generators, claim.Value)
		}
		program, err := native.New(native.Options{}).Discretise(t.Context(), a)
		if err != nil {
			t.Fatal(err)
		}
		result := solve(t.Context(), t, a, 0)
		if len(result.Locations) != len(a.Locations) {
			t.Fatalf("%s: %d locations", model, len(result.Locations))
		}
		requireSameIdeal(t, model, expand(t, a.Ring, result.Locations[0].Variety), wanted)
		requireSameIdeal(t, "discrete "+model, expand(t, a.Ring, solve(t.Context(), t, program, 0).Locations[0].Variety), wanted)
	}
}

func TestASymbolicStartYieldsToTheStayingCondition(t *testing.T) {
	a := read(t, "var x, y, u; param p, q; location a while u >= 2 and u <= 2 { x' = u; y' = 1; u' = * }; init a { x = p; y = 0; u = q }")
	result := solve(t.Context(), t, a, 0)
	if got, want := written(result), []string{"u - 2", "x - 2*y - p"}; !slices.Equal(got, want) || len(result.Assumptions) > 0 {
		t.Errorf("got %q, assuming %v; want %q", got, result.Assumptions, want)
	}
}

func TestADampedOscillatorHasADiscreteStep(t *testing.T) {
	a := read(t, "var x, v, z\nlocation a { x' = v; v' = -x - 0.74*v; z' = -1.25*z }\ninit a { x = 1; v = 0; z = 1 }")
	program, err := native.New(native.Options{}).Discretise(t.Context(), a)
	if err != nil || len(program.Edges) != 1 {
		t.Fatalf("Discretise = %+v, %v", program, err)
	}
}

// Setting a start apart and uniting it afterwards must give what a degree bound does, which leaves it in place.
func TestAStartSetApartRejoinsItsLocation(t *testing.T) {
	for _, model := range []string{
		"init a { n = 0; s = 0; t = p; u = q }; edge a -> a { t := n + 1; u := (n + 1)^2; s := s + n + 1; n := n + 1 }",
		"init a { n = 0; s = 0; t = p; u = 1 }; edge a -> a { t := n; u := 2*n; s := s + 2; n := n + 1 }",
		"init a { n = 0; s = 1; t = p; u = 0 }; edge a -> a { t := *; s := -s; n := n + 1 }",
		"init a { n = 0; s = 1; t = p; u = q }; edge a -> a { t := s; u := n; s := -s; n := n + 1 }",
		"init a { n = q; s = 1; t = p; u = 0 }; edge a -> a when n != q { t := 1 }",
	} {
		a := read(t, "var n, s, t, u; param p, q; location a; "+model)
		ctx, routes := trace.Record(t.Context())
		got, want := solve(ctx, t, a, 0), solve(t.Context(), t, a, 4)
		if !routes.Took("start apart") || len(got.Locations) != 1 || got.Locations[0].Dimension != want.Locations[0].Dimension {
			t.Errorf("%s: %+v by %q", model, got.Locations, routes.Routes())
		}
		requireSameIdeal(t, model, expand(t, a.Ring, got.Locations[0].Variety), expand(t, a.Ring, want.Locations[0].Variety))
	}
}
