package pipeline_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/zariski/zariski/internal/installed"
	"github.com/zariski/zariski/pipeline"
)

const foreignNames = `var x₁, ϕ, скорость, "température [°C]", 速度
location "состояние №1" { x₁' = ϕ; скорость' = 2*ϕ; "température [°C]"' = 速度 }
init "состояние №1" { x₁ = 0; ϕ = sqrt(2); скорость = 1e90; "température [°C]" = 0; 速度 = 1 }
`

// manyEquations has more equations than a page has lines, and one that is longer than a line.
func manyEquations() string {
	var names, values []string
	for i := range 120 {
		names, values = append(names, fmt.Sprint("x", i)), append(values, fmt.Sprintf("x%d = %d", i, i))
	}
	return fmt.Sprintf("var u, v, w, %s\nlocation a\ninit a { %s; w = (u + v + 1)^9 }\n", strings.Join(names, ", "), strings.Join(values, "; "))
}

func TestTeXSetsEveryEquationOnThePage(t *testing.T) {
	installed.Need(t, "pdflatex")
	document := `\documentclass{article}\usepackage{amsmath}\begin{document}` + "\n"
	for _, source := range []string{foreignNames, hostileNames, manyEquations(), "basic/fibonacci.ha", "hard/mixed-decimal-rates.ha"} {
		model, result := solveSource(t, source)
		document += rendered(t, model, result, pipeline.RenderOptions{Format: "latex", Full: true}) + "\n"
	}
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "answers.tex"), []byte(document+`\end{document}`), 0o666); err != nil {
		t.Fatal(err)
	}
	tex := exec.CommandContext(t.Context(), "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "answers.tex")
	tex.Dir = folder
	log, err := tex.CombinedOutput()
	if err != nil || strings.Contains(string(log), "Overfull") || strings.Contains(string(log), "(1 page") {
		t.Errorf("pdflatex failed (%v), or ran over an edge:\n%s", err, log)
	}
}

func TestGraphvizDrawsEveryLocation(t *testing.T) {
	installed.Need(t, "dot")
	for _, source := range []string{foreignNames, hostileNames, manyEquations(), "basic/rc-circuit.ha"} {
		model, result := solveSource(t, source)
		dot := exec.CommandContext(t.Context(), "dot", "-Tsvg")
		dot.Stdin = strings.NewReader(rendered(t, model, result, pipeline.RenderOptions{Format: "dot"}))
		picture, err := dot.Output()
		if drawn := strings.Count(string(picture), "(dimension "); err != nil || drawn != len(result.Locations) {
			t.Errorf("dot drew %d of %d locations (%v)", drawn, len(result.Locations), err)
		}
	}
}
