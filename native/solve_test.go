package native_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/sourcegraph/conc"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native"
)

func written(result *bridge.Result) []string {
	var lines []string
	for _, invariant := range result.Locations {
		for _, equation := range invariant.Equations {
			lines = append(lines, exact.FormatIn(result.Ring, equation.Value, equation.Coordinates))
		}
	}
	return lines
}

func TestEquationsOfHugeDegreeStayShort(t *testing.T) {
	for name, c := range map[string]struct {
		model string
		want  []string
	}{
		"mixed coordinates": {`var x, y
			location run { x' = -0.400002*x + 0.299999*y; y' = 0.299999*x - 0.400002*y }
			init run { x = 1; y = 0 }`, []string{"(x + y)^700001 - (x - y)^100003"}},
		"a spiral": {`var x, y, z
			location run { x' = -0.100003*x - y; y' = x - 0.100003*y; z' = -0.700001*z }
			init run { x = 1; y = 0; z = 1 }`, []string{"(x^2 + y^2)^700001 - z^200006"}},
		"an input": {`var x, y, u
			location run { x' = -0.400002*x + 0.299999*y; y' = 0.299999*x - 0.400002*y; u' = * }
			init run { x = 1; y = 0; u = 0 }`, []string{"(x + y)^700001 - (x - y)^100003"}},
		"a symbolic time scale": {`var x, y
			param k
			location run { x' = k*(-0.400002*x + 0.299999*y); y' = k*(0.299999*x - 0.400002*y) }
			init run { x = 1; y = 0 }`, []string{"(x + y)^700001 - (x - y)^100003"}},
		"offset and scale": {`var x, y
			location run { x' = -0.100003*(x - 1); y' = -0.700001*y }
			init run { x = 2; y = 3 }`, []string{"-(x - 1)^700001 + (1/3*y)^100003"}},
	} {
		result := solve(t.Context(), t, read(t, c.model), 0)
		if diff := cmp.Diff(c.want, written(result)); diff != "" || result.Status != bridge.Exact {
			t.Errorf("%s: %s (-want +got):\n%s", name, result.Status, diff)
		}
	}
}

func TestADegreeBoundIsNeverCalledExact(t *testing.T) {
	a := read(t, "var x, y\nlocation run { x' = x; y' = 3*y }\ninit run { x = 1; y = 1 }")
	for degree, want := range map[int][]string{2: nil, 3: {"x^3 - y"}, 1000: {"x^3 - y"}} {
		result := solve(t.Context(), t, a, degree)
		if !slices.Equal(written(result), want) || result.Status != bridge.Sound || result.Interrupted {
			t.Errorf("degree %d: %s %v", degree, result.Status, written(result))
		}
	}
}

func TestAnInterruptedSolveIsSoundAndNotRemembered(t *testing.T) {
	a := read(t, "var x, y\nlocation run { x' = x; y' = 3*y }\ninit run { x = 1; y = 1 }")
	engine := native.New(native.Options{})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	cut, err := engine.Solve(ctx, a, native.SolveOptions{})
	if err != nil || !cut.Interrupted || cut.Status != bridge.Sound || len(cut.Locations) != 1 {
		t.Fatalf("Solve = %+v, %v", cut, err)
	}
	if full, err := engine.Solve(t.Context(), a, native.SolveOptions{}); err != nil || !slices.Equal(written(full), []string{"x^3 - y"}) {
		t.Errorf("Solve = %+v, %v", full, err)
	}
}

func TestAutomataBuiltByAProgramAreValidated(t *testing.T) {
	ring, place := bridge.Ring{Variables: []string{"x"}}, []bridge.Location{{Name: "run"}}
	for name, a := range map[string]*bridge.Automaton{
		"no such location": {Ring: ring, Locations: place, Edges: []bridge.Edge{{To: 1}}},
		"no such variable": {Ring: ring, Locations: []bridge.Location{{Flow: []bridge.Update{{Value: exact.Var(3)}}}}},
		"observed twice":   {Ring: ring, Locations: place, Observed: []int{0, 0}},
	} {
		if _, err := native.New(native.Options{}).Solve(t.Context(), a, native.SolveOptions{}); !errors.Is(err, native.ErrUnsupported) {
			t.Errorf("%s: err = %v", name, err)
		}
	}
}

func TestFlowClosures(t *testing.T) {
	a := read(t, "var x, y\nlocation run { x' = 2*x; y' = 1 - y }\ninit run { x = 0 }")
	result, err := native.New(native.Options{}).FlowClosures(t.Context(), a)
	if err != nil {
		t.Fatal(err)
	}
	want := []string{"x2_1", "x2_0 + x2_2 - 1", "x1_2", "x1_0", "x1_1*x2_2^2 - 1"}
	if diff := cmp.Diff(want, written(result)); diff != "" {
		t.Error(diff)
	}
}

// repeatedFlows is a chain whose locations repeat a few flows. Each edge puts the
// state back at a point, so every location has to close its flow afresh.
func repeatedFlows(locations, first int) string {
	flows := []string{
		"a' = b; b' = 2*a; c' = d; d' = 3*c; p' = q; q' = r; r' = s; s' = -p + 10*r",
		"a' = b; b' = 2*a; c' = d; d' = 5*c; p' = q; q' = r; r' = s; s' = -9*p + 14*r",
		"a' = b; b' = 3*a; c' = d; d' = 5*c; p' = q; q' = r; r' = s; s' = -4*p + 16*r",
	}
	text := "var a, b, c, d, p, q, r, s\ninit m0 { a = 1; b = 0; c = 1; d = 0; p = 1; q = 0; r = 5; s = 0 }\n"
	for i := range locations {
		text += fmt.Sprintf("location m%d { %s }\n", i, flows[i%len(flows)])
		if i > 0 {
			text += fmt.Sprintf("edge m%d -> m%d { a := 1; b := 0; c := 1; d := 0; p := 1; q := 0; r := %d; s := 0 }\n", i-1, i, first)
		}
	}
	return text
}

func TestTheCacheChangesNoAnswer(t *testing.T) {
	shared, tiny := native.New(native.Options{}), native.New(native.Options{CacheBytes: 32 << 10})
	texts := []string{repeatedFlows(6, 5), repeatedFlows(6, 7), repeatedFlows(6, 5), randomModel(1, plain), randomModel(2, plain)}
	var solvers conc.WaitGroup
	for _, text := range texts {
		a := read(t, text)
		solvers.Go(func() {
			var answers []string
			for _, engine := range []*native.Engine{native.New(native.Options{CacheBytes: -1}), shared, tiny} {
				result, err := engine.Solve(t.Context(), a, native.SolveOptions{})
				if err != nil {
					t.Error(err)
					return
				}
				answers = append(answers, strings.Join(written(result), "\n"))
			}
			if len(slices.Compact(answers)) != 1 {
				t.Errorf("the answers differ for\n%s", text)
			}
		})
	}
	solvers.Wait()
	if shared.Stats().Hits == 0 || tiny.Stats().Evictions == 0 || tiny.Stats().Bytes > 32<<10 {
		t.Errorf("shared: %+v, tiny: %+v", shared.Stats(), tiny.Stats())
	}
}

// BenchmarkCache solves one model, and then a suite of its variants, with a new engine each time.
func BenchmarkCache(b *testing.B) {
	var suite []*bridge.Automaton
	for first := range 8 {
		suite = append(suite, read(b, repeatedFlows(30, 5+first%4)))
	}
	for _, models := range []int{1, len(suite)} {
		for _, budget := range []struct {
			name  string
			bytes int64
		}{{"on", 0}, {"off", -1}} {
			b.Run(fmt.Sprintf("models=%d/cache=%s", models, budget.name), func(b *testing.B) {
				for b.Loop() {
					engine := native.New(native.Options{CacheBytes: budget.bytes})
					for _, a := range suite[:models] {
						if _, err := engine.Solve(b.Context(), a, native.SolveOptions{}); err != nil {
							b.Fatal(err)
						}
					}
				}
			})
		}
	}
}

// The states lie on x*y = 0, so y = 0 wherever x != 0.
func TestTheDegreeBoundedMethodDividesByADisequality(t *testing.T) {
	a := read(t, "var x, y\nlocation a\nlocation b\ninit a { x*y = 0 }\nedge a -> b when x != 0")
	if got, want := written(solve(t.Context(), t, a, 2)), []string{"x*y", "y"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
