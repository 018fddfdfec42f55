package bridge

import (
	"context"

	"github.com/zariski/zariski/internal/exact"
)

// An Equation says that a polynomial vanishes. One of high degree is kept short
// by writing it in other coordinates, as in (x + y)^125 - (x - y)^37.
//
// Value alone is then another polynomial, so print an Equation with its Format
// method, and call Expand for the polynomial in the ring's own variables.
type Equation struct {
	Value Polynomial
	// Coordinates, unless nil, gives the polynomial that each variable of Value stands for.
	Coordinates []Polynomial
	// Complex, unless nil, is a far shorter way to say the same. Equations that share
	// one are adjacent, and it says what they say together.
	Complex *ComplexEquation
}

// A ComplexEquation is an equation A + B·√Square = 0 that stands for A = 0 and B = 0,
// as (x + √-1·u)^61 = (y + √-1·v)^50 does for two real equations with 57 and 56 terms.
type ComplexEquation struct {
	// Value and Coordinates are as in an [Equation]. The root is one more variable of
	// the coordinates, after those of the ring.
	Value       Polynomial
	Coordinates []Polynomial
	// Square has no variables, and no square root among the ring's coefficients. It is
	// negative for an oscillation, and positive for a pair of irrational rates.
	Square Polynomial
}

// Format writes the polynomial that vanishes as a model would, without expanding it.
func (e Equation) Format(r Ring) string {
	return exact.FormatIn(r, e.Value, e.Coordinates)
}

// Expand returns the polynomial that vanishes, in the ring's own variables. It may
// have very many terms, so give ctx a deadline.
func (e Equation) Expand(ctx context.Context) (Polynomial, error) {
	if e.Coordinates == nil {
		return e.Value, nil
	}
	return exact.Substitute(ctx, e.Value, e.Coordinates)
}
