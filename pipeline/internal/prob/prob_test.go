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
		"var y, x; param y0, x0; location loop; init loop { y = y0 + 1; x = x0 }; edge loop -> loop { x := x + (y0 + 1)^2 }"},
	{"types and choices", "types\n x : Finite(0, 1)\nend\nx = 0 {1/2} 1 {1/2}\nwhile *:\n x = x + 1 {1/4} x {1/4} -x\nend",
		`var x; location loop; init loop { x = 0 }; init loop { x = 1 }
		edge loop -> loop { x := x + 1 }; edge loop -> loop; edge loop -> loop { x := -x }; location exit; edge loop -> exit`},
	{"branches see earlier assignments", "x = 0\nwhile x /= 9:\n x = x + 1\n if x == 2:\n x = 0\n elif x < 5:\n skip\n else:\n x = 7\n end\nend",
		`var x; location loop; init loop { x = 0 }
		edge loop -> loop when x != 9 and x = 1 { x := 0 }
		edge loop -> loop when x != 9 and x != 1 and x < 4 { x := x + 1 }
		edge loop -> loop when x != 9 and x != 1 and x >= 4 { x := 7 }; location exit; edge loop -> exit when x = 9`},
	{"and, or, not", "x = 0\nwhile not (x > 1 && x < 3) or false:\n x = 2*x\nend",
		"var x; location loop; init loop { x = 0 }; edge loop -> loop when x <= 1 { x := 2*x }; edge loop -> loop when x >= 3 { x := 2*x }; location exit; edge loop -> exit when x > 1 and x < 3"},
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
		"var x; param n; location loop; location exit; location step1; location step2; init step1 { x = 0 }; init step2 { x = 0 }\n" +
			"edge step1 -> loop when n > 0; edge loop -> loop { x := x + 1 }; edge step2 -> exit when n <= 0"},
	{"short assignments", "types x : Finite(0, 1) end\nx, assume = 1, 0\nwhile *:\n x += 2\n x *= 3 + 1\n x -= 1 - x {1/2} 0\n x /= 2\n x++\n assume -= 1\nend\nx **= 2",
		`var x, assume; location loop; location exit; init loop { x = 1; assume = 0 }; edge loop -> loop { x := 4*x + 8.5; assume := assume - 1 }
		edge loop -> loop { x := 2*x + 5; assume := assume - 1 }; edge loop -> exit { x := x^2 }`},
	{"break, continue and assume", "x = 0\nwhile true:\n assume x < n\n if x == 3: break end\n x += 1\n if *: continue end\n x = -x\nend",
		`var x; param n; location loop; location exit; init loop { x = 0 }; edge loop -> loop when x < n and x != 3 { x := -x - 1 }
		edge loop -> loop when x < n and x != 3 { x := x + 1 }; edge loop -> exit when x < n and x = 3`},
	{"named constants", "r, k = 3, 1 {1/2} 2\ns = *\ns = s*r\nwhile true:\n s = r*s + k/r\nend",
		`var r, k, s; location loop; location step1; init step1 { r = 3; k = 1 }; init step1 { r = 3; k = 2 }
		edge step1 -> loop { s := 3*s }; edge loop -> loop { s := 3*s + k/3 }`},
	{"a name that has another value on the way round the first loop", "r, s = 1, 1\nif *:\n r = 2\n while *: s = r*s end\nend\nwhile true: s = r*s end",
		`var r, s; location loop; location loop2; init loop { r = 2; s = 1 }; edge loop -> loop { s := 2*s }
		edge loop -> loop2; init loop2 { r = 1; s = 1 }; edge loop2 -> loop2 { s := r*s }`},
	{"equal terms share an unknown", "x, y = 0, 0\nwhile true:\n t = y + 1\n x = x + Exp(t) + 1/(2*t)\n y = exp(y + 1) + y/t + exp(x)\nend",
		`var x, y, t, Exp_t, inv_2_t, exp_x; hidden Exp_t, inv_2_t, exp_x; param t0; location loop; init loop { x = 0; y = 0; t = t0 }
		edge loop -> loop when inv_2_t*(y + 1) = 1 {
		x := x + Exp_t + inv_2_t/2; y := Exp_t + y*inv_2_t + exp_x; t := y + 1; Exp_t := *; inv_2_t := *; exp_x := * }`},
	{"a draw between equal terms", "x = 0\nwhile true:\n y = x % 2\n d = Normal(0, 1)\n x = d + x % 2\nend",
		`var x, y, d, mod_x_2, draw; hidden mod_x_2, draw; param y0, d0; location loop; init loop { x = 0; y = y0; d = d0 }
		edge loop -> loop { x := draw + mod_x_2; y := mod_x_2; d := draw; mod_x_2 := *; draw := * }`},
	{"each draw in an expression is new", "x = 0\nwhile true:\n x += Normal(0, 1) - Normal(0, 1) + 5*Bernoulli(1/2)\nend",
		`var x, draw, draw_2; hidden draw, draw_2; location loop; init loop { x = 0 }
		edge loop -> loop { x := x + draw - draw_2; draw := *; draw_2 := * }; edge loop -> loop { x := x + draw - draw_2 + 5; draw := *; draw_2 := * }`},
	{"only the case that divides needs a divisor", "x = 0\nwhile x == 0 or 1/x > 2: x = 1 end",
		`var x, inv_x; hidden inv_x; location loop; location exit; init loop { x = 0 }; edge loop -> loop when x = 0 { x := 1; inv_x := * }
		edge loop -> loop when x*inv_x = 1 and inv_x > 2 { x := 1; inv_x := * }; edge loop -> exit when x*inv_x = 1 and x != 0 and inv_x <= 2`},
	{"one call that is two terms", "x, y = 0, 0\nwhile true: x = max(x, y, 1) end",
		`var x, y, max_x_y_1, max_x_y_1_2; hidden max_x_y_1, max_x_y_1_2; location loop; init loop { x = 0; y = 0 }
		edge loop -> loop when max_x_y_1*(max_x_y_1 - x) = 0 and
		(max_x_y_1_2 - 1)*(max_x_y_1_2 - max_x_y_1) = 0 { x := max_x_y_1_2; max_x_y_1 := *; max_x_y_1_2 := * }`},
}

func TestPrograms(t *testing.T) {
	for _, p := range programs {
		t.Run(p.name, func(t *testing.T) {
			for _, saved := range inputtest.Saved("# à\n" + p.program) {
				m := read.Expect(t, saved, model.Options{}, p.want)
				exit := strings.Contains(p.want, "exit")
				if helped := exit || strings.Contains(p.want, "step1"); helped != (m.Shown == 1) || m.Exit != exit {
					t.Errorf("%d locations are shown, and Exit is %v", m.Shown, m.Exit)
				}
				if t.Failed() {
					break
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

func TestRelativeStartsAConstantAtAParameter(t *testing.T) {
	read.Expect(t, "r, s = 3, 1\nwhile true: s = r*s end", model.Options{Relative: true},
		"var r, s; param r0, s0; location loop; init loop { r = r0; s = s0 }; edge loop -> loop { s := r0*s }")
}

func TestAnInequalityKeepsTheBoundsOfDraws(t *testing.T) {
	const program = "x = 0\nwhile true:\n u = Uniform(1, 2)\n x += u\nend"
	m := read.Expect(t, program, model.Options{Claims: []model.Claim{{Location: "loop", Equation: "x >= 0"}}},
		`var x, u, draw; hidden draw; param u0; location loop; init loop { x = 0; u = u0 }
		edge loop -> loop when 1 <= draw <= 2 { x := x + draw; u := draw; draw := * }; claim loop: x >= 0`)
	if m.Widened || m.Doubts.Unbounded || m.Warnings != nil {
		t.Errorf("got %+v", m)
	}
}

func TestWhatMakesAnAnswerOnlySound(t *testing.T) {
	for statement, warning := range map[string]string{
		"x = Uniform(0, y)": "may be zero", "x = DiscreteUniform(0, y)": "whole numbers", "x = Poisson(2)": "a count",
		"x = 1/y": "`1/y`: not polynomial", "x = ln(2)*x": "the parameter ln_2", "x = (x + y + a + b + c + d)**500": "limit on expansion",
		"x = x + Normal(0, 1)": "", "x = pi*x": "",
	} {
		m, err := read(t.Context(), "x, y = 1, 2\nwhile true:\n y += 1\n"+statement+"\nend", model.Options{})
		if err != nil || m.Widened != (warning != "") {
			t.Fatalf("%s: got %+v, %v", statement, m, err)
		}
		inputtest.Warned(t, m, warning)
	}
}

func TestAndMixedWithOr(t *testing.T) {
	for condition, warnings := range map[string]int{"x > 0 && x < 3 || x == 5": 1, "(x > 0 && x < 3) || x == 5": 0, "0 < x < 3 or x == 5": 0} {
		m, err := read(t.Context(), "x = 0\nwhile "+condition+": x += 1 end", model.Options{})
		if err != nil || len(m.Warnings) != warnings {
			t.Errorf("%s: got %+v, %v", condition, m, err)
		}
	}
}

func TestALongCompositionIsSplit(t *testing.T) {
	for _, statement := range []string{"y = y*y\n", "x, y = x*y + 1, x + y*y\n"} {
		m, err := read(t.Context(), "x, y = 1, 2\nwhile true:\n"+strings.Repeat(statement, 60)+"end", model.Options{})
		if err != nil || m.Widened || len(m.Automaton.Locations) < 2 {
			t.Errorf("%s: got %v", statement, err)
		}
	}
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
		{body("x, y += 1, 1"), "x = x + 1"},
		{"x = 0\nbreak", "in no loop"},
		{body("x = 0,5"), "0.5"},
		{body("x, y = 1"), "differ in length"},
		{body("x, x = 1, 2"), "twice"},
		{body("x = x // 2"), "whole-number division"},
		{body("x /= y - 2"), "division by zero"},
		{body("x = Zipf(2)"), "Zipf is not a supported function"},
		{body("x = 0" + strings.Repeat(" + Uniform(1, 1)", 3000)), "limit on variables"},
		{body("x = Normal(0)"), "number of arguments"},
		{body("x = Uniform(2, 1)"), "not positive"},
		{body("x = DiscreteUniform(0, 0.5)"), "whole number of values"},
		{body("x = DiscreteUniform(0, 1e30)"), "limit on cases"},
		{body("if " + inputtest.Repeat("(x == %d || y == %d) && ", 40) + "true:\nend"), "limit on cases"},
		{body(strings.Repeat("if *:\n", 1000)), "limit on nesting"},
		{body("y = y**2**2**2**2**2"), "limit on exponents"},
		{body("y = (a + b + c + d + e + f)**500"), "limit on expansion"},
	})
}

func FuzzRead(f *testing.F) {
	seeds := inputtest.Corpus(f, ".prob")
	for _, p := range programs {
		seeds = append(seeds, p.program)
	}
	read.Fuzz(f, seeds...)
}
