package expr

import "slices"

// One grammar covers conditions and terms, since a bracket may open either. From
// the loosest binding to the tightest: or, and, not, comparisons, + and -, * and /,
// signs, ^. The evaluator rejects a condition that stands for a term, and the reverse.

// Condition reads a condition or a term.
func (p *Parser) Condition() *Node {
	args := []*Node{p.conjunction()}
	for p.dialect.Logic && (p.Continue("|") || p.Continue("or")) {
		args = append(args, p.conjunction())
	}
	return chain(Or, args)
}

func (p *Parser) conjunction() *Node {
	args := []*Node{p.negation()}
	for p.Continue("&") || p.Continue("and") {
		args = append(args, p.negation())
	}
	return chain(And, args)
}

func (p *Parser) negation() *Node {
	if p.dialect.Logic && (p.Is("!") || p.Is("not") && !p.dialect.SpaceEx) {
		return p.prefixed(Not, p.negation)
	}
	return p.comparisons()
}

var relations = []string{"=", "!=", "<", "<=", ">", ">="}

// comparisons reads a < b < c as a < b and b < c.
func (p *Parser) comparisons() *Node {
	left := p.Term()
	var links []*Node
	for slices.ContainsFunc(relations, p.Is) || p.dialect.SpaceEx && p.Is(":=") {
		if p.dialect.SpaceEx && left.Kind == Call && left.Text == "loc" {
			p.lexer.queueLocation()
		}
		relation := p.Next().Text
		right := p.Term()
		links = append(links, &Node{Span: left.To(right.Span), Kind: Comparison, Text: relation, Args: []*Node{left, right}})
		left = right
	}
	if links == nil {
		return left
	}
	return chain(And, links)
}

// Term reads an arithmetic expression.
func (p *Parser) Term() *Node { return p.operations(Sum, "+", Negation, "-", p.product) }

func (p *Parser) product() *Node { return p.operations(Product, "*", Reciprocal, "/", p.signed) }

// operations reads operands joined by an operator or by its inverse.
func (p *Parser) operations(kind Kind, operator string, inverseKind Kind, inverse string, operand func() *Node) *Node {
	first := operand()
	if !p.Is(operator) && !p.Is(inverse) {
		return first
	}
	args := []*Node{first}
	for {
		switch {
		case p.Continue(operator):
			args = append(args, operand())
		case p.Continue(inverse):
			arg := operand()
			args = append(args, &Node{Span: arg.Span, Kind: inverseKind, Args: []*Node{arg}})
		default:
			return chain(kind, args)
		}
	}
}

func (p *Parser) signed() *Node {
	for p.Is("+") {
		p.Next()
	}
	if p.Is("-") && !p.atSignedNumber() {
		return p.prefixed(Negation, p.signed)
	}
	return p.power()
}

func (p *Parser) atSignedNumber() bool {
	return p.dialect.SpaceEx && p.Is("-") && numberLength(p.lexer.rest()) > 0
}

func (p *Parser) prefixed(kind Kind, operand func() *Node) *Node {
	operator := p.Next()
	var arg *Node
	p.Nested(func() { arg = operand() })
	return &Node{Span: operator.To(arg.Span), Kind: kind, Args: []*Node{arg}}
}

func (p *Parser) power() *Node {
	n := p.raise(p.atom())
	p.termEnd = p.Previous.End
	return n
}

func (p *Parser) raise(base *Node) *Node {
	if !p.Continue("^") {
		return base
	}
	exponent := p.signed
	if p.dialect.SpaceEx {
		exponent = p.atom
	}
	var n *Node
	p.Nested(func() { n = p.raise(chain(Power, []*Node{base, exponent()})) })
	return n
}

func (p *Parser) atom() *Node {
	switch t := p.Token; {
	case t.Kind == Number:
		p.Next()
		return &Node{Span: t.Span, Kind: Number, Text: t.Text}
	case p.atSignedNumber():
		return p.prefixed(Negation, p.atom)
	case t.Kind == Name && (!p.atReserved() || p.Is("sqrt") || p.Is("root")):
		return p.named()
	case p.Accept("("):
		var n *Node
		p.Nested(func() { n = p.Condition() })
		p.Close(t, ")")
		n.Span = t.To(p.Previous.Span)
		return n
	}
	p.Unexpected("a number, a name or `(`")
	return &Node{Span: p.Token.Span, Kind: Number, Text: "0"}
}

// named reads a name, a primed name or a call.
func (p *Parser) named() *Node {
	name := p.Next()
	n := &Node{Kind: Name, Text: name.Text}
	if open := p.Token; p.Accept("(") {
		n.Kind = Call
		if !p.Is(")") {
			p.Nested(func() { n.Args = p.List(p.Term) })
		}
		p.Close(open, ")")
	} else if p.Accept("'") {
		n.Kind = Primed
	}
	n.Span = name.To(p.Previous.Span)
	return n
}

// List reads one or more items with commas between them.
func (p *Parser) List(item func() *Node) []*Node {
	items := []*Node{item()}
	for p.Continue(",") {
		items = append(items, item())
	}
	return items
}

func chain(kind Kind, args []*Node) *Node {
	if len(args) == 1 {
		return args[0]
	}
	return &Node{Span: args[0].To(args[len(args)-1].Span), Kind: kind, Args: args}
}
