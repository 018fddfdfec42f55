package kyx

import (
	"slices"

	"github.com/zariski/zariski/pipeline/internal/expr"
)

var (
	relations  = []string{"=", "!=", "<", "<=", ">", ">="}
	afterTerms = slices.Concat(relations, []string{"+", "-", "*", "/", "^", "'"})
)

func (p *parser) compound(first token, kind formulaKind, parts ...*formula) *formula {
	return &formula{Span: p.since(first), kind: kind, parts: parts}
}

func (p *parser) formula() *formula {
	first := p.peek(0)
	left := p.reverseImplication()
	if p.accept("<->") {
		return p.compound(first, equivalence, left, p.reverseImplication())
	}
	return left
}

// chain reads a disjunction or a conjunction, in which the parts that negated picks are negated.
func (p *parser) chain(kind formulaKind, operator string, part func() *formula, negated func(i, count int) bool) *formula {
	first := p.peek(0)
	parts := []*formula{part()}
	for p.accept(operator) {
		parts = append(parts, part())
	}
	if len(parts) == 1 {
		return parts[0]
	}
	for i := range parts {
		if negated != nil && negated(i, len(parts)) {
			parts[i] = not(parts[i])
		}
	}
	return p.compound(first, kind, parts...)
}

func (p *parser) reverseImplication() *formula {
	return p.chain(disjunction, "<-", p.implication, func(i, _ int) bool { return i > 0 })
}

func (p *parser) implication() *formula {
	return p.chain(disjunction, "->", p.disjunction, func(i, count int) bool { return i < count-1 })
}

func (p *parser) disjunction() *formula { return p.chain(disjunction, "|", p.conjunction, nil) }

func (p *parser) conjunction() *formula { return p.chain(conjunction, "&", p.prefixed, nil) }

func (p *parser) prefixed() *formula {
	defer p.descend()()
	first := p.peek(0)
	switch {
	case p.accept("!"):
		return p.compound(first, negation, p.prefixed())
	case p.accept(`\forall`):
		return p.quantified(first, forAll)
	case p.accept(`\exists`):
		return p.quantified(first, exists)
	case p.accept("["):
		return p.modality(first, box, "]")
	case p.accept("<"):
		return p.modality(first, diamond, ">")
	case p.atComparison():
		return p.comparison()
	case p.accept("("):
		inner := p.formula()
		p.expect(")")
		return inner
	case first.kind != word:
		p.unexpected("a formula")
	}
	name := p.application()
	return &formula{Span: name.Span, kind: predicate, term: name}
}

// atComparison tells a bracket or a name that opens a term from one that is a formula, by what follows it.
func (p *parser) atComparison() bool {
	first, length := p.peek(0), 1
	switch {
	case first.is("("):
		length += first.closer
	case first.kind != word:
		return first.kind == number || first.is("-")
	case first.is("true") || first.is("false"):
		return false
	case p.atCall():
		length += 1 + p.peek(1).closer
	}
	// x<-1 is no comparison, but is best reported as a faulty one.
	return slices.ContainsFunc(afterTerms, p.peek(length).is) || p.peek(length).is("<-") && p.peek(length+1).Start == p.peek(length).End && first.kind == word
}

func (p *parser) comparison() *formula {
	first := p.peek(0)
	left := p.term()
	if !p.at(relations...) {
		p.unexpected("a comparison")
	}
	relation := p.next()
	n := p.node(first, expr.Comparison, relation.text, left, p.term())
	return &formula{Span: n.Span, kind: comparison, term: n}
}

func (p *parser) quantified(first token, kind formulaKind) *formula {
	name := p.name()
	variable := p.node(name, expr.Name, name.text)
	f := p.compound(first, kind, p.prefixed())
	f.term = variable
	return f
}

func (p *parser) modality(first token, kind formulaKind, closer string) *formula {
	body := p.program()
	p.expect(closer)
	f := p.compound(first, kind, p.prefixed())
	f.program = body
	return f
}

func (p *parser) program() *program {
	defer p.descend()()
	first := p.peek(0)
	parts := []*program{p.sequence()}
	for p.accept("++") {
		parts = append(parts, p.sequence())
	}
	if p.at("^@", "-", "∩", "×") {
		p.fail(refusal(p.peek(0), "it is a game"))
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return &program{Span: p.since(first), kind: choice, parts: parts}
}

func (p *parser) sequence() *program {
	first := p.peek(0)
	parts := []*program{p.statement()}
	for p.at("?", "{") || p.peek(0).kind == word {
		parts = append(parts, p.statement())
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return &program{Span: p.since(first), kind: sequence, parts: parts}
}

func (p *parser) statement() *program {
	first := p.peek(0)
	s := new(program)
	switch {
	case p.at("{"):
		s = p.braced()
		p.accept(";")
		return s
	case p.at("if") && p.peek(1).is("("):
		return p.conditional()
	case p.accept("?"):
		s.kind, s.condition = test, p.formula()
	case first.kind != word:
		p.unexpected("a statement")
	case p.peek(1).is(";"):
		s.kind, s.name = call, p.next().text
	case p.peek(1).is("'"):
		p.fail(refusal(first, "it assigns a derivative"))
	default:
		s.kind, s.updates = assignment, []update{{variable: p.next()}}
		if p.expect(":="); !p.accept("*") {
			s.updates[0].value = p.term()
		}
	}
	p.expect(";")
	s.Span = p.since(first)
	return s
}

// conditional reads an if statement as the choice that it stands for.
func (p *parser) conditional() *program {
	first := p.next()
	p.expect("(")
	condition := p.formula()
	p.expect(")")
	branch := func(condition *formula) *program {
		return &program{Span: condition.Span, kind: sequence, parts: []*program{{Span: condition.Span, kind: test, condition: condition}}}
	}
	then, otherwise := branch(condition), branch(not(condition))
	then.parts = append(then.parts, p.braced())
	if p.accept("else") {
		otherwise.parts = append(otherwise.parts, p.braced())
	}
	p.accept(";")
	return &program{Span: p.since(first), kind: choice, parts: []*program{then, otherwise}}
}

// braced reads a block, an ODE or a loop.
func (p *parser) braced() *program {
	first := p.peek(0)
	p.expect("{")
	var s *program
	if p.peek(1).is("'") && !p.peek(2).is(":=") {
		s = p.ode(first)
	} else {
		s = p.program()
		p.expect("}")
	}
	if p.accept("*") {
		s = &program{Span: p.since(first), kind: loop, parts: []*program{s}}
		p.annotations(s)
	} else if p.at("@") {
		p.annotations(new(program)) // those of a mere block belong to nothing
	}
	return s
}

func (p *parser) ode(first token) *program {
	s := &program{kind: ode}
	for more := true; more; more = p.accept(",") {
		variable := p.name()
		p.expect("'", "=")
		s.updates = append(s.updates, update{variable, p.term()})
	}
	if p.accept("&") {
		s.condition = p.formula()
	}
	p.expect("}")
	s.Span = p.since(first)
	p.annotations(s)
	return s
}

func (p *parser) annotations(s *program) {
	s.annotation = p.previous.File.At(p.previous.End)
	for p.accept("@") {
		kind := p.name()
		p.list(func() {
			if hint := p.formula(); kind.is("invariant") {
				s.hints = append(s.hints, hint)
			}
		})
		s.annotation.End = p.previous.End
	}
}
