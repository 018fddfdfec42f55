package pipeline_test

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/zariski/zariski/backends"
	"github.com/zariski/zariski/backends/macaulay2"
	"github.com/zariski/zariski/backends/singular"
	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/installed"
	"github.com/zariski/zariski/pipeline"
)

// withSystems runs a test in Singular and, if it is marked for both or
// ZARISKI_LONG is set, in Macaulay2, which is slow to start.
func withSystems(t *testing.T, name string, both bool, test func(*testing.T, bridge.AlgebraSystem)) {
	systems := map[string]bridge.AlgebraSystem{"Singular": singular.New(backends.Options{})}
	if both && !testing.Short() || os.Getenv("ZARISKI_LONG") != "" {
		systems["M2"] = macaulay2.New(backends.Options{})
	}
	for program, system := range systems {
		t.Run(name+"/"+program, func(t *testing.T) {
			installed.Need(t, program)
			t.Parallel()
			test(t, system)
		})
	}
}

func findingsOf(t *testing.T, system bridge.AlgebraSystem, m *pipeline.Model, o pipeline.VerifyOptions) []bridge.Finding {
	t.Helper()
	o.Backends = []bridge.AlgebraSystem{system}
	v, err := pipeline.Verify(t.Context(), m, o)
	if err != nil {
		t.Fatal(err)
	}
	if report := v.Reports[0]; report.Err != nil || report.Version == "" {
		t.Fatalf("version %q, error %v", report.Version, report.Err)
	}
	return v.Reports[0].Findings
}

func TestBackendsAgreeWithTheCorpus(t *testing.T) {
	if testing.Short() {
		t.Skip("starts hundreds of processes")
	}
	inMacaulay2 := []string{"rc-circuit.ha", "algebraic-rates.ha", "floor-bounce.ha"}
	for _, folder := range []string{"basic", "hard", "matrices", "guards", "programs"} {
		paths, err := filepath.Glob(filepath.Join("..", "testdata", "corpus", folder, "*.[hgp]*"))
		if err != nil || len(paths) == 0 {
			t.Fatalf("no models in %s: %v", folder, err)
		}
		for _, path := range paths {
			name := filepath.Base(path)
			withSystems(t, name, slices.Contains(inMacaulay2, name), func(t *testing.T, system bridge.AlgebraSystem) {
				m, err := pipeline.Load(t.Context(), path, pipeline.LoadOptions{})
				if err != nil {
					t.Fatal(err)
				}
				result, err := pipeline.ReadResult(t.Context(), name, bytes.NewReader(solvedAs(t, m, "json")), m)
				if err != nil {
					t.Fatal(err)
				}
				for _, f := range findingsOf(t, system, m, pipeline.VerifyOptions{Result: result, Degree: 2}) {
					if f.Verdict == bridge.Refuted || f.Verdict == bridge.Unchecked && f.Check != "elimination" {
						t.Errorf("%+v", f)
					}
				}
			})
		}
	}
}

func solvedAs(t *testing.T, m *pipeline.Model, format string) []byte {
	t.Helper()
	var out bytes.Buffer
	result, err := pipeline.Solve(t.Context(), m, pipeline.SolveOptions{})
	if err == nil {
		err = pipeline.Render(t.Context(), &out, m, result, pipeline.RenderOptions{Format: format})
	}
	if err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func modelOf(t *testing.T, text string) *pipeline.Model {
	t.Helper()
	m, err := pipeline.Read(t.Context(), "model.ha", strings.NewReader(text), pipeline.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// A claimedResult is an answer for a model with one location, and the first thing that must be found of it.
type claimedResult struct {
	model, equations string
	dimension        int
	sound, both      bool
	// components are separated by "|", and each is "DIMENSION: EQUATIONS".
	components string
	// change, unless nil, adjusts the result once it is read.
	change func(*bridge.Result)
	// want is "VERDICT CHECK: WITNESS", or empty if all must be confirmed.
	want string
}

const (
	circle    = "var x, y; location l { x' = -y; y' = x }; init l { x = 3; y = 4 }"
	fibonacci = "var x, y; location l; init l { x = 0; y = 1 }; edge l -> l { x := y; y := x + y }"
	plane     = "var x, y; location l; "
	origin    = plane + "init l { x = 0; y = 0 }; "
)

func checkAll(t *testing.T, cases map[string]claimedResult) {
	for name, c := range cases {
		withSystems(t, name, c.both, c.check)
	}
}

func TestVerdicts(t *testing.T) {
	checkAll(t, map[string]claimedResult{
		"right":        {model: circle, equations: "x^2 + y^2 - 25", dimension: 1},
		"false added":  {model: circle, equations: "x^2 + y^2 - 25, x - 3", both: true, want: "refuted flow: x - 3"},
		"false start":  {model: circle, equations: "x^2 + y^2 - 1", dimension: 1, want: "refuted initial states: x^2 + y^2 - 1"},
		"false edge":   {model: fibonacci, equations: "x", dimension: 1, want: "refuted edges: x"},
		"dimension":    {model: circle, equations: "x^2 + y^2 - 25", want: "refuted dimension: "},
		"not radical":  {model: circle, equations: "(x^2 + y^2 - 25)^2", dimension: 1, both: true, want: "refuted radical: x^2 + y^2 - 25"},
		"sound square": {model: circle, equations: "(x^2 + y^2 - 25)^2", dimension: 1, sound: true},
		"sound blank":  {model: circle, dimension: 2, sound: true},
		"a square hides a false root": {
			model: "var x, y; location l { x' = 1 }; init l { x = 0 }", equations: "x^2", dimension: 1, sound: true, want: "refuted flow: x",
		},
		"removed": {
			model: fibonacci, dimension: 2, both: true, want: "refuted degree: x^4 + 2*x^3*y - x^2*y^2 - 2*x*y^3 + y^4 - 1",
		},
		"removed, with a parameter": {
			model:     plane + "param k; init l { x = 1; y = 1 }; edge l -> l { x := k*x; y := k^2*y }",
			dimension: 2, both: true, want: "refuted degree: x^2 - y",
		},
		"removed, with a number": {
			model:     plane + "init l { x = 1; y = 1 }; edge l -> l { x := sqrt(2)*x; y := 2*y }",
			dimension: 2, want: "refuted degree: x^2 - y",
		},
		"removed, of high degree": {
			model:     "var x, y; location l { x' = -0.37*x; y' = -1.25*y }; init l { x = 1; y = 1 }",
			dimension: 2, want: "refuted elimination: x^125 - y^37",
		},
		"a spare component": {model: circle, equations: "(x^2 + y^2 - 25)*(x^2 + y^2 - 1)", dimension: 1, want: "refuted elimination: x^2 + y^2 - 25"},
		"polynomial reset":  {model: origin + "edge l -> l { x := x + 1; y := y + x^2 }", equations: "6*y - (x - 1)*x*(2*x - 1)", dimension: 1},
		"true but not inductive": {
			model:     "var x, y, z; location l; init l { x = 1; y = 0; z = 0 }; edge l -> l { x := -x; y := y + x^2 - 1; z := z + 1 }",
			equations: "y", dimension: 2, sound: true,
		},
		"true by a guard, but not inductive": {
			model: "var x, y, z; location l; init l { x = 1; y = 0; z = 0 }; edge l -> l { z := z + 1 }; " +
				"edge l -> l when z = 0 { x := -x; y := y + x^2 - 1 + z }",
			equations: "y", dimension: 2, sound: true,
		},
		"false under a polynomial guard": {
			model: origin + "edge l -> l when x != 5 { x := x + 1; y := y + x^2 }", equations: "y", dimension: 1, sound: true, want: "refuted edges: y",
		},
		"free reset":       {model: origin + "edge l -> l { x := * }", equations: "y", dimension: 1},
		"false free reset": {model: origin + "edge l -> l { x := * }", equations: "x, y", want: "refuted edges: x"},
		"false free input": {model: "var x, y; location l { x' = * }; init l { x = 0 }", equations: "x", dimension: 1, want: "refuted flow: x"},
		"pinning guard":    {model: origin + "edge l -> l when x >= 0 and x <= 0 { y := y + x; x := 1 }", equations: "y", dimension: 1, sound: true},
		"guard and while": {
			model:     "var x, y; location l while x >= 0 { x' = 1 }; init l { y = 0 }; edge l -> l when x <= 0 { y := x }",
			equations: "y", dimension: 1, sound: true,
		},
		"loose guard": {
			model: plane + "init l { y = 0 }; edge l -> l when x >= 0 { y := x }", equations: "y", dimension: 1, sound: true, want: "refuted edges: y",
		},
		"infeasible guard": {model: origin + "edge l -> l when x > 1 and x < 0 { y := 1 }", equations: "y", dimension: 1, sound: true},
		"dividing guard":   {model: origin + "edge l -> l when x > 0 { x := y }", equations: "x*y", dimension: 1, sound: true},
		"false on an arc": {
			model: plane + "init l { x^2 + y^2 = 1; x > 0 }", equations: "x - 1, y", want: "refuted initial states: x - 1",
		},
		"one of two roots": {model: plane + "init l { x^2 = 1; x > 0 }", equations: "x - 1", dimension: 1},
		"beyond certificates": {
			model: plane + "init l { x^2 + y^4 = 0 }", equations: "x, y", sound: true, want: "unchecked initial states: x",
		},
	})
}

func (c claimedResult) check(t *testing.T, system bridge.AlgebraSystem) {
	m := modelOf(t, c.model)
	split := func(list string) []string {
		return append([]string{}, strings.FieldsFunc(list, func(r rune) bool { return r == ',' })...)
	}
	var components []map[string]any
	for _, component := range strings.FieldsFunc(c.components, func(r rune) bool { return r == '|' }) {
		dimension, equations, _ := strings.Cut(component, ":")
		components = append(components, map[string]any{"dimension": json.Number(strings.TrimSpace(dimension)), "equations": split(equations)})
	}
	document, err := json.Marshal(map[string]any{
		"format": 1, "status": map[bool]bridge.Status{false: bridge.Exact, true: bridge.Sound}[c.sound],
		"variables": m.Automaton.Ring.Variables, "parameters": m.Automaton.Ring.Parameters,
		"locations": []any{map[string]any{"name": "l", "dimension": c.dimension, "equations": split(c.equations), "components": components}},
	})
	if err != nil {
		t.Fatal(err)
	}
	result, err := pipeline.ReadResult(t.Context(), "result.json", bytes.NewReader(document), m)
	if err != nil {
		t.Fatal(err)
	}
	if c.change != nil {
		c.change(result)
	}
	options := pipeline.VerifyOptions{Result: result, Degree: 2}
	if strings.Contains(c.want, "degree") {
		options.Degree = 0
	}
	got := ""
	for _, f := range slices.Backward(findingsOf(t, system, m, options)) {
		if f.Verdict == bridge.Refuted || f.Verdict == bridge.Unchecked && f.Check != "elimination" {
			got = string(f.Verdict) + " " + f.Check + ": " + f.Witness
		}
	}
	if got != c.want {
		t.Errorf("found %q, want %q", got, c.want)
	}
}

func TestExportedScriptsRun(t *testing.T) {
	m := modelOf(t, `var ring, quit; param pi
		location std { ring' = -quit; quit' = ring }; location gb; location free
		init std { ring = pi; quit = sqrt(2) }; init free {}`)
	for format, command := range map[string][]string{"singular": {"Singular", "-q", "--no-rc"}, "m2": {"M2", "--script"}} {
		t.Run(format, func(t *testing.T) {
			installed.Need(t, command[0])
			path := filepath.Join(t.TempDir(), "invariants")
			if err := os.WriteFile(path, solvedAs(t, m, format), 0o600); err != nil {
				t.Fatal(err)
			}
			output, err := exec.CommandContext(t.Context(), command[0], append(command[1:], path)...).CombinedOutput()
			lines := strings.Split(strings.TrimSpace(string(output)), "\n")
			if err != nil || len(lines) != 6 || !strings.Contains(lines[1], "x1^2+x2^2") ||
				lines[0] != "location 1: dimension 1" || lines[2] != "location 2: dimension -1" || lines[4] != "location 3: dimension 2" {
				t.Errorf("%v:\n%s", err, output)
			}
		})
	}
}

// A result from another tool has no helper locations.
func TestResultsWithoutHelpers(t *testing.T) {
	branches := strings.Repeat("  if *:\n    x = x + 1\n    y = 2*x\n  else:\n    z = *\n  end\n", 9)
	for name, text := range map[string]string{
		"branches.prob": "x = 0\ny = 0\nz = 0\nwhile true:\n" + branches + "end\n",
		"turns.gens":    "flow [[0, -1], [1, 0]]\nflow [[1, 0], [0, 1]]",
	} {
		withSystems(t, name, false, func(t *testing.T, system bridge.AlgebraSystem) {
			m, err := pipeline.Read(t.Context(), name, strings.NewReader(text), pipeline.LoadOptions{})
			if err != nil {
				t.Fatal(err)
			}
			result, err := pipeline.Solve(t.Context(), m, pipeline.SolveOptions{})
			if err != nil || len(result.Locations) == 1 {
				t.Fatalf("the model has no helper locations, or: %v", err)
			}
			trimmed := *result
			trimmed.Locations = result.Locations[:1]
			for _, f := range findingsOf(t, system, m, pipeline.VerifyOptions{Result: &trimmed, Degree: 2}) {
				if f.Verdict != bridge.Confirmed && f.Check != "elimination" {
					t.Errorf("%+v", f)
				}
			}
		})
	}
}
