package dot

import (
	"strings"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/text"
)

func TestGraph(t *testing.T) {
	ring, x := bridge.Ring{Variables: []string{"x"}}, exact.Var(0)
	automaton := &bridge.Automaton{Ring: ring, Initial: []bridge.Region{{}}, Edges: []bridge.Edge{{
		To:    1,
		Guard: []bridge.Condition{{Value: x, Relation: bridge.Positive}},
		Reset: []bridge.Update{{Free: true}},
	}}}
	result := &bridge.Result{Ring: ring, Status: bridge.Sound, Locations: []bridge.Invariant{
		{Name: "rest", Variety: bridge.Variety{Equations: []bridge.Equation{{Value: x}}}},
		{Name: "\"]; \\N &lt;\n", Variety: bridge.Variety{Dimension: -1}},
	}}
	want := `digraph automaton {
  label="sound: these equations hold, but there may be more.\l";
  node [shape=box, style=rounded];
  n0 [label="rest (dimension 0 of 1)\lx = 0\l"];
  n1 [label="\"]; \\N &amp;lt;\\n (unreachable)\l", style="rounded,dashed"];
  start0 [shape=point];
  start0 -> n0;
  n0 -> n1 [label="when x > 0\lx := *\l"];
}
`
	if got := string(Graph(text.Layout{Automaton: automaton, Result: result})); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestLargeLabelsAreCut(t *testing.T) {
	lines := make([]string, maxLines+5)
	lines[0] = strings.Repeat("ω", 2*maxLineLength)
	got := label(lines)
	if strings.Count(got, "ω") != maxLineLength || !strings.HasSuffix(got, `... and 5 more\l"`) {
		t.Errorf("got %s", got)
	}
}
