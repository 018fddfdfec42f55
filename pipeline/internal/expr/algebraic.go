package expr

import (
	"errors"
	"math/big"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// sqrt returns the square root of a number.
func (e *Evaluator) sqrt(n *Node, f exact.Poly) (exact.Poly, error) {
	s, _ := exact.Constant(f)
	if sign, _ := exact.Sign(s); sign < 0 {
		return f, n.Errorf("`%s` is the square root of a negative number, and states are real", n.Brief())
	}
	return e.adjoin(n, f, func() (*exact.Tower, exact.Scalar, error) {
		return exact.Sqrt(e.ctx, e.ring.Numbers, s, e.factor)
	})
}

// positiveRoot returns a root of a number that is not negative.
func (e *Evaluator) positiveRoot(n *Node, number exact.Poly, order int) (exact.Poly, error) {
	f := exact.FromTerms([]exact.Term{{Monomial: exact.Power(0, order), Coeff: exact.Int(1)}}).Sub(number)
	return e.adjoin(n, f, func() (*exact.Tower, exact.Scalar, error) {
		return exact.Root(e.ctx, e.ring.Numbers, f, big.NewRat(1, 1), e.factor) // nearer than any negative root
	})
}

func (e *Evaluator) root(n *Node, scope Scope) (exact.Poly, error) {
	f, err := e.rootPolynomial(n.Args[0], scope)
	if err != nil {
		return f, err
	}
	approximation, err := e.Scalar(n.Args[1], scope, "the approximation of a root")
	if err != nil {
		return f, err
	}
	near, ok := approximation.Rat()
	if !ok {
		return f, n.Args[1].Errorf("the approximation of a root must be a decimal or a fraction")
	}
	return e.adjoin(n, f, func() (*exact.Tower, exact.Scalar, error) {
		return exact.Root(e.ctx, e.ring.Numbers, f, near, e.factor)
	})
}

// rootPolynomial evaluates a polynomial in x, which here is not the model's x.
func (e *Evaluator) rootPolynomial(n *Node, outer Scope) (exact.Poly, error) {
	short, constant, input := e.short, e.Constant, e.Input
	e.short, e.Constant, e.Input = nil, nil, nil
	defer func() { e.short, e.Constant, e.Input = short, constant, input }()
	f, err := e.Polynomial(n, func(name *Node) (exact.Poly, error) {
		if name.Kind == Name && name.Text == "x" {
			return exact.Var(0), nil
		}
		value, err := outer(name)
		if s, ok := exact.Constant(value); err == nil && (!ok || s.HasParams()) {
			err = source.WithFix(name.Errorf("the polynomial of a root must not depend on %s", name.Brief()),
				"write it in x, with numbers as coefficients: root(x^3 - 2, 1.26)")
		}
		return value, err
	})
	if err != nil {
		return f, err
	}
	if f.Degree() < 1 {
		return f, source.WithFix(n.Errorf("`%s` is not a polynomial in x", n.Brief()), "write it as in root(x^3 - 2, 1.26)")
	}
	return f, source.FieldDegree.Check(n, f.Degree())
}

// adjoin extends the ring's numbers by the root that find returns.
func (e *Evaluator) adjoin(n *Node, argument exact.Poly, find func() (*exact.Tower, exact.Scalar, error)) (exact.Poly, error) {
	const factoringCost = 20
	weight := measure(argument).weight
	if err := e.Spend(n, factoringCost*weight*weight); err != nil {
		return argument, err
	}
	tower, value, err := find()
	if e.ctx.Err() != nil {
		return argument, e.ctx.Err()
	}
	if errors.Is(err, exact.ErrTooLarge) {
		return argument, source.FieldDegree.Exceeded(n)
	}
	if err != nil {
		return argument, n.Errorf("cannot evaluate `%s`: %v", n.Brief(), err)
	}
	if err := source.FieldDegree.Check(n, tower.Degree()); err != nil {
		return argument, err
	}
	e.ring.Numbers = tower
	return exact.Const(value), nil
}
