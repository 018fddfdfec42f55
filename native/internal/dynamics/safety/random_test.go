package safety_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/zariski/zariski/native/internal/dynamics/safety"
	"github.com/zariski/zariski/native/internal/dynamics/simulate"
	"github.com/zariski/zariski/pipeline"
)

var automata = flag.Int("automata", 12, "how many random automata to search")

// randomModel has two variables, a parameter, perhaps an input, and small coefficients, so that degenerate cases are common.
func randomModel(seed int) string {
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	sum := func(terms int, monomials ...string) string {
		text := "0"
		for range 1 + random.IntN(terms) {
			text += pick(" + ", " - ", " - 2*", " + 0.5*") + pick(monomials...)
		}
		return text
	}
	condition := func() string {
		return pick("x", "y", "x + y", "x - y", "x*y", "x^2 + y", "x - a") + pick(" <= ", " >= ", " < ", " > ") + pick("0", "1", "2", "-1")
	}
	var text strings.Builder
	text.WriteString("var x, y, u\nparam a\n")
	locations := 1 + random.IntN(3)
	for l := range locations {
		monomials := []string{"1", "1", "x", "y", "x", "y", "a", "u", "a*x", "x*y", "y^2"}[:2+random.IntN(10)]
		fmt.Fprintf(&text, "location l%d while -1 <= u <= 1%s { x' = %s; y' = %s%s }\n",
			l, pick("", " and "+condition()), sum(2, monomials...), sum(2, monomials...), pick("", "; u' = *"))
	}
	fmt.Fprintf(&text, "init l0 { %s; %s; %s }\n",
		pick("x = 0", "x = 1", "0 <= x <= 1", "x = a"), pick("y = 0", "y = x", "-1 < y < 0", "x^2 + y^2 <= 2"), pick("0 < a <= 2", "-1 <= a <= 1", "a = 2"))
	for range random.IntN(2 * locations) {
		fmt.Fprintf(&text, "edge l%d -> l%d when %s { %s }\n", random.IntN(locations), random.IntN(locations), condition(),
			pick("x := 0", "x := y; y := x", "y := -0.5*y", "u := *", "x := "+sum(2, "1", "x", "y", "a")))
	}
	fmt.Fprintf(&text, "forbid l%d { %s }\n", random.IntN(locations), condition())
	return text.String()
}

// Without samples only the checker stands between a false candidate and a fact.
func TestEveryFactHoldsOnSimulatedRuns(t *testing.T) {
	compared := 0
	for seed := range *automata {
		text := randomModel(seed)
		loaded, err := pipeline.Read(t.Context(), "model.ha", strings.NewReader(text), pipeline.LoadOptions{})
		if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		a := loaded.Automaton
		search, err := safety.NewSearch(t.Context(), safety.Question{Automaton: a, Bad: a.Forbidden})
		if err != nil {
			t.Fatal(err)
		}
		states, err := simulate.States(t.Context(), a, 1_000_000)
		if err != nil {
			t.Fatal(err)
		}
		for location, facts := range search.Facts(t.Context(), 10_000_000) {
			for _, f := range facts {
				for _, state := range states[location] {
					if compared++; f.FailsAt(state, 1e-2, 1e-2) {
						t.Fatalf("seed %d: in l%d, %v breaks %v\n%s", seed, location, state, f.Key, text)
					}
				}
			}
		}
	}
	if compared < 100**automata {
		t.Errorf("only %d comparisons", compared)
	}
}
