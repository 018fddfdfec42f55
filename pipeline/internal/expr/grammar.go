package expr

import (
	"slices"
	"unicode/utf8"
)

// One grammar covers conditions and terms, since a bracket may open either. From
// the loosest binding to the tightest: or, and, not, comparisons, + and -, *, / and %,
// signs, ^. The evaluator rejects a condition that stands for a term, and the reverse.

// Condition reads a condition or a term.
func (p *Parser) Condition() *Node {
	var args []*Node
	joined := false
	for more := true; more; more = p.dialect.Logic && (p.Continue("|") || p.Continue("or")) {
		conjuncts := p.conjuncts()
		args, joined = append(args, chain(And, conjuncts)), joined || len(conjuncts) > 1
	}
	n := chain(Or, args)
	if joined && len(args) > 1 {
		p.Mixed = append(p.Mixed, n.Span)
	}
	return n
}

func (p *Parser) conjuncts() []*Node {
	args := []*Node{p.negation()}
	for p.Continue("&") || p.Continue("and") {
		args = append(args, p.negation())
	}
	return args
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
		relation := p.Next()
		if p.dialect.Assigning && relation.Text == "=" && utf8.RuneCountInString(relation.Span.Text()) == 1 {
			relation.Text = ":="
		}
		right := p.Term()
		links = append(links, p.compare(left, relation.Text, right)...)
		left = right
	}
	if links == nil {
		return left
	}
	return chain(And, links)
}

// compare returns one comparison, or one for each entry of two lists.
func (p *Parser) compare(left *Node, relation string, right *Node) []*Node {
	at := left.To(right.Span)
	lefts, rights := []*Node{left}, []*Node{right}
	if left.Kind == Tuple && right.Kind == Tuple && relation != "!=" {
		if len(left.Args) == len(right.Args) {
			lefts, rights = left.Args, right.Args
		} else {
			p.Fail(at.Errorf("the two sides differ in length: %d and %d", len(left.Args), len(right.Args)))
		}
	}
	links := make([]*Node, len(lefts))
	for i := range links {
		links[i] = &Node{Span: at, Kind: Comparison, Text: relation, Args: []*Node{lefts[i], rights[i]}}
	}
	return links
}

// Term reads an arithmetic expression.
func (p *Parser) Term() *Node {
	return p.operations(p.product(), Sum, "+", Negation, "-", p.product)
}

func (p *Parser) product() *Node { return p.productFrom(p.signed()) }

func (p *Parser) productFrom(first *Node) *Node {
	n := p.operations(first, Product, "*", Reciprocal, "/", p.signed)
	if p.Continue("%") {
		p.Nested(func() {
			remainder := chain(Call, []*Node{n, p.signed()})
			remainder.Text = "%"
			n = p.productFrom(remainder)
		})
	}
	return n
}

// operations reads further operands, joined to the first by an operator or by its inverse.
func (p *Parser) operations(first *Node, kind Kind, operator string, inverseKind Kind, inverse string, operand func() *Node) *Node {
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
		p.Nested(func() {
			if n = p.Condition(); p.dialect.SpaceEx && p.Accept(",") {
				n = &Node{Kind: Tuple, Args: append([]*Node{n}, p.List(p.Term)...)}
			}
		})
		p.Close(t, ")")
		n.Span, n.Bracketed = t.To(p.Previous.Span), true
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
