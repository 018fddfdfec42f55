package pipeline_test

import (
	"bytes"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/installed"
	"github.com/zariski/zariski/pipeline"
)

// solveSource solves a model that is given as text, or else as a path in the corpus.
func solveSource(t *testing.T, source string) (*pipeline.Model, *bridge.Result) {
	t.Helper()
	model, err := pipeline.Read(t.Context(), "model.ha", strings.NewReader(source), pipeline.LoadOptions{})
	if !strings.Contains(source, "\n") {
		model, err = pipeline.Load(t.Context(), filepath.Join("..", "testdata", "corpus", source), pipeline.LoadOptions{})
	}
	if err != nil {
		t.Fatal(err)
	}
	result, err := pipeline.Solve(t.Context(), model, pipeline.SolveOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return model, result
}

func rendered(t *testing.T, model *pipeline.Model, result *bridge.Result, o pipeline.RenderOptions) string {
	t.Helper()
	var out bytes.Buffer
	if err := pipeline.Render(t.Context(), &out, model, result, o); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

var solvers = map[string][]string{"z3": {"-in", "-T:60"}, "cvc5": {"--lang=smt2", "--tlimit=60000"}}

// ask returns the lines that a solver prints for a script.
func ask(t *testing.T, solver, script string) []string {
	t.Helper()
	installed.Need(t, solver)
	command := exec.CommandContext(t.Context(), solver, solvers[solver]...)
	command.Stdin = strings.NewReader(script)
	output, err := command.CombinedOutput()
	answers := strings.Split(strings.TrimSpace(string(output)), "\n")
	queries := strings.Count(script, "\n(check-sat)\n")
	if err != nil || len(answers) != queries+strings.Count(script, "\n(echo ") || strings.Count(script, "\n; Query ") != queries {
		t.Fatalf("%s answered %s (%v) to\n%s", solver, output, err, script)
	}
	return answers
}

// askZ3 returns the answer to each query of a result's script.
func askZ3(t *testing.T, model *pipeline.Model, result *bridge.Result, forbidden bool) []string {
	t.Helper()
	return ask(t, "z3", rendered(t, model, result, pipeline.RenderOptions{Format: "smtlib", Forbidden: forbidden}))
}

func allUnsat(t *testing.T, script string) {
	t.Helper()
	for solver := range solvers {
		if answers := ask(t, solver, script); slices.ContainsFunc(answers, func(a string) bool { return a != "unsat" }) {
			t.Errorf("%s answered %v to\n%s", solver, answers, script)
		}
	}
}

// hostileNames is a model whose names would break out of a script or a page if they were not kept as text.
const hostileNames = `var "</script><script>document.title='run'</script>", "|) (assert false) (", and_
param "</style><img src=x>"
location "</title></svg><b id=injected>" { and_' = 1; "|) (assert false) ("' = "</style><img src=x>" }
init "</title></svg><b id=injected>" { and_ = 0; "|) (assert false) (" = 0; "</script><script>document.title='run'</script>" = 1 }
edge "</title></svg><b id=injected>" -> "</title></svg><b id=injected>" { "</script><script>document.title='run'</script>" := 1 }
`

func TestZ3AcceptsEachInvariantAndRejectsAFalseEquation(t *testing.T) {
	for _, source := range []string{
		"basic/bouncing-ball.ha", "basic/rc-circuit.ha", "basic/awkward-names.ha", "basic/cube-root-of-two.ha", "basic/decimal-rates.ha",
		"basic/extended-euclid.ha", "basic/fibonacci.ha", "basic/lossy-ball.ha", "basic/powers-8-12-18-27.ha", "basic/rigid-body.ha",
		"hard/algebraic-rates.ha", "hard/box-start.ha", "hard/free-input.ha", "hard/mixed-dimensions.ha",
		"hard/real-start.ha", "hard/sample-and-hold.ha", "hard/symbolic-gain.ha", "hard/symbolic-initial-equations.ha",
		"guards/counter-machine.ha", "guards/floor-bounce.ha", "programs/sum-of-cubes.prob", "matrices/heisenberg.gens",
		"var x, y, z\nlocation a\ninit a { x^2 = 2; x > 0; y = 0; z = 0 }\nedge a -> a when z != 1 { y := * }\n",
		hostileNames,
	} {
		t.Run(strings.Fields(source)[0], func(t *testing.T) {
			t.Parallel()
			model, result := solveSource(t, source)
			if answers := askZ3(t, model, result, false); slices.ContainsFunc(answers, func(a string) bool { return a != "unsat" }) {
				t.Errorf("z3 answered %v", answers)
			}
			at := &result.Locations[model.Automaton.Initial[0].Location]
			at.Equations = append(slices.Clone(at.Equations), bridge.Equation{Value: exact.Var(0).Sub(exact.Const(exact.Int(77)))})
			if answers := askZ3(t, model, result, false); !slices.Contains(answers, "sat") {
				t.Errorf("with a false equation z3 answered %v", answers)
			}
		})
	}
}

func TestEachKindOfQueryCatchesItsOwnFault(t *testing.T) {
	x, y := exact.Var(0), exact.Var(1)
	const start = "var x, y\ninit a { x = 0; y = 0 }\n"
	for _, test := range []struct {
		model    string
		equation bridge.Polynomial
	}{
		// The derivative of x^2 vanishes wherever x^2 does, and yet x moves.
		{start + "location a { x' = 1 }", x.Mul(x)},
		{start + "location a { y' = * }", y},
		{start + "location a\nedge a -> a { y := y + 1 }", x.Sub(y)},
		{start + "location a\nedge a -> a when x >= 0 { y := * }", y},
	} {
		model, result := solveSource(t, test.model)
		result.Locations[0].Equations = []bridge.Equation{{Value: test.equation}}
		if answers := askZ3(t, model, result, false); !slices.Equal(answers, []string{"unsat", "sat"}) {
			t.Errorf("%s\nz3 answered %v", test.model, answers)
		}
	}
}

func TestForbiddenQueries(t *testing.T) {
	model, result := solveSource(t, "var x, y\nlocation a { x' = -y; y' = x }\ninit a { x = 3; y = 4 }\nforbid a { x > 5 }\nforbid a { x > 4 }")
	if answers := askZ3(t, model, result, true); !slices.Equal(answers, []string{"unsat", "unsat", "unsat", "sat"}) {
		t.Errorf("z3 answered %v", answers)
	}
}

func TestBothSolversAcceptEquationsThatNeedMore(t *testing.T) {
	const parabola = "var x, y, t; location l { t' = 1; x' = 2*t; y' = x - t^2 }; init l { x = 0; y = 0; t = 0 }"
	for name, test := range map[string]struct {
		model  string
		degree int
	}{
		"a degree bound": {parabola, 1},
		"a guard": {"var x, y, z; location l; init l { x = 1; y = 0; z = 0 }; edge l -> l { z := z + 1 }; " +
			"edge l -> l when z = 0 { x := -x; y := y + x^2 - 1 + z }", 1},
		"a polynomial flow": {"var u, v, w; param A, B; location l { u' = B/A*v*w; v' = -w*u; w' = u*v }; init l { u = 1; v = 2; w = 3 }", 2},
		"an output":         {"var x, y, z; location l while y = 2*x { x' = 1; y' = *; z' = y }; init l { x = 0; z = 0 }", 0},
		"a pinned input":    {"var x, t, u; location l while u >= 2 and u <= 2 { x' = u; t' = 1; u' = * }; init l { x = 0; t = 0 }", 0},
		"no time":           {"var p, t; location l while t = 0 { p' = 1; t' = 1 }; init l { p = 0 }", 0},
		"the signs of parameters": {"var y, v; param g, h; location l while y >= 0 { y' = v; v' = -g }; init l { y = h; v = 0; g > 0; y > 0 }; " +
			"forbid l { y > h }; forbid l { h < 0 }", 0},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			model := modelOf(t, test.model)
			result, err := pipeline.Solve(t.Context(), model, pipeline.SolveOptions{Degree: test.degree})
			if err != nil || len(result.Locations[0].Equations) == 0 {
				t.Fatalf("no equation, or: %v", err)
			}
			allUnsat(t, rendered(t, model, result, pipeline.RenderOptions{Format: "smtlib", Forbidden: model.Automaton.Forbidden != nil}))
		})
	}
}

// The input jumps from 1 to -1, and the second equation does not hold on the way.
func TestAnInputMayJumpBetweenTheZerosOfAStayingCondition(t *testing.T) {
	model := modelOf(t, "var u, y; location l while u^2 = 1 { u' = * }; init l { u = 1; y = -2 }")
	result, err := pipeline.ReadResult(t.Context(), "result.json", strings.NewReader(
		`{"format": 1, "status": "exact", "locations": [{"name": "l", "dimension": 0, "equations": ["u^2 - 1", "y - u^3 + 3*u"]}]}`), model)
	if err != nil {
		t.Fatal(err)
	}
	if answers := askZ3(t, model, result, false); !slices.Contains(answers, "sat") {
		t.Errorf("z3 answered %v", answers)
	}
}
