package kyx

import (
	"slices"

	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// A parser reads the tokens of one entry. After its first error it sees only the
// end, so that loops stop and the error need be checked just once.
type parser struct {
	tokens   []token
	previous token
	depth    int
	err      error
}

func (p *parser) peek(ahead int) token {
	if ahead < len(p.tokens) {
		return p.tokens[ahead]
	}
	return token{Span: p.previous.File.At(p.previous.End)}
}

func (p *parser) next() token {
	t := p.peek(0)
	if len(p.tokens) > 0 {
		p.previous, p.tokens = t, p.tokens[1:]
	}
	return t
}

func (p *parser) at(texts ...string) bool { return slices.ContainsFunc(texts, p.peek(0).is) }

func (p *parser) accept(text string) bool {
	found := p.at(text)
	if found {
		p.next()
	}
	return found
}

func (p *parser) expect(texts ...string) {
	for _, text := range texts {
		if !p.accept(text) {
			p.unexpected("`" + text + "`")
		}
	}
}

func (p *parser) name() token {
	if p.peek(0).kind != word {
		p.unexpected("a name")
	}
	return p.next()
}

func (p *parser) fail(err error) {
	if p.err == nil {
		p.err, p.tokens = err, nil
	}
}

var slips = map[string]string{
	"<-": "for a comparison with a negative number, leave a space, as in x < -1",
	"=":  "compare with a single =, and assign with :=",
	"<":  "comparisons do not chain; join them with &",
	"<=": "comparisons do not chain; join them with &",
	".":  "write a number as 0.5, with digits on both sides of the point",
}

func (p *parser) unexpected(expected string) {
	switch t := p.peek(0); {
	case p.err != nil:
	case t.kind == endOfInput:
		p.fail(t.Errorf("expected %s, found the end of the entry", expected))
	default:
		p.fail(source.WithFix(t.Errorf("expected %s, found `%s`", expected, t.Brief()), "%s", slips[t.text]))
	}
}

// descend goes a level deeper, within the limit on nesting, until its result is called.
func (p *parser) descend() (ascend func()) {
	if p.depth++; p.depth > source.Nesting.Max {
		p.fail(source.Nesting.Exceeded(p.peek(0)))
	}
	return func() { p.depth-- }
}

// since returns the span from a token to the last one taken.
func (p *parser) since(first token) source.Span {
	return source.Span{File: first.File, Start: first.Start, End: max(first.Start, p.previous.End)}
}

func (p *parser) node(first token, kind expr.Kind, text string, args ...*expr.Node) *expr.Node {
	return &expr.Node{Span: p.since(first), Kind: kind, Text: text, Args: args}
}

func (p *parser) term() *expr.Node {
	first := p.peek(0)
	args := []*expr.Node{p.product()}
	for p.at("+", "-") {
		if sign := p.next(); sign.is("-") {
			args = append(args, p.node(sign, expr.Negation, "", p.product()))
		} else {
			args = append(args, p.product())
		}
	}
	if len(args) == 1 {
		return args[0]
	}
	return p.node(first, expr.Sum, "", args...)
}

func (p *parser) product() *expr.Node {
	first := p.peek(0)
	args := []*expr.Node{p.factor()}
	for p.at("*", "/") {
		if p.next().is("*") {
			args = append(args, p.factor())
		} else {
			args = append(args, p.node(p.peek(0), expr.Name, reciprocalName, p.divisor()))
		}
	}
	if len(args) == 1 {
		return args[0]
	}
	return p.node(first, expr.Product, "", args...)
}

// divisor reads what follows a slash. A sign there takes in later divisions: a/-b/c is a/(-(b/c)).
func (p *parser) divisor() *expr.Node {
	defer p.descend()()
	first := p.peek(0)
	if !p.accept("-") {
		return p.factor()
	}
	args := []*expr.Node{p.factor()}
	for p.accept("/") {
		args = append(args, p.node(p.peek(0), expr.Name, reciprocalName, p.divisor()))
	}
	return p.node(first, expr.Negation, "", p.node(first, expr.Product, "", args...))
}

func (p *parser) factor() *expr.Node {
	defer p.descend()()
	first := p.peek(0)
	if p.accept("-") {
		return p.node(first, expr.Negation, "", p.factor())
	}
	base := p.atom()
	if p.accept("'") {
		base = p.node(first, expr.Primed, "", base)
	}
	if p.accept("^") {
		return p.node(first, expr.Name, powerName, base, p.factor())
	}
	return base
}

func (p *parser) atom() *expr.Node {
	first := p.peek(0)
	switch {
	case first.kind == number:
		return p.node(first, expr.Number, p.next().text)
	case first.kind == word:
		return p.application()
	case p.accept("("):
		inner := p.term()
		p.expect(")")
		return inner
	}
	p.unexpected("a term")
	return p.node(first, expr.Number, "0")
}

// atCall reports whether the next name has arguments, whose bracket must touch it.
func (p *parser) atCall() bool { return p.peek(1).is("(") && p.peek(1).Start == p.peek(0).End }

// application reads a name with any arguments. A() is the same as A.
func (p *parser) application() *expr.Node {
	called := p.atCall()
	name := p.name()
	var args []*expr.Node
	if called {
		p.list(func() { args = append(args, p.term()) })
	}
	return p.node(name, expr.Name, name.text, args...)
}

// list reads items between round brackets, with commas between them.
func (p *parser) list(item func()) {
	p.expect("(")
	for more := !p.at(")"); more; more = p.accept(",") {
		item()
	}
	p.expect(")")
}
