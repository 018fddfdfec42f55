// Package expr reads the expressions and conditions that all the input languages
// share. A [Parser] turns text into [Node] trees, and gives each language the
// tokens for its own statements. An [Evaluator] turns trees into exact
// polynomials, within the limits on size. The two steps are apart so that a name
// may be used before it is declared.
package expr

import (
	"iter"

	"github.com/zariski/zariski/pipeline/internal/source"
)

// A Kind tells tokens, and nodes, apart.
type Kind uint8

// The kinds of token. Number and Name are also the leaves of trees.
const (
	EOF Kind = iota
	LineEnd
	Symbol
	Number
	Name
)

// The kinds of node. Chains of operators are flat, so that only brackets add depth.
const (
	Primed     Kind = Name + 1 + iota // Text'
	Call                              // Text(Args...)
	Sum                               // Args[0] + Args[1] + ...
	Negation                          // -Args[0]
	Product                           // Args[0] * Args[1] * ...
	Reciprocal                        // 1/Args[0]
	Power                             // Args[0] ^ Args[1]
	Tuple                             // (Args[0], Args[1], ...)
	Comparison                        // Args[0] Text Args[1], with Text one of = != < <= > >= :=
	And                               // Args[0] and Args[1] and ...
	Or                                // Args[0] or Args[1] or ...
	Not                               // not Args[0]
)

// A Node is an expression or a condition.
type Node struct {
	source.Span
	Kind Kind
	// Bracketed is set if it was written in round brackets.
	Bracketed bool
	Text      string
	Args      []*Node
}

// All yields n and every node below it, in the order of the text. A nil node yields nothing.
func (n *Node) All() iter.Seq[*Node] {
	return func(yield func(*Node) bool) { n.walk(yield) }
}

func (n *Node) walk(yield func(*Node) bool) bool {
	if n == nil {
		return true
	}
	if !yield(n) {
		return false
	}
	for _, arg := range n.Args {
		if !arg.walk(yield) {
			return false
		}
	}
	return true
}

// Conjuncts returns the conditions that n joins by "and". A nil node has none.
func (n *Node) Conjuncts() []*Node {
	if n == nil {
		return nil
	}
	if n.Kind != And {
		return []*Node{n}
	}
	var all []*Node
	for _, arg := range n.Args {
		all = append(all, arg.Conjuncts()...)
	}
	return all
}

// Truth returns the value of the conditions true and false. They are not
// reserved words: they mean this only where a condition is expected.
func (n *Node) Truth() (value, ok bool) {
	if n.Kind != Name {
		return false, false
	}
	switch n.Text {
	case "true", "True", "TRUE":
		return true, true
	case "false", "False", "FALSE":
		return false, true
	}
	return false, false
}
