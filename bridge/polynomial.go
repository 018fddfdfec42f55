package bridge

import (
	"iter"
	"math/big"

	"github.com/zariski/zariski/internal/exact"
)

// Variable returns the variable at a position of a ring, which must not be negative.
func Variable(position int) Polynomial { return exact.Var(position) }

// Parameter returns the parameter at a position of a ring, which must not be negative.
func Parameter(position int) Scalar { return exact.Param(position) }

// Rational returns a rational number.
func Rational(value *big.Rat) Scalar { return exact.FromRat(value) }

// Constant returns the polynomial with one value.
func Constant(value Scalar) Polynomial { return exact.Const(value) }

// A Term is a coefficient times powers of variables.
type Term struct {
	Coefficient Scalar
	// Powers are by rising variable. The constant term has none.
	Powers []Power
}

// A Power is the variable at a position, raised to a positive exponent.
type Power struct{ Variable, Exponent int }

// Terms yields the terms of f that are not zero, in falling grevlex order.
func Terms(f Polynomial) iter.Seq[Term] {
	return func(yield func(Term) bool) {
		for _, t := range exact.Terms(f) {
			term := Term{Coefficient: t.Coeff}
			for v, exponent := range t.Monomial.All() {
				term.Powers = append(term.Powers, Power{v, exponent})
			}
			if !yield(term) {
				return
			}
		}
	}
}
