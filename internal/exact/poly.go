package exact

import (
	"context"
	"slices"
	"strconv"
)

// A Term is a multiple of a monomial.
type Term struct {
	Monomial Monomial
	Coeff    Scalar
}

// A Poly is a polynomial over K in variables known by their positions.
type Poly struct {
	// terms fall in grevlex order, and none is zero.
	terms []Term
}

// Var returns variable i.
func Var(i int) Poly { return single(Power(i, 1), Int(1)) }

// Const returns the constant polynomial c.
func Const(c Scalar) Poly { return single("", c) }

func single(m Monomial, c Scalar) Poly {
	if c.IsZero() {
		return Poly{}
	}
	return Poly{[]Term{{m, c}}}
}

// FromTerms returns the sum of some terms, in any order.
func FromTerms(terms []Term) Poly {
	sorted := slices.Clone(terms)
	sortTerms(sorted)
	combined := sorted[:0]
	for _, term := range sorted {
		if last := len(combined) - 1; last >= 0 && combined[last].Monomial == term.Monomial {
			term.Coeff = term.Coeff.Add(combined[last].Coeff)
			combined = combined[:last]
		}
		combined = appendTerm(combined, term.Monomial, term.Coeff)
	}
	return Poly{combined}
}

func sortTerms(terms []Term) {
	slices.SortFunc(terms, func(a, b Term) int { return b.Monomial.Compare(a.Monomial) })
}

func appendTerm(terms []Term, m Monomial, c Scalar) []Term {
	if c.IsZero() {
		return terms
	}
	return append(terms, Term{m, c})
}

// Terms returns the terms of f in falling grevlex order, for reading only.
func Terms(f Poly) []Term { return slices.Clip(f.terms) }

// IsZero reports whether f is 0.
func (f Poly) IsZero() bool { return len(f.terms) == 0 }

// Degree returns the total degree, or -1 for 0.
func (f Poly) Degree() int {
	if f.IsZero() {
		return -1
	}
	return f.terms[0].Monomial.Degree()
}

// Equal reports whether f and g are the same polynomial.
func (f Poly) Equal(g Poly) bool {
	return slices.EqualFunc(f.terms, g.terms, func(a, b Term) bool {
		return a.Monomial == b.Monomial && a.Coeff.Equal(b.Coeff)
	})
}

// Add returns f + g.
func (f Poly) Add(g Poly) Poly {
	if f.IsZero() {
		return g
	}
	if g.IsZero() {
		return f
	}
	a, b := f.terms, g.terms
	terms := make([]Term, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		switch a[0].Monomial.Compare(b[0].Monomial) {
		case 1:
			terms, a = append(terms, a[0]), a[1:]
		case -1:
			terms, b = append(terms, b[0]), b[1:]
		default:
			terms = appendTerm(terms, a[0].Monomial, a[0].Coeff.Add(b[0].Coeff))
			a, b = a[1:], b[1:]
		}
	}
	return Poly{append(append(terms, a...), b...)}
}

// Sub returns f - g.
func (f Poly) Sub(g Poly) Poly { return f.Add(g.Neg()) }

// Neg returns -f.
func (f Poly) Neg() Poly { return MapCoefficients(f, Scalar.Neg) }

// Mul returns the product of f and g.
func (f Poly) Mul(g Poly) Poly {
	product, _ := multiply(context.Background(), f, g) // fails only when its context ends
	return product
}

// Scale returns f times c.
func Scale(f Poly, c Scalar) Poly {
	if c.IsOne() {
		return f
	}
	return MapCoefficients(f, c.Mul)
}

// MulTerm returns f times t.
func MulTerm(f Poly, t Term) Poly {
	if t.Monomial == "" {
		return Scale(f, t.Coeff)
	}
	terms := make([]Term, 0, len(f.terms))
	for _, term := range f.terms {
		terms = appendTerm(terms, term.Monomial.Mul(t.Monomial), term.Coeff.Mul(t.Coeff))
	}
	return Poly{terms}
}

// MapCoefficients applies change to each coefficient of f.
func MapCoefficients(f Poly, change func(Scalar) Scalar) Poly {
	terms := make([]Term, 0, len(f.terms))
	for _, term := range f.terms {
		terms = appendTerm(terms, term.Monomial, change(term.Coeff))
	}
	return Poly{terms}
}

// Lead returns the greatest term of f, or the zero Term for 0.
func Lead(f Poly) Term {
	if f.IsZero() {
		return Term{}
	}
	return f.terms[0]
}

// Monic scales f so that its leading coefficient is 1. It leaves 0 alone.
func Monic(f Poly) Poly {
	if f.IsZero() {
		return f
	}
	return Scale(f, f.terms[0].Coeff.Inv())
}

// Constant returns the value of f, if it has no variables.
func Constant(f Poly) (Scalar, bool) {
	if f.Degree() > 0 {
		return Scalar{}, false
	}
	return Lead(f).Coeff, true
}

// Coefficient returns the coefficient of m in f.
func Coefficient(f Poly, m Monomial) Scalar {
	i, found := slices.BinarySearchFunc(f.terms, m, func(t Term, m Monomial) int { return m.Compare(t.Monomial) })
	if !found {
		return Scalar{}
	}
	return f.terms[i].Coeff
}

// IsRational reports whether every coefficient of f is rational.
func IsRational(f Poly) bool {
	return !slices.ContainsFunc(f.terms, func(t Term) bool { return t.Coeff.symbolic() })
}

// HasParams reports whether some coefficient of f depends on a parameter.
func HasParams(f Poly) bool {
	return slices.ContainsFunc(f.terms, func(t Term) bool { return t.Coeff.HasParams() })
}

// Parameters returns the parameters that occur in any of fs, rising.
func Parameters(fs ...Poly) []int {
	var parts []Poly
	for _, f := range fs {
		for _, term := range f.terms {
			if term.Coeff.HasParams() {
				q := term.Coeff.quotient()
				parts = append(parts, q.num, q.den)
			}
		}
	}
	var parameters []int
	for _, symbol := range Variables(parts...) {
		if symbol >= MaxNumbers {
			parameters = append(parameters, symbol-MaxNumbers)
		}
	}
	return parameters
}

// Variables returns the variables that occur in any of fs, rising.
func Variables(fs ...Poly) []int {
	last := -1
	for _, f := range fs {
		last = max(last, lastVariable(f))
	}
	occurs := make([]bool, last+1)
	for _, f := range fs {
		for _, term := range f.terms {
			for v := range term.Monomial.All() {
				occurs[v] = true
			}
		}
	}
	var variables []int
	for v, found := range occurs {
		if found {
			variables = append(variables, v)
		}
	}
	return variables
}

// lastVariable returns -1 for a constant.
func lastVariable(f Poly) int {
	last := -1
	for _, term := range f.terms {
		v, _ := term.Monomial.power(wordSize)
		last = max(last, v)
	}
	return last
}

// DegreeIn returns the highest power of variable v in f.
func DegreeIn(f Poly, v int) int {
	degree := 0
	for _, term := range f.terms {
		degree = max(degree, term.Monomial.Exponent(v))
	}
	return degree
}

// A Slice is the coefficient of one power of a variable.
type Slice struct {
	Exponent int
	Coeff    Poly
}

// Collect writes f as a polynomial in variable v, highest power first.
func Collect(f Poly, v int) []Slice {
	var parts []Slice
	for _, term := range f.terms {
		e := term.Monomial.Exponent(v)
		i, found := slices.BinarySearchFunc(parts, e, func(s Slice, e int) int { return e - s.Exponent })
		if !found {
			parts = slices.Insert(parts, i, Slice{Exponent: e})
		}
		if e > 0 {
			term.Monomial = term.Monomial.Div(Power(v, e))
		}
		parts[i].Coeff.terms = append(parts[i].Coeff.terms, term)
	}
	return parts
}

// Derivative returns the partial derivative of f by variable v.
func Derivative(f Poly, v int) Poly {
	var terms []Term
	x := Power(v, 1)
	for _, term := range f.terms {
		if e := term.Monomial.Exponent(v); e > 0 {
			terms = append(terms, Term{term.Monomial.Div(x), term.Coeff.Mul(Int(int64(e)))})
		}
	}
	return Poly{terms}
}

// Rename replaces each variable v of f by variable to(v).
func Rename(f Poly, to func(v int) int) Poly {
	terms := make([]Term, len(f.terms))
	for i, term := range f.terms {
		terms[i].Coeff = term.Coeff
		for v, e := range term.Monomial.All() {
			terms[i].Monomial = terms[i].Monomial.Mul(Power(to(v), e))
		}
	}
	return FromTerms(terms)
}

// Key returns a string that only equal polynomials share.
func Key(f Poly) string {
	var key []byte
	for _, term := range f.terms {
		key = append(key, term.Coeff.Key()...)
		for v, e := range term.Monomial.All() {
			key = strconv.AppendInt(append(key, 'x'), int64(v), 10)
			key = strconv.AppendInt(append(key, '^'), int64(e), 10)
		}
		key = append(key, ';')
	}
	return string(key)
}
