package native_test

import (
	"log/slog"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/native/internal/trace"
	"github.com/zariski/zariski/pipeline"
)

// decideText decides the claims or the forbidden states of a model whose lines are separated by bars.
func decideText(t *testing.T, text string) native.Decision {
	t.Helper()
	model, err := pipeline.Read(t.Context(), "model.ha", strings.NewReader(strings.ReplaceAll(text, " | ", "\n")), pipeline.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	proof, _ := proveTraced(t, model)
	return proof.Decisions[0]
}

func proveTraced(t *testing.T, model *pipeline.Model) (*native.Proof, *trace.Recorder) {
	t.Helper()
	_, recorder := trace.Record(t.Context())
	proof, err := pipeline.Prove(t.Context(), model, pipeline.ProveOptions{Engine: native.New(native.Options{Logger: slog.New(recorder)})})
	if err != nil {
		t.Fatal(err)
	}
	return proof, recorder
}

func factsOf(d native.Decision) (facts []string) {
	for _, f := range d.Safety.Invariant {
		if f.Location != native.Everywhere {
			facts = append(facts, f.Text)
		}
	}
	return facts
}

// Each model's claims are true. The table names a stage that the search gets to, and a fact that it keeps.
func TestSafetyModels(t *testing.T) {
	for _, test := range []struct{ model, stage, fact string }{
		{"heater", "own conditions", "T >= low"},
		{"two-tanks", "own conditions", "h1 <= 8"},
		{"cruise-slope", "own conditions", "v <= 29.5"},
		{"logistic", "own conditions", "x <= K"},
		{"lossy-ball", "signs and integrals", "v^2 + 2*g*y <= 2*g*h"},
		{"quadratic-drag", "signs and integrals", "v^2 + 2*g*y <= 2*g*h"},
		{"damped", "signs and integrals", "m*v^2 + k*x^2 <= k*a^2"},
		{"train", "signs and integrals", "v^2 + 2*b*z <= 2*b*m"},
		{"seir", "own conditions", "E >= 0"},
		{"door", "signs and integrals", "c*x + 2*v >= 0"},
		{"headway", "signs and integrals", "v^2 + 50 <= 10*d"},
		{"braking", "signs and integrals", "v^2 + 2*b*x <= v0^2"},
		{"clocks", "signs and integrals", "9*x <= 10*y"},
		{"cruise-pi", "signs and integrals", ""},
		{"drag-ball", "signs and integrals", "50*v^2 + 981*y <= 9860"},
		{"delay", "signs and integrals", "v^2 + 2*b*x <= 2*b*wall"},
		{"reversing", "preconditions", "v^2 + 2*b*z <= 2*b*m"},
		{"filter", "bounds", "x <= 1"},
		{"follow", "bounds", ""},
		{"spring", "bounds", ""},
		{"sampled-thermostat", "drifts", ""},
		{"gas-burner", "linear templates", "30*x + y >= 31*z"},
		{"three-phases", "longer paths", ""},
		{"quotient", "quotients", "11*x >= 20*y"},
		{"rotation", "barriers", ""},
		{"predator", "barriers", "x > 0"},
		{"sir-peak", "barriers", "I <= 0.7"},
		{"rlc", "barriers", ""},
		{"sampled-feedback", "barriers", ""},
		{"square-root", "equations", "a^2 <= n"},
	} {
		t.Run(test.model, func(t *testing.T) {
			t.Parallel()
			model, err := pipeline.Load(t.Context(), filepath.Join("testdata", "safety", test.model+".ha"), pipeline.LoadOptions{})
			if err != nil {
				t.Fatal(err)
			}
			proof, recorder := proveTraced(t, model)
			var facts []string
			for _, d := range proof.Decisions {
				if d.Outcome != native.Proved {
					t.Fatalf("%s: %s: %s", d.Claim.Text, d.Outcome, d.Reason)
				}
				facts = append(facts, factsOf(d)...)
			}
			if !recorder.Took(test.stage) || test.fact != "" && !slices.Contains(facts, test.fact) {
				t.Errorf("the routes are %q and the facts %q", recorder.Routes(), facts)
			}
		})
	}
}

func TestAnInvariantHasOnlyWhatItNeeds(t *testing.T) {
	d := decideText(t, "var x, y | location run { x' = -x; y' = -y^3 } | init run { 1 <= x <= 2; y = 1 } | claim run: x > 0")
	if d.Outcome != native.Proved || !slices.Equal(factsOf(d), []string{"x > 0"}) {
		t.Errorf("got %+v", d)
	}
}

func TestAnEquationOfGenericParametersIsNotAssumed(t *testing.T) {
	d := decideText(t, "var x | param a | location rest | init rest { a*x = 0 } | edge rest -> rest { x := 2*x } | claim rest: x <= 1")
	if d.Outcome == native.Proved {
		t.Error("proved, though x is free when a = 0")
	}
}

func TestADenominatorThatMayVanishIsListed(t *testing.T) {
	for start, assumptions := range map[string]int{"x = 1": 1, "x = 1; a > 0": 0} {
		d := decideText(t, "var x | param a | location run { x' = x/a } | init run { "+start+" } | claim run: x > 0")
		if d.Outcome != native.Proved || len(d.Safety.Assumptions) != assumptions {
			t.Errorf("from %s: got %+v", start, d)
		}
	}
}

func TestAnOpenClaimNamesItsObligation(t *testing.T) {
	model, err := pipeline.Load(t.Context(), filepath.Join("testdata", "safety", "too-tight.ha"), pipeline.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	proof, recorder := proveTraced(t, model)
	if d := proof.Decisions[0]; d.Outcome != native.NotProved || !strings.Contains(d.Reason, "the flow in run keeps x <= 1.26424112") {
		t.Errorf("got %s: %s", d.Outcome, d.Reason)
	}
	if !recorder.Took("symbolic runs") || !recorder.Took("bounds again") || !recorder.Took("more effort") {
		t.Errorf("the routes are %q", recorder.Routes())
	}
}
