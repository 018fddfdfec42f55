package region

import (
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// A system is a block with its parameters as further variables, after the states,
// and with its inequalities made strict. Its coefficients are real numbers.
type system struct {
	numbers    *exact.Tower
	vars       int
	parameters []int
	equations  []exact.Poly
	positive   []exact.Poly
	// denominators were cleared, and must not vanish.
	denominators []exact.Poly
}

// A point gives exact values to the variables of a system.
type point struct {
	numbers *exact.Tower
	values  []exact.Scalar
}

// lift returns the system of some conditions. It leaves out !=, which holds almost everywhere.
func (c closer) lift(conditions []bridge.Condition) system {
	s := system{numbers: c.numbers, vars: len(c.variables), parameters: exact.Parameters(valuesOf(conditions)...)}
	for _, condition := range conditions {
		num, den := s.raise(condition.Value)
		if den.Degree() > 0 {
			s.denominators = addMonic(s.denominators, den)
		}
		switch condition.Relation {
		case bridge.Zero:
			s.equations = append(s.equations, num)
		case bridge.Positive, bridge.NonNegative:
			s.positive = append(s.positive, num.Mul(den))
		}
	}
	return s
}

func (s system) size() int { return s.vars + len(s.parameters) }

// affine reports whether the system is a polyhedron.
func (s system) affine() bool {
	return len(s.equations) == 0 && !slices.ContainsFunc(s.positive, func(f exact.Poly) bool { return f.Degree() > 1 })
}

// raise writes f as a quotient of polynomials in the system's variables.
func (s system) raise(f exact.Poly) (num, den exact.Poly) {
	common := exact.Denominator(f)
	expand := func(g exact.Poly) exact.Poly {
		var terms []exact.Term
		for _, term := range exact.Terms(g) {
			n, _ := exact.Parts(term.Coeff)
			for _, part := range exact.Terms(n) {
				t := exact.Term{Monomial: term.Monomial, Coeff: part.Coeff}
				for symbol, exponent := range part.Monomial.All() {
					if symbol < exact.MaxNumbers {
						t.Coeff = t.Coeff.Mul(s.numbers.Number(symbol).Pow(exponent))
					} else {
						t.Monomial = t.Monomial.Mul(exact.Power(s.vars+slices.Index(s.parameters, symbol-exact.MaxNumbers), exponent))
					}
				}
				terms = append(terms, t)
			}
		}
		return exact.FromTerms(terms)
	}
	return expand(exact.Scale(f, common)), expand(exact.Const(common))
}

// lower turns the system's last variables back into parameters.
func (s system) lower(f exact.Poly) exact.Poly {
	return assign(f, func(v int) (exact.Scalar, bool) {
		if v < s.vars {
			return exact.Scalar{}, false
		}
		return exact.Param(s.parameters[v-s.vars]), true
	})
}

// assign replaces the variables that have a value.
func assign(f exact.Poly, value func(v int) (exact.Scalar, bool)) exact.Poly {
	return exact.FromTerms(mapped(exact.Terms(f), func(term exact.Term) exact.Term {
		t := exact.Term{Coeff: term.Coeff}
		for v, exponent := range term.Monomial.All() {
			if x, given := value(v); given {
				t.Coeff = t.Coeff.Mul(x.Pow(exponent))
			} else {
				t.Monomial = t.Monomial.Mul(exact.Power(v, exponent))
			}
		}
		return t
	}))
}

// Evaluate returns the value of f at a point.
func Evaluate(f exact.Poly, values []exact.Scalar) exact.Scalar {
	return exact.Coefficient(assign(f, func(v int) (exact.Scalar, bool) { return values[v], true }), "")
}

// admits reports whether values meet the inequalities and avoid the denominators.
func (s system) admits(values []exact.Scalar) bool {
	return !slices.ContainsFunc(s.positive, func(f exact.Poly) bool { return signOf(Evaluate(f, values)) <= 0 }) &&
		!slices.ContainsFunc(s.denominators, func(f exact.Poly) bool { return Evaluate(f, values).IsZero() })
}

// rank returns the rank of the equations' Jacobian matrix in the states.
func (s system) rank(values []exact.Scalar) int {
	if len(s.equations) == 0 {
		return 0
	}
	_, pivots := exact.Matrix(mapped(s.equations, func(f exact.Poly) []exact.Scalar {
		return mapped(allBut(s.vars, -1), func(v int) exact.Scalar { return Evaluate(exact.Derivative(f, v), values) })
	})).Echelon()
	return len(pivots)
}

// allBut returns 0..n-1 without skip.
func allBut(n, skip int) []int {
	var all []int
	for i := range n {
		if i != skip {
			all = append(all, i)
		}
	}
	return all
}
