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
)

var (
	tokenPattern = lazy.Regexp(`@?[0-9.]+|\pL[\pL0-9_]*|[<>!]=|\S`)
	// subscripted splits x1 and V_C, but leaves other names whole.
	subscripted = lazy.Regexp(`^(\pL+)(?:([0-9][0-9_]*)|_([\pL0-9]+))$`)
)

// A typesetter turns the model syntax into MathML. It takes formulas in the names of text.StandIns.
type typesetter struct{ symbols []string }

func newTypesetter(ring bridge.Ring) typesetter {
	names := slices.Concat(ring.Variables, ring.Parameters)
	t := typesetter{}
	uses := map[string]int{}
	for i, name := range names {
		t.symbols = append(t.symbols, symbol(name))
		uses[t.symbols[i]]++
	}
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

// gap marks where a line may end. A browser breaks lines only between math elements.
const gap = "\x00"

func unbroken(markup string) string { return strings.ReplaceAll(markup, gap, "") }

func (t typesetter) formula(source string) template.HTML {
	if source == "" {
		return ""
	}
	r := reader{t, tokenPattern().FindAllString(source, -1)}
	return template.HTML(element("math", strings.ReplaceAll(r.sum(), gap, "</math><wbr><math>")))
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

var signs = [][2]string{
	{",", ","}, {"|", "∨"}, {"=", "="}, {"!=", "≠"}, {"<=", "≤"}, {">=", "≥"}, {"<", "&lt;"}, {">", "&gt;"}, {"+", "+"}, {"-", "−"},
}

// sum reads up to a closing bracket or the end. Each term has the signs before it.
func (r *reader) sum() string {
	var terms []string
	for len(r.tokens) > 0 && !r.accept(")") {
		term, form := "", "prefix"
		if len(terms) > 0 {
			form = "infix"
		}
		for _, sign := range signs {
			if r.accept(sign[0]) {
				term, form = term+`<mo form="`+form+`">`+sign[1]+"</mo>", "prefix"
			}
		}
		terms = append(terms, term+r.product())
	}
	return strings.Join(terms, gap)
}

func (r *reader) product() string {
	// Markup of more than this length would be too wide for a narrow page, if it could not be broken.
	const widest = 400
	product := r.power()
	for {
		switch {
		case r.accept("*"):
			if product += `<mspace width="0.2em"></mspace>`; len(product) > widest || strings.Contains(product, gap) {
				product += gap
			}
			product += r.power()
		case r.accept("/"):
			if divisor := r.power(); max(len(product), len(divisor)) > widest || strings.Contains(product+divisor, "</mn>"+gap+"<mn>") {
				product += "<mo>/</mo>" + gap + divisor
			} else {
				product = unbroken(element("mfrac", element("mrow", product), element("mrow", divisor)))
			}
		default:
			return product
		}
	}
}

// power raises only the end of its base, so that a long bracket can still be broken.
func (r *reader) power() string {
	start, end := r.atom()
	if r.accept("^") {
		_, exponent := r.atom()
		end = element("msup", end, exponent)
	}
	return start + end
}

// atom returns the last element of a name, a number or a bracket, and whatever comes before.
func (r *reader) atom() (start, end string) {
	const digitsInARow = 24
	token := r.tokens[0]
	r.tokens = r.tokens[1:]
	switch {
	case token == "(":
		return `<mo stretchy="false" form="prefix">(</mo>` + r.sum(), `<mo stretchy="false" form="postfix">)</mo>`
	case token == "sqrt" && r.accept("("):
		return "", element("msqrt", unbroken(r.sum()))
	case token == "root":
		start, end = r.atom()
		return identifier(token) + start, end
	case token[0] == '@':
		i, _ := strconv.Atoi(token[1:])
		return "", r.symbols[i]
	case token[0] > '9':
		return "", symbol(token)
	}
	for ; len(token) > digitsInARow; token = token[digitsInARow:] {
		start += element("mn", token[:digitsInARow]) + gap
	}
	return start, element("mn", template.HTMLEscapeString(token))
}
