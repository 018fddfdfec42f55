// Package intpoly is dense polynomial arithmetic in one variable over the
// integers and modulo a prime power.
//
// No function changes its arguments, but results may share coefficients with them.
package intpoly

import (
	"context"
	"math/big"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// Poly lists coefficients from the constant upwards, without trailing zeros.
type Poly = []*big.Int

// Zeros returns n distinct zeros.
func Zeros(n int) []*big.Int {
	values, pointers := make([]big.Int, n), make([]*big.Int, n)
	for i := range values {
		pointers[i] = &values[i]
	}
	return pointers
}

// padded copies a into at least n coefficients of its own.
func padded(a Poly, n int) []*big.Int {
	b := Zeros(max(n, len(a)))
	for i, c := range a {
		b[i].Set(c)
	}
	return b
}

// Trim drops the trailing zeros of a, which makes it a Poly.
func Trim(a []*big.Int) Poly {
	for len(a) > 0 && a[len(a)-1].Sign() == 0 {
		a = a[:len(a)-1]
	}
	return a
}

// Lead returns the leading coefficient of a nonzero a.
func Lead(a Poly) *big.Int { return a[len(a)-1] }

// FromResidues lifts a polynomial modulo a prime.
func FromResidues(a modunivariate.Poly) Poly {
	lifted := Zeros(len(a))
	for i, c := range a {
		lifted[i].SetUint64(uint64(c))
	}
	return lifted
}

// ClearDenominators multiplies rationals by their least common denominator,
// which it also returns.
func ClearDenominators(rationals []*big.Rat) ([]*big.Int, *big.Int) {
	common, t := big.NewInt(1), new(big.Int)
	for _, c := range rationals {
		if !c.IsInt() {
			common.Mul(common, t.Quo(c.Denom(), t.GCD(nil, nil, common, c.Denom())))
		}
	}
	integers := Zeros(len(rationals))
	for i, c := range rationals {
		if c.Sign() != 0 {
			integers[i].Mul(c.Num(), t.Quo(common, c.Denom()))
		}
	}
	return integers, common
}

// Primitive scales a to coprime coefficients and a positive leading one.
func Primitive(a Poly) Poly {
	if len(a) == 0 {
		return nil
	}
	content := new(big.Int).Abs(Lead(a))
	for i := 0; i < len(a) && content.BitLen() > 1; i++ {
		content.GCD(nil, nil, content, a[i])
	}
	if Lead(a).Sign() < 0 {
		content.Neg(content)
	}
	primitive := Zeros(len(a))
	for i, c := range a {
		primitive[i].Quo(c, content)
	}
	return primitive
}

// NormBits returns an upper bound on the binary logarithm of the Euclidean
// norm of a, and so of its Mahler measure.
func NormBits(a Poly) int {
	sum, t := new(big.Int), new(big.Int)
	for _, c := range a {
		sum.Add(sum, t.Mul(c, c))
	}
	return (sum.BitLen() + 1) / 2
}

// AddScaled returns a + c*b.
func AddScaled(a, b Poly, c *big.Int) Poly {
	sum, t := padded(a, len(b)), new(big.Int)
	for i, x := range b {
		sum[i].Add(sum[i], t.Mul(x, c))
	}
	return Trim(sum)
}

// Add returns a + b.
func Add(a, b Poly) Poly { return AddScaled(a, b, big.NewInt(1)) }

// Sub returns a - b.
func Sub(a, b Poly) Poly { return AddScaled(a, b, big.NewInt(-1)) }

// Scale returns c*a.
func Scale(a Poly, c *big.Int) Poly { return AddScaled(nil, a, c) }

// Mul returns a*b.
func Mul(a, b Poly) Poly {
	if len(a) == 0 || len(b) == 0 {
		return nil
	}
	product, t := Zeros(len(a)+len(b)-1), new(big.Int)
	for i, x := range a {
		if x.Sign() == 0 {
			continue
		}
		for j, y := range b {
			product[i+j].Add(product[i+j], t.Mul(x, y))
		}
	}
	return product
}

// Derivative returns the derivative of a nonzero a.
func Derivative(a Poly) Poly {
	derivative := Zeros(len(a) - 1)
	for i, c := range a[1:] {
		derivative[i].Mul(c, big.NewInt(int64(i+1)))
	}
	return derivative
}

// Eval returns a(x).
func Eval(a Poly, x *big.Int) *big.Int {
	value := new(big.Int)
	for _, c := range slices.Backward(a) {
		value.Add(value.Mul(value, x), c)
	}
	return value
}

// Quotient returns a/b for nonzero a and b, or false if that is not an
// integer polynomial.
func Quotient(a, b Poly) (Poly, bool) {
	d := len(b) - 1
	if len(a) <= d {
		return nil, false
	}
	work, t := padded(a, 0), new(big.Int)
	for i := len(a) - 1; i >= d; i-- {
		if work[i].QuoRem(work[i], b[d], t); t.Sign() != 0 {
			return nil, false
		}
		subtractMultiple(work[i-d:i], b, work[i], t)
	}
	return work[d:], len(Trim(work[:d])) == 0
}

// subtractMultiple takes c*b from window, as far as window goes.
func subtractMultiple(window, b []*big.Int, c, scratch *big.Int) {
	if c.Sign() == 0 {
		return
	}
	for j, x := range window {
		x.Sub(x, scratch.Mul(c, b[j]))
	}
}

// Radical returns the primitive product of the distinct irreducible factors of
// a nonzero f.
//
// No prime makes the radical larger, so a candidate that has the degree seen
// at some prime, divides f, and has a cofactor that divides f' is right.
func Radical(ctx context.Context, f Poly) (Poly, error) {
	f = Primitive(f)
	var images modular.Remainders
	size, count := 0, 0
	for field := range modular.Primes() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		ring := modunivariate.Ring{Field: field}
		if field.FromBig(Lead(f)) == 0 {
			continue
		}
		image := ring.Radical(ring.FromBig(f))
		if len(image) == len(f) {
			break
		}
		if len(image) < size {
			continue
		}
		if len(image) > size {
			images, size, count = modular.Remainders{}, len(image), 0
		}
		images.Add(field, image)
		if count++; count&(count-1) != 0 {
			continue // Reconstruction is dear, so wait until the modulus has doubled in length.
		}
		if radical, ok := confirmRadical(f, &images); ok {
			return radical, nil
		}
	}
	return f, nil
}

func confirmRadical(f Poly, images *modular.Remainders) (Poly, bool) {
	rationals, ok := images.Rationals()
	if !ok {
		return nil, false
	}
	radical, _ := ClearDenominators(rationals)
	cofactor, ok := Quotient(f, radical)
	if ok {
		_, ok = Quotient(Derivative(f), cofactor)
	}
	return radical, ok
}

// QuadraticDiscriminant returns the discriminant of f, of degree 2.
func QuadraticDiscriminant(f Poly) *big.Int {
	d := new(big.Int).Mul(f[0], f[2])
	return d.Sub(new(big.Int).Mul(f[1], f[1]), d.Lsh(d, 2))
}

// SquareRoot returns the square root of n, or false if n is not a square.
func SquareRoot(n *big.Int) (*big.Int, bool) {
	if n.Sign() < 0 {
		return nil, false
	}
	root := new(big.Int).Sqrt(n)
	return root, new(big.Int).Mul(root, root).Cmp(n) == 0
}
