package native_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline"
)

const corpus = "../testdata/corpus"

// Comparing two bases of this model's ideal over Q takes minutes, so it has a test of its own.
const rotations = "so-5.gens"

func TestKnownAnswers(t *testing.T) {
	t.Parallel()
	models, err := filepath.Glob(corpus + "/*/*")
	if err != nil {
		t.Fatal(err)
	}
	models = slices.DeleteFunc(models, func(path string) bool {
		large := filepath.Base(filepath.Dir(path)) == "scale"
		return filepath.Ext(path) == ".want" || filepath.Base(path) == rotations || large && testing.Short()
	})
	report, err := pipeline.Regress(t.Context(), append(models, "testdata"), pipeline.RegressOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range report.Cases {
		if c.Outcome != pipeline.Passed {
			t.Errorf("%s: %s: %s", c.Model, c.Outcome, c.Detail)
		}
	}
}

// SO(5) has dimension 10. Its 29 quadrics say that rows and columns are orthonormal,
// and its 100 cubics that each minor of size 3 equals its cofactor.
func TestRotationsOfFiveDimensions(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	model, err := pipeline.Load(t.Context(), corpus+"/scale/"+rotations, pipeline.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	result, byDegree := solve(t.Context(), t, model.Automaton, 0), map[int]int{}
	for _, equation := range result.Locations[0].Equations {
		byDegree[equation.Value.Degree()]++
	}
	if result.Status != bridge.Exact || result.Locations[0].Dimension != 10 || !maps.Equal(byDegree, map[int]int{2: 29, 3: 100}) {
		t.Errorf("%s, dimension %d, equations by degree %v", result.Status, result.Locations[0].Dimension, byDegree)
	}
}

// forEachPlainModel runs a test on the automata of the basic and hard folders that
// have no parameter in a matrix.
func forEachPlainModel(t *testing.T, test func(t *testing.T, text string, a *bridge.Automaton)) {
	paths, err := filepath.Glob(corpus + "/[bh]a*/*.ha")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no models: %v", err)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if a := read(t, string(text)); !parameterInMatrix(a) {
			t.Run(filepath.Base(path), func(t *testing.T) { test(t, string(text), a) })
		}
	}
}

func parameterInMatrix(a *bridge.Automaton) bool {
	var updates []bridge.Update
	for _, location := range a.Locations {
		updates = append(updates, location.Flow...)
	}
	for _, edge := range a.Edges {
		updates = append(updates, edge.Reset...)
	}
	return slices.ContainsFunc(updates, func(u bridge.Update) bool {
		return slices.ContainsFunc(exact.Terms(u.Value), func(term exact.Term) bool { return term.Monomial != "" && term.Coeff.HasParams() })
	})
}

func requireSameIdeal(t *testing.T, name string, got, want bridge.Ideal) {
	t.Helper()
	if same, err := native.New(native.Options{}).Equal(t.Context(), got, want); err != nil || !same {
		t.Errorf("%s: the ideals differ (%v)", name, err)
	}
}

func TestDiscretisingKeepsTheInvariants(t *testing.T) {
	t.Parallel()
	forEachPlainModel(t, func(t *testing.T, _ string, a *bridge.Automaton) {
		program, err := pipeline.Discretise(t.Context(), &pipeline.Model{Automaton: a}, nil)
		if strings.Contains(t.Name(), "stiff-modes") {
			if err == nil || !strings.Contains(err.Error(), "small enough") {
				t.Fatalf("err = %v, want a refusal for the size of the entries", err)
			}
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		var text strings.Builder
		if err := pipeline.Convert(&text, program); err != nil {
			t.Fatal(err)
		}
		if strings.Contains(text.String(), "' =") {
			t.Fatalf("a flow is left:\n%s", &text)
		}
		want, got := solve(t.Context(), t, a, 0), solve(t.Context(), t, read(t, text.String()), 0)
		for q, invariant := range want.Locations {
			requireSameIdeal(t, invariant.Name, expand(t, got.Ring, got.Locations[q].Variety), expand(t, want.Ring, invariant.Variety))
		}
	})
}

// The paper's procedure for switching systems: close the flows as matrices, and
// apply the closure to the initial state.
func TestSwitchingSystemsAreOrbitsOfTheirFlowsClosure(t *testing.T) {
	t.Parallel()
	tested := 0
	forEachPlainModel(t, func(t *testing.T, text string, a *bridge.Automaton) {
		if !strings.Contains(text, "\nswitching") {
			return
		}
		tested++
		orbit, result := orbitOfStart(t, a), solve(t.Context(), t, a, 0)
		for _, invariant := range result.Locations {
			requireSameIdeal(t, invariant.Name, expand(t, result.Ring, invariant.Variety), orbit)
		}
	})
	if tested == 0 {
		t.Error("the corpus has no switching system")
	}
}

// orbitOfStart takes a switching system with linear flows and one initial point.
func orbitOfStart(t *testing.T, a *bridge.Automaton) bridge.Ideal {
	n := len(a.Ring.Variables)
	model, err := pipeline.Read(t.Context(), "flows.gens", strings.NewReader(flowMatrices(a)), pipeline.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	closure := solve(t.Context(), t, model.Automaton, 0)
	graph := expand(t, closure.Ring, closure.Locations[0].Variety)
	graph.Ring.Variables = slices.Concat(closure.Ring.Variables, a.Ring.Variables)
	var start []exact.Poly
	for _, condition := range a.Initial[0].Conditions {
		start = append(start, condition.Value)
	}
	var entries []int
	for i := range n {
		image := exact.Var(n*n + i)
		for j := range n {
			value, err := exact.Reduce(t.Context(), exact.Var(j), start)
			if err != nil {
				t.Fatal(err)
			}
			image, entries = image.Sub(exact.Var(i*n+j).Mul(value)), append(entries, i*n+j)
		}
		graph.Generators = append(graph.Generators, image)
	}
	eliminated, err := native.New(native.Options{}).Eliminate(t.Context(), graph, entries)
	if err != nil {
		t.Fatal(err)
	}
	orbit := bridge.Ideal{Ring: a.Ring}
	for _, f := range eliminated.Generators {
		orbit.Generators = append(orbit.Generators, exact.Rename(f, func(v int) int { return v - n*n }))
	}
	return orbit
}

func flowMatrices(a *bridge.Automaton) string {
	var text strings.Builder
	for _, location := range a.Locations {
		velocity, rows := make([]exact.Poly, len(a.Ring.Variables)), make([]string, len(a.Ring.Variables))
		for _, update := range location.Flow {
			velocity[update.Variable] = update.Value
		}
		for i := range rows {
			var entries []string
			for j := range rows {
				entries = append(entries, a.Ring.Format(exact.Derivative(velocity[i], j)))
			}
			rows[i] = "[" + strings.Join(entries, ", ") + "]"
		}
		fmt.Fprintf(&text, "flow [%s]\n", strings.Join(rows, ", "))
	}
	return text.String()
}
