package expr

import (
	"context"
	"errors"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// A Scope gives the value of a [Name] or [Primed] node.
type Scope func(name *Node) (exact.Poly, error)

// An Evaluator expands trees into polynomials. Its limit on expansion covers all
// that it evaluates, so one evaluator serves one file.
type Evaluator struct {
	// Constant and Input give what stands for a term that is no polynomial: the first if it
	// has no variable, and the second if it has. Where they are nil, such a term is an error.
	Constant, Input func(Unknown) (exact.Poly, error)
	// HalfTurn, unless it is zero, is the constant that stands for π.
	HalfTurn exact.Scalar

	ctx    context.Context
	ring   *exact.Ring
	factor exact.Factorer

	exponents, numbers source.Limit
	work               int // products of terms so far, less the allowance for the text read
	ceiling            int // on work
	depth              int
	// short, if set, has the coordinates of an equation that is kept unexpanded.
	short *coordinates
	// moderate is set while a high power counts as past a limit.
	moderate bool
}

// NewEvaluator returns an evaluator that adds the algebraic numbers it meets to ring.
func NewEvaluator(ctx context.Context, ring *exact.Ring, factor exact.Factorer) *Evaluator {
	return &Evaluator{ctx: ctx, ring: ring, factor: factor, exponents: source.Exponent, numbers: source.NumberSize, ceiling: source.Expansion.Max}
}

// Polynomial returns the value of a term.
func (e *Evaluator) Polynomial(n *Node, scope Scope) (exact.Poly, error) {
	// The parser bounds the depth of a tree, but a scope may lead from one tree to another.
	const nodesPerLevel = 8
	e.depth++
	defer func() { e.depth-- }()
	if e.depth > nodesPerLevel*source.Nesting.Max {
		return exact.Poly{}, source.Nesting.Exceeded(n)
	}
	if e.short != nil && n.Bracketed {
		if f, err := e.abbreviate(n, scope); !errors.Is(err, source.ErrLimit) {
			return f, err
		}
	}
	switch n.Kind {
	case Number:
		return e.number(n)
	case Name, Primed:
		e.allowFor(n)
		return scope(n)
	case Call:
		return e.call(n, scope)
	case Sum:
		return e.sum(n, scope)
	case Product:
		return e.product(n, scope)
	case Power:
		return e.power(n, scope)
	case Negation:
		f, err := e.Polynomial(n.Args[0], scope)
		return f.Neg(), err
	case Reciprocal:
		f, err := e.Polynomial(n.Args[0], scope)
		if err != nil {
			return f, err
		}
		return e.invert(n.Args[0], f)
	case Tuple:
		return exact.Poly{}, source.WithFix(n.Errorf("expected a value, found the list `%s`", n.Brief()),
			"write decimals with a point; a list can only be assigned to, or compared with, another")
	}
	return exact.Poly{}, source.WithFix(n.Errorf("expected a value, found the condition `%s`", n.Brief()),
		"put a line end or `;` between statements")
}

// Scalar returns the value of a term that must not depend on a variable. What says what the term is.
func (e *Evaluator) Scalar(n *Node, scope Scope, what string) (exact.Scalar, error) {
	f, err := e.Polynomial(n, scope)
	if err != nil {
		return exact.Scalar{}, err
	}
	s, ok := exact.Constant(f)
	if !ok {
		return s, n.Errorf("%s must not depend on a variable, as `%s` does", what, n.Brief())
	}
	return s, nil
}

// Difference returns the left side of a comparison less its right side.
func (e *Evaluator) Difference(comparison *Node, scope Scope) (exact.Poly, error) {
	right := comparison.Args[1]
	negated := &Node{Span: right.Span, Kind: Negation, Args: []*Node{right}}
	return e.sum(&Node{Span: comparison.Span, Args: []*Node{comparison.Args[0], negated}}, scope)
}

// Equation returns the polynomial that vanishes when `a = b` holds. A lone term `a` means a = 0.
func (e *Evaluator) Equation(n *Node, scope Scope) (exact.Poly, error) {
	switch {
	case n.Kind == Comparison && n.Text == "=":
		return e.Difference(n, scope)
	case n.Kind >= Comparison:
		return exact.Poly{}, source.WithFix(n.Errorf("`%s` is not a single equation", n.Brief()),
			"write two expressions with one `=` between them")
	}
	return e.Polynomial(n, scope)
}

func (e *Evaluator) sum(n *Node, scope Scope) (exact.Poly, error) {
	terms := make([]exact.Term, 0, len(n.Args))
	position := make(map[exact.Monomial]int, len(n.Args))
	for _, arg := range n.Args {
		f, err := e.Polynomial(arg, scope)
		if err != nil {
			return f, err
		}
		if err := e.Spend(arg, len(exact.Terms(f))); err != nil {
			return f, err
		}
		for _, term := range exact.Terms(f) {
			i, seen := position[term.Monomial]
			if !seen {
				position[term.Monomial] = len(terms)
				terms = append(terms, term)
			} else if terms[i].Coeff, err = e.add(arg, terms[i].Coeff, term.Coeff); err != nil {
				return f, err
			}
		}
	}
	return exact.FromTerms(terms), nil
}

func (e *Evaluator) product(n *Node, scope Scope) (exact.Poly, error) {
	result, err := e.Polynomial(n.Args[0], scope)
	for _, arg := range n.Args[1:] {
		if err != nil {
			break
		}
		var f exact.Poly
		if f, err = e.Polynomial(arg, scope); err == nil {
			result, err = e.Multiply(n, result, f)
		}
	}
	return result, err
}

func (e *Evaluator) invert(n *Node, f exact.Poly) (exact.Poly, error) {
	s, ok := exact.Constant(f)
	switch {
	case !ok:
		return e.inverse(n, f)
	case s.IsZero() && n.Kind == Number:
		return f, n.Errorf("division by zero")
	case s.IsZero():
		return f, n.Errorf("division by zero: `%s` is 0", n.Brief())
	}
	size := measure(f).weight
	if err := e.Spend(n, size*size); err != nil {
		return f, err
	}
	return exact.Const(s.Inv()), nil
}
