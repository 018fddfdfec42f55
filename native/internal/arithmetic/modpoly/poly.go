// Package modpoly is sparse multivariate polynomials modulo a word-size prime.
//
// A Poly does not know its Ring: the ring's methods do the arithmetic, and expect
// operands in its own variables and order.
package modpoly

import (
	"cmp"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// Ring is a polynomial ring with a monomial order: grevlex with x0 > x1 > ...,
// or, if Eliminate is positive, grevlex on the first Eliminate variables with
// ties broken by grevlex on the rest.
type Ring struct {
	Field     modular.Field
	Vars      int
	Eliminate int
}

// Poly is an immutable polynomial, with nonzero terms in falling order. The
// zero value is 0.
type Poly struct {
	Coeffs []uint32
	Exps   []uint32 // one exponent for each variable, term after term
}

// Len returns the number of terms.
func (a Poly) Len() int { return len(a.Coeffs) }

// IsZero reports whether a is 0.
func (a Poly) IsZero() bool { return len(a.Coeffs) == 0 }

// Equal reports whether a and b are the same polynomial.
func (a Poly) Equal(b Poly) bool {
	return slices.Equal(a.Coeffs, b.Coeffs) && slices.Equal(a.Exps, b.Exps)
}

// Exp returns the exponents of term i, which the caller must not change.
func (a Poly) Exp(i int) []uint32 {
	vars := len(a.Exps) / len(a.Coeffs)
	return a.Exps[i*vars : (i+1)*vars : (i+1)*vars]
}

// Degree returns the total degree, and -1 for 0.
func (a Poly) Degree() int {
	highest := -1
	for i := range a.Coeffs {
		highest = max(highest, degree(a.Exp(i)))
	}
	return highest
}

func degree(exp []uint32) int {
	sum := 0
	for _, e := range exp {
		sum += int(e)
	}
	return sum
}

// push appends a term, unless it is zero, to a polynomial under construction.
func (a *Poly) push(c uint32, exp []uint32) {
	if c != 0 {
		a.Coeffs, a.Exps = append(a.Coeffs, c), append(a.Exps, exp...)
	}
}

// Compare returns the sign of a - b in the ring's monomial order.
func (r Ring) Compare(a, b []uint32) int {
	if c := grevlex(a[:r.Eliminate], b[:r.Eliminate]); c != 0 {
		return c
	}
	return grevlex(a[r.Eliminate:], b[r.Eliminate:])
}

func grevlex(a, b []uint32) int {
	var excess, last int64
	for v, e := range a {
		d := int64(e) - int64(b[v])
		excess += d
		if d != 0 {
			last = d
		}
	}
	if excess != 0 {
		return cmp.Compare(excess, 0)
	}
	return cmp.Compare(0, last)
}

// Const returns the constant c.
func (r Ring) Const(c uint32) Poly {
	if c == 0 {
		return Poly{}
	}
	return Poly{[]uint32{c}, make([]uint32, r.Vars)}
}

// Var returns variable i.
func (r Ring) Var(i int) Poly {
	x := r.Const(1)
	x.Exps[i] = 1
	return x
}

// Linear returns the polynomial with the given coefficient for each variable,
// followed by its constant term if there is one more.
func (r Ring) Linear(coeffs []uint32) Poly {
	var a Poly
	exp := make([]uint32, r.Vars+1)
	for v, c := range coeffs {
		exp[v] = 1
		a.push(c, exp[:r.Vars])
		exp[v] = 0
	}
	return a
}

// FromTerms returns the sum of terms given in any order. It keeps neither slice.
func (r Ring) FromTerms(coeffs, exps []uint32) Poly {
	exp := func(i int) []uint32 { return exps[i*r.Vars : (i+1)*r.Vars] }
	order := make([]int, len(coeffs))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return r.Compare(exp(j), exp(i)) })
	sum := r.withRoom(len(coeffs))
	var c uint32
	for k, i := range order {
		c = r.Field.Add(c, coeffs[i])
		if k+1 == len(order) || !slices.Equal(exp(i), exp(order[k+1])) {
			sum.push(c, exp(i))
			c = 0
		}
	}
	return sum
}

func (r Ring) withRoom(terms int) Poly {
	return Poly{make([]uint32, 0, terms), make([]uint32, 0, terms*r.Vars)}
}
