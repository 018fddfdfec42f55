package region

import (
	"context"
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

var testRing = exact.Ring{Variables: []string{"x", "y", "z"}, Parameters: []string{"a", "b"}}

// conditions reads Go comparisons, separated by semicolons, in which e(n) is a power.
func conditions(t testing.TB, text string) []bridge.Condition {
	return mapped(strings.Split(text, ";"), func(comparison string) bridge.Condition {
		node, err := parser.ParseExpr(comparison)
		if err != nil {
			t.Fatal(err)
		}
		binary := node.(*ast.BinaryExpr)
		value := term(binary.X).Sub(term(binary.Y))
		if binary.Op == token.LSS || binary.Op == token.LEQ {
			value = value.Neg()
		}
		return bridge.Condition{Value: value, Relation: map[token.Token]bridge.Relation{
			token.NEQ: bridge.NonZero, token.LSS: bridge.Positive, token.GTR: bridge.Positive,
			token.LEQ: bridge.NonNegative, token.GEQ: bridge.NonNegative,
		}[binary.Op]}
	})
}

func term(node ast.Expr) exact.Poly {
	switch n := node.(type) {
	case *ast.ParenExpr:
		return term(n.X)
	case *ast.UnaryExpr:
		return term(n.X).Neg()
	case *ast.BasicLit:
		r, _ := new(big.Rat).SetString(n.Value)
		return exact.Const(exact.FromRat(r))
	case *ast.Ident:
		if i := slices.Index(testRing.Parameters, n.Name); i >= 0 {
			return exact.Const(exact.Param(i))
		}
		return exact.Var(slices.Index(testRing.Variables, n.Name))
	case *ast.CallExpr:
		f, _ := exact.Pow(context.Background(), term(n.Fun), int(approximately(exact.Lead(term(n.Args[0])).Coeff)))
		return f
	}
	n := node.(*ast.BinaryExpr)
	switch f, g := term(n.X), term(n.Y); n.Op {
	case token.ADD:
		return f.Add(g)
	case token.SUB:
		return f.Sub(g)
	case token.MUL:
		return f.Mul(g)
	default:
		return exact.Scale(f, exact.Lead(g).Coeff.Inv())
	}
}

// summary writes each component in brackets, with ? if it is not dense and * if it may split over C.
func summary(closure Closure) string {
	ring := testRing
	ring.Numbers = closure.Numbers
	parts := mapped(closure.Components, func(c Component) string {
		text := "[" + strings.Join(mapped(c.Basis, ring.Format), ", ") + "]"
		if !c.Dense {
			return text + "?"
		} else if !c.Irreducible {
			return text + "*"
		}
		return text
	})
	slices.Sort(parts)
	return strings.Join(parts, " ")
}

var closures = []struct{ conditions, want, note string }{
	{"1 <= x; x <= 2; 3 <= y; y <= 3; z == 1", "[z - 1, y - 3]", ""},
	{"x > 1; x <= 1", "", ""},
	{"x >= 0; y >= 0; x + y <= 0", "[y, x]", ""},
	{"x <= y; y <= z; z <= x", "[y - z, x - z]", ""},
	{"x <= y; y <= z; z < x", "", ""},
	{"x == y; x != y", "", ""},
	{"x >= 1; x <= 1; x != 1", "", ""},
	{"a <= x; x <= b", "[]", "x - a > 0 and -x + b > 0"},
	{"a <= x; x <= a", "[x - a]", ""},
	{"x >= a", "[]", ""},
	{"a*x + y == 0; x == 1", "[y + a, x - 1]", ""},
	{"x + a*y == 0; x + y == 0", "[y, x]", "a - 1 is not zero"},
	{"y == a*x", "[x - 1/a*y]", ""},
	{"y == a*x; y(2) == 0", "[y, x]", "a is not zero"},
	{"y == a*x; x(2) + z(2) == 1", "[x - 1/a*y, y^2 + a^2*z^2 - a^2]", ""},
	{"x == a; x == b", "", "a - b is not zero"},
	{"a > 0; x == a", "[x - a]", ""},
	{"(a-1)(2)*(a(2) + a + 1) <= 0; x == a", "", "is not zero"},
	{"a > 0; a < 0", "", ""},
	{"a == 2; x == a", "[x - a]?", "--set"},
	{"x >= 1/a; x <= a(2); a < 0", "[]", "a"},
	{"a*x >= 1; a*x <= 1", "[x - 1/a]", "a is not zero"},
	{"(x-1)(2) + (y-2)(2) == 0", "[y - 2, x - 1]", ""},
	{"(x-a)(2) + (y-b)(2) == 0", "[y - b, x - a]", ""},
	{"(x-1)(4) + (y-2)(4) == 0", "[y - 2, x - 1]", ""},
	{"(x-y(2))(2) + (y-2)(2) == 0", "[y - 2, x - 4]", ""},
	{"x(2) + y(2) == -1", "", ""},
	{"x(2) + y(2) == -a(2)", "", "a is not zero"},
	{"x(2) + y(2) <= 0", "[y, x]", ""},
	{"x(2) + y(2) <= 1", "[]", ""},
	{"x(2) + y(2) <= 1; x >= 1", "[y, x - 1]", ""},
	{"x(2) + y(2) == 1; x + y >= 2", "", ""},
	{"x(2) + y(2) == 3", "[x^2 + y^2 - 3]", ""},
	{"x(2) + y(2) == a(2)", "[x^2 + y^2 - a^2]", "a^2"},
	{"(x-100)(2) + (y+70)(2) + z(2) < 0.0001", "[]", ""},
	{"(x-100)(2) + y(2) == 0.0002; y > 0", "[x^2 + y^2 - 200*x + 49999999/5000]", ""},
	{"x(2) == 2", "[x + sqrt(2)] [x - sqrt(2)]", ""},
	{"x(2) == 2; x > 0", "[x - sqrt(2)]", ""},
	{"x(2) == 2; y(2) == 8; x*y < 0", "[y + 2*sqrt(2), x - sqrt(2)] [y - 2*sqrt(2), x + sqrt(2)]", ""},
	{"x(3) == 2", "[x - root(x^3 - 2, 1.26)]", ""},
	{"x(5) - 5*x(3) + 4*x == 1", "[x^5 - 5*x^3 + 4*x - 1]*", ""},
	{"x(2) == 2*y(2)", "[x + sqrt(2)*y] [x - sqrt(2)*y]", ""},
	{"x(2) == 2*a(2); x > 0; a > 0", "[x - sqrt(2)*a]", "a"},
	{"(x(2) + y(2))(2) == 2", "[x^2 + y^2 - sqrt(2)]", ""},
	{"x(2) == a", "[x^2 - a]*", "x^2 - a = 0"},
	{"z(2) == 0; (x(2) - 1)(2) == 0", "[z, x + 1] [z, x - 1]", ""},
	{"z == 1; y(2) == x(3) - x + 1", "[z - 1, x^3 - y^2 - x + 1]", ""},
	{"y(2) == x(2)*(x - 1); x <= 0.5", "[y, x]", ""},
	{"x(2) == z*y(2); z < 0", "[y, x]", ""},
	{"x*y == 0; x >= 0; y > 0", "[x]", ""},
	{"x*y >= 0; x >= 0; y <= 0", "[x] [y]", ""},
	{"x(2) + a*y == 0; x(2) + y == 0", "[y, x]", "a - 1 is not zero"},
	{"x(2) + y(2) + z(2) == 1; x*y == z(2); x + y > z", "[x*y - z^2, x^2 + y^2 + z^2 - 1, y^3 + x*z^2 + y*z^2 - y]", ""},
	{"(x(2) + y(2) - 1)(2) + (z - 3)(4) == 0", "[z - 3, x^2 + y^2 - 1]", ""},
	{"x(4)*y(2) + x(2)*y(4) - 3*x(2)*y(2) + 1 == 0; x > y", "[y + 1, x - 1]", ""},
	{"x(40) + y(40) == 3", "[x^40 + y^40 - 3]", ""},
	{"x(50) == 2; x > 0", "[x - root(x^50 - 2, 1.01)]", ""},
	{"x(50) == 2", "[x^50 - 2]?", "not shown to be dense"},
	{"((x*y - 1)(2) + (x - z)(6))*(x(2) + 1) + (y - z)(2) == 0", "?", "not shown to be dense"},
}

func TestClose(t *testing.T) {
	for _, test := range closures {
		t.Run(test.conditions, func(t *testing.T) {
			closure, err := Close(t.Context(), testRing, conditions(t, test.conditions))
			got, notes := summary(closure), strings.Join(closure.Notes, "\n")
			for _, s := range closure.Assumptions {
				notes += testRing.Format(exact.Const(s)) + " is not zero"
			}
			if test.want == "?" {
				got = got[max(0, len(got)-1):]
			}
			if err != nil || got != test.want {
				t.Errorf("closure %s (%v), want %s", got, err, test.want)
			}
			if !strings.Contains(notes, test.note) || test.note == "" && notes != "" {
				t.Errorf("notes %q, want %q", notes, test.note)
			}
		})
	}
}

func TestConjugatesAreToldApartAndNamedOverQ(t *testing.T) {
	closure, err := Close(t.Context(), testRing, conditions(t, "x(5) - 5*x(3) + 4*x == 1; x > 0"))
	want := strings.ReplaceAll("[x - root(F, 0.28)] [x - root(F, 0.79)] [x - root(F, 2.04)]", "F", "x^5 - 5*x^3 + 4*x - 1")
	if got := summary(closure); err != nil || got != want {
		t.Errorf("closure %s (%v), want %s", got, err, want)
	}
}

func TestCloseRootsStayApart(t *testing.T) {
	for _, text := range []string{"(x - 1/3)(2) == 2e-400", "(x - 1)(2) == 2e-1000", "(1e200*(x - 1))(3) - 3e200*(x - 1) + 1 == 0"} {
		region := conditions(t, text)
		closure, err := Close(t.Context(), testRing, region)
		if err != nil || len(closure.Components) != region[0].Value.Degree() {
			t.Fatalf("%s: %d components (%v)", text, len(closure.Components), err)
		}
		product := exact.Const(exact.Int(1))
		for _, component := range closure.Components {
			product = product.Mul(component.Basis[0])
		}
		if !product.Equal(exact.Monic(region[0].Value)) {
			t.Errorf("%s: the points are not its roots", text)
		}
	}
}

func TestSamplesAreRealSolutions(t *testing.T) {
	for _, test := range closures {
		if test.want == "" || strings.HasSuffix(test.want, "?") {
			continue
		}
		region := conditions(t, test.conditions)
		sampler, err := NewSampler(t.Context(), testRing, region)
		if err != nil {
			t.Fatal(err)
		}
		random, found := rand.New(rand.NewPCG(1, 2)), 0
		for spread := 1; spread <= 4; spread++ {
			p, ok, err := sampler.Point(t.Context(), random, spread)
			if err != nil || ok && !p.Meets(region) {
				t.Fatalf("%s: drew %v (%v)", test.conditions, p, err)
			} else if ok {
				found++
			}
		}
		if found == 0 {
			t.Errorf("%s: no sample", test.conditions)
		}
	}
}

func TestRelax(t *testing.T) {
	for text, want := range map[string]string{
		"x >= 1; x <= 3; y > 0":    " | y",
		"2*x >= 2; x <= 1; y != 3": "x - 1 | y - 3",
		"x == 1; x > 1":            "never",
		"x == y; x >= 1; y <= 1":   "x - y, x - 1, y - 1 | ",
		"x >= a; x <= b":           " | ",
		"a*x >= 1; a*x <= 1":       "a*x - 1, -a*x + 1 | ",
		"x == a; x == b":           "x - a, x - b | ",
		"x > a; x < a":             "never",
		"a == 0; b > 0":            " | ",
		"x(2) + y(2) < 0":          "never",
		"x == 0; x != 0":           "never",
	} {
		zero, nonZero, feasible, err := Relax(t.Context(), conditions(t, text))
		got := strings.Join(mapped(zero, testRing.Format), ", ") + " | " + strings.Join(mapped(nonZero, testRing.Format), ", ")
		if !feasible {
			got = "never"
		}
		if err != nil || got != want {
			t.Errorf("%s: got %q (%v), want %q", text, got, err, want)
		}
	}
}

// solvable decides affine inequalities by Fourier–Motzkin elimination.
func solvable(system []bridge.Condition, vars int) bool {
	for v := range vars {
		var next []bridge.Condition
		for _, c := range system {
			slope := exact.Coefficient(c.Value, exact.Power(v, 1))
			if slope.IsZero() {
				next = append(next, c)
			}
			for _, d := range system {
				if other := exact.Coefficient(d.Value, exact.Power(v, 1)); signOf(slope) > 0 && signOf(other) < 0 {
					next = append(next, bridge.Condition{
						Value: exact.Scale(d.Value, slope).Sub(exact.Scale(c.Value, other)), Relation: min(c.Relation, d.Relation),
					})
				}
			}
		}
		system = next
	}
	return Point{}.Meets(system)
}

func TestPolyhedraAgreeWithFourierMotzkin(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	small := func() exact.Scalar { return exact.Int(int64(random.IntN(3) - 1)) }
	for range 500 {
		system := make([]bridge.Condition, 1+random.IntN(7))
		for i := range system {
			system[i] = bridge.Condition{Value: exact.Const(small()), Relation: bridge.NonNegative}
			for v := range 3 {
				system[i].Value = system[i].Value.Add(exact.Scale(exact.Var(v), small()))
			}
			if random.IntN(6) == 0 {
				system[i].Relation = bridge.Positive
			}
		}
		closure, err := Close(t.Context(), testRing, system)
		if err != nil || solvable(system, 3) != (len(closure.Components) == 1) {
			t.Fatalf("%v: closure %s (%v)", mapped(valuesOf(system), testRing.Format), summary(closure), err)
		}
		for _, component := range closure.Components {
			for _, c := range system {
				remainder, _ := exact.Reduce(t.Context(), c.Value, component.Basis)
				slack := solvable(append(slices.Clone(system), bridge.Condition{Value: c.Value, Relation: bridge.Positive}), 3)
				if slack == remainder.IsZero() || !component.Dense {
					t.Fatalf("%v: closure %s", mapped(valuesOf(system), testRing.Format), summary(closure))
				}
			}
		}
	}
}

func TestCloseHeedsTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Close(ctx, testRing, conditions(t, "x(2) + y(2) == 3")); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkRelax(b *testing.B) {
	for name, text := range map[string]string{"box": "x >= 1; x <= 3; y > 0; z == 2", "polyhedron": "x + y >= 1; x <= 3; y <= z; z == 2"} {
		b.Run(name, func(b *testing.B) {
			guard := conditions(b, text)
			for b.Loop() {
				if _, _, feasible, _ := Relax(b.Context(), guard); !feasible {
					b.Fatal("infeasible")
				}
			}
		})
	}
}

func BenchmarkCloseBox300(b *testing.B) {
	ring := exact.Ring{Variables: make([]string, 300)}
	var box []bridge.Condition
	for v := range ring.Variables {
		box = append(box, bridge.Condition{Value: exact.Var(v), Relation: bridge.NonNegative},
			bridge.Condition{Value: exact.Const(exact.Int(int64(v % 3))).Sub(exact.Var(v)), Relation: bridge.NonNegative})
	}
	for b.Loop() {
		if closure, err := Close(b.Context(), ring, box); err != nil || closure.Components[0].Dimension != 200 {
			b.Fatal(closure, err)
		}
	}
}
