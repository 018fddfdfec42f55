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

// A statement is an *assignment, a *conditional or a *loop.
type statement interface{ place() source.Span }

type position struct{ at source.Span }

func (p position) place() source.Span { return p.at }

// An assignment gives values to all its targets at once.
type assignment struct {
	position
	targets []expr.Token
	// values has the alternatives for each target. There are none for *.
	values [][]*expr.Node
}

// A conditional runs the first of its arms whose condition holds, or else otherwise.
type conditional struct {
	position
	arms      []arm
	otherwise []statement
}

// An arm is a body with a condition. A nil condition is *, which may hold or not.
type arm struct {
	condition *expr.Node
	body      []statement
}

type loop struct {
	position
	arm
	// head counts the loops that come before this one in the text.
	head int
}

type program struct {
	statements []statement
	loops      []*loop
	// targets and reads have each place where a name is assigned, and read.
	targets []expr.Token
	reads   []*expr.Node
}

type parser struct {
	*expr.Parser
	program
	ctx  context.Context
	seen map[string]bool // the names so far
}

func parse(ctx context.Context, file *source.File) (*program, error) {
	p := &parser{ctx: ctx, seen: map[string]bool{}}
	p.Parser = expr.NewParser(ctx, file, expr.Dialect{
		Reserved: []string{"while", "if", "elif", "else", "end", "and", "or", "not"},
		Lines:    true, Logic: true, Comment: p.checkComment,
	})
	p.statements = p.block()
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
		"write # for a comment, or / for exact division")
}

// block reads statements up to the word that ends or continues the enclosing one.
func (p *parser) block() (statements []statement) {
	p.Nested(func() {
		for p.MoreStatements() && !p.Is("end") && !p.Is("elif") && !p.Is("else") {
			if s := p.statement(); s != nil {
				statements = append(statements, s)
			}
			if !p.Is("end") && !p.Is("elif") && !p.Is("else") {
				p.EndStatement()
			}
		}
	})
	return statements
}

func (p *parser) statement() statement {
	first := p.Token
	switch {
	case p.Accept("while"):
		l := &loop{position: position{first.Span}, head: len(p.loops)}
		p.loops = append(p.loops, l)
		l.arm = p.arm()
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
	case first.Text == "types" && p.Token.Kind == expr.LineEnd:
		p.skipTypes(first)
		return nil
	case (first.Text == "skip" || first.Text == "pass") && p.AtStatementEnd():
		return nil
	}
	return p.assignment(first)
}

// skipTypes passes over Polar's hints on the values that variables take.
func (p *parser) skipTypes(keyword expr.Token) {
	for p.MoreStatements() && !p.Is("end") {
		p.Name("a variable")
		p.Expect(":")
		p.Term()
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

func (p *parser) assignment(first expr.Token) *assignment {
	a := &assignment{position: position{first.Span}, targets: []expr.Token{first}}
	for p.Continue(",") {
		a.targets = append(a.targets, p.Name("a variable"))
	}
	p.targets = append(p.targets, a.targets...)
	if !p.Accept("=") && !p.Accept(":=") {
		p.Fail(source.WithFix(p.Token.Errorf("expected `=` after %s", p.Previous.Brief()),
			"a statement is `while`, `if`, or an assignment such as x = x + 1"))
	}
	for more := true; more; {
		a.values = append(a.values, p.alternatives())
		more = (len(a.values) < len(a.targets) || !p.AtDecimalComma()) && p.Continue(",")
	}
	if len(a.values) != len(a.targets) {
		p.Fail(source.WithFix(first.Errorf("the two sides differ in length: %d to assign, and %d given", len(a.targets), len(a.values)),
			"give one value for each variable, and write decimals with a point"))
	}
	return a
}

// alternatives reads *, or values with probabilities between them: 1 {1/3} 0.
func (p *parser) alternatives() []*expr.Node {
	if p.Accept("*") {
		return nil
	}
	values := []*expr.Node{p.read(p.Term())}
	for open := p.Token; p.Accept("{"); open = p.Token {
		p.read(p.Term())
		p.Close(open, "}")
		if p.AtStatementEnd() || p.Is(",") {
			break
		}
		values = append(values, p.read(p.Term()))
	}
	return values
}

// read records the names in n.
func (p *parser) read(n *expr.Node) *expr.Node {
	for name := range n.All() {
		if _, truth := name.Truth(); name.Kind == expr.Name && !truth {
			p.reads = append(p.reads, name)
		}
	}
	return n
}
