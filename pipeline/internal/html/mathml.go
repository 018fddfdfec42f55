package html

import (
	"html/template"
	"slices"
	"strconv"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/printable"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/lazy"
	"github.com/zariski/zariski/pipeline/internal/text"
)

var (
	tokenPattern = lazy.Regexp(`@?[0-9.]+|[a-z]+|\S`)
	// subscripted splits x1 and V_C, but leaves other names whole.
	subscripted = lazy.Regexp(`^(\pL+)(?:([0-9][0-9_]*)|_([\pL0-9]+))$`)
)

// A typesetter turns the model syntax into MathML. It formats with @0, @1, ... for
// the names, so that no name can be read as syntax.
type typesetter struct {
	standIns bridge.Ring
	symbols  []string
}

func newTypesetter(ring bridge.Ring) typesetter {
	names := slices.Concat(ring.Variables, ring.Parameters)
	t := typesetter{standIns: bridge.Ring{Numbers: ring.Numbers}}
	uses := map[string]int{}
	for i, name := range names {
		t.standIns.Variables = append(t.standIns.Variables, "@"+strconv.Itoa(i))
		t.symbols = append(t.symbols, symbol(name))
		uses[t.symbols[i]]++
	}
	t.standIns.Parameters = t.standIns.Variables[len(ring.Variables):]
	for i, name := range names {
		// Names that would look alike, as x1 and x_1 do, stay as they are.
		if uses[t.symbols[i]] > 1 {
			t.symbols[i] = identifier(name)
		}
	}
	return t
}

func element(tag string, content ...string) string {
	return "<" + tag + ">" + strings.Join(content, "") + "</" + tag + ">"
}

func identifier(name string) string {
	return element("mi", template.HTMLEscapeString(printable.Line(expr.Unspell(name))))
}

func symbol(name string) string {
	parts := subscripted().FindStringSubmatch(name)
	if parts == nil {
		return identifier(name)
	}
	return element("msub", identifier(parts[1]), element("mtext", strings.ReplaceAll(parts[2], "_", ",")+parts[3]))
}

func (t typesetter) equation(e bridge.Equation) template.HTML {
	return t.formula(text.Equation(t.standIns, e))
}

// formula sets each term of a formula in the stand-ins as its own math element,
// since a browser breaks lines only between those.
func (t typesetter) formula(source string) template.HTML {
	r := reader{t, tokenPattern().FindAllString(source, -1)}
	terms := r.terms()
	for i, term := range terms {
		terms[i] = element("math", term)
	}
	return template.HTML(strings.Join(terms, "<wbr>"))
}

// A reader consumes the tokens of a well-formed formula.
type reader struct {
	typesetter
	tokens []string
}

func (r *reader) accept(token string) bool {
	found := len(r.tokens) > 0 && r.tokens[0] == token
	if found {
		r.tokens = r.tokens[1:]
	}
	return found
}

// terms reads up to a closing bracket or the end. Each term has the signs before it.
func (r *reader) terms() []string {
	var terms []string
	for len(r.tokens) > 0 && !r.accept(")") {
		term, form := "", "prefix"
		if len(terms) > 0 {
			form = "infix"
		}
		for _, sign := range [][2]string{{",", ","}, {"=", "="}, {"+", "+"}, {"-", "−"}} {
			if r.accept(sign[0]) {
				term, form = term+`<mo form="`+form+`">`+sign[1]+"</mo>", "prefix"
			}
		}
		terms = append(terms, term+r.product())
	}
	return terms
}

func (r *reader) product() string {
	product := r.power()
	for {
		switch {
		case r.accept("*"):
			product += `<mspace width="0.2em"></mspace>` + r.power()
		case r.accept("/"):
			product = element("mfrac", element("mrow", product), r.power())
		default:
			return product
		}
	}
}

func (r *reader) power() string {
	base := r.atom()
	if r.accept("^") {
		return element("msup", base, r.atom())
	}
	return base
}

func (r *reader) atom() string {
	token := r.tokens[0]
	r.tokens = r.tokens[1:]
	switch {
	case token == "(":
		return element("mrow", `<mo stretchy="false">(</mo>`, strings.Join(r.terms(), ""), `<mo stretchy="false">)</mo>`)
	case token == "sqrt" && r.accept("("):
		return element("msqrt", r.terms()...)
	case token == "root":
		return element("mrow", identifier(token), r.atom())
	case token[0] == '@':
		i, _ := strconv.Atoi(token[1:])
		return r.symbols[i]
	case token == "x":
		return identifier(token)
	}
	return element("mn", template.HTMLEscapeString(token))
}
