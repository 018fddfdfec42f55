package expr

import (
	"fmt"
	"math/big"
	"math/bits"
	"strconv"
	"strings"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// Every operation is priced before it is done, in products of small terms, so
// that an expression which would take too long is refused without being tried.

// Spend counts work against the limit on expansion, and heeds the context.
func (e *Evaluator) Spend(at source.Place, work int) error {
	if e.work+work > e.ceiling {
		return source.WithCause(source.Expansion.Exceeded(at), ErrTooLong)
	}
	e.work += work
	return e.ctx.Err()
}

// ErrTooLong is the cause of the error for the limit on expansion.
var ErrTooLong = fmt.Errorf("%w on expansion", source.ErrLimit)

// Attempt lets some work use one part in so many of what the limit on expansion has left.
func (e *Evaluator) Attempt(parts int, work func() error) error {
	ceiling := e.ceiling
	defer func() { e.ceiling = ceiling }()
	e.ceiling = e.work + (ceiling-e.work)/parts
	return work()
}

// allowFor pays for the work that a leaf causes when nothing is multiplied out:
// a model that is merely long is not past the limit.
func (e *Evaluator) allowFor(leaf *Node) {
	const perLeaf = 4
	e.work -= perLeaf + len(leaf.Text)/4
}

// A size says how costly a polynomial is to compute with.
type size struct {
	weight     int  // its terms, with a large coefficient counting as several
	above      int  // bits of its longest numerator
	below      int  // bits of its longest denominator
	degree     int  // in the variables, or in the parameters if that is more
	fractional bool // it has a denominator with parameters
}

func measure(f exact.Poly) size {
	s := size{degree: f.Degree()}
	for _, term := range exact.Terms(f) {
		s.include(term.Coeff)
	}
	return s
}

func (s *size) include(c exact.Scalar) {
	if r, ok := c.Rat(); ok {
		above, below := r.Num().BitLen(), r.Denom().BitLen()
		s.above, s.below = max(s.above, above), max(s.below, below)
		s.weight += 1 + max(above, below)/1024 + min(above, below)/128 // lowest terms take a GCD
		return
	}
	num, den := exact.Parts(c)
	s.fractional = s.fractional || den.Degree() > 0
	for _, part := range []exact.Poly{num, den} {
		inner := measure(part)
		s.weight += inner.weight
		s.above, s.below, s.degree = max(s.above, inner.above), max(s.below, inner.below), max(s.degree, inner.degree)
	}
}

// gcdCost is how many times dearer arithmetic is when it needs polynomial GCDs.
const gcdCost = 16

func (e *Evaluator) checkBits(at source.Place, length int) error {
	const digitsPerBit = 0.30103
	return e.numbers.Check(at, int(float64(length)*digitsPerBit))
}

func (e *Evaluator) add(at source.Place, a, b exact.Scalar) (exact.Scalar, error) {
	var left, right size
	left.include(a)
	right.include(b)
	work := left.weight * right.weight
	if left.fractional || right.fractional {
		work *= gcdCost
	}
	if err := e.Spend(at, work); err != nil {
		return a, err
	}
	return a.Add(b), e.checkBits(at, max(left.above, left.below, right.above, right.below))
}

// Multiply returns a product, within the limits on size.
func (e *Evaluator) Multiply(at source.Place, f, g exact.Poly) (exact.Poly, error) {
	left, right := measure(f), measure(g)
	if err := e.exponents.Check(at, left.degree+right.degree); err != nil {
		return f, err
	}
	if err := e.checkBits(at, max(left.above+right.above, left.below+right.below)-2); err != nil {
		return f, err
	}
	work := left.weight * right.weight
	if (left.fractional || right.fractional) && min(left.weight, right.weight) > 2 {
		work *= gcdCost
	}
	if err := e.Spend(at, work); err != nil {
		return f, err
	}
	return exact.Product(e.ctx, f, g)
}

func (e *Evaluator) raise(at source.Place, base exact.Poly, k int) (exact.Poly, error) {
	if k == 0 {
		return exact.Const(exact.Int(1)), nil
	}
	if s := measure(base); s.weight == 1 && s.above == 1 && s.below == 1 && s.degree <= e.exponents.Max/k {
		return exact.Pow(e.ctx, base, k) // a plain monomial, of which answers have thousands
	}
	result := base
	var err error
	for bit := bits.Len(uint(k)) - 2; bit >= 0 && err == nil; bit-- {
		result, err = e.Multiply(at, result, result)
		if err == nil && k>>bit&1 == 1 {
			result, err = e.Multiply(at, result, base)
		}
	}
	return result, err
}

// number returns the exact value of a decimal literal.
func (e *Evaluator) number(n *Node) (exact.Poly, error) {
	e.allowFor(n)
	if small, ok := shortDecimal(n.Text); ok {
		return exact.Const(small), nil
	}
	mantissa, exponent, _ := strings.Cut(strings.ToLower(n.Text), "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	// A missing exponent reads as 0, and one out of range as the nearest in range.
	shift, _ := strconv.ParseInt(exponent, 10, 30)
	if err := e.numbers.Check(n, len(whole)+len(fraction)+int(max(shift, -shift))); err != nil {
		return exact.Poly{}, err
	}
	digits, ok := new(big.Int).SetString(whole+fraction, 10)
	if !ok {
		return exact.Poly{}, n.Errorf("`%s` is not a number", n.Brief())
	}
	places := len(fraction) - int(shift)
	scale, err := e.raise(n, exact.Const(exact.Int(10)), max(places, -places))
	if err != nil {
		return scale, err
	}
	if ten, _ := exact.Constant(scale); places > 0 {
		scale = exact.Const(ten.Inv())
	}
	return e.Multiply(n, exact.Const(exact.FromBig(digits)), scale)
}

// shortDecimal reads the literals that fit a word and have no exponent, as nearly all do.
func shortDecimal(text string) (exact.Scalar, bool) {
	const wordDigits = 18
	whole, fraction, _ := strings.Cut(text, ".")
	digits, err := strconv.ParseInt(whole+fraction, 10, 64)
	if err != nil || len(fraction) > wordDigits {
		return exact.Scalar{}, false
	}
	scale := int64(1)
	for range fraction {
		scale *= 10
	}
	return exact.Frac(digits, scale), true
}
