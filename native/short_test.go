package native_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/dynamics/modes"
	"github.com/zariski/zariski/native/internal/dynamics/solver"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/trace"
)

const (
	twoTanks = "var x, y\nlocation a { x' = -0.37*x; y' = 0.37*x - 1.25*y }\ninit a { x = 1; y = 0 }"
	gears    = "var x, u, y, v\nlocation a { x' = 50*u; u' = -50*x; y' = 61*v; v' = -61*y }\ninit a { x = 1; u = 0; y = 1; v = 0 }"
	rooms    = `var a, b, c
		location on { a' = 4.85 - 0.13*a; b' = 2.525 - 0.085*b; c' = 2.25 - 0.11*c }
		location off { a' = 0.65 - 0.13*a; b' = 0.425 - 0.085*b; c' = 0.55 - 0.11*c }
		init on { a = 15; b = 16; c = 14 }
		edge on -> off`
)

func dimensions(result *bridge.Result) (all []int) {
	for _, invariant := range result.Locations {
		if all = append(all, invariant.Dimension); invariant.Closure != nil {
			all[len(all)-1] = invariant.Closure.Dimension
		}
	}
	return all
}

func TestShortAnswersAreExact(t *testing.T) {
	for name, c := range map[string]struct {
		model      string
		dimensions []int
		// has is one equation of the first location.
		has string
	}{
		"a polynomial update": {"var i, T\nlocation a { i' = -2.5*i; T' = i^2 - 0.12*T }\ninit a { i = 1; T = 0 }", []int{1}, "(i^2 + 122/25*T)^125 - i^6"},
		"a norm, then a reset": {`var x, v, z
			location run { x' = v; v' = -x - 0.74*v; z' = -1.25*z }
			location stop
			init run { x = 1; v = 0; z = 1 }
			edge run -> stop { v := 0 }`, []int{2, 2}, "(x^2 + 37/50*x*v + v^2)^125 - z^74"},
		"shared modes": {`var x, y, z
			location slow { x' = -0.37*x; y' = -1.25*y; z' = -0.81*z }
			location fast { x' = -2.03*x; y' = -1.7*y; z' = -0.96*z }
			init fast { x = 1; y = 1; z = 1 }
			edge fast -> slow`, []int{2, 1}, "x^1770*z^19085 - y^12891"},
		"a free choice":    {strings.Replace(twoTanks, "x, y", "x, y, u", 1) + "\nedge a -> a { u := * }", []int{2}, "x^125 - (x - 88/37*y)^37"},
		"irrational rates": {"var x, y\nlocation a { x' = -0.37*sqrt(2)*x; y' = x - 1.25*sqrt(2)*y }\ninit a { x = 1; y = 0 }", []int{1}, "x^125 - (x - 22/25*sqrt(2)*y)^37"},
		"a parameter":      {"var x, y\nparam k, a\nlocation l { x' = -0.37*k*x; y' = -1.25*k*y }\ninit l { x = a; y = 1 }", []int{1}, "(1/a*x)^125 - y^37"},
		"a link":           {"var x, y, z, t\nlocation a { x' = -0.37*x; y' = x - 0.37*y; z' = -1.25*z; t' = 1 }\ninit a { x = 1; y = 0; z = 1; t = 0 }", []int{2}, "x*t - y"},
		"related phases":   {gears, []int{1}, "x^2 + u^2 - 1"},
		"a shifted factor": {"var x, y, z\nlocation b { x' = -0.37*x; y' = -1.25*y }\nlocation a { x' = 1; z' = 1 }\ninit a { x = 1; y = 1; z = 0 }\nedge a -> b", []int{2, 1}, "y^37*(z + 1)^125 - x^125"},
		"two starts":       {twoTanks + "\ninit a { x = 2; y = 5 }", []int{1}, ""},
		"a cycle with signs": {`var x, y, z, E
			location a
			init a { x = 1; y = 0; z = 1; E = 0 }
			edge a -> a { x := x/2; y := x + y/64; z := -z/128; E := E + x^2 }`, []int{1}, "4*x^2 + 3*E - 4"},
		"pairs with one mean": {`var x, v, y, w, z
			location a { x' = v; v' = -2.1*x + 0.8*y - 0.31*v; y' = w; w' = 0.8*x - 0.8*y - 0.31*w; z' = -0.77*z }
			init a { x = 1; v = 0; y = 0; w = 0; z = 2 }`, []int{3}, ""},
		"a cubic twice": {`var a, b, c, d, e, f, z
			location l { a' = b; b' = c; c' = -0.3*a - 1.1*b - 0.7*c; d' = e; e' = f; f' = -0.3*d - 1.1*e - 0.7*f; z' = -0.53*z }
			init l { a = 1; b = 0; c = 0; d = 2; e = 3; f = 5; z = 1 }`, []int{3}, ""},
		"a cubic": {`var a, b, c, z
			location l { a' = 0.3*(b - a); b' = 0.3*(a - b) + 0.7*(c - b); c' = 0.7*(b - c) - 0.13*c; z' = -0.53*z }
			init l { a = 1; b = 0; c = 0; z = 1 }`, []int{3}, ""},
	} {
		ctx, routes := trace.Record(t.Context())
		a := read(t, c.model)
		result := solve(ctx, t, a, 0)
		if result.Status != bridge.Exact || !slices.Equal(dimensions(result), c.dimensions) || !routes.Took("modes") || routes.Took("pieces") {
			t.Errorf("%s: %s with dimensions %v, by %q", name, result.Status, dimensions(result), routes.Routes())
		}
		var texts []string
		for _, e := range result.Locations[0].Equations {
			negated := e
			negated.Value = e.Value.Neg()
			texts = append(texts, e.Format(result.Ring), negated.Format(result.Ring))
		}
		if c.has != "" && !slices.Contains(texts, c.has) {
			t.Errorf("%s: %s is not among %q", name, c.has, texts)
		}
		if fault := faultOnRuns(t, a, result, 0); fault != "" {
			t.Errorf("%s: %s", name, fault)
		}
		// Whatever solve prints, prove takes.
		for q, invariant := range result.Locations {
			for _, e := range invariant.Equations {
				c.model += fmt.Sprintf("\nclaim %s: %s = 0", a.Locations[q].Name, e.Format(result.Ring))
			}
		}
		for _, decision := range prove(t, c.model) {
			if decision.Outcome != native.Proved {
				t.Errorf("%s: %.60s is %s", name, decision.Claim.Text, decision.Outcome)
			}
		}
	}
}

func prove(t *testing.T, model string) []native.Decision {
	t.Helper()
	proof, err := native.New(native.Options{}).Prove(t.Context(), read(t, model))
	if err != nil {
		t.Fatal(err)
	}
	return proof.Decisions
}

func TestAShortClaimIsProvedOnlyIfItHolds(t *testing.T) {
	for claim, want := range map[string]bool{
		"(x - 88/37*y)^3700 = x^12500":                   true,
		"(2*x - 176/37*y)^370 = 2^370*x^1250":            true,
		"(x + 1)^99*(x - 88/37*y)^37 = (x + 1)^99*x^125": true,
		"(x - 88/37*y)^3700 = x^12501":                   false,
		"(x - 88/37*y)^3700 = 2*x^12500":                 false,
		"(x + 1)^99*(x - 88/37*y)^37 = (x + 2)^99*x^125": false,
	} {
		if got := prove(t, twoTanks+"\nclaim a: "+claim)[0].Outcome; (got == native.Proved) != want {
			t.Errorf("%s is %s", claim, got)
		}
	}
}

func TestRelatedPhasesShareAComplexEquation(t *testing.T) {
	equations := solve(t.Context(), t, read(t, gears), 0).Locations[0].Equations
	if len(equations) != 4 || equations[2].Complex == nil || equations[2].Complex != equations[3].Complex || equations[2].Complex.Value.Degree() != 61 {
		t.Errorf("%d equations, the last with %+v", len(equations), equations[len(equations)-1].Complex)
	}
}

func TestClosuresWithNoShortEquationAreDescribed(t *testing.T) {
	for name, c := range map[string]struct {
		model      string
		dimensions []int
		state      bool
	}{
		"two equilibria":        {rooms, []int{1, 2}, true},
		"a flow after the same": {rooms + "\nlocation on2 { a' = 0.65 - 0.13*a; b' = 0.425 - 0.085*b; c' = 0.55 - 0.11*c }\nedge off -> on2", []int{1, 2, 2}, true},
		"a cycle":               {rooms + "\nlocation rest\nedge off -> rest\nedge rest -> off", []int{1, 2, 2}, false},
	} {
		ctx, routes := trace.Record(t.Context())
		a := read(t, c.model)
		result := solve(ctx, t, a, 0)
		if result.Status != bridge.Sound || result.Interrupted || !routes.Took("description") || routes.Took("pieces") || !slices.Equal(dimensions(result), c.dimensions) {
			t.Fatalf("%s: %s with dimensions %v, by %q", name, result.Status, dimensions(result), routes.Routes())
		}
		if part := result.Locations[1].Closure.Parts[0]; (part.State != nil) != c.state || (part.Path != nil) == c.state {
			t.Errorf("%s: the part is %+v", name, part)
		}
		if fault := faultOnRuns(t, a, result, 0); fault != "" {
			t.Errorf("%s: %s", name, fault)
		}
	}
}

func TestHighDegreeModelsWithEqualityGuardsAreAnsweredInModes(t *testing.T) {
	ctx, routes := trace.Record(t.Context())
	result := solve(ctx, t, read(t, `var x, y, t
		location a { x' = -0.37*x; y' = -1.25*y; t' = 1 }
		location b
		init a { x = 1; y = 1; t = 0 }
		edge a -> b when t = 5`), 0)
	if !routes.Took("modes and low degrees") || result.Interrupted || !slices.Equal(dimensions(result), []int{2, 1}) {
		t.Errorf("dimensions %v, by %q", dimensions(result), routes.Routes())
	}
}

// rod is heat conduction through some cells, of which the first two start warm. A third of the way along is a heater, or none.
func rod(cells int, heater, staying string) string {
	var names, flow, start []string
	for i := 1; i <= cells; i++ {
		rate := fmt.Sprintf("x%d' = 0.37*(x%d - 2*x%[1]d + x%[3]d)", i, i-1, i+1)
		if 3*i == cells+1 {
			rate += heater
		}
		names, flow = append(names, fmt.Sprint("x", i)), append(flow, rate)
		start = append(start, fmt.Sprintf("x%d = %d", i, max(0, 3-i)))
	}
	return fmt.Sprintf("var %s, u\nconst x0 = 0\nconst x%d = 0\nlocation a %s { %s; u' = * }\ninit a { %s }",
		strings.Join(names, ", "), cells+1, staying, strings.Join(flow, "; "), strings.Join(start, "; "))
}

// The rates of n cells span the real part of the field of the roots of unity of order 2n + 2.
// The heater controls all but every third mode, and those are the modes of a shorter rod.
func TestALargeRodIsDescribed(t *testing.T) {
	for _, c := range []struct {
		model     string
		dimension int
	}{
		{rod(28, "", ""), 14 + 1},
		{rod(50, " + u", ""), 8 + 34 + 1},
		{rod(50, " + u", "while x1 <= 9"), 0},
	} {
		ctx, routes := trace.Record(t.Context())
		result := solve(ctx, t, read(t, c.model), 0)
		closure := result.Locations[0].Closure
		if result.Interrupted || routes.Took("pieces") || (closure == nil) != (c.dimension == 0) || closure != nil && closure.Dimension != c.dimension {
			t.Errorf("want dimension %d, got %+v by %q", c.dimension, closure, routes.Routes())
		}
	}
}

// Over Q the controlled subspace has a basis with thousands of digits in each entry, on the way to the whole space.
func TestInputsThatControlEverythingAreSeenModP(t *testing.T) {
	const cells = 60
	model := rod(cells, "", "")
	for i := 1; i <= cells; i++ {
		model = strings.Replace(model, fmt.Sprintf("x%d' = ", i), fmt.Sprintf("x%d' = 0.%d*u - 0.%d*x%[1]d + ", i, i*i*7919%10007, i*37%101), 1)
	}
	for onlyLarge, reason := range map[bool]string{true: "the inputs control", false: "too much work"} {
		if !onlyLarge && testing.Short() {
			continue
		}
		if _, err := modes.AnalyseLoneFlow(t.Context(), systemOf(t, model), onlyLarge); !errors.Is(err, modes.ErrUnsuited) || !strings.Contains(err.Error(), reason) {
			t.Errorf("got %v, want %q", err, reason)
		}
	}
}

// Counted twice, the flow's exponents would put the equations out of reach, though interpolation finds them.
func TestAFlowThatKeepsASetAddsNoSymbol(t *testing.T) {
	const flow = "{ x' = -61*x; y' = x - 9*y; z' = y - 25*z; c' = -76*c }"
	s := systemOf(t, "var x, y, z, c\nlocation a "+flow+"\nlocation b "+flow+"\ninit a { x = 2; 1 <= y <= 2; z = 9; c = 1 }\nedge a -> b")
	analysis, err := modes.Analyse(t.Context(), cache.New(1<<24), s, []int{1})
	if err != nil {
		t.Fatal(err)
	}
	if missing, err := analysis.Missing(); err != nil || missing.TooLarge() {
		t.Errorf("the missing equations are %+v, %v", missing, err)
	}
	if closures, err := analysis.Describe(nil, true); err != nil || len(closures[0].Parts[0].Symbols) != 2 {
		t.Errorf("the closure is %+v, %v", closures, err)
	}
}

// The n conserved quadrics have a section of 2ⁿ points, and a norm would have degree 2n.
func TestManyUndampedMassesAreSolvedInModes(t *testing.T) {
	const masses = 9
	var names, flow, start []string
	for i := 1; i <= masses; i++ {
		names, start = append(names, fmt.Sprintf("x%d, v%[1]d", i)), append(start, fmt.Sprintf("x%d = %d; v%[1]d = 0", i, 1/i))
		flow = append(flow, fmt.Sprintf("x%d' = v%[1]d; v%[1]d' = x%d - %d*x%[1]d + x%[4]d", i, i-1, 2+i*i%7, i+1))
	}
	ctx, routes := trace.Record(t.Context())
	result := solve(ctx, t, read(t, fmt.Sprintf("var %s\nconst x0 = 0\nconst x%d = 0\nlocation a { %s }\ninit a { %s }",
		strings.Join(names, ", "), masses+1, strings.Join(flow, "; "), strings.Join(start, "; "))), 0)
	if at := result.Locations[0]; result.Status != bridge.Exact || at.Dimension != masses || len(at.Equations) != masses || !routes.Took("modes") || routes.Took("pieces") {
		t.Errorf("%s, with dimension %d and %d equations, by %q", result.Status, at.Dimension, len(at.Equations), routes.Routes())
	}
}

// The second quartic's roots are twice the first's, which no bound from above sees.
func TestABoundFromAboveAloneProvesNothing(t *testing.T) {
	s := systemOf(t, `var a, b, c, d, e, f, g, h
		location l { a' = b; b' = c; c' = d; d' = a + b; e' = 2*f; f' = 2*g; g' = 2*h; h' = 2*e + 2*f }
		init l { a = 1; b = 0; c = 0; d = 0; e = 1; f = 0; g = 0; h = 0 }`)
	analysis, err := modes.Analyse(t.Context(), cache.New(1<<24), s, []int{0})
	if err != nil || analysis.Exact {
		t.Fatalf("%+v, %v", analysis, err)
	}
	if closures, err := analysis.Describe(nil, true); !errors.Is(err, modes.ErrUnsuited) {
		t.Errorf("%+v, %v", closures, err)
	}
	flow, err := modes.AnalyseLoneFlow(t.Context(), s, false)
	if err != nil {
		t.Fatal(err)
	}
	if closure, err := flow.Describe(cache.New(1 << 24)); !errors.Is(err, modes.ErrUnsuited) {
		t.Errorf("%+v, %v", closure, err)
	}
}

// Two curves in space are each cut out by several equations, whose products are not all that hold.
func TestAUnionIsExactInModesOnlyIfOneSideIsPrincipal(t *testing.T) {
	s := systemOf(t, `var x, y, z
		location a { x' = 3*x; y' = 5*y; z' = 7*z }
		init a { x = 1; y = 1; z = 1 }
		init a { x = 1; y = 2; z = 3 }`)
	if analysis, err := modes.Analyse(t.Context(), cache.New(1<<24), s, []int{0}); err != nil || analysis.Exact {
		t.Errorf("%+v, %v", analysis, err)
	}
}

// Interpolation shares only the groups with the modes, and is quick on these small exponents.
func TestModesAgreeWithInterpolation(t *testing.T) {
	t.Parallel()
	exact := 0
	for seed := *randomFirst; seed < *randomFirst+*randomCount; seed++ {
		text := randomModel(seed, append([]flavour{plain, plain, {curved: true}}, flavours...)[seed%7])
		s := systemOf(t, text)
		ctx, all := t.Context(), []int{0, 1, 2, 3}[:len(s.Locations)]
		if seed%2 == 0 {
			ctx = lift.WithTinyPrimes(ctx, 29)
		}
		analysis, err := modes.Analyse(ctx, cache.New(1<<24), s, all)
		if errors.Is(err, modes.ErrUnsuited) {
			continue
		} else if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		want := interpolated(t, s)
		if want == nil {
			continue
		}
		ring := bridge.Ring{Variables: make([]string, s.Vars)}
		if analysis.Exact {
			exact++
			const beyondAll = 1000
			agreeUpTo(t, &bridge.Result{Ring: ring, Locations: analysis.Locations}, &bridge.Result{Ring: ring, Locations: want.Locations}, beyondAll)
		}
		closures, _ := analysis.Describe(nil, true)
		for q, closure := range closures {
			if closure.Dimension != want.Locations[q].Dimension {
				t.Errorf("a closure of dimension %d is described with %d", want.Locations[q].Dimension, closure.Dimension)
			}
		}
		if t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, text)
		}
	}
	if t.Logf("%d exact", exact); exact < int(*randomCount)/2 {
		t.Errorf("only %d automata are exact in modes", exact)
	}
}

// interpolated returns the closure by pieces, unless its equations have a high degree.
func interpolated(t *testing.T, s *system.System) *solver.Answer {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), *randomPatience)
	defer cancel()
	answer, err := solver.Solver{Cache: cache.New(1 << 24), Modest: true}.Closure(ctx, s)
	if err != nil {
		t.Log(err)
	}
	return answer
}

func systemOf(t *testing.T, model string) *system.System {
	t.Helper()
	s, _, err := system.Build(t.Context(), read(t, model))
	if err != nil {
		t.Fatal(err)
	}
	return s
}
