package pipeline_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline"
)

func provedSource(t *testing.T, source string) (*pipeline.Model, *native.Proof) {
	t.Helper()
	model := modelOf(t, source)
	proof, err := pipeline.Prove(t.Context(), model, pipeline.ProveOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return model, proof
}

func proofScript(t *testing.T, model *pipeline.Model, proof *native.Proof) string {
	t.Helper()
	var script strings.Builder
	if err := pipeline.RenderProofContext(t.Context(), &script, model, proof, "smtlib"); err != nil {
		t.Fatal(err)
	}
	return script.String()
}

const slowingBall = `var y, v; param g, h, c
	location fall while y >= 0 { y' = v; v' = -g }
	init fall { y = h; v = 0; g > 0; h > 0; 0 <= c <= 1 }
	edge fall -> fall when y = 0 and v < 0 { v := -c*v }
	forbid fall { y > h }`

func TestBothSolversAcceptProofs(t *testing.T) {
	for name, source := range map[string]string{
		"forbidden states":           slowingBall,
		"an equation that needs one": "var x, y, v; location l { x' = v; y' = 2 }; init l { x = 0; y = 0; v = 1 }; claim l: y = 2*x",
		"an equation under guards": "var x, y; location a; location b; init a { x = 0; y = 0 }; edge a -> a { x := x + 1; y := y + 2 }; " +
			"edge a -> b when x = 5; claim b: y = 10",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			model, proof := provedSource(t, source)
			allUnsat(t, proofScript(t, model, proof))
		})
	}
}

func TestAFlawedProofIsCaught(t *testing.T) {
	model, proof := provedSource(t, slowingBall)
	falsehood := []bridge.Condition{{Value: exact.Var(1), Relation: bridge.Positive}}
	for name, spoil := range map[string]func(*native.SafetyProof){
		"a fact": func(p *native.SafetyProof) { p.Invariant = []native.Fact{{AnyOf: falsehood}} },
		"a goal": func(p *native.SafetyProof) {
			p.Obligations = []native.Obligation{{Ring: model.Automaton.Ring, Goal: falsehood}}
		},
	} {
		flawed := *proof.Decisions[0].Safety
		spoil(&flawed)
		script := proofScript(t, model, &native.Proof{Decisions: []native.Decision{{Forbidden: true, Outcome: native.Proved, Safety: &flawed}}})
		if answers := ask(t, "z3", script); !slices.Contains(answers, "sat") {
			t.Errorf("with %s spoilt, z3 answered %v", name, answers)
		}
	}
}

func TestTheSolverReportsAClaimThatIsNotProved(t *testing.T) {
	model, proof := provedSource(t, "var x, y; location l { x' = 1 }; init l { x = 0; y = 0 }; claim l: y = 0; claim l: x = 0")
	if answers := ask(t, "z3", proofScript(t, model, proof)); !slices.Equal(answers, []string{"statement 2: false", "unsat"}) {
		t.Errorf("z3 answered %v", answers)
	}
}
