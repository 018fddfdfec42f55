package latex

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
)

func typeset(t *testing.T, text string) string {
	t.Helper()
	ring := bridge.Ring{Variables: []string{"x", "vy"}, Parameters: []string{"ω"}}
	// Every polynomial that these tests need factored is irreducible.
	irreducible := func(_ context.Context, f exact.Poly) ([]exact.Poly, error) { return []exact.Poly{f}, nil }
	equation, err := expr.ParseEquation(t.Context(), &ring, text, irreducible)
	if err != nil {
		t.Fatal(err)
	}
	return newTypesetter(ring).equation(equation)
}

func TestEquations(t *testing.T) {
	for given, want := range map[string]string{
		"vy^12 = 2*ω*x^2":    `\mathit{vy}^{12} = 2\,\omega\,x^{2}`,
		"x = (ω + 1)*vy^2":   `x = (\omega + 1)\,\mathit{vy}^{2}`,
		"sqrt(2)*x = 2*vy^2": `x = \sqrt{2}\,\mathit{vy}^{2}`,
		"x = sqrt(2)":        `x = \sqrt{2}`,
	} {
		if got := typeset(t, given); got != want {
			t.Errorf("%s is set as %s, want %s", given, got, want)
		}
	}
}

func TestLongEquationsAreBroken(t *testing.T) {
	got := typeset(t, "(x + vy + 1)^6")
	for row := range strings.SplitSeq(got, rowBreak) {
		if len(row) > 250 || strings.Count(row, "{") != strings.Count(row, "}") {
			t.Errorf("bad row %s", row)
		}
	}
}

func TestSymbols(t *testing.T) {
	got := symbols([]string{"V_R", "x1_2", "theta0", "x1", "x_1", "_a", "tank.level", `$\end`})
	want := []string{
		`V_{R}`, `x_{1,2}`, `\theta_{0}`, `\texttt{x1}`, `\texttt{x\_1}`, `\texttt{\_a}`, `\texttt{tank.level}`,
		`\texttt{\$\textbackslash{}end}`,
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestNamesStayText(t *testing.T) {
	name := "}\\input{x}%\n</script>"
	got := string(Fragment(&bridge.Result{Notes: []string{name}, Locations: []bridge.Invariant{{Name: name}}}))
	want := `\}\textbackslash{}input\{x\}\%\textbackslash{}n\textless{}/script\textgreater{}`
	if strings.Count(got, want) != 2 {
		t.Errorf("got %s", got)
	}
}
