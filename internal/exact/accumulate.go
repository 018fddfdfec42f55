package exact

import (
	"context"
	"math/big"
)

// An accumulator adds up products of terms in place. It puts off what makes
// scalars canonical, which is most of their cost, until a coefficient is read.
type accumulator struct {
	index map[Monomial]int
	cells []cell
	// packed and the integers are scratch space.
	packed                       []byte
	num, den, left, right, spare big.Int
}

// A cell is the coefficient of a monomial so far: the sum of three parts.
type cell struct {
	monomial Monomial
	plain    Scalar
	// fraction takes rationals that outgrow a word.
	fraction *fraction
	// symbols takes polynomials in the symbols of tower.
	symbols *accumulator
	tower   *Tower
}

// A fraction need not be in lowest terms.
type fraction struct{ num, den big.Int }

func newAccumulator(size int) *accumulator {
	return &accumulator{index: make(map[Monomial]int, size), cells: make([]cell, 0, size)}
}

// addMultiple adds f times t.
func (a *accumulator) addMultiple(f Poly, t Term) {
	for _, term := range f.terms {
		a.packed = merge(a.packed, term.Monomial, t.Monomial, addExponents)
		i, found := a.index[Monomial(a.packed)]
		if !found {
			i = len(a.cells)
			a.cells = append(a.cells, cell{monomial: Monomial(a.packed)})
			a.index[a.cells[i].monomial] = i
		}
		a.addToCell(&a.cells[i], term.Coeff, t.Coeff)
	}
}

// addProduct adds f times g.
func (a *accumulator) addProduct(ctx context.Context, f, g Poly) error {
	if len(f.terms) < len(g.terms) {
		f, g = g, f
	}
	for _, term := range g.terms {
		if err := ctx.Err(); err != nil {
			return err
		}
		a.addMultiple(f, term)
	}
	return nil
}

func (a *accumulator) addToCell(c *cell, s, t Scalar) {
	if s.symbolic() || t.symbolic() {
		c.addQuotients(s, t)
		return
	}
	if s.wide == nil && t.wide == nil && c.plain.wide == nil {
		if product, ok := mulSmall(s, t); ok {
			if total, ok := addSmall(c.plain, product); ok {
				c.plain = total
				return
			}
		}
	}
	if c.fraction == nil {
		c.fraction = new(fraction)
		c.fraction.den.SetInt64(1)
	}
	a.num.Mul(s.numerator(&a.left), t.numerator(&a.right))
	if s.integral() && t.integral() && c.fraction.den.BitLen() == 1 {
		c.fraction.num.Add(&c.fraction.num, &a.num)
		return
	}
	a.den.Mul(s.denominator(&a.left), t.denominator(&a.right))
	a.addToFraction(c.fraction)
}

func (s Scalar) integral() bool {
	if s.wide != nil {
		return s.wide.rat.IsInt()
	}
	return s.excess == 0
}

func (s Scalar) numerator(scratch *big.Int) *big.Int {
	if s.wide != nil {
		return s.wide.rat.Num()
	}
	return scratch.SetInt64(s.num)
}

func (s Scalar) denominator(scratch *big.Int) *big.Int {
	if s.wide != nil {
		return s.wide.rat.Denom()
	}
	return scratch.SetInt64(s.excess + 1)
}

// addToFraction adds a.num/a.den to f, over the least common denominator.
func (a *accumulator) addToFraction(f *fraction) {
	if f.den.Cmp(&a.den) == 0 {
		f.num.Add(&f.num, &a.num)
		return
	}
	if a.left.QuoRem(&f.den, &a.den, &a.spare); a.spare.Sign() != 0 {
		shared := a.spare.GCD(nil, nil, &a.spare, &a.den)
		a.left.Quo(&f.den, shared)
		a.right.Quo(&a.den, shared)
		f.num.Mul(&f.num, &a.right)
		f.den.Mul(&f.den, &a.right)
	}
	f.num.Add(&f.num, a.right.Mul(&a.num, &a.left))
}

func (c *cell) addQuotients(s, t Scalar) {
	if !s.symbolic() {
		s, t = t, s
	}
	if !s.wide.whole() || t.symbolic() && !t.wide.whole() {
		c.plain = c.plain.Add(s.Mul(t))
		return
	}
	if c.symbols == nil {
		c.symbols = newAccumulator(0)
	}
	c.tower = longer(c.tower, s.wide.tower)
	if !t.symbolic() {
		c.symbols.addMultiple(s.wide.num, Term{Coeff: t})
		return
	}
	c.tower = longer(c.tower, t.wide.tower)
	for _, term := range t.wide.num.terms {
		c.symbols.addMultiple(s.wide.num, term)
	}
}

func (c *cell) value() Scalar {
	total := c.plain
	if f := c.fraction; f != nil {
		total = total.Add(adopt(new(big.Rat).SetFrac(&f.num, &f.den)))
	}
	if c.symbols != nil {
		total = total.Add(c.tower.element(c.symbols.poly()))
	}
	return total
}

func (a *accumulator) poly() Poly {
	terms := make([]Term, 0, len(a.cells))
	for i := range a.cells {
		terms = appendTerm(terms, a.cells[i].monomial, a.cells[i].value())
	}
	sortTerms(terms)
	return Poly{terms}
}
