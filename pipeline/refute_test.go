package pipeline_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline"
)

var falseClaims = map[string]string{
	"a corner of a box":   "var x, v\nlocation a { x' = v; v' = -x - 0.5*v }\ninit a { -1 <= x <= 1; -1 <= v <= 1 }\nclaim a: x <= 1.33",
	"the rim of a disc":   "var x, y\nlocation a { x' = -y; y' = x }\ninit a { (x - 30)^2 + (y - 40)^2 <= 0.25 }\nclaim a: x <= 50.49",
	"a start on a circle": "var x, y\nlocation a { x' = -x*y^2 }\ninit a { x^2 + y^2 = 3 }\nclaim a: x + y <= 2.4",
	"an extreme parameter": "var y, v\nparam g, h, c\nlocation a while y >= 0 { y' = v; v' = -g }\n" +
		"init a { y = h; v = 0; g > 0; h > 0; 0 <= c <= 1.01 }\nedge a -> a when y = 0 and v < 0 { v := -c*v }\nclaim a: y <= h",
	"a special parameter": "var x\nparam k\nlocation a\ninit a { k*x = 0 }\nclaim a: x <= 1",
	"a bounded input":     "var x, u\nlocation a while -1 <= u <= 1 { x' = u - x; u' = * }\ninit a { x = 0; u = 0 }\nclaim a: x <= 0.99",
	"resonance": "var x, v, u\nlocation a while -1 <= u <= 1 { x' = v; v' = u - x - 0.2*v; u' = * }\n" +
		"init a { x = 0; v = 0; u = 0 }\nclaim a: x <= 3",
	"a transcendental guard": "var T, t\nlocation a while T <= 22 { T' = 5 - 0.1*T; t' = 1 }\nlocation b while T >= 18 { T' = -0.1*T; t' = 1 }\n" +
		"init a { T = 20; t = 0 }\nedge a -> b when T = 22\nedge b -> a when T = 18\nclaim a: t <= 7",
	"a nonlinear flow to a guard": "var x, y, n\nlocation a while x <= 2 { x' = x*(2 - y); y' = y*(x - 1) }\ninit a { x = 1; y = 1; n = 0 }\n" +
		"edge a -> a when x = 2 { x := 1; y := y/2; n := n + 1 }\nclaim a: n <= 2",
	"a limit cycle":  "var x, y\nlocation a { x' = y; y' = (1 - x^2)*y - x }\ninit a { x = 0.1; y = 0 }\nclaim a: x <= 2",
	"one moment":     "var x\nlocation a { x' = x }\ninit a { x = 1 }\nclaim a: x != 5",
	"a long loop":    "var n\nlocation a\ninit a { n = 0 }\nedge a -> a { n := n + 1 }\nedge a -> a { n := 0 }\nclaim a: n <= 300",
	"a chosen value": "var x, y\nlocation a\nlocation b\nlocation c\ninit a { x = 7; y = 0 }\nedge a -> b { y := * }\nedge b -> c when 3*y = x\nclaim c: y <= 2",
}

func readModel(t *testing.T, text string) *pipeline.Model {
	model, err := pipeline.Read(t.Context(), "model.ha", strings.NewReader(text), pipeline.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func TestFalseConditionsGetARunThatReplays(t *testing.T) {
	for name, text := range falseClaims {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			model := readModel(t, text)
			proof, err := pipeline.Prove(t.Context(), model, pipeline.ProveOptions{})
			if err == nil {
				err = replay(model.Automaton, proof.Decisions[0])
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
}

func TestSampleRunsShowTheFlowAndShareTheirParameters(t *testing.T) {
	for _, name := range []string{"a corner of a box", "an extreme parameter", "a transcendental guard", "a limit cycle", "resonance"} {
		runs, err := native.New(native.Options{}).SampleRuns(t.Context(), readModel(t, falseClaims[name]).Automaton)
		if err != nil || len(runs) == 0 {
			t.Fatalf("%s: %d runs, %v", name, len(runs), err)
		}
		for _, run := range runs {
			time := 0.0
			for _, step := range run.Steps {
				time += step.Duration.Float
				if step.Kind == native.Wait && len(step.Trace) < 48 {
					t.Errorf("%s: a trace has %d states", name, len(step.Trace))
				}
			}
			if time < 1 || time > 200 || !slices.Equal(run.Parameters, runs[0].Parameters) {
				t.Errorf("%s: a run lasts %g, at %v and not %v", name, time, run.Parameters, runs[0].Parameters)
			}
		}
	}
}
