package expr

import (
	"math/big"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// highestRoot is the highest root of a number that ^ takes exactly. Any higher is a constant like ln(2).
const highestRoot = 8

func (e *Evaluator) power(n *Node, scope Scope) (exact.Poly, error) {
	base, err := e.Polynomial(n.Args[0], scope)
	if err != nil {
		return base, err
	}
	exponent, err := e.Polynomial(n.Args[1], scope)
	if err != nil {
		return base, err
	}
	k, ok := rational(exponent)
	if !ok || !k.IsInt() {
		return e.realPower(n, base, exponent)
	}
	whole, err := e.exponent(n.Args[1], k.Num())
	if err != nil {
		return base, err
	}
	return e.wholePower(n.Args[0], base, whole)
}

func (e *Evaluator) exponent(n *Node, k *big.Int) (int, error) {
	if k.BitLen() > 31 {
		return 0, e.exponents.Exceeded(n)
	}
	whole := int(k.Int64())
	return whole, e.exponents.Check(n, max(whole, -whole))
}

func (e *Evaluator) wholePower(n *Node, base exact.Poly, k int) (_ exact.Poly, err error) {
	if k < 0 {
		if base, err = e.invert(n, base); err != nil {
			return base, err
		}
		k = -k
	}
	if k > moderatePower && (e.moderate || e.short != nil) && grows(base, k) {
		if e.moderate {
			return base, e.exponents.Exceeded(n)
		}
		base = e.short.add(base)
	}
	return e.raise(n, base, k)
}

// realPower evaluates a power whose exponent is not a whole number.
func (e *Evaluator) realPower(n *Node, base, exponent exact.Poly) (exact.Poly, error) {
	sign, number := signOf(base)
	k, fraction := rational(exponent)
	if !fraction {
		return e.unknown(n, "pow", base, exponent)
	}
	if number && sign < 0 {
		return base, source.WithFix(n.Errorf("`%s` is a fractional power of a negative number", n.Brief()),
			"write the sign outside the power, or choose a root as in root(x^3 + 2, -1.26)")
	}
	order := k.Denom()
	if order.Cmp(big.NewInt(2)) > 0 && (!number || order.Cmp(big.NewInt(highestRoot)) > 0) {
		return e.unknown(n, "pow", base, exponent)
	}
	steps, err := e.exponent(n.Args[1], k.Num())
	if err != nil {
		return base, err
	}
	q := int(order.Int64())
	var root exact.Poly
	if q == 2 {
		root, err = e.apply(n, "sqrt", base)
	} else {
		root, err = e.positiveRoot(n, base, q)
	}
	if err != nil {
		return base, err
	}
	if steps < 0 || number {
		return e.wholePower(n, root, steps)
	}
	if base, err = e.raise(n, base, steps/2); err != nil {
		return base, err
	}
	return e.Multiply(n, base, root)
}
