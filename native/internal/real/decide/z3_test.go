package decide

import (
	"flag"
	"fmt"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/installed"
)

var (
	queryCount = flag.Int("queries", 120, "how many random queries to try")
	firstSeed  = flag.Int("first-seed", 0, "the seed of the first random query")
	patience   = flag.Duration("patience", 300*time.Millisecond, "how long z3 may take for a query")
)

func TestAgreesWithZ3(t *testing.T) {
	installed.Need(t, "z3")
	var script strings.Builder
	for i := range *queryCount {
		q, _ := randomQuery(*firstSeed + i)
		script.WriteString(smtlib(q))
	}
	z3 := exec.CommandContext(t.Context(), "z3", "-in", fmt.Sprintf("-t:%d", patience.Milliseconds()))
	z3.Stdin = strings.NewReader(script.String())
	output, err := z3.Output()
	verdicts := strings.Fields(string(output))
	if err != nil || len(verdicts) != *queryCount {
		t.Fatalf("z3: %v\n%s", err, output)
	}
	tally, methods, steps := map[string]int{}, map[Method]int{}, 0
	for i, want := range verdicts {
		q, kind := randomQuery(*firstSeed + i)
		answer, err := NewSolver().Solve(t.Context(), q, Usual)
		if err != nil {
			t.Fatal(err)
		}
		tally[fmt.Sprintf("%v, z3 %s", answer.Verdict, want)]++
		methods[answer.Method]++
		steps += answer.Work
		switch {
		case answer.Verdict == Unknown:
			t.Logf("seed %d (%s) is unknown; z3 says %s", *firstSeed+i, kind, want)
		case want != "unknown" && want != answer.Verdict.String():
			t.Errorf("seed %d (%s): %v by %s, but z3 says %s\n%s", *firstSeed+i, kind, answer.Verdict, answer.Method, want, smtlib(q))
		}
	}
	if compared := tally["sat, z3 sat"] + tally["unsat, z3 unsat"]; 2*compared < *queryCount {
		t.Errorf("only %d of %d queries were compared", compared, *queryCount)
	}
	t.Logf("%v\n%v\n%d steps", tally, methods, steps)
	if unknown := methods[""]; unknown*50 > *queryCount {
		t.Errorf("%d of %d queries are unknown", unknown, *queryCount)
	}
}

// smtlib writes a random query. Its only numbers are sqrt(2) and sqrt(1 + sqrt(2)), the positive roots of their polynomials.
func smtlib(q Query) string {
	var b strings.Builder
	values := q.values()
	for _, v := range exact.Variables(values...) {
		fmt.Fprintf(&b, "(declare-const x%d Real)", v)
	}
	for _, i := range exact.Parameters(values...) {
		fmt.Fprintf(&b, "(declare-const s%d Real)", exact.MaxNumbers+i)
	}
	tower := exact.TowerOf(values...)
	for j := range tower.Len() {
		fmt.Fprintf(&b, "(declare-const s%d Real)(assert (> s%[1]d 0))(assert (= %s 0))", j, smtPoly(tower.MinimalPolynomial(j), "s"))
	}
	for _, c := range q.Conditions {
		fmt.Fprintf(&b, "\n(assert %s)", smtCondition(c))
	}
	for _, clause := range q.Clauses {
		b.WriteString("\n(assert (or false")
		for _, c := range clause {
			b.WriteString(" " + smtCondition(c))
		}
		b.WriteString("))")
	}
	return "(set-logic QF_NRA)" + b.String() + "\n(check-sat)(reset)\n"
}

func smtCondition(c bridge.Condition) string {
	relation := map[bridge.Relation]string{bridge.Zero: "=", bridge.NonZero: "distinct", bridge.Positive: ">", bridge.NonNegative: ">="}
	text := fmt.Sprintf("(and (%s %s 0)", relation[c.Relation], smtPoly(c.Value, "x"))
	for _, term := range exact.Terms(c.Value) {
		if _, den := exact.Parts(term.Coeff); den.Degree() > 0 {
			text += fmt.Sprintf(" (distinct %s 0)", smtPoly(den, "s"))
		}
	}
	return text + ")"
}

func smtPoly(f exact.Poly, prefix string) string {
	text := "(+ 0 0"
	for _, term := range exact.Terms(f) {
		text += " (* 1 " + smtScalar(term.Coeff)
		for v, e := range term.Monomial.All() {
			text += strings.Repeat(fmt.Sprintf(" %s%d", prefix, v), e)
		}
		text += ")"
	}
	return text + ")"
}

func smtScalar(c exact.Scalar) string {
	r, rational := c.Rat()
	switch {
	case !rational:
		num, den := exact.Parts(c)
		return fmt.Sprintf("(/ %s %s)", smtPoly(num, "s"), smtPoly(den, "s"))
	case r.Sign() < 0:
		return "(- " + smtScalar(c.Neg()) + ")"
	}
	return fmt.Sprintf("(/ %v %v)", r.Num(), r.Denom())
}
