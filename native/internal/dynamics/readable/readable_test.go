package readable_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/dynamics/readable"
	"github.com/zariski/zariski/pipeline"
)

// basisOfClaims reads a model, and returns the Gröbner basis of its claims as a variety.
func basisOfClaims(t *testing.T, text string) (*bridge.Automaton, []exact.Poly, bridge.Variety) {
	t.Helper()
	model, err := pipeline.Read(t.Context(), "test.ha", strings.NewReader(text), pipeline.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	a := model.Automaton
	var claims []exact.Poly
	for _, claim := range a.Claims {
		claims = append(claims, claim.Value)
	}
	basis, err := ideal.Basis(t.Context(), len(a.Ring.Variables), claims)
	if err != nil {
		t.Fatal(err)
	}
	var v bridge.Variety
	for _, f := range basis {
		v.Equations = append(v.Equations, bridge.Equation{Value: f})
	}
	return a, basis, v
}

// The first claims of each model are what a reader wants to see first.
func TestRewriteFindsTheLawsAndKeepsTheIdeal(t *testing.T) {
	for name, c := range map[string]struct {
		model string
		shown int
	}{
		"powers of a counter": {`var n, x, y, z; location a; edge a -> a { n := n + 1; x := x + y; y := y + z; z := z + 6 }
			claim a: z = 6*n + 6; claim a: x = n^3; claim a: y = 3*n^2 + 3*n + 1`, 3},
		"outputs": {`var b, c, y, z; location a while y = 3*b + 5*c and z = 7*b - 2*c { b' = b; c' = 2*c; y' = *; z' = * }
			claim a: y = 3*b + 5*c; claim a: z = 7*b - 2*c; claim a: c = b^2`, 3},
		"energy": {`var x, v, y, w; param m, n, k; location a { x' = v; v' = k*(y - 2*x)/m; y' = w; w' = k*(x - y)/n }
			claim a: m*v^2 + n*w^2 + k*x^2 + k*(y - x)^2 = 2*k
			claim a: k*(m*x^2 + n*y^2) + (m*v + n*w)^2 + n^2*w^2 = k*m`, 2},
		"probabilities": {`var x, y, u, v; param p, q; location a
			edge a -> a { x := (1 - p)*x + p*u; y := (1 - p)*y + p*v; u := q*x + (1 - q)*u; v := q*y + (1 - q)*v }
			claim a: x + y = 1; claim a: u + v = 1; claim a: q*y + p*v = p`, 2},
		"temporaries": {`var t, q, n, s; location a; edge a -> a { t := n + 1; q := (n + 1)^2; s := s + n + 1; n := n + 1 }
			claim a: 2*s = n^2 + n; claim a: (t - n)*(t - 7) = 0; claim a: q = t^2`, 1},
	} {
		a, basis, v := basisOfClaims(t, c.model+"\ninit a { }")
		editor := readable.New(a, lift.Domain{Params: len(a.Ring.Parameters)}, 0, nil)
		var got []exact.Poly
		var text []string
		for _, equation := range editor.Rewrite(t.Context(), 0, bridge.Invariant{Variety: v}).Equations {
			got, text = append(got, equation.Value), append(text, a.Ring.Format(equation.Value))
		}
		if again, err := ideal.Basis(t.Context(), len(a.Ring.Variables), got); err != nil || !ideal.Equal(again, basis) {
			t.Errorf("%s: %q generate another ideal (%v)", name, text, err)
		}
		for _, claim := range a.Claims[:c.shown] {
			if !slices.ContainsFunc(got[:min(c.shown, len(got))], exact.Primitive(claim.Value).Equal) {
				t.Errorf("%s: %s is not at the head of %q", name, claim.Text, text)
			}
		}
	}
}

func TestRewriteKeepsToADegree(t *testing.T) {
	a, _, v := basisOfClaims(t, "var n, x, y; location a; init a { }; claim a: x = n^3; claim a: y = n^2")
	v.Equations = slices.DeleteFunc(v.Equations, func(e bridge.Equation) bool { return e.Value.Degree() > 2 })
	for _, equation := range readable.New(a, lift.Domain{}, 2, nil).Rewrite(t.Context(), 0, bridge.Invariant{Variety: v}).Equations {
		if equation.Value.Degree() > 2 {
			t.Errorf("it gave %s", a.Ring.Format(equation.Value))
		}
	}
}

func TestFactored(t *testing.T) {
	for claim, want := range map[string]string{
		"x*(x - 1)*(x - 2)*(x - 3)": "x*(x - 1)*(x - 2)*(x - 3)",
		"(x - 1)^2*(x - 2)":         "x^3 - 4*x^2 + 5*x - 2",
		"x^3 + x^2 + x + 2":         "x^3 + x^2 + x + 2",
	} {
		a, _, v := basisOfClaims(t, "var x; location a; init a { }; claim a: "+claim+" = 0")
		equation := readable.New(a, lift.Domain{}, 0, nil).Factored(t.Context(), v).Equations[0]
		if got := exact.FormatIn(a.Ring, equation.Value, equation.Coordinates); got != want {
			t.Errorf("%s: got %s, want %s", claim, got, want)
		}
	}
}
