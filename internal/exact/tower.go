package exact

import (
	"context"
	"sync/atomic"
)

const (
	// MaxNumbers is how many symbols are set aside for algebraic numbers.
	MaxNumbers = 16
	// MaxTowerDegree is the highest degree over Q that a tower may have.
	MaxTowerDegree = 256
)

// A Tower is a chain of real algebraic numbers, each with its minimal polynomial
// over the earlier ones; nil is Q. Scalars of a tower mix with those of any tower
// that extends it, and with no others.
type Tower struct {
	below *Tower
	// index is the symbol of the last number, which the other fields describe.
	index int
	// minimal is monic in variable 0, over the tower below.
	minimal Poly
	// relation is minimal, written in symbols.
	relation Poly
	text     string
	// bounds isolates the number. It only ever narrows, which changes no result.
	bounds atomic.Pointer[Interval]
}

// extend adjoins the root of an irreducible monic polynomial that lies within bounds.
func (t *Tower) extend(minimal Poly, bounds Interval, text string) *Tower {
	next := &Tower{below: t, index: t.Len(), minimal: minimal, text: text}
	for _, term := range minimal.terms {
		power := Term{Power(next.index, term.Monomial.Degree()), Int(1)}
		next.relation = next.relation.Add(MulTerm(term.Coeff.quotient().num, power))
	}
	next.bounds.Store(&bounds)
	return next
}

// Len returns how many numbers the tower has.
func (t *Tower) Len() int {
	if t == nil {
		return 0
	}
	return t.index + 1
}

// Degree returns the dimension of the tower's field over Q.
func (t *Tower) Degree() int {
	if t == nil {
		return 1
	}
	return t.minimal.Degree() * t.below.Degree()
}

// Number returns number j.
func (t *Tower) Number(j int) Scalar { return quotient{Var(j), one, t}.scalar() }

// MinimalPolynomial returns that of number j over the earlier ones: a rational
// polynomial in symbols 0 to j, monic in the last.
func (t *Tower) MinimalPolynomial(j int) Poly { return t.upTo(j).relation }

// Text returns number j as a model would write it, such as sqrt(2) or root(x^3 - 2, 1.26).
func (t *Tower) Text(j int) string { return t.upTo(j).text }

func (t *Tower) upTo(j int) *Tower {
	for t != nil && t.index > j {
		t = t.below
	}
	return t
}

// upToLastIn drops the numbers after the last that occurs in a polynomial in symbols.
func (t *Tower) upToLastIn(f Poly) *Tower {
	for t != nil && DegreeIn(f, t.index) == 0 {
		t = t.below
	}
	return t
}

func longer(t, u *Tower) *Tower {
	if t.Len() < u.Len() {
		return u
	}
	return t
}

// element returns the value of a rational polynomial in symbols.
func (t *Tower) element(f Poly) Scalar { return quotient{t.reduce(f), one, t}.scalar() }

// reduce lowers the power of each number in f below the degree of its minimal polynomial.
func (t *Tower) reduce(f Poly) Poly {
	for ; t != nil; t = t.below {
		degree := t.minimal.Degree()
		for top := DegreeIn(f, t.index); top >= degree; top = DegreeIn(f, t.index) {
			excess := MulTerm(Collect(f, t.index)[0].Coeff, Term{Power(t.index, top-degree), Int(-1)})
			f = f.Add(excess.Mul(t.relation))
		}
	}
	return f
}

// invert returns 1/f for a reduced polynomial in symbols, by Euclid's algorithm
// on f and the last minimal polynomial.
func (t *Tower) invert(f Poly) Scalar {
	var terms []Term
	for _, part := range Collect(f, t.index) {
		terms = append(terms, Term{Power(0, part.Exponent), t.below.element(part.Coeff)})
	}
	// Throughout, a is aFactor times f and b is bFactor times f, at the number.
	a, aFactor := t.minimal, Poly{}
	b, bFactor := Poly{terms}, one
	for {
		scale := Lead(b).Coeff.Inv()
		b, bFactor = Scale(b, scale), Scale(bFactor, scale)
		if b.Degree() == 0 {
			return evaluate(bFactor, func(int) Scalar { return t.Number(t.index) })
		}
		for a.Degree() >= b.Degree() {
			q := Term{Power(0, a.Degree()-b.Degree()), Lead(a).Coeff.Neg()}
			a, aFactor = a.Add(MulTerm(b, q)), aFactor.Add(MulTerm(bFactor, q))
		}
		a, aFactor, b, bFactor = b, bFactor, a, aFactor
	}
}

// basis returns the monomials in the numbers that span the tower's field over Q.
func (t *Tower) basis() []Monomial {
	if t == nil {
		return []Monomial{""}
	}
	var basis []Monomial
	for _, m := range t.below.basis() {
		for e := range t.minimal.Degree() {
			basis = append(basis, m.Mul(Power(t.index, e)))
		}
	}
	return basis
}

// norm returns the characteristic polynomial over Q of multiplication by s.
func (t *Tower) norm(ctx context.Context, s Poly) (Poly, error) {
	basis := t.basis()
	m := newMatrix(len(basis), len(basis))
	for i, b := range basis {
		image := t.reduce(MulTerm(s, Term{b, Int(1)}))
		for j, c := range basis {
			m[i][j] = Coefficient(image, c)
		}
	}
	return m.CharPoly(ctx)
}
