package latex

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/text"
)

func typeset(t *testing.T, given string) string {
	t.Helper()
	ring := bridge.Ring{Variables: []string{"x", "vy"}, Parameters: []string{"ω"}}
	// Every polynomial that these tests need factored is irreducible.
	irreducible := func(_ context.Context, f exact.Poly) ([]exact.Poly, error) { return []exact.Poly{f}, nil }
	equation, err := expr.ParseEquation(t.Context(), &ring, given, irreducible)
	if err != nil {
		t.Fatal(err)
	}
	return newTypesetter(ring).formula(text.Equation(text.StandIns(ring), equation))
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

func TestSymbols(t *testing.T) {
	got := symbols([]string{"V_R", "x1_2", "theta0", "x1", "x_1", "_a", "tank.level", `$\end`, "y₁", "ϕ", "скорость", "é", "速", "a.", "а."})
	want := []string{
		`V_{R}`, `x_{1,2}`, `\theta_{0}`, `\texttt{x1}`, `\texttt{x\_1}`, `\texttt{\_a}`, `\texttt{tank.level}`,
		`\texttt{\$\textbackslash{}end}`, `y_{1}`, `\phi`, `\texttt{skorost'}`, `\texttt{\'{e}}`, `\texttt{{[U+901F]}}`,
		`\texttt{a.}`, `{\texttt{a.}'}`,
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestNamesStayText(t *testing.T) {
	name := "}\\input{x}%\n</script>"
	got := string(Fragment(text.Layout{Result: &bridge.Result{Notes: []string{name}, Locations: []bridge.Invariant{{Name: name}}}}))
	want := `\}\textbackslash{}input\{x\}\%\textbackslash{}n\textless{}/script\textgreater{}`
	if strings.Count(got, want) != 2 {
		t.Errorf("got %s", got)
	}
}
