package expr

import (
	"math"
	"math/big"

	"github.com/zariski/zariski/internal/exact"
)

// finestAngle is the largest q for which the sine and cosine of pπ/q are taken exactly.
const finestAngle = 24

// halfTurns returns an angle as a simple fraction of π, if it is one.
func (e *Evaluator) halfTurns(angle exact.Poly) (*big.Rat, bool) {
	s, ok := exact.Constant(angle)
	if !ok || e.HalfTurn.IsZero() || !s.HasParams() {
		return nil, false
	}
	turns, ok := s.Div(e.HalfTurn).Rat()
	return turns, ok && turns.Denom().Cmp(big.NewInt(finestAngle)) <= 0
}

// circular returns the sine, cosine or tangent of a fraction of π, which is algebraic.
func (e *Evaluator) circular(n *Node, function string, turns *big.Rat) (exact.Poly, error) {
	if function == "cos" {
		return e.cosine(n, turns)
	}
	sine, err := e.cosine(n, new(big.Rat).Sub(turns, big.NewRat(1, 2)))
	if err != nil || function == "sin" {
		return sine, err
	}
	cosine, err := e.cosine(n, turns)
	if err != nil {
		return sine, err
	}
	if cosine.IsZero() {
		return sine, n.Errorf("division by zero in `%s`", n.Brief())
	}
	s, _ := exact.Constant(cosine)
	return exact.Scale(sine, s.Inv()), nil
}

// cosine finds cos(pπ/q) as a root of T(x) = cos(pπ), with T the Chebyshev polynomial of degree q.
// The roots are at least 1/q² apart, so floating point tells which is meant.
func (e *Evaluator) cosine(n *Node, turns *big.Rat) (exact.Poly, error) {
	q := turns.Denom().Int64()
	p := new(big.Int).Mod(turns.Num(), big.NewInt(2*q)).Int64()
	x := exact.Var(0)
	lower, chebyshev := exact.Const(exact.Int(1)), x
	for range q - 1 {
		lower, chebyshev = chebyshev, x.Add(x).Mul(chebyshev).Sub(lower)
	}
	f := chebyshev.Sub(exact.Const(exact.Int(1 - 2*(p%2))))
	near := new(big.Rat).SetFloat64(math.Cos(math.Pi * float64(p) / float64(q)))
	return e.adjoin(n, f, func() (*exact.Tower, exact.Scalar, error) {
		return exact.Root(e.ctx, e.ring.Numbers, f, near, e.factor)
	})
}
