package bridge

import "github.com/zariski/zariski/internal/exact"

// A Polynomial has exact coefficients: rational functions of the parameters over
// a field of real algebraic numbers. It knows variables and parameters by their
// positions in a [Ring], whose Format method writes it out.
type Polynomial = exact.Poly

// A Ring names the variables and parameters of polynomials and holds the
// algebraic numbers in their coefficients.
type Ring = exact.Ring

// An Ideal is given by generators over the field of the parameters. With no
// generators it is the zero ideal.
type Ideal struct {
	Ring       Ring
	Generators []Polynomial
}
