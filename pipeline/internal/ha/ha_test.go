package ha_test

import (
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/zariski/zariski/pipeline/internal/ha"
	"github.com/zariski/zariski/pipeline/internal/inputtest"
	"github.com/zariski/zariski/pipeline/internal/model"
)

var read = inputtest.Decoding(ha.Read)

// ball is as Print writes it.
const ball = `var y, v, u
param g

location fly while y >= 0 { y' = v; v' = u - g; u' = * }
location rest

init fly { y >= 1; y <= 2; v = 0 }

edge fly -> fly when y = 0 and v < 0 { v := -4/5*v }
edge fly -> rest when v != 1 { u := * }

forbid rest { y > 3 }

claim rest: y = 0
`

func TestPrintIsTheCleanForm(t *testing.T) {
	if got := ha.Print(read.Expect(t, ball, model.Options{}, ball).Automaton); got != ball {
		t.Errorf("got\n%s", got)
	}
}

func TestAnyOrderAndLayout(t *testing.T) {
	read.Expect(t, `claim rest: y == 0
edge fly → fly when y == 0 && v < 0 { v ≔ −loss·v }  // bounce
edge fly->rest
  when v ≠ 1
{
  u := *
}
const loss = 1 - waste, waste = .2
location fly while 0 ≤ y and true { y′ = v, v’ = (u
   - g); u' = *; }
location rest while true {}
init fly { 1 <= y <= 2 and 1 < 2
  v = 1 -
      1 }; forbid rest { y > 3 }
var y, v; param g
var u`, model.Options{}, ball)
}

func TestHoweverSaved(t *testing.T) {
	for _, saved := range inputtest.Saved("# Un rebond amorti, à 80 %.\n" + ball) {
		read.Expect(t, saved, model.Options{}, ball)
	}
}

func TestSwitching(t *testing.T) {
	const head = "var x; location a; location b; init a {}\n"
	read.Expect(t, head+"switching; switching", model.Options{}, head+"edge a -> b; edge b -> a")
}

func TestPolynomialDynamics(t *testing.T) {
	const text = "var n, s, t; location a { t' = n*s*t }; init a {}; edge a -> a { n := n + 1; s := s + n^3 }"
	if m := read.Expect(t, text, model.Options{}, text); m.Automaton.Edges[0].Reset[1].Value.Degree() != 3 {
		t.Error("the cube was lost")
	}
}

func TestClaims(t *testing.T) {
	const text = `var x, y; location l; init l {}
claim l: x = y; claim l: 0 <= x < 1 and y != 0; claim l: true; claim l: x = 0 and true; claim l: (x + y)^4970 = (x/320)^267`
	m := read.Expect(t, text, model.Options{}, text)
	for _, a := range []*model.Model{m, read.Expect(t, ha.Print(m.Automaton), model.Options{}, text)} {
		for i, want := range [][2]int{{-1, 0}, {3, 0}, {0, 0}, {1, 0}, {-1, 4}} {
			c := a.Automaton.Claims[i]
			if (c.Conditions == nil) != (want[0] < 0) || len(c.Conditions) != max(0, want[0]) || len(c.Coordinates) != want[1] {
				t.Errorf("claim %d is %+v", i, c)
			}
		}
	}
}

func TestTermsThatAreNoPolynomials(t *testing.T) {
	m := read.Expect(t, `var x, y, sqrt_x; param k
		location a { x' = -sqrt(x)*sqrt(k); y' = 2*x^0.5 + 1/(2*k + 2*x) }; location b
		init a { x = ln(2); y = pi }; edge a -> b when Sin(y) > 0 { x := cos(y)/(x + k) }; edge b -> a
		forbid b { x > 1; x/y > 2 }`, model.Options{Set: map[string]string{"pi": "3"}},
		`var x, y, sqrt_x, sqrt_x_2, inv_2_k_2_x, Sin_y, cos_y; hidden sqrt_x_2, inv_2_k_2_x, Sin_y, cos_y; param k, sqrt_k, ln_2
		location a while sqrt_x_2 >= 0 and sqrt_x_2^4 = x^2 and inv_2_k_2_x*(x + k)^2 = x + k { x' = -sqrt_k*sqrt_x_2; y' = 2*sqrt_x_2 + inv_2_k_2_x/2; sqrt_x_2' = *; inv_2_k_2_x' = *; Sin_y' = *; cos_y' = * }
		location b; init a { x = ln_2; y = 3; sqrt_k >= 0; 0.6931471 < ln_2 < 0.6931472 }
		edge a -> b when Sin_y > 0 and inv_2_k_2_x*(x + k) = 1 and -1 <= Sin_y <= 1 and -1 <= cos_y <= 1 and cos_y^2 + Sin_y^2 = 1 { x := cos_y*inv_2_k_2_x }
		edge b -> a { sqrt_x_2 := *; inv_2_k_2_x := *; Sin_y := *; cos_y := * }; forbid b { x > 1 }`)
	inputtest.Warned(t, m, "`sqrt(x)`, `1/(2*k + 2*x)`", "`ln(2)` is read as the parameter ln_2", "`x/y > 2` is dropped")
	if !m.Widened || m.Doubts.Dropped || !m.Doubts.ForbidsMore {
		t.Errorf("got %+v", m)
	}
}

func TestAnglesThatAreFractionsOfATurn(t *testing.T) {
	m := read.Expect(t, "var x, y, z; location l; init l { x = cos(pi/3) + sin(-π/6)*4; y = tan(5*pi/4) + cos(2*pi); z = sin(pi/4) }", model.Options{},
		"var x, y, z; param pi; location l; init l { x = -1.5; y = 2; z = root(2*x^2 - 1, 1) }")
	if m.Widened || m.Warnings != nil {
		t.Errorf("got %+v", m)
	}
}

func TestHiddenVariablesStartFree(t *testing.T) {
	read.Expect(t, "var x, hidden, y; hidden hidden; location l; init l { x = 0; hidden = 1; p > 0 }; param p", model.Options{Relative: true},
		"var x, hidden, y; hidden hidden; param p, x0, y0; location l; init l { x = x0; y = y0; p > 0 }")
}

func TestObservedVariables(t *testing.T) {
	m, err := read(t.Context(), "var x, y, z; param p; location l; init l {}", model.Options{Vars: []string{"z", " x", "z", "p"}})
	if err != nil || !slices.Equal(m.Automaton.Observed, []int{0, 2}) {
		t.Errorf("got %v, %v", m, err)
	}
}

func TestOptions(t *testing.T) {
	const text = "var x, x0; param a, b; location l { x' = a/(b - 1) }; location m; init l { x = 1 }; init l { x = b }"
	read.Expect(t, text, model.Options{Set: map[string]string{"b": "3/2"}, Claims: []model.Claim{{Location: "m", Equation: "x == a*b"}}},
		"var x, x0; param a; location l { x' = 2*a }; location m; init l { x = 1 }; init l { x = 1.5 }; claim m: x = 1.5*a")
	read.Expect(t, text+"; claim l: x = x0_", model.Options{Relative: true, Set: map[string]string{"x00": "7"}},
		"var x, x0; param a, b, x0_; location l { x' = a/(b - 1) }; location m; init l { x = x0_; x0 = 7 }; claim l: x = x0_")
	read.Expect(t, "var x, y; location l while y = 2*x; init l { x = 0 }", model.Options{Relative: true},
		"var x, y; param x0, y0; location l while y = 2*x; init l { x = x0; y = 2*x }")
	read.Expect(t, "var u; location l while 2 <= u <= 2; init l {}", model.Options{Relative: true},
		"var u; param u0; location l while 2 <= u <= 2; init l { u = 2 }")
	for part, o := range map[string]model.Options{
		"1:44: division by zero":   {Set: map[string]string{"b": "1"}},
		"did you mean a?":          {Set: map[string]string{"A": "1"}},
		"did you mean x?":          {Vars: []string{"X"}},
		"it is a variable":         {Set: map[string]string{"x": "1"}},
		"--set a:1:1: expected a ": {Set: map[string]string{"a": "b"}},
		"the locations are l, m":   {Claims: []model.Claim{{Location: "nowhere", Equation: "x = 0"}}},
		"claim:1:5: z is not":      {Claims: []model.Claim{{Location: "l", Equation: "x = z"}}},
	} {
		_, err := read(t.Context(), text, o)
		inputtest.Refused(t, text, err, part)
	}
}

func TestRefusals(t *testing.T) {
	const head = "var x, y; param p; location a; init a {}\n"
	read.Refuse(t, [][2]string{
		{"# nothing\n", "the model is empty"},
		{"var x; location a", "no initial state"},
		{"var x", "no location"},
		{"location a; init a", "no variables"},
		{"var x y", "commas"},
		{"var x = 1", "init block"},
		{"var edge", "reserved word"},
		{head + "locaton b", "did you mean location?"},
		{head + "param x", "m:2:7: x is already declared, by `var` on line 1"},
		{head + "location a", "already declared"},
		{head + "edge a -> b", "m:2:11: there is no location b"},
		{head + "edge a -> a while x = 0", "starts with `when`"},
		{head + "edge a -> a { x = 1 }", "x := ..."},
		{head + "edge a -> a { x := 1; x := 2 }", "given twice"},
		{head + "edge a -> a { p := 1 }", "cannot change"},
		{head + "edge a -> a when x = 0 or y = 0", "its own edge"},
		{head + "location b { x = 1 }", "x' = ..."},
		{head + "location b { x' = y' }", "derivative"},
		{head + "location b { x' = 2y }", "write 2*y"},
		{head + "location b { x' = px }", "write p*x"},
		{head + "location b { x' = 1\ninit b {}", "m:2:12: this `{` is not closed"},
		{head + "location b { x' = (1\ny' = 2 }", "m:2:19: this `(` is not closed"},
		{head + "init a { x = 0,5 }", "0.5"},
		{head + "const c = 0,5", "0.5"},
		{head + "init a { x in [0, 1] }", "0 <= x <= 1"},
		{head + "init a { x := 0 }", "compares with ="},
		{head + "init a { |x| <= 1 }", "abs(x)"},
		{head + "init { x = 0 }", "write init LOCATION"},
		{head + "claim a x = 1", "write claim LOCATION:"},
		{head + "edge a => a", "write ->"},
		{head + "edge a -> a { x, y := y, x }", "for each variable"},
		{head + "location b { dx/dt = 1 }", ": x' = ..."},
		{head + "location b { x'' = 1 }", "x' = v"},
		{head + "location b: x' = 1", "in braces"},
		{head + "/* a comment */", "starts with #"},
		{"n, s = 0, 0", "--from prob"},
		{head + "init a { x }", "expected a comparison"},
		{head + "const c = x", "must not depend on a variable"},
		{head + "const c = d, d = c", "in terms of itself"},
		{head + "claim a: 1/x > 0", "multiply both sides"},
		{head + "forbid a { sine(x) > 0 }", "did you mean sin?"},
		{head + "const c = tan(pi/2)", "division by zero"},
		{head + "location b { x' = y % the rate }", "a comment starts with #"},
		{head + "const c = sin(x)", "must not depend on a variable"},
		{head + "location b { pi' = 1 }", "cannot change"},
		{head + "claim a: x > 0 and y", "expected a comparison"},
	})
}

func TestLimits(t *testing.T) {
	value := func(e string) string {
		return "var a, b, c, d, e, f; param p, q, r, s; location l; init l { a = " + e + " }"
	}
	read.Refuse(t, [][2]string{
		{value("2^2^2^2^2^2"), "limit on exponents"},
		{value("(a^1000)^1001"), "limit on exponents"},
		{value("(p^1000)^1001"), "limit on exponents"},
		{value("1e999999999"), "limit on number size"},
		{value("1e-99999999999999999999"), "limit on number size"},
		{value("(9^9999)^9999"), "limit on number size"},
		{value(strings.Repeat("9", 200_000)), "limit on number size"},
		{value(strings.Repeat("(", 1_000_000)), "limit on nesting"},
		{value(strings.Repeat("-", 1_000_000)), "limit on nesting"},
		{value(strings.Repeat("1^", 1_000_000)), "limit on nesting"},
		{value("(a+b+c+d+e+f)^500"), "limit on expansion size"},
		{value("(p+q+r+s)^500"), "limit on expansion size"},
		{value("sqrt(2)+sqrt(3)+sqrt(5)+sqrt(7)+sqrt(11)+sqrt(13)+sqrt(17)"), "limit on algebraic numbers"},
		{strings.Repeat(";", 2_000_001), "limit on length"},
		{inputtest.Repeat("const c%d = c%d\n", 5000), "limit on nesting"},
		{inputtest.Repeat("var x%[1]d\n", 2001), "limit on variables"},
		{inputtest.Repeat("param p%[1]d\n", 4001), "limit on parameters"},
		{inputtest.Repeat("location l%[1]d\n", 50_001), "limit on locations"},
		{inputtest.Repeat("location l%[1]d\n", 1000) + "switching", "limit on edges"},
	})
}

func TestALongDecimalIsWithinTheLimit(t *testing.T) {
	digits := strings.Repeat("1234567", 8000)
	read.Expect(t, "var x; location l; init l { x = 0."+digits+" }", model.Options{},
		"var x; location l; init l { x = "+digits+"/10^56000 }")
}

func TestAnyNameSurvivesPrinting(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pieces := []string{"a", ".", "~", "</script>", " ", `"`, `\`, "#", "1", "ω", "\n", "var", "sqrt", "true", "forbid", "'", "\u00a0"}
	for range 300 {
		name := ""
		for range 1 + random.IntN(3) {
			name += pieces[random.IntN(len(pieces))]
		}
		text := strings.ReplaceAll("var N; location N { N' = N }; init N { N = 1 }; edge N -> N when N > 0; claim N: N = 0", "N", strconv.Quote(name))
		m := read.Expect(t, text, model.Options{}, text)
		if got := read.Expect(t, ha.Print(m.Automaton), model.Options{}, text).Automaton.Locations[0].Name; got != name {
			t.Errorf("%q became %q", name, got)
		}
	}
}

func TestCorpusRoundTrips(t *testing.T) {
	for _, text := range inputtest.Corpus(t, ".ha") {
		read.Expect(t, ha.Print(read.Expect(t, text, model.Options{}, text).Automaton), model.Options{}, text)
	}
}

func FuzzRead(f *testing.F) { read.Fuzz(f, append(inputtest.Corpus(f, ".ha"), ball)...) }

func BenchmarkRead(b *testing.B) {
	for _, name := range []string{"dense-100", "ring-1000"} {
		data, err := os.ReadFile("../../../testdata/corpus/scale/" + name + ".ha")
		if err != nil {
			b.Fatal(err)
		}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := read(b.Context(), string(data), model.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
