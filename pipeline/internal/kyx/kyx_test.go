package kyx

import (
	"context"
	"strings"
	"testing"

	"github.com/zariski/zariski/pipeline/internal/inputtest"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/source"
)

var read = inputtest.Decoding(func(ctx context.Context, file *source.File, o model.Options) (*model.Model, error) {
	return Read(ctx, file, "", o)
})

func entry(definitions, problem string) string {
	return `ArchiveEntry "e" Definitions ` + definitions + ` End. ProgramVariables Real x, y; End. Problem ` + problem + ` End. End.`
}

const car = `/* a comment with End. in it */
Definitions Real half(Real a) = a/2; End.
Theorem label: "Cars/Braking"
Description "It \"stops\". End.".
Definitions
  Real b, A(); Real unused;
  Real stop(Real v) = half(v^2)/b;
  Bool safe() <-> x + stop(v) <= 9;
  HP drive ::= { {x' = v, v' = a & v >= 0}@invariant(v >= 0, v = old(v)) };
End.
ProgramVariables Real x; Real v, a; End.
Problem
  b > 0 ∧ safe() -> [{ if (x < -1) { a := A; } else { a := -b; } drive; }*@invariant(safe)] x <= 9
End.
Tactic "proof" loop("x>0 End.", 1); <(QE, auto) End.
End label.
`

var translations = []struct{ name, entry, want string }{
	{"a controller", car, `var x, v, a; param b, A
		location loop; location flow while v >= 0 { x' = v; v' = a }
		init loop { b > 0; x + v^2/(2*b) <= 9 }
		edge loop -> flow when x < -1 { a := A }; edge loop -> flow when x >= -1 { a := -b }; edge flow -> loop
		forbid loop { x > 9 }`},
	{"assignments run in sequence", entry("", "[x := x + 1; y := 2*x; ?y > 4;]x > 1"), `var x, y
		location start; location end; init start {}
		edge start -> end when 2*x + 2 > 4 { x := x + 1; y := 2*x + 2 }; forbid end { x <= 1 }`},
	{"a sign after a slash takes in later divisions", entry("", "x = 8/-4/2 & y = 8/-4*2 - 2^2^-0 -> [{x' = -x^2, y' = 0}]x != 0"), `var x, y
		location flow { x' = -(x^2); y' = 0 }; init flow { x = -4; y = -6 }; forbid flow { x = 0 }`},
	{"prefixes bind tighter than connectives", entry("", "[{x' = 1}]!x > 0 & y > 0 <- y = x"), `var x; param y
		location start; location flow { x' = 1 }; init start { y = x }; edge start -> flow
		forbid flow { x > 0 }; forbid start { y <= 0 }`},
	{"nested boxes and a choice of any value", entry("", "[x := *;](x > 0 -> [{x' = x}]x > 0)"), `var x
		location start; location choose; location flow { x' = x }; init start {}
		edge start -> choose { x := * }; edge choose -> flow when x > 0; forbid flow { x <= 0 }`},
	{"a bound on an extremum needs no cases", entry("import kyx.math.*;", "abs(x) <= 1 -> [{x' = -x}]min(x, 3) < 2"), `var x
		location flow { x' = -x }; init flow { x <= 1; x >= -1 }; forbid flow { x >= 2 }`},
	{"an extremum splits an assignment", entry("import kyx.math.{min,max};", "[x := max(x, 0);]x >= 0"), `var x
		location start; location end; init start {}
		edge start -> end when x >= 0; edge start -> end when x < 0 { x := 0 }; forbid end { x < 0 }`},
	{"constants in equations are not generic", entry("Real k, a, b;", "2*k = 3 & a = b^2 & x = a -> [{x' = k*b}]x = 0"), `var b, x; param a
		location flow { x' = 3/2*b }; init flow { a = b^2; x = a }; forbid flow { x != 0 }`},
}

func TestTranslations(t *testing.T) {
	for _, c := range translations {
		t.Run(c.name, func(t *testing.T) {
			if m := read.Expect(t, c.entry, model.Options{}, c.want); m.Widened {
				t.Errorf("the reading is not exact: %q", m.Warnings)
			}
		})
	}
}

func TestHintsAreKeptApart(t *testing.T) {
	m, err := read(t.Context(), car, model.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if hints := m.Automaton.Hints; len(hints) != 2 || hints[0].Location != 0 || hints[1].Location != 1 {
		t.Errorf("the hints are %v", hints)
	}
}

// These are false, but only where a divisor is zero, or an unknown or a bound variable changes from one round to the next.
func TestUnknownsMayTakeEveryValue(t *testing.T) {
	for problem, want := range map[string]string{
		"[x := b/b;]x = 1": `var x, u1; param b; hidden u1
			location start; location choose; location end; init start {}
			edge start -> choose { u1 := * }; edge choose -> end when b^2*u1 = b { x := b*u1 }; forbid end { x != 1 }`,
		"b*b/b > 0 -> [{x' = 1}]b > 0": `var x, u1; param b; hidden u1
			location flow { x' = 1 }; init flow { b^2*u1 = b; b^2*u1 > 0 }; forbid flow { b <= 0 }`,
		"[{x := sin(x);}*]x = 0": `var x, u1; hidden u1
			location loop; location choose; init loop {}
			edge loop -> choose { u1 := * }; edge choose -> loop when u1 >= -1 and u1 <= 1 { x := u1 }; forbid loop { x != 0 }`,
		`[{?\exists x x > y; y := y + 1;}*]y < 0`: `var y, x_1; param x; hidden x_1
			location loop; location choose; init loop {}
			edge loop -> choose { x_1 := * }; edge choose -> loop when x_1 > y { y := y + 1 }; forbid loop { y >= 0 }`,
		"[x := 1; {x' = 1/x}]x = 1": `var x, u1; hidden u1
			location start; location flow while x^2*u1 = x { x' = u1; u1' = * }; init start {}
			edge start -> flow { x := 1; u1 := * }; forbid flow { x != 1 }`,
	} {
		m := read.Expect(t, entry("import kyx.math.sin; Real b;", problem), model.Options{}, want)
		if exact := strings.Contains(problem, "exists"); m.Widened == exact {
			t.Errorf("%s: widened is %v", problem, m.Widened)
		}
	}
}

func TestADisjunctiveDomainHoldsAtBothEnds(t *testing.T) {
	m := read.Expect(t, entry("", "[{x' = 1 & x < 9 & (x <= 1 | x >= 2)}]x < 3"), model.Options{}, `var x
		location flow while x < 9 { x' = 1 }; location end; init flow { x <= 1 }; init flow { x >= 2 }
		edge flow -> end when x <= 1; edge flow -> end when x >= 2; forbid end { x >= 3 }`)
	if inputtest.Warned(t, m, "is a disjunction"); !m.Widened {
		t.Error("runs through the gap in the domain would refute the entry")
	}
}

func TestRefusals(t *testing.T) {
	read.Refuse(t, [][2]string{
		{entry("", "<{x' = 1}>x > 0"), `in entry "e": no safety problem: it has a diamond`},
		{entry("", "[{x := 1;}^@]x > 0"), "it is a game"},
		{entry("", "[x := 1; -- x := 2;]x > 0"), "it is a game"},
		{entry("", `\exists x [x := x;]x > 0`), "the quantifier over x is left"},
		{entry("", `(\forall x x > y) -> false`), "the quantifier over x is left"},
		{entry("", "[x := 1;]x > 0 -> x > 0"), "a box in a premise"},
		{entry("", "[?[x := 1;]x > 0;]x > 0"), "a box in a premise, a test"},
		{entry("", "[x := 1;]x > 0 | [y := 1;]x < 0"), "two programs"},
		{entry("", "[{x' = 1}]x' = 1"), "the derivative x'"},
		{entry("Bool p(Real y) <-> [x := 0;]y = 0;", "p(x)"), "passes arguments into a program"},
		{entry("Real c;", "[c := 1;]c > 0"), "c is a constant"},
		{entry("Real x;", "true"), "x is declared twice"},
		{entry("Real f(Real a) = f(a);", "f(1) > 0"), "f is defined in terms of itself"},
		{entry("HP a ::= {a;};", "[a;]true"), "a is defined in terms of itself"},
		{entry("Real f(Real a) = a;", "f(1, 2) > 0"), "takes 1 arguments, not 2"},
		{entry("", "[{x' = 1, x' = 2}]true"), "x has two equations"},
		{entry("", "z > 0"), "z is not declared"},
		{entry("", "x<-1"), "as in x < -1"},
		{entry("", "0 < x < 1"), "comparisons do not chain"},
		{entry("", "true") + entry("", "true"), "name one with --entry"},
		{"/* ", "never ends"},
		{"", "has no entry"},
	})
}

func TestLimits(t *testing.T) {
	doubling := inputtest.Repeat("HP a%[2]d ::= {a%[1]d; a%[1]d;};", 60)
	read.Refuse(t, [][2]string{
		{entry("", strings.Repeat("(", 999)+"x"+strings.Repeat(")", 999)+"> 0"), "nesting"},
		{entry("", strings.Repeat("!", 999)+"true"), "nesting"},
		{entry("", "["+strings.Repeat("{", 999)), "nesting"},
		{entry("", "(x + y + 1)^9999 > 0"), "past the limit"},
		{entry("", inputtest.Repeat("(x > %d | y > %d) & ", 20)+"true -> false"), "cases"},
		{entry("HP a0 ::= {x := x;};"+doubling, "[a60;]true"), "past the limit"},
		{entry("Real f0 = 1;"+inputtest.Repeat("Real f%[2]d = f%[1]d - f%[1]d;", 60), "f60 > 0"), "past the limit"},
	})
}

func TestEntriesArePickedByName(t *testing.T) {
	file := &source.File{Text: car + `Lemma "Broken" Problem x > End. End. Lemma "Last" Problem true End. End.`}
	for name, want := range map[string]int{"": 3, "Braking": 1, "Cars/Braking": 1, "raking": 0} {
		if entries, err := Entries(t.Context(), file, name); len(entries) != want || (err != nil) != (want == 0) {
			t.Errorf("%q picks %d entries (%v), want %d", name, len(entries), err, want)
		}
	}
	if _, err := Read(t.Context(), file, "Last", model.Options{}); err != nil {
		t.Errorf("a slip in one entry stops the next: %v", err)
	}
}

func TestAnyEncoding(t *testing.T) {
	for _, saved := range inputtest.Saved(strings.ReplaceAll(car, "∧", "&")) {
		read.Expect(t, saved, model.Options{}, translations[0].want)
	}
}

func FuzzRead(f *testing.F) {
	seeds := []string{entry("import kyx.math.*; Real b;", `b > 0 & \exists y x = y/b -> [{x' = abs(x)/y & x > pi | y < 0}*]sqrt(x) != x^y`)}
	seeds = append(seeds, entry("Real b;", "b > 0 -> b^3 > 0"))
	for _, c := range translations {
		seeds = append(seeds, c.entry)
	}
	read.Fuzz(f, seeds...)
}
