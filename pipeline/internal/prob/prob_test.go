package prob

import (
	"strings"
	"testing"

	"github.com/zariski/zariski/pipeline/internal/inputtest"
	"github.com/zariski/zariski/pipeline/internal/model"
)

var read = inputtest.Decoding(Read)

var programs = []struct{ name, program, want string }{
	{"sequential and simultaneous", "x, y = 1, n\nwhile true:\n x = x + y\n y = x + y\n x, y = y, x\nend",
		"var x, y; param n; location loop; init loop { x = 1; y = n }; edge loop -> loop { x := x + 2*y; y := x + y }"},
	{"missing initial values", "y = y + 1\nwhile true:\n x = x + y**2\nend\ny = y*y",
		"var y, x; param y0, x0; location loop; init loop { y = y0 + 1; x = x0 }; edge loop -> loop { x := x + y^2 }"},
	{"types and choices", "types\n x : Finite(0, 1)\nend\nx = 0 {1/2} 1 {1/2}\nwhile *:\n x = x + 1 {1/4} x {1/4} -x\nend",
		`var x; location loop; init loop { x = 0 }; init loop { x = 1 }
		edge loop -> loop { x := x + 1 }; edge loop -> loop; edge loop -> loop { x := -x }`},
	{"branches see earlier assignments", "x = 0\nwhile x /= 9:\n x = x + 1\n if x == 2:\n x = 0\n elif x < 5:\n skip\n else:\n x = 7\n end\nend",
		`var x; location loop; init loop { x = 0 }
		edge loop -> loop when x != 9 and x = 1 { x := 0 }
		edge loop -> loop when x != 9 and x != 1 and x < 4 { x := x + 1 }
		edge loop -> loop when x != 9 and x != 1 and x >= 4 { x := 7 }`},
	{"and, or, not", "x = 0\nwhile not (x > 1 && x < 3) or false:\n x = 2*x\nend",
		"var x; location loop; init loop { x = 0 }; edge loop -> loop when x <= 1 { x := 2*x }; edge loop -> loop when x >= 3 { x := 2*x }"},
	{"nested and successive loops", "i, j = 0, 0\nwhile *:\n j = 0\n while j < i:\n  j = j + 1\n end\n i = i + 1\nend\nwhile true:\n i = -i\nend",
		`var i, j; location loop; location loop2; location loop3; init loop { i = 0; j = 0 }
		edge loop -> loop2 { j := 0 }; edge loop2 -> loop2 when j < i { j := j + 1 }; edge loop2 -> loop when j >= i { i := i + 1 }
		edge loop -> loop3; edge loop3 -> loop3 { i := -i }`},
	{"a free value that is read", "u, x = *, 0\nwhile true:\n u = Normal(x, 1)\n x = x + u\n if *:\n u = *\n end\nend",
		`var u, x; location loop; location step1; init loop { x = 0 }; edge loop -> step1 { u := * }
		edge step1 -> loop { u := *; x := x + u }; edge step1 -> loop { x := x + u }`},
	{"finite supports", "x = Bernoulli(p)\nwhile true:\n x = DiscreteUniform(x, x + 1) {0.5} Categorical(0, 0, 1) {0.1} Uniform(5, 5)\nend",
		`var x; param p; location loop; init loop { x = 0 }; init loop { x = 1 }
		edge loop -> loop; edge loop -> loop { x := x + 1 }; edge loop -> loop { x := 2 }; edge loop -> loop { x := 5 }`},
	{"a condition before the loop", "x = 0\nif n > 0:\n while true:\n x = x + 1 // the count\n end\nend",
		"var x; param n; location loop; location step1; init step1 { x = 0 }; edge step1 -> loop when n > 0; edge loop -> loop { x := x + 1 }"},
}

func TestPrograms(t *testing.T) {
	for _, p := range programs {
		t.Run(p.name, func(t *testing.T) {
			for _, saved := range inputtest.Saved("# à\n" + p.program) {
				m := read.Expect(t, saved, model.Options{}, p.want)
				if helped := strings.Contains(p.want, "step1"); helped != (m.Shown == 1) {
					t.Errorf("%d locations are shown", m.Shown)
				}
			}
		})
	}
}

func TestOptions(t *testing.T) {
	const program = "x = 5\nwhile true:\n x, y = x + k, y + 1\nend"
	const edge = "; edge loop -> loop { x := x + 2; y := y + 1 }"
	read.Expect(t, program, model.Options{Set: map[string]string{"k": "2", "y0": "3"}}, "var x, y; location loop; init loop { x = 5; y = 3 }"+edge)
	read.Expect(t, program, model.Options{Set: map[string]string{"k": "2"}, Relative: true},
		"var x, y; param x0, y0; location loop; init loop { x = x0; y = y0 }"+edge)
}

func TestManyBranchesStayLinear(t *testing.T) {
	m, err := read(t.Context(), "x = 0\nwhile true:\n"+inputtest.Repeat("if *:\n x = 2*x + %[1]d\nend\n", 70)+
		strings.Repeat("if *:\nend\n", 70)+"end", model.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if edges := len(m.Automaton.Edges); edges > 140*mostPaths || m.Shown != 1 {
		t.Errorf("%d edges, %d locations shown", edges, m.Shown)
	}
}

func TestRefusals(t *testing.T) {
	body := func(text string) string { return "x, y = 1, 2\nwhile true:\n" + text + "\nend" }
	read.Refuse(t, [][2]string{
		{"x = 1", "no loop"},
		{"while true:\nend", "assigns no variable"},
		{"while true:\n x = 1", "m:1:1: this `while` is not closed"},
		{body("end"), "belongs to no"},
		{body("if x > 0\nend"), "expected `:`"},
		{"while (true) {\n x = 1\n}", "ends with `end`"},
		{body("x += 1"), "x = x + 1"},
		{body("x = 0,5"), "0.5"},
		{body("x, y = 1"), "differ in length"},
		{body("x, x = 1, 2"), "twice"},
		{body("x = x // 2"), "whole-number division"},
		{body("x = 1/y"), "division by `y`"},
		{body("x = Poisson(2)"), "Poisson is not a supported function"},
		{body("x = x + Normal(0, 1)"), "assign the draw to a variable"},
		{body("x = Normal(0)"), "number of arguments"},
		{body("x = Uniform(0, y)"), "may be zero"},
		{body("x = Uniform(2, 1)"), "not positive"},
		{body("x = DiscreteUniform(0, y)"), "fixed number of values"},
		{body("x = DiscreteUniform(0, 1e30)"), "limit on cases"},
		{body("if " + inputtest.Repeat("(x == %d || y == %d) && ", 40) + "true:\nend"), "limit on cases"},
		{body(strings.Repeat("if *:\n", 1000)), "limit on nesting"},
		{body(strings.Repeat("y = y*y\n", 100)), "limit on exponents"},
	})
}

func FuzzRead(f *testing.F) {
	seeds := inputtest.Corpus(f, ".prob")
	for _, p := range programs {
		seeds = append(seeds, p.program)
	}
	read.Fuzz(f, seeds...)
}
