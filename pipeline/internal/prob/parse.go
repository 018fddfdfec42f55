// Package prob reads loop programs in the syntax of the Polar analyser, which
// docs/formats.md describes, and returns an automaton with a location for each
// loop head. Probabilities are ignored: every choice is nondeterministic.
package prob

import (
	"context"
	"strings"

	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

type parser struct {
	*expr.Parser
	program
	ctx  context.Context
	seen map[string]bool // the names so far
	open int             // loops that have begun and not ended
}

func parse(ctx context.Context, file *source.File) (*program, error) {
	p := &parser{ctx: ctx, seen: map[string]bool{}}
	p.Parser = expr.NewParser(ctx, file, expr.Dialect{
		Reserved: []string{"while", "if", "elif", "else", "end", "and", "or", "not"},
		Lines:    true, Logic: true, Comment: p.checkComment,
	})
	p.draws = map[*expr.Node]*expr.Node{}
	p.statements = p.block()
	p.mixed = p.Mixed
	if p.Token.Kind != expr.EOF {
		p.Fail(source.WithFix(p.Token.Errorf("this `%s` belongs to no `if` or `while`", p.Token.Text), "remove it, or an `end` before it"))
	}
	if len(p.loops) == 0 {
		p.Fail(source.WithFix(file.At(0).Errorf("the program is empty or has no loop"), "write `while true:`, the body, and `end`"))
	}
	return &p.program, p.Err()
}

// checkComment refuses a // that could be Python's whole-number division.
func (p *parser) checkComment(after expr.Token, comment source.Span) error {
	if after.Kind == expr.Name {
		p.seen[after.Text] = true
	}
	text, slashes := strings.CutPrefix(comment.Text(), "//")
	if !slashes || after.Kind < expr.Number && after.Text != ")" || after.Text == "end" {
		return nil
	}
	divisor, err := expr.Parse(p.ctx, &source.File{Text: strings.TrimSuffix(strings.TrimSpace(text), ":")}, expr.Dialect{})
	if err != nil {
		return nil // prose is a comment
	}
	for n := range divisor.All() {
		if n.Text != "" && n.Kind != expr.Number && n.Kind != expr.Comparison && !p.seen[n.Text] {
			return nil
		}
	}
	return source.WithFix(comment.Errorf("`//` here could start a comment or be whole-number division, which is not supported"),
		"write # for a comment, / for exact division, or floor(a/b)")
}

// block reads statements up to the word that ends or continues the enclosing one.
func (p *parser) block() (statements []statement) {
	p.Nested(func() {
		for p.MoreStatements() && !p.atBlockEnd() {
			if s := p.statement(); s != nil {
				statements = append(statements, s)
			}
			if !p.atBlockEnd() {
				p.EndStatement()
			}
		}
	})
	return statements
}

func (p *parser) atBlockEnd() bool { return p.Is("end") || p.Is("elif") || p.Is("else") }

func (p *parser) statement() statement {
	first := p.Token
	switch {
	case p.Accept("while"):
		l := &loop{position: position{first.Span}, head: len(p.loops)}
		p.loops = append(p.loops, l)
		before := len(p.targets)
		p.open++
		l.arm = p.arm()
		p.open--
		l.targets = p.targets[before:]
		p.Close(first, "end")
		return l
	case p.Accept("if"):
		c := &conditional{position: position{first.Span}, arms: []arm{p.arm()}}
		for p.Accept("elif") {
			c.arms = append(c.arms, p.arm())
		}
		if p.Accept("else") {
			p.Expect(":")
			c.otherwise = p.block()
		}
		p.Close(first, "end")
		return c
	}
	p.Name("a statement")
	switch {
	case first.Text == "types" && (p.Token.Kind == expr.LineEnd || p.Token.Kind == expr.Name):
		p.skipTypes(first)
		return nil
	case (first.Text == "skip" || first.Text == "pass") && (p.AtStatementEnd() || p.atBlockEnd()):
		return nil
	case (first.Text == "break" || first.Text == "continue") && (p.AtStatementEnd() || p.atBlockEnd()):
		if p.open == 0 {
			p.Fail(first.Errorf("this `%s` is in no loop", first.Text))
		}
		return &leap{position{first.Span}, first.Text == "break"}
	case first.Text == "assume" && !p.atAssignment():
		return &assumption{position{first.Span}, p.read(p.Condition())}
	}
	return p.assignment(first)
}

// skipTypes passes over Polar's hints on the values that variables take.
func (p *parser) skipTypes(keyword expr.Token) {
	for p.MoreStatements() && !p.Is("end") {
		p.Name("a variable")
		p.Expect(":")
		p.Term()
		p.Accept(",")
	}
	p.Close(keyword, "end")
}

func (p *parser) arm() arm {
	var a arm
	if !p.Accept("*") {
		a.condition = p.read(p.Condition())
	}
	if p.Is("{") || p.Is("do") || p.Is("then") || p.AtStatementEnd() {
		p.ExpectWithFix(":", "a body starts with `:` and ends with `end`")
	} else {
		p.Expect(":")
	}
	a.body = p.block()
	return a
}
