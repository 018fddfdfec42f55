package kyx

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/ha"
	"github.com/zariski/zariski/pipeline/internal/inputtest"
	"github.com/zariski/zariski/pipeline/internal/model"
)

func write(t *testing.T, reader inputtest.Reader, text string, facts ...Fact) string {
	t.Helper()
	m, err := reader(t.Context(), text, model.Options{})
	if err != nil {
		t.Fatal(err)
	}
	written, err := Write(Document{Name: `a "b"`, Automaton: m.Automaton, Template: m.Template, Facts: facts})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := read(t.Context(), string(written), model.Options{}); err != nil {
		t.Errorf("reading back\n%s\n%v", written, err)
	}
	return string(written)
}

var xIsPositive = []bridge.Condition{{Value: exact.Var(0), Relation: bridge.Positive}}

func TestAnEntryChangesOnlyInItsAnnotations(t *testing.T) {
	_, want, _ := strings.Cut(strings.Replace(car, "@invariant(safe)", "@invariant(x > 0)", 1), "*/\n")
	got := write(t, read, car, Fact{Location: 0, AnyOf: xIsPositive})
	if diff := cmp.Diff(strings.Fields(want), strings.Fields(got)); diff != "" {
		t.Error(diff)
	}
}

func TestAnAutomatonBecomesALoop(t *testing.T) {
	got := write(t, inputtest.Decoding(ha.Read), `var x, v_max, ω; param End
		location a while x >= -0.5 { x' = v_max/End; ω' = * }
		location b
		init a { x = 1 }
		edge a -> b when x < -0.25 { x := v_max; v_max := x }
		forbid b { x = 3 }`, Fact{Location: 0, AnyOf: xIsPositive})
	want := `ArchiveEntry "a 'b'"

Definitions
  Real End_1;
End.

ProgramVariables
  Real x, vmax, v, mode, xNew;
End.

Problem
  End_1 != 0 & mode = 0 & x = 1 & x >= -0.5
  ->
  [{
       ?(mode = 0); v := *; {x' = 1/End_1*vmax & x >= -0.5}@invariant(x > 0)
    ++ ?(mode = 0 & x < -0.25); xNew := vmax; vmax := x; x := xNew; mode := 1;
  }*@invariant((mode = 0 -> x > 0) & (mode = 0 -> x >= -0.5))]
  (!(mode = 1 & x = 3))
End.

Tactic "auto"
  auto
End.

End.
`
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestTheCorpusReadsBack(t *testing.T) {
	for _, text := range inputtest.Corpus(t, ".ha") {
		if !strings.Contains(text, "root(") {
			write(t, inputtest.Decoding(ha.Read), text)
		}
	}
}
