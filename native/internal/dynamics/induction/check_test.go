package induction_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/induction"
	"github.com/zariski/zariski/pipeline"
)

// A fact is written as the conditions of a claim at the location run, any of which may hold.
type fact struct {
	anyOf  string
	rule   induction.Rule
	joined bool
	// cofactor multiplies the fact with the position of.
	cofactor int64
	of       int
	// omitted keeps the fact out of the certificate.
	omitted bool
}

type example struct {
	name, model string
	facts       []fact
	cut         bool
}

func (e example) check(t *testing.T, prover *induction.Prover) induction.Verdict {
	t.Helper()
	text := strings.ReplaceAll(e.model, " | ", "\n")
	for _, f := range e.facts {
		text += "\nclaim run: " + strings.ReplaceAll(f.anyOf, " or ", " and ")
	}
	loaded, err := pipeline.Read(t.Context(), "model.ha", strings.NewReader(text), pipeline.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	a := loaded.Automaton
	m, err := induction.NewModel(t.Context(), a, a.Forbidden, prover)
	if err != nil {
		t.Fatal(err)
	}
	certificate := induction.Certificate{Cut: make([]bool, len(a.Locations)), Facts: make([][]*induction.Fact, len(a.Locations))}
	facts := make([]induction.Fact, len(e.facts))
	for i, f := range e.facts {
		var atoms []bridge.Condition
		if a.Claims[i].Conditions == nil {
			atoms = []bridge.Condition{{Value: m.Whole(a.Claims[i].Value)}}
		}
		for _, c := range a.Claims[i].Conditions {
			atoms = append(atoms, bridge.Condition{Value: m.Whole(c.Value), Relation: c.Relation})
		}
		facts[i] = induction.Fact{Clause: m.Clause(atoms...), Rule: f.rule, Joined: f.joined}
		if f.cofactor != 0 {
			facts[i].Cofactors = []induction.Cofactor{{Of: &facts[f.of], By: exact.Const(exact.Int(f.cofactor))}}
		}
		if location := a.Claims[i].Location; !f.omitted {
			certificate.Cut[location], certificate.Facts[location] = e.cut, append(certificate.Facts[location], &facts[i])
		}
	}
	return induction.NewChecker(m, prover, certificate).Check(t.Context())
}

const (
	ample = 1 << 30
	drift = "var x | location run { x' = 1 } | init run { x = 0 } | forbid run { x > 0 }"
)

func TestRulesProveWhatIsTrue(t *testing.T) {
	for _, e := range []example{
		{name: "solution", model: "var x, v | location run { x' = v; v' = -1 } | init run { x = 0; v = 2 } | forbid run { x > 2 }"},
		{
			name: "cofactor", model: "var x | location run { x' = -x } | init run { x = 1 } | forbid run { x <= 0 }",
			facts: []fact{{anyOf: "x > 0", rule: induction.Comparison, cofactor: -1}},
		},
		{
			name: "boundary", model: "var x | location run { x' = 1 - x^3 } | init run { x = 0 } | forbid run { x > 2 }",
			facts: []fact{{anyOf: "x^2 <= 4", rule: induction.Boundary}},
		},
		{
			name: "faces", model: "var x, y | location run { x' = y; y' = x } | init run { x = 0; y >= 0 } | forbid run { x < 0 }",
			facts: []fact{{anyOf: "x >= 0", rule: induction.Face}, {anyOf: "y >= 0", rule: induction.Face, joined: true}},
		},
		{
			name: "equations", model: "var x, y | location run { x' = y; y' = x } | init run { x = 0; y = 0 } | forbid run { x != 0 }",
			facts: []fact{
				{anyOf: "x = 0", rule: induction.Comparison, cofactor: 1, of: 1},
				{anyOf: "y = 0", rule: induction.Comparison, cofactor: 1, of: 0, joined: true},
			},
		},
		{
			name: "a still atom", model: "var x, a | location run { x' = a*x^2 } | init run { x = 1 } | forbid run { a >= 0; x < 1 }",
			facts: []fact{{anyOf: "x >= 1 or a < 0", rule: induction.Comparison}},
		},
		{
			name: "a cut", model: "var x | location run | init run { x = 0 } | edge run -> run { x := x + 1 } | forbid run { x < 0 }",
			facts: []fact{{anyOf: "x >= 0"}}, cut: true,
		},
		{name: "an algebraic number", model: "var x | location run | init run { x = sqrt(2) } | forbid run { x < 1.41 } | forbid run { x^2 != 2 }"},
		{name: "a negative denominator", model: "var x | param a | location run | init run { x >= 1/a; a < 0 } | forbid run { a*x > 1 }"},
	} {
		if verdict := e.check(t, induction.NewProver(ample)); !verdict.OK() {
			t.Errorf("%s: failed %+v", e.name, *verdict.Failed)
		}
	}
}

// diamonds has 512 paths, of which only the last reaches x = 9.
func diamonds() string {
	text := "var x | location l0 | init l0 { x = 0 } | forbid l9 { x = 9 }"
	for i := range 9 {
		text += fmt.Sprintf(" | location l%[2]d | edge l%[1]d -> l%[2]d | edge l%[1]d -> l%[2]d { x := x + 1 }", i, i+1)
	}
	return text
}

// In each of these a forbidden state is reached, and one side condition stands in the way of a proof.
var unsafe = []example{
	{name: "no facts", model: drift},
	{name: "a fact that does not follow", model: drift, facts: []fact{{anyOf: "x <= 0"}}},
	{
		name: "kept but never true", model: "var x | location run { x' = 1 } | init run { x = 0 } | forbid run { x < 1 }",
		facts: []fact{{anyOf: "x >= 1", rule: induction.Comparison}},
	},
	{name: "a boundary with no gradient", model: drift, facts: []fact{{anyOf: "x^2 <= 0", rule: induction.Boundary}}},
	{name: "the boundary of an equation", model: drift, facts: []fact{{anyOf: "x = 0", rule: induction.Boundary}}},
	{name: "a curved face", model: drift, facts: []fact{{anyOf: "x^2 <= 0", rule: induction.Face}}},
	{
		name: "an open face", model: "var x | location run { x' = 1 } | init run { x = -1 } | forbid run { x = 0 }",
		facts: []fact{{anyOf: "x != 0", rule: induction.Face}},
	},
	{name: "the face of an equation", model: drift, facts: []fact{{anyOf: "x = 0", rule: induction.Face}}},
	{
		name:  "a face in a curved domain",
		model: "var x, y | location run while 2*x + y^2 <= 0 { x' = -y; y' = 1 } | init run { x = 0; y = 0 } | forbid run { x < 0 }",
		facts: []fact{{anyOf: "x >= 0", rule: induction.Face}},
	},
	{name: "inside a closed set", model: drift, facts: []fact{{anyOf: "x^2 <= 0", rule: induction.Comparison}}},
	{
		name: "outside an open set", model: "var x | location run { x' = 1 } | init run { x = -1 } | forbid run { x = 0 }",
		facts: []fact{{anyOf: "x^2 > 0", rule: induction.Comparison}},
	},
	{name: "a rising equation", model: drift, facts: []fact{{anyOf: "x = 0", rule: induction.Comparison}}},
	{name: "a circle", model: drift, facts: []fact{{anyOf: "x <= 0"}, {anyOf: "x^3 <= 0"}}},
	{name: "a circle in a group", model: drift, facts: []fact{{anyOf: "x <= 0"}, {anyOf: "x^3 <= 0", joined: true}}},
	{
		name: "a fact about an input", model: "var x, u | location run while u + 2*x >= 0 { x' = 1; u' = * } | init run { x = 0 } | forbid run { u + x < 0 }",
		facts: []fact{{anyOf: "u + x >= 0", rule: induction.Comparison}},
	},
	{
		name: "two moving atoms", model: "var x, y | location run { x' = -1; y' = 1 } | init run { x = 0; y = -5 } | forbid run { x < 0; y < 0 }",
		facts: []fact{{anyOf: "x >= 0 or y >= 0", rule: induction.Comparison}},
	},
	{
		name: "an equation that is not proved", model: "var x, y | location run { x' = y } | init run { x = 0; y = 1 } | forbid run { x > 0 }",
		facts: []fact{{anyOf: "x = 0", rule: induction.Comparison, cofactor: 1, of: 1}, {anyOf: "y = 0", omitted: true}},
	},
	{
		name: "an inequality among equations", model: "var x, y | location run { x' = y; y' = 1 } | init run { x = 0; y = 1 } | forbid run { x > 0 }",
		facts: []fact{{anyOf: "x = 0", rule: induction.Comparison, cofactor: 1, of: 1}, {anyOf: "y >= 0", rule: induction.Comparison, joined: true}},
	},
	{
		name: "a disjunction among equations", model: "var x, y, a | location run { x' = y; y' = a } | init run { x = 0; y = 0; a = 1 } | forbid run { x > 0 }",
		facts: []fact{{anyOf: "x = 0", rule: induction.Comparison, cofactor: 1, of: 1}, {anyOf: "y = 0 or a != 0", rule: induction.Comparison, joined: true}},
	},
	{
		// x = -t^3/100 is a run, if u jumps at the start.
		name: "an input in an open set", model: "var x, u | location run while u^3 + x^2 > 0 { x' = u; u' = * } | init run { x = 0 } | forbid run { x < 0 }",
		facts: []fact{{anyOf: "x >= 0", rule: induction.Boundary}},
	},
	{
		name:  "a solution with an input",
		model: "var x, y, t, u | location run { x' = u; y' = x; t' = 1; u' = * } | init run { x = 0; y = 0; t = 0 } | forbid run { 2*y > x*t }",
	},
	{name: "an input that changes", model: "var x, u | location run while 0 <= u <= x { x' = 1; u' = * } | init run { x = 0 } | forbid run { u > 0 }"},
	{name: "a denominator of either sign", model: "var x | param a | location run | init run { x >= 1/a } | forbid run { a*x < 1 }"},
	{name: "a negative denominator", model: "var x | param a | location run | init run { x >= 1/a; a < 0 } | forbid run { a*x < 1 }"},
	{name: "a special parameter value", model: "var x | param a | location run | init run { a*x = 0 } | forbid run { x > 1 }"},
	{name: "two starts", model: "var x | param a | location run | init run { a > 0 } | init run { a < 0 } | forbid run { a < 0 }"},
	{name: "a cycle with no cut", model: "var x | location run | init run { x = 0 } | edge run -> run { x := x + 1 } | forbid run { x > 1 }"},
	{
		name:  "simultaneous resets",
		model: "var x, y | location run | location end | init run { x = 0; y = 1 } | edge run -> end { x := y; y := x } | forbid end { y = 0 }",
	},
	{name: "a free reset", model: "var x | location run | location end | init run { x = 0 } | edge run -> end { x := * } | forbid end { x = 1 }"},
	{name: "a large goal", model: "var x | location run | location end | init run { x > 0 } | edge run -> end { x := x^9 } | forbid end { x^9 > 0 }"},
	{name: "many paths", model: diamonds()},
}

func TestUnsafeModelsAreRejected(t *testing.T) {
	for _, e := range unsafe {
		t.Run(e.name, func(t *testing.T) {
			if e.check(t, induction.NewProver(ample)).OK() {
				t.Error("a false certificate was accepted")
			}
		})
	}
}

func TestAnUndecidedObligationFails(t *testing.T) {
	prover := induction.NewProver(ample)
	prover.Effort = 1
	if (example{model: "var x, y | location run | init run { x^2 + y^2 <= 4 } | forbid run { x*y > 1 }"}).check(t, prover).OK() {
		t.Error("an obligation was shown with no work")
	}
}

func TestAShownGoalKeepsItsHypotheses(t *testing.T) {
	prover := induction.NewProver(ample)
	for _, start := range []string{"x >= y; y >= 1", "x >= y"} {
		verdict := example{model: "var x, y | location run | init run { " + start + " } | forbid run { x < 0 }"}.check(t, prover)
		if verdict.OK() != strings.Contains(start, ";") {
			t.Errorf("from %s: proved is %v", start, verdict.OK())
		}
	}
}
