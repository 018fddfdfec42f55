package pipeline

import (
	"bytes"
	"strings"
	"testing"
)

func TestAuxiliaryLocationsAreShownOnlyWhereAProofNeedsThem(t *testing.T) {
	const program = "var x\nlocation head\nlocation helper\ninit head { x = 1 }\nedge head -> helper\n"
	model, err := Read(t.Context(), "program.ha", strings.NewReader(program), LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	model.shown = 1
	result, err := Solve(t.Context(), model, SolveOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for format, want := range map[string]bool{"text": false, "latex": false, "json": true, "dot": true} {
		var out bytes.Buffer
		if err := Render(t.Context(), &out, model, result, RenderOptions{Format: format}); err != nil {
			t.Fatal(err)
		}
		if !strings.Contains(out.String(), "head") || strings.Contains(out.String(), "helper") != want {
			t.Errorf("%s gives\n%s", format, &out)
		}
	}
	var out bytes.Buffer
	if err := Render(t.Context(), &out, model, result, RenderOptions{Format: "yaml"}); err == nil || out.Len() > 0 {
		t.Errorf("an unknown format gives %q and error %v", &out, err)
	}
}
