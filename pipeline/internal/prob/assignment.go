package prob

import (
	"slices"
	"strconv"
	"strings"

	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

func (p *parser) assignment(first expr.Token) *assignment {
	a := &assignment{position: position{first.Span}, targets: []expr.Token{first}}
	for p.Continue(",") {
		a.targets = append(a.targets, p.Name("a variable"))
	}
	p.targets = append(p.targets, a.targets...)
	operator := p.operator()
	if operator == "" || operator != "=" && len(a.targets) > 1 {
		p.Fail(source.WithFix(p.Token.Errorf("expected `=` after %s", a.targets[len(a.targets)-1].Brief()),
			"a statement is `while`, `if`, or an assignment such as x = x + 1"))
		return a
	}
	if operator == "++" || operator == "--" {
		one := &expr.Node{Span: p.Previous.Span, Kind: expr.Number, Text: "1"}
		a.values = [][]*expr.Node{{combine(first, operator[:1], one)}}
		return a
	}
	for more := true; more; {
		a.values = append(a.values, p.alternatives(first, strings.TrimSuffix(operator, "=")))
		more = (len(a.values) < len(a.targets) || !p.AtDecimalComma()) && p.Continue(",")
	}
	if len(a.values) != len(a.targets) {
		p.Fail(source.WithFix(first.Errorf("the two sides differ in length: %d to assign, and %d given", len(a.targets), len(a.values)),
			"give one value for each variable, and write decimals with a point"))
	}
	return a
}

// operator takes the operator of an assignment, such as =, += or ++, and returns it. If there is none it takes nothing.
func (p *parser) operator() string {
	if p.Accept("=") || p.Accept(":=") {
		return "="
	}
	if p.Is("!=") && strings.HasPrefix(p.Token.Span.Text(), "/") {
		p.Next()
		return "/="
	}
	look := *p.Parser
	first, second := look.Next(), look.Next()
	operator := first.Text + second.Text
	if first.End != second.Start || first.Kind != expr.Symbol || !slices.Contains([]string{"+=", "-=", "*=", "^=", "%=", "++", "--"}, operator) {
		return ""
	}
	*p.Parser = look
	return operator
}

// atAssignment reports whether the name just taken is the target of an assignment.
func (p *parser) atAssignment() bool {
	before := *p.Parser
	defer func() { *p.Parser = before }()
	return p.Is(",") || p.operator() != ""
}

// combine returns the value that an operator, such as the + of +=, gives to a target.
func combine(target expr.Token, operator string, n *expr.Node) *expr.Node {
	if kind, ok := map[string]expr.Kind{"-": expr.Negation, "/": expr.Reciprocal}[operator]; ok {
		n = &expr.Node{Span: n.Span, Kind: kind, Args: []*expr.Node{n}}
	}
	kind, ok := map[string]expr.Kind{"+": expr.Sum, "-": expr.Sum, "*": expr.Product, "/": expr.Product, "^": expr.Power, "%": expr.Call}[operator]
	if !ok {
		return n
	}
	name := &expr.Node{Span: target.Span, Kind: expr.Name, Text: target.Text}
	return &expr.Node{Span: target.To(n.Span), Kind: kind, Text: operator, Args: []*expr.Node{name, n}}
}

// alternatives reads *, or values with probabilities between them: 1 {1/3} 0. The operator, unless empty, combines each with the target.
func (p *parser) alternatives(target expr.Token, operator string) []*expr.Node {
	if operator == "" && p.Accept("*") {
		return nil
	}
	value := func() *expr.Node {
		n := combine(target, operator, p.Term())
		if !isDraw(n) {
			return p.read(n)
		}
		for _, arg := range n.Args {
			p.read(arg)
		}
		return n
	}
	values := []*expr.Node{value()}
	for open := p.Token; p.Accept("{"); open = p.Token {
		p.read(p.Term())
		p.Close(open, "}")
		if p.AtStatementEnd() || p.Is(",") {
			break
		}
		values = append(values, value())
	}
	return values
}

// read records the names in n, and puts a name, which no program can have, for each draw.
func (p *parser) read(n *expr.Node) *expr.Node {
	for _, arg := range n.Args {
		p.read(arg)
	}
	if _, truth := n.Truth(); n.Kind == expr.Name && !truth && p.draws[n] == nil {
		p.reads = append(p.reads, n)
	} else if isDraw(n) {
		call := *n
		p.draws[n], *n = &call, expr.Node{Span: n.Span, Kind: expr.Name, Text: "#" + strconv.Itoa(len(p.draws))}
		p.Fail(source.Variables.Check(n, len(p.draws)))
	}
	return n
}
