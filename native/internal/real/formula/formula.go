// Package formula holds Boolean combinations of conditions on the signs of
// rational polynomials, and simplifies them. It is the language that the methods
// of real arithmetic share.
package formula

import (
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// Signs is a set of signs.
type Signs uint8

// The sets of signs.
const (
	Negative Signs = 1 << iota
	Zero
	Positive

	NonPositive = Negative | Zero
	NonNegative = Positive | Zero
	NonZero     = Negative | Positive
	Any         = Negative | Zero | Positive
)

// Sign returns the set of one sign, given as -1, 0 or 1.
func Sign(sign int) Signs { return 1 << (sign + 1) }

// SignOf returns the sign of a scalar that has no parameters.
func SignOf(c exact.Scalar) Signs {
	sign, _ := exact.Sign(c)
	return Sign(sign)
}

// Allowed returns the signs that meet a relation.
func Allowed(r bridge.Relation) Signs {
	switch r {
	case bridge.Zero:
		return Zero
	case bridge.NonZero:
		return NonZero
	case bridge.Positive:
		return Positive
	}
	return NonNegative
}

// Within reports whether s is a subset of t.
func (s Signs) Within(t Signs) bool { return s&^t == 0 }

// Not returns the other signs.
func (s Signs) Not() Signs { return Any &^ s }

// Neg returns the signs of the negated values.
func (s Signs) Neg() Signs { return s&Zero | s&Negative<<2 | s&Positive>>2 }

// Times returns the signs that a product may have.
func (s Signs) Times(t Signs) Signs {
	product := (s | t) & Zero
	if s&Positive != 0 {
		product |= t
	}
	if s&Negative != 0 {
		product |= t.Neg()
	}
	return product
}

// Plus returns the signs that a sum may have.
func (s Signs) Plus(t Signs) Signs {
	if (s|t)&NonZero == NonZero {
		return Any
	}
	return (s|t)&NonZero | s&t&Zero
}

// An Atom says that the sign of a polynomial is in a set, which is neither empty nor Any.
type Atom struct {
	Poly  *Poly
	Signs Signs
}

// Oriented returns the polynomial, negated if need be so that the signs include Positive or are Zero.
func (a Atom) Oriented() (exact.Poly, Signs) {
	if a.Signs&NonZero == Negative {
		return a.Poly.Neg(), a.Signs.Neg()
	}
	return a.Poly.Poly, a.Signs
}

// A Formula is an atom, or else the conjunction or disjunction of some parts.
type Formula struct {
	Atom
	Or    bool
	Parts []Formula
}

// True is the empty conjunction.
func True() Formula { return Formula{} }

// False is the empty disjunction.
func False() Formula { return Formula{Or: true} }

// IsAtom reports whether f is an atom.
func (f Formula) IsAtom() bool { return f.Poly != nil }

// IsTrue reports whether f is the empty conjunction.
func (f Formula) IsTrue() bool { return !f.IsAtom() && !f.Or && len(f.Parts) == 0 }

// IsFalse reports whether f is the empty disjunction.
func (f Formula) IsFalse() bool { return f.Or && len(f.Parts) == 0 }

// And returns the conjunction of some formulas.
func And(parts ...Formula) Formula { return join(false, parts) }

// Or returns the disjunction of some formulas.
func Or(parts ...Formula) Formula { return join(true, parts) }

// All returns the conjunction of some atoms.
func All(atoms []Atom) Formula {
	parts := make([]Formula, len(atoms))
	for i, a := range atoms {
		parts[i].Atom = a
	}
	return And(parts...)
}

func join(or bool, parts []Formula) Formula {
	flat := make([]Formula, 0, len(parts))
	for _, part := range parts {
		switch {
		case part.IsAtom():
			flat = append(flat, part)
		case part.Or == or:
			flat = append(flat, part.Parts...)
		case len(part.Parts) == 0:
			return part
		default:
			flat = append(flat, part)
		}
	}
	if len(flat) == 1 {
		return flat[0]
	}
	return Formula{Or: or, Parts: flat}
}

// Conjuncts returns formulas, none a conjunction, whose conjunction is f.
func (f Formula) Conjuncts() []Formula {
	if f.IsAtom() || f.Or {
		return []Formula{f}
	}
	return f.Parts
}

// Map replaces each atom by a formula.
func (f Formula) Map(replace func(Atom) Formula) Formula {
	if f.IsAtom() {
		return replace(f.Atom)
	}
	parts := make([]Formula, len(f.Parts))
	for i, part := range f.Parts {
		if parts[i] = part.Map(replace); f.Or && parts[i].IsTrue() || !f.Or && parts[i].IsFalse() {
			return parts[i]
		}
	}
	return join(f.Or, parts)
}

// Not returns the negation of f.
func (f Formula) Not() Formula {
	if f.IsAtom() {
		return Formula{Atom: Atom{f.Poly, f.Signs.Not()}}
	}
	parts := make([]Formula, len(f.Parts))
	for i, part := range f.Parts {
		parts[i] = part.Not()
	}
	return Formula{Or: !f.Or, Parts: parts}
}

// Holds evaluates f, given the sign of each polynomial.
func (f Formula) Holds(sign func(*Poly) Signs) bool {
	if f.IsAtom() {
		return sign(f.Poly).Within(f.Signs)
	}
	for _, part := range f.Parts {
		if part.Holds(sign) == f.Or {
			return f.Or
		}
	}
	return !f.Or
}

// Atoms lists the atoms of f, with repeats.
func (f Formula) Atoms() []Atom {
	if f.IsAtom() {
		return []Atom{f.Atom}
	}
	var atoms []Atom
	for _, part := range f.Parts {
		atoms = append(atoms, part.Atoms()...)
	}
	return atoms
}

// Variables returns the variables of f, rising.
func (f Formula) Variables() []int {
	var variables []int
	for _, a := range f.Atoms() {
		variables = append(variables, a.Poly.Variables...)
	}
	slices.Sort(variables)
	return slices.Compact(variables)
}

// A Point gives rational values to variables. Those that it leaves out are zero.
type Point map[int]exact.Scalar

// Value evaluates a polynomial.
func (p Point) Value(f exact.Poly) exact.Scalar {
	var sum exact.Scalar
	for _, term := range exact.Terms(f) {
		product := term.Coeff
		for v, e := range term.Monomial.All() {
			product = product.Mul(p[v].Pow(e))
		}
		sum = sum.Add(product)
	}
	return sum
}

// Verdict is what a method found out about a formula.
type Verdict int

// The verdicts. All but Unknown are exact.
const (
	Unknown Verdict = iota
	Unsatisfiable
	Satisfiable
)

// String returns the verdict in the words of SMT-LIB.
func (v Verdict) String() string { return [...]string{"unknown", "unsat", "sat"}[v] }
