package expr_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/inputtest"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/source"
)

func newRing() *exact.Ring {
	return &exact.Ring{Variables: []string{"x", "y", "a.b", `"a-b"`}, Parameters: []string{"p", "ω"}}
}

func parse(t *testing.T, ring *exact.Ring, text string) bridge.Equation {
	t.Helper()
	equation, err := expr.ParseEquation(t.Context(), ring, text, model.Factor)
	if err != nil {
		t.Fatal(err)
	}
	return equation
}

func TestIdentities(t *testing.T) {
	for _, text := range []string{
		"-2^2 = -4", "2^3^2 = 512", "2^-2 = 1/4", "x^2/3 = 1/3*x*x", "1 - 2 - 3 = -4", "12/2/3 = 2", "x - -y = +x + y", "0^0 = 1",
		".1 = 1/10", "1e-1 = 0.10", "1. = 1", "2.5E+2 = 250", "010 = 10", "1e30 = 10^30",
		"0.000000000000000001 = 1e-18", "0.0000000000000000001 = 1e-19", "9223372036854775808 = 2^63", "1e−2 = 1/100",
		"x**2 == x·x", "x² − y¹⁰ = x^2 - y^10", "p⁻¹ = 1/p", "（x＋1）×2 = 2*x + 2", "x\u00a0+\u200b\ty = y + x // sum",
		"(p^2 - ω^2)/(p - ω) = p + ω", `"x" + "a.b" = x + a.b`, `2*"a-b" = "a-b" + "a-b"`,
		"7 % 4 = 3", "2*7 % 4*5 + 1 = 11", "3.5 % 1.5 = 0.5", "floor(-1.5) + 10*ceil(-1.5) = -12", "Abs(1 - sqrt(2)) = sqrt(2) - 1", "sign(-3) = -1",
		"min(3, 1, 2) + max(x, x + 1) = x + 2", "cos(0) + sin(0) + ln(1) = exp(0)", "pow(x, 2) = x^2", "8^(2/3) = 4", "2^-1.5 = sqrt(2)/4", "16^0.25 = 2", "0^(1/3) = 0",
		"sqrt(8) = 2*sqrt(2)", "sqrt(2)*sqrt(3) = sqrt(6)", "sqrt(9/4) = 1.5", "root(x^3 - 2, 1.26)^3 = 2", "root(x^2 - 2, -1) = -sqrt(2)",
	} {
		ring := newRing()
		if f := parse(t, ring, text).Value; !f.IsZero() {
			t.Errorf("%s: the sides differ by %s", text, ring.Format(f))
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range [][2]string{
		{"2x", "write 2*x"}, {"2(x + 1)", "for a product"}, {"x(y + 1)", "write x*(...)"}, {"0,5*x", "0.5"}, {"x = 1,000", "1000 for thousands"},
		{"1 000", "no separators"}, {"X", "did you mean x?"}, {"(x + 1", "not closed"}, {"x + ", "found the end"}, {"x % 2", "`x % 2` is not a polynomial"}, {"x = 5%", "written 0.05"},
		{"x < 1", "not a single equation"}, {"x = y = 1", "not a single equation"}, {"(x < 1) + 1", "expected a value"}, {`"x`, "not closed"},
		{"1/x", "division by `x`"}, {"x^-1", "division by `x`"}, {"1/(p - p)", "division by zero"}, {"2^x", "not a polynomial"},
		{"sine(x)", "did you mean sin?"}, {"ln(0)", "not positive"}, {"(-8)^(1/3)", "negative number"}, {"x % 0", "division by zero"},
		{"sqrt(x)", "not a polynomial"}, {"max(1)", "number of arguments"}, {"sqrt(1 - sqrt(2))", "negative"}, {"sqrt(0,5)", "number of arguments"},
		{"root(x^2 + 1, 0)", "cannot evaluate"}, {"root(y^2 - 2, 1)", "must not depend on y"}, {"root(3, 1)", "not a polynomial in x"},
		{"root(x^99 - 2, 1)", "limit on algebraic numbers"},
	} {
		_, err := expr.ParseEquation(t.Context(), newRing(), c[0], model.Factor)
		inputtest.Refused(t, c[0], err, c[1])
	}
}

func TestHighPowersStayUnexpanded(t *testing.T) {
	ring := newRing()
	equation := parse(t, ring, "(x + y)^700001 = 2^600000*(x - y)^100003 + (x + y)^40*x")
	if terms := len(exact.Terms(equation.Value)); terms != 3 || len(equation.Coordinates) != len(ring.Variables)+2 {
		t.Errorf("got %d terms in %d coordinates", terms, len(equation.Coordinates))
	}
	equation = parse(t, ring, "(x + y)^40 - (x + 1)^2")
	got, err := exact.Substitute(t.Context(), equation.Value, equation.Coordinates)
	if want := parse(t, ring, "((x + y)^20)^2 - x^2 - 2*x - 1").Value; err != nil || !got.Equal(want) {
		t.Errorf("expanded to %s, %v", ring.Format(got), err)
	}
}

func TestAShortEquationKeepsItsTerms(t *testing.T) {
	for text, want := range map[string][2]int{ // terms, and coordinates beyond the variables
		"(x + y)^4970 = (x - y)^3*(x + 1)*(y/320)":             {2, 4},
		"((x + y)^2 + 1)^1000000000 = (x + 1)":                 {2, 2},
		"3*((x + y)^99 - (x + y)*y)":                           {2, 1},
		"(p + 1)^100000*x = 3^100000000*(p + 1)*(1 + sqrt(2))": {2, 2},
		"(x + y + a.b + 1)^30*(x - y + a.b)^29 = 1":            {2, 2},
		"(x*y)^100000 = 2^100":                                 {2, 0},
	} {
		ring := newRing()
		equation := parse(t, ring, text)
		if got := [2]int{len(exact.Terms(equation.Value)), max(0, len(equation.Coordinates)-len(ring.Variables))}; got != want {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
		if again := parse(t, ring, equation.Format(*ring)); len(exact.Terms(again.Value)) != want[0] {
			t.Errorf("%s reads back as %s", text, again.Format(*ring))
		}
	}
}

func randomTerm(random *rand.Rand, depth int) string {
	if leaves := []string{"x", "y", "a.b", `"a-b"`, "p", "ω", "3", "0.25", "sqrt(2)", "1/(p + 1)"}; depth == 0 {
		return leaves[random.IntN(len(leaves))]
	}
	return "(" + randomTerm(random, depth-1) + string("+-*"[random.IntN(3)]) + randomTerm(random, random.IntN(depth)) + ")"
}

func TestFormatThenParse(t *testing.T) {
	random, ring := rand.New(rand.NewPCG(1, 2)), newRing()
	for range 300 {
		f := parse(t, ring, randomTerm(random, 4)).Value
		if text := ring.Format(f); !parse(t, ring, text).Value.Equal(f) {
			t.Fatalf("%s reads back as another polynomial", text)
		}
	}
}

func TestCasesAndTheirNegation(t *testing.T) {
	const text = "!(x < 1 & y != 0) & (x == y | 0 <= y <= x) | false | x > 1 & true"
	n, err := expr.Parse(t.Context(), &source.File{Text: text}, expr.Dialect{Logic: true})
	if err != nil {
		t.Fatal(err)
	}
	for i := range int64(16) {
		x, y := i/4-1, i%4-1
		scope := func(name *expr.Node) (exact.Poly, error) {
			return exact.Const(exact.Int(map[string]int64{"x": x, "y": y}[name.Text])), nil
		}
		want := (x >= 1 || y == 0) && (x == y || 0 <= y && y <= x) || x > 1
		for _, negated := range []bool{false, true} {
			cases, _ := expr.Cases(n, negated)
			got := false
			for _, literals := range cases {
				_, holds, _ := expr.NewEvaluator(t.Context(), newRing(), nil).Conjunction(literals, scope)
				got = got || holds
			}
			if got != (want != negated) {
				t.Errorf("at x = %d, y = %d, negated %v: got %v", x, y, negated, got)
			}
		}
	}
}

func TestParsingHeedsTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := expr.ParseEquation(ctx, newRing(), strings.Repeat("x + ", 5000)+"x", nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func FuzzEquation(f *testing.F) {
	for _, seed := range []string{"(x + y)^125 = (x - y)^37", "x²·p − 1e-3/ω", `sqrt(2)*"a-b" + root(x^3 - 2, 1.26)`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := expr.ParseEquation(t.Context(), newRing(), text, model.Factor); err != nil {
			inputtest.Refused(t, text, err, "")
		}
	})
}
