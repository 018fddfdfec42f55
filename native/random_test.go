package native_test

import (
	"context"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/trace"
	"github.com/zariski/zariski/pipeline"
)

var (
	randomCount    = flag.Uint64("automata", 150, "how many random automata to solve")
	randomFirst    = flag.Uint64("first-seed", 0, "the seed of the first random automaton")
	randomPatience = flag.Duration("patience", time.Minute, "the time limit for one random automaton")
)

// confirmedDegree is how far the degree-bounded method is run, by number of variables.
var confirmedDegree = []int{2: 8, 3: 6, 4: 4, 5: 4, 6: 3}

func TestRandomAutomataAgreeWithTheDegreeBoundedMethod(t *testing.T) {
	confirmRandomAutomata(t, plain, *randomCount)
}

func TestFlavouredAutomataAgreeWithTheDegreeBoundedMethod(t *testing.T) {
	for _, f := range flavours {
		t.Run(f.name, func(t *testing.T) { confirmRandomAutomata(t, f, *randomCount/5) })
	}
}

func confirmRandomAutomata(t *testing.T, f flavour, count uint64) {
	for seed := *randomFirst; seed < *randomFirst+count; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			text, state := randomModelAndState(seed, f)
			defer func() {
				if t.Failed() {
					t.Log("\n" + text)
				}
			}()
			ctx, cancel := context.WithTimeout(t.Context(), *randomPatience)
			defer cancel()
			a, start := readWithState(t, text, state)
			ctx, routes := trace.Record(ctx)
			result := solve(ctx, t, a, 0)
			t.Log(slices.Compact(slices.Sorted(slices.Values(routes.Routes()))))
			requireHoldsOnRuns(t, a, start, result, seed)
			degree := confirmedDegree[len(a.Ring.Variables)]
			if result.Locations[0].Closure != nil {
				t.Log("described")
				degree = min(degree, result.Degree)
			} else if result.Status != bridge.Exact {
				t.Fatalf("neither exact nor described: %v", result.Notes)
			}
			agreeUpTo(t, result, solve(t.Context(), t, a, degree), degree)
		})
	}
}

// agreeUpTo checks that two results have the same equations up to a degree. Both are
// checked exactly by the engine, so comparing them modulo a prime of the test's own is enough.
func agreeUpTo(t *testing.T, full, bounded *bridge.Result, degree int) {
	t.Helper()
	point := lift.Point{Field: modular.NewField(1073741831), Params: []uint32{987654321}}
	// The prime is 7 mod 8, so this power of 2 is its square root.
	point.Numbers = []uint32{point.Field.Pow(2, uint64(point.Field.P+1)/4)}
	r := modpoly.Ring{Field: point.Field, Vars: len(full.Ring.Variables)}
	lowBasis := func(v bridge.Variety) []modpoly.Poly {
		var generators []modpoly.Poly
		for _, f := range expand(t, full.Ring, v).Generators {
			residue, _ := point.Poly(r, f)
			generators = append(generators, residue)
		}
		basis, err := groebner.Basis(t.Context(), r, generators)
		if err != nil {
			t.Fatal(err)
		}
		return slices.DeleteFunc(basis, func(f modpoly.Poly) bool { return f.Degree() > degree })
	}
	for q, invariant := range full.Locations {
		if !slices.EqualFunc(lowBasis(invariant.Variety), lowBasis(bounded.Locations[q].Variety), modpoly.Poly.Equal) {
			t.Errorf("%s: the equations up to degree %d differ", invariant.Name, degree)
		}
	}
}

func read(tb testing.TB, text string) *bridge.Automaton {
	tb.Helper()
	model, err := pipeline.Read(tb.Context(), "test.ha", strings.NewReader(text), pipeline.LoadOptions{})
	if err != nil {
		tb.Fatal(err)
	}
	return model.Automaton
}

// readWithState returns a model's automaton, and the conditions that the text of a state gives.
func readWithState(t *testing.T, text, state string) (*bridge.Automaton, []bridge.Condition) {
	t.Helper()
	a := read(t, text+"init q0 { "+state+" }")
	conditions := a.Initial[1].Conditions
	a.Initial = a.Initial[:1]
	return a, conditions
}

func solve(ctx context.Context, tb testing.TB, a *bridge.Automaton, degree int) *bridge.Result {
	tb.Helper()
	result, err := native.New(native.Options{}).Solve(ctx, a, native.SolveOptions{Degree: degree})
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func expand(t *testing.T, ring bridge.Ring, v bridge.Variety) bridge.Ideal {
	t.Helper()
	ideal := bridge.Ideal{Ring: ring}
	for _, equation := range v.Equations {
		f, err := equation.Expand(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		ideal.Generators = append(ideal.Generators, f)
	}
	return ideal
}
