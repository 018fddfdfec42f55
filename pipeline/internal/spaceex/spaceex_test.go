package spaceex

import (
	"context"
	"fmt"
	"html"
	"strings"
	"testing"

	"github.com/zariski/zariski/pipeline/internal/inputtest"
	"github.com/zariski/zariski/pipeline/internal/model"
)

// The tests give a model as one text: the XML, the separator, and the .cfg file.
const separator = "\n%%\n"

var readBoth inputtest.Reader = func(ctx context.Context, text string, o model.Options) (*model.Model, error) {
	document, settings, _ := strings.Cut(text, separator)
	c, err := parseConfig("m.cfg", []byte(settings))
	if err != nil {
		return nil, err
	}
	return read(ctx, "m.xml", []byte(document), c, o)
}

func system(settings string, components ...string) string {
	return `<?xml version="1.0" encoding="iso-8859-1"?>` + "\n<sspaceex>\n" + strings.Join(components, "") + "</sspaceex>" + separator + settings
}

// define writes a component. Its parameters are names, each perhaps with :const, :label, :local or :input.
func define(id, params string, body ...string) string {
	attributes := strings.NewReplacer("const", `dynamics="const"`, "label", `type="label"`, "local", `local="true"`, "input", `controlled="false"`)
	text := `<component id="` + id + `">`
	for param := range strings.FieldsSeq(params) {
		name, kind, _ := strings.Cut(param, ":")
		text += fmt.Sprintf(`<param name="%s" %s/>`, html.EscapeString(name), attributes.Replace(kind))
	}
	return text + "\n" + strings.Join(body, "") + "</component>\n"
}

func mode(name, invariant, flow string) string {
	return fmt.Sprintf("<location id=\"%[1]s\" name=\"%[1]s\"><invariant>%s</invariant>\n<flow>%s</flow></location>\n",
		html.EscapeString(name), html.EscapeString(invariant), html.EscapeString(flow))
}

func hop(from, to, label, guard, assignment string) string {
	return fmt.Sprintf(`<transition source="%s" target="%s"><label>%s</label><guard>%s</guard><assignment>%s</assignment></transition>`,
		from, to, label, html.EscapeString(guard), html.EscapeString(assignment))
}

func bind(id, as string, maps ...string) string {
	text := fmt.Sprintf(`<bind component="%s" as="%s">`, id, as)
	for _, m := range maps {
		key, value, _ := strings.Cut(m, "=")
		text += fmt.Sprintf("<map key=\"%s\">\n %s <link>1,2</link></map>", key, html.EscapeString(value))
	}
	return text + "</bind>"
}

var toggle = define("toggle", "x rate:const go:label", mode("off", "", "x' == 0"), mode("on", "", "x' == rate"),
	hop("off", "on", "go", "", "x := 0"), hop("on", "off", "", "x >= 1", ""))

var models = []struct {
	name, text, want string
	warnings         []string
	widened          bool
}{
	{name: "spellings and constants",
		text: system("# é\nsystem = c # root\ninitially = \"x == k & 1 <= y <= 2 &\n b == 1/a & 4 <= a & a <= 4 & 0 <= k <= 1\"\nforbidden = x > 1 | y < 0",
			define("c", "x y a:const b:const k:const", mode("l", "true", "x' == -2^2 + 2^3^2*b && y' == -k^2 - -1. & a' == 0"),
				hop("l", "l", "", "!(x <= 0) || y == 1", "x := y & y = x"), hop("l", "l", "", "", "x' == a*x"))),
		want: `var x, y; param k; location l { x' = 20; y' = 1 - k^2 }; init l { x = k; y >= 1; y <= 2; 0 <= k <= 1 }; forbid l { x > 1 }; forbid l { y < 0 }
			edge l -> l when x > 0 { x := y; y := x }; edge l -> l when y = 1 { x := y; y := x }; edge l -> l { x := 4*x }`,
		warnings: []string{"k: limited but not fixed"}},
	{name: "labels synchronise, other jumps interleave",
		text: system(`initially = "loc(a)==off & loc(b) != on & x == 0"`, toggle, define("net", "x y go:label",
			bind("toggle", "a", "x=x", "rate=2*3", "go=go"), bind("toggle", "b", "x=y", "rate=-1", "go=go"))),
		want: `var x, y; location "off~off"; location "off~on" { y' = -1 }; location "on~off" { x' = 6 }; location "on~on" { x' = 6; y' = -1 }
			init "off~off" { x = 0 }; edge "off~off" -> "on~on" { x := 0; y := 0 }; edge "off~on" -> "off~off" when y >= 1
			edge "on~off" -> "off~off" when x >= 1; edge "on~on" -> "off~on" when x >= 1; edge "on~on" -> "on~off" when y >= 1`},
	{name: "a declared label blocks, and locals have paths",
		text: system("system = wrong\ninitially = loc(n.a)==off & t == 0", toggle, define("clock", "t:local go:label", mode("tick", "", "t' == 1")),
			define("inner", "x go:label", bind("clock", "c", "go=go"), bind("toggle", "a", "x=x", "rate=1", "go=go")),
			define("net", "z go:label", bind("inner", "n", "x=z", "go=go"))),
		want:     "var z, n.c.t; location off { n.c.t' = 1 }; init off { n.c.t = 0 }",
		warnings: []string{"taken to be net", "n.a.on"}},
	{name: "outputs follow their definitions",
		text: system("initially = loc()==p & x == 1", define("c", "x y z u w",
			mode("p", "z == 2*y & y == x + 1 & w == u", "x' == z"), mode("q", "y == -x & z == 0", "x' == u & w' == 0"), hop("p", "q", "", "y > 3", "x := z"))),
		want: `var x, y, z, u, w; init p { x = 1; z = 2*y; y = x + 1; w = u }
			location p while z = 2*y and y = x + 1 and w = u { x' = 2*x + 2; y' = 2*x + 2; z' = 4*x + 4; u' = *; w' = * }
			location q while y = -x and z = 0 { x' = u; y' = -u; u' = * }; edge p -> q when x > 2 { x := 2*x + 2; y := -2*x - 2; z := 0 }`,
		warnings: []string{"u: left free wherever", "w: left free, but for the invariant"}},
	{name: "no time, assigned constants and uncontrolled variables",
		text: system("initially = k == 0", define("c", "x:input k:const u", mode("l", "", "false"), hop("l", "l", "tick", "", "k := k + 1"))),
		want: "var x, k, u; location l; init l { k = 0 }; edge l -> l { x := *; k := k + 1 }", warnings: []string{"no component controls", "tick: used as a label"}},
	{name: "what cannot be kept widens the model",
		text: system("initially = x == 0", define("c", "x y", mode("l", "x < 0 | y < 0", "1 <= x' <= 2 & 2*y' + 4 == 0"),
			hop("l", "l", "", "sin(x) > 0", "0 <= y' <= 1 & x := 1 & x := y"))),
		want:     "var x, y; location l { x' = *; y' = -2 }; init l { x = 0 }; edge l -> l when 1 = y { x := 1; y := * }",
		warnings: []string{"disjunction", "bounds on derivatives", "sin(x) > 0", "x: left free where the flow", "y: left free in jumps"}, widened: true},
	{name: "invariants rule out starts",
		text:     system("initially = 1 <= x <= 2\nforbidden = nothing > 0", define("c", "x", mode("low", "x < 1", "x' == 1"), mode("high", "x >= 2", "x' == 1"))),
		want:     "var x; location low while x < 1 { x' = 1 }; location high while x >= 2 { x' = 1 }; init high { 1 <= x <= 2; x >= 2 }; forbid low; forbid high",
		warnings: []string{"`forbidden` cannot be read"}},
	{name: "an empty initial set",
		text: system("initially = x == 1 & x >= 2", define("c", "x", mode("l", "", "x' == 1"))),
		want: "var x; location l { x' = 1 }; init l { false }", warnings: []string{"the initial set is empty"}},
	{name: "primes on the right, and lists",
		text: system("initially = x == 0", define("c", "x y", mode("l", "", "x' == 0 & y' == 0"), hop("l", "l", "", "", "x := x + 1 & y := x'"),
			hop("l", "l", "", "", "y = 2*x' & x = 3"), hop("l", "l", "", "", "y == x' & x' == 1"), hop("l", "l", "", "", "(x, y) := (y, x)"))),
		want: `var x, y; location l; init l { x = 0 }; edge l -> l { x := x + 1; y := x + 1 }; edge l -> l { x := 3; y := 6 }
			edge l -> l when y = 1 { x := y }; edge l -> l { x := y; y := x }`},
	{name: "a variable that one instance assigns and another keeps",
		text: system("initially = x == 0", define("a", "x y go:label", mode("l", "", "x' == 0 & y' == 0"), hop("l", "l", "go", "", "x := x + 1 & y := 0")),
			define("b", "x y:input go:label", mode("m", "", ""), hop("m", "m", "go", "", "")),
			define("net", "x y go:label", bind("a", "a", "x=x", "y=y", "go=go"), bind("b", "b", "x=x", "y=y", "go=go"))),
		want:     "var x, y; location l; init l { x = 0 }; edge l -> l { x := x + 1; y := 0 }",
		warnings: []string{"x: assigned in a jump in which another"}, widened: true},
	{name: "terms that are no polynomials",
		text: system("initially = x == 0 & k == 2*pi\nforbidden = x > 1 & sin(y) > 0", define("c", "x y k:const", mode("l", "", "x' == k*cos(y) & y' == -cos(y)"),
			hop("l", "l", "", "", "x := 1/y & y := sqrt(x')"))),
		want: `var x, y, cos_y, inv_y, sqrt_x; hidden cos_y, inv_y, sqrt_x; param pi; init l { x = 0; 3.141592 < pi < 3.141593 }; forbid l { x > 1 }
			location l while -1 <= cos_y <= 1 { x' = 2*pi*cos_y; y' = -cos_y; cos_y' = *; inv_y' = *; sqrt_x' = * }
			edge l -> l when inv_y*y = 1 { x := inv_y; y := sqrt_x; cos_y := *; inv_y := *; sqrt_x := * }`,
		warnings: []string{"`cos(y)`, `1/y`, `sqrt(x')`: not polynomial", "the parameter pi", "`sin(y) > 0` is dropped"}, widened: true},
	{name: "forbidden locations that are never reached",
		text: system("initially = loc()==l\nforbidden = loc()==m", define("c", "x", mode("l", "", "x' == 1"), mode("m", "", ""))),
		want: "var x; location l { x' = 1 }; init l {}; forbid l { false }", warnings: []string{"left out"}},
	{name: "a proof keeps the bounds on derivatives and new values",
		text: system("initially = loc()==l & x == 0\nforbidden = x < 0", define("c", "x y", mode("l", "", "1 <= x' <= 2 & y' == 2*x'"),
			hop("l", "l", "", "", "0 <= x' <= y & y' == x' + 1"))),
		want: `var x, y, x_rate, x_next; hidden x_rate, x_next; init l { x = 0; 1 <= x_rate <= 2 }; forbid l { x < 0 }
			location l while 1 <= x_rate <= 2 { x' = x_rate; y' = 2*x_rate; x_rate' = *; x_next' = * }
			edge l -> l when 0 <= x_next <= y { x := x_next; y := x_next + 1; x_rate := *; x_next := * }`},
	{name: "bounds that some states cannot meet are dropped",
		text: system("initially = x == 0\nforbidden = x < 0", define("c", "x", mode("l", "", "1 <= x' <= x"))),
		want: "var x; location l { x' = * }; init l { x = 0 }; forbid l { x < 0 }", warnings: []string{"bounds on derivatives", "x: left free"}, widened: true},
	{name: "odd names",
		text: system(`initially = "loc(i) == </script> & init == 0"`, define("c", "x init", mode("</script>", "", "x' == init & init' == 1")),
			define("net", "<b> init", bind("c", "i", "x=<b>", "init=init"))),
		want: `var "<b>", "init"; location "</script>" { "<b>"' = "init"; "init"' = 1 }; init "</script>" { "init" = 0 }`},
}

func TestModels(t *testing.T) {
	for _, c := range models {
		t.Run(c.name, func(t *testing.T) {
			m := readBoth.Expect(t, c.text, model.Options{}, c.want)
			inputtest.Warned(t, m, c.warnings...)
			if len(m.Warnings) != len(c.warnings) || m.Widened != c.widened {
				t.Errorf("widened %v, warnings %q", m.Widened, m.Warnings)
			}
		})
	}
}

func TestHoweverSaved(t *testing.T) {
	document, settings, _ := strings.Cut(system("initially = \"é == 0\"\n", define("c", "é", mode("été", "", "é' == 1"))), separator)
	const want = "var é; location été { é' = 1 }; init été { é = 0 }"
	for i, saved := range inputtest.Saved(document) {
		readBoth.Expect(t, saved+separator+inputtest.Saved(settings)[i], model.Options{}, want)
	}
	greek := strings.NewReplacer("iso-8859-1", "ISO-8859-7", "été", "l", "é", "\xf9").Replace(document)
	readBoth.Expect(t, greek+separator+"initially = “ω == 0”", model.Options{}, "var ω; location l { ω' = 1 }; init l { ω = 0 }")
}

func TestOptions(t *testing.T) {
	text := system("initially = x == 0 & g == 9.81 & h == 2*g", define("c", "y x g:const h:const", mode("l", "y == 2*x", "x' == h")))
	const location = "; location l while y = 2*x { y' = 4; x' = 2 }"
	o := model.Options{Set: map[string]string{"g": "1"}}
	inputtest.Warned(t, readBoth.Expect(t, text, o, "var y, x; init l { x = 0; y = 2*x }"+location), "--set overrides `g == 9.81`")
	o.Relative = true
	readBoth.Expect(t, text, o, "var y, x; param y0, x0; init l { x = x0; y = 2*x }"+location)
}

func toggles(n int) string {
	return system("", toggle, define("net", "", inputtest.Repeat(bind("toggle", "t%[1]d", "rate=1"), n)))
}

func TestRefusals(t *testing.T) {
	flow := func(text string) string { return system("", define("c", "x y k:const", mode("l", "", text))) }
	plain := define("c", "x", mode("l", "", "x' == 1"))
	doubling := inputtest.Repeat(define("n%[1]d", "", bind("n%[2]d", "a"), bind("n%[2]d", "b")), 40) + strings.Replace(plain, `"c"`, `"n40"`, 1)
	readBoth.Refuse(t, [][2]string{
		{"", "no XML element"},
		{"<html/>", "not a SpaceEx model"},
		{"<sspaceex>\n<a></b>", "m.xml:2:7: the XML is not well formed"},
		{flow("x' == cosine(y)"), "in the flow of location l: cosine is not a supported function"},
		{flow("(x', y') == (1, 2, 3)"), "differ in length"},
		{flow("x' == (0,5)"), "decimals with a point"},
		{system("initially = loc(top)==l", plain), "it has c"},
		{flow("x' == z"), "has no parameter z"},
		{flow("x == 1"), "primed variable"},
		{flow("k' == 1"), "changes a constant"},
		{system("", define("c", "x", mode("l", "x' > 0", ""))), "only a flow or an assignment"},
		{system("", define("c", "x", mode("l", "", ""), hop("l", "m", "", "", ""))), "not the id of a location"},
		{system("", strings.Replace(plain, `name="x"`, `name="x" d1="3"`, 1)), "vector"},
		{system("", plain, toggle), "several components could be the root"},
		{system("", plain, define("net", "x", bind("d", "i"))), "several components"},
		{system("", plain, define("net", "x", bind("c", "i", "x=y"))), "component net has no parameter y"},
		{system("initially = x == 0", plain, define("net", "", bind("c", "i"), bind("c", "j"))), "write one of i.x, j.x"},
		{system("initially = loc()==m", plain), "m.cfg:1:20: component c has no location m"},
		{system("initially = \"x == 0\nsystem = \"c\"", plain), "not closed"},
		{system("initially = x > 0 &\nx == 1", plain), "spans lines"},
		{system("", define("net", "x", bind("net", "again", "x=x"))), "net binds itself"},
		{system("", doubling), "limit on network expansion"},
		{toggles(40), "limit on locations"},
		{"<sspaceex>" + strings.Repeat("<a>", 1000), "limit on nesting"},
	})
}

func FuzzRead(f *testing.F) {
	var seeds []string
	for _, m := range models {
		seeds = append(seeds, m.text)
	}
	readBoth.Fuzz(f, seeds...)
}

func FuzzConfig(f *testing.F) {
	document, settings, _ := strings.Cut(models[1].text, separator)
	inputtest.Reader(func(ctx context.Context, text string, o model.Options) (*model.Model, error) {
		return readBoth(ctx, document+separator+text, o)
	}).Fuzz(f, settings, "system = \"net\"\nforbidden = \"(loc(a)==on & x > 1) |\n !(y <= 2)\" # bad\n")
}

func BenchmarkProductOf16384(b *testing.B) {
	for b.Loop() {
		if _, err := readBoth(b.Context(), toggles(14), model.Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
