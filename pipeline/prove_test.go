package pipeline_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline"
)

// wantedClaims reads the equations of the .want file beside a model.
func wantedClaims(t *testing.T, path string) (claims []pipeline.ClaimText) {
	data, err := os.ReadFile(strings.TrimSuffix(path, filepath.Ext(path)) + ".want")
	if err != nil {
		t.Fatal(err)
	}
	var location string
	for line := range strings.Lines(string(data)) {
		if name, ok := strings.CutPrefix(line, "location "); ok {
			location = strings.TrimSpace(name)
		} else if strings.HasPrefix(line, " ") {
			claims = append(claims, pipeline.ClaimText{Location: location, Equation: strings.TrimSpace(line)})
		}
	}
	return claims
}

// Each wanted equation must be proved. Each claim that a variable keeps to a few values
// must be decided too, as the backend decides it from the wanted equations.
func TestProveDecidesClaimsAboutTheCorpus(t *testing.T) {
	for _, pattern := range []string{"basic/*.ha", "hard/*.ha", "programs/*.prob"} {
		paths, _ := filepath.Glob(filepath.Join("..", "testdata", "corpus", pattern))
		for _, path := range paths {
			t.Run(filepath.Base(path), func(t *testing.T) {
				t.Parallel()
				checkClaims(t, path, wantedClaims(t, path))
			})
		}
	}
}

func checkClaims(t *testing.T, path string, claims []pipeline.ClaimText) {
	load := func() *pipeline.Model {
		model, err := pipeline.Load(t.Context(), path, pipeline.LoadOptions{Claims: claims})
		if err != nil {
			t.Fatal(err)
		}
		return model
	}
	wanted := load().Automaton
	for _, location := range wanted.Locations {
		for _, x := range wanted.Ring.Variables {
			claims = append(claims, pipeline.ClaimText{Location: location.Name, Equation: fmt.Sprintf("%[1]s*(%[1]s^2 - 1)*(%[1]s - 2) = 0", x)})
		}
	}
	model := load()
	proof, err := pipeline.Prove(t.Context(), model, pipeline.ProveOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for i, d := range proof.Decisions {
		if d.Outcome != native.Proved {
			if err := replay(model.Automaton, d); err != nil || i < len(wanted.Claims) {
				t.Errorf("%s is %s: %v", d.Claim.Text, d.Outcome, err)
			}
			continue
		}
		ideal := bridge.Ideal{Ring: model.Automaton.Ring}
		for _, claim := range wanted.Claims {
			if claim.Location == d.Claim.Location {
				ideal.Generators = append(ideal.Generators, claim.Value)
			}
		}
		if i >= len(wanted.Claims) {
			if follows, err := native.New(native.Options{}).Contains(t.Context(), ideal, d.Claim.Value); !follows {
				t.Errorf("%s is proved, but is not in the wanted ideal (%v)", d.Claim.Text, err)
			}
		}
	}
}

func TestProve(t *testing.T) {
	const (
		clock = "var x, y\nlocation a { x' = 1 }\nlocation b\ninit a { x = 0; y = 0 }\n"
		ball  = "var y, v, e\nlocation a while y >= 0 { y' = v; v' = -10 }\ninit a { y = 1; v = 0; e = 20 }\n" +
			"edge a -> a when y = 0 and v < 0 { v := -v/2; e := e/4 }\n"
	)
	for name, test := range map[string]struct {
		model string
		want  native.Outcome
		steps int
	}{
		"true for ten rounds": {"var n\nlocation a\ninit a { n = 0 }\nedge a -> a { n := n + 1 }\n" +
			"claim a: n*(n-1)*(n-2)*(n-3)*(n-4)*(n-5)*(n-6)*(n-7)*(n-8)*(n-9) = 0", native.Refuted, 11},
		"a Taylor polynomial": {"var t, x\nlocation a { t' = 1; x' = x }\ninit a { t = 0; x = 1 }\n" +
			"claim a: x = 1 + t + t^2/2 + t^3/6 + t^4/24", native.Refuted, 2},
		"degree 100003": {"var x, y\nlocation a { x' = x; y' = 100003*y }\ninit a { x = 1; y = 1 }\nclaim a: y = x^100003", native.Proved, 0},
		"a stiff flow":  {"var x\nlocation a { x' = -1e9*x }\ninit a { x = 1 }\nclaim a: x = 1", native.Refuted, 2},
		"an input and then time": {"var x, u\nlocation a { x' = u; u' = * }\ninit a { x = 0; u = 0 }\nclaim a: x = 0",
			native.Refuted, 3},
		"a chosen value":    {clock + "edge a -> b { y := * }\nclaim b: y^3 = y", native.Refuted, 2},
		"a polynomial flow": {"var t, s\nlocation a { t' = t; s' = t^3 }\ninit a { t = 1; s = 0 }\nclaim a: 3*s = t^2 - 1", native.Refuted, 2},
		"a narrow box":      {"var x\nlocation a\ninit a { 5 < x < 5.000001 }\nclaim a: x = 5.0000005", native.Refuted, 1},
		"no rational start": {"var x, y\nlocation a\ninit a { x^2 + y^2 = 3 }\nclaim a: x^2 = 1", native.Refuted, 1},
		"only real starts":  {"var x\nlocation a\ninit a { x^3 = 1 }\nclaim a: x = 1", native.Proved, 0},
		"special parameter": {"var x\nparam k\nlocation a { x' = k - 1 }\ninit a { x = 0 }\nclaim a: x = 0", native.Refuted, 2},
		"unreachable":       {clock + "claim b: 0 = 1", native.Proved, 0},
		"needs a guard":     {ball + "claim a: v^2 + 20*y = e", native.Proved, 0},
		"irrational bounce": {ball + "claim a: (e - 20)*(e - 5) = 0", native.Refuted, 5},
		"a strict guard":    {clock + "edge a -> b when x > 700\nclaim b: 0 = 1", native.Refuted, 3},
		"a guard never met": {clock + "edge a -> b when x < 0\nclaim b: 0 = 1", native.Proved, 0},
		"a wall between": {"var x\nlocation a while x^2 >= 1 { x' = 1 }\nlocation b\ninit a { x = -2 }\nedge a -> b when x = 2\nclaim b: 0 = 1",
			native.NotProved, 0},
		"an equation that the flow keeps": {"var x, y\nlocation a while y = 2*x { x' = x; y' = 2*x }\nlocation b while y = 2*x\n" +
			"init a { x = 1 }\nedge a -> b\nclaim b: x = 1", native.Refuted, 3},
		"a rotation that must stay": {"var x, y\nlocation a while x <= 1 and y >= 0 { x' = -y; y' = x }\nlocation b\ninit a { x = 1; y = 0 }\n" +
			"edge a -> b when x < -0.5\nclaim b: y = 0", native.Refuted, 3},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			model, err := pipeline.Read(t.Context(), "model.ha", strings.NewReader(test.model), pipeline.LoadOptions{})
			if err != nil {
				t.Fatal(err)
			}
			proof, err := pipeline.Prove(t.Context(), model, pipeline.ProveOptions{})
			if err != nil {
				t.Fatal(err)
			}
			d := proof.Decisions[0]
			if d.Outcome != test.want {
				t.Fatalf("%s (%s), want %s", d.Outcome, d.Reason, test.want)
			}
			if d.Outcome == native.Refuted {
				if err := replay(model.Automaton, d); err != nil || len(d.Run.Steps) != test.steps {
					t.Errorf("the run %+v (%v), want %d steps", d.Run, err, test.steps)
				}
			}
		})
	}
}

func TestProveStopsWithTheContext(t *testing.T) {
	model, err := pipeline.Load(t.Context(), "../examples/ball.ha", pipeline.LoadOptions{Claims: []pipeline.ClaimText{{Location: "fly", Equation: "x = 0"}}})
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	proof, err := pipeline.Prove(ctx, model, pipeline.ProveOptions{})
	if err != nil || !proof.Interrupted || proof.Decisions[0].Outcome != native.NotProved {
		t.Errorf("got %+v, %v", proof, err)
	}
}
