package bridge

import "github.com/zariski/zariski/internal/exact"

// A Polynomial has exact coefficients, each a [Scalar]. It knows variables and parameters
// by their positions in a [Ring], whose Format method writes it out. The zero value is 0.
//
// Its methods are:
//
//	Add(g Polynomial) Polynomial
//	Sub(g Polynomial) Polynomial
//	Mul(g Polynomial) Polynomial
//	Neg() Polynomial
//	Degree() int                   // the total degree in the variables, or -1 for 0
//	Equal(g Polynomial) bool
//	IsZero() bool
//	String() string                // with variables x0, x1, ... and parameters p0, p1, ...
//	MarshalText() ([]byte, error)  // the same text, which pipeline.ParsePolynomial reads
type Polynomial = exact.Poly

// A Scalar is a rational function of the parameters over the real algebraic numbers
// of a [Tower]. The zero value is 0.
//
// Its methods are:
//
//	Add(t Scalar) Scalar
//	Sub(t Scalar) Scalar
//	Mul(t Scalar) Scalar
//	Div(t Scalar) Scalar    // t must not be zero
//	Neg() Scalar
//	Inv() Scalar            // of a scalar other than zero
//	Pow(e int) Scalar       // e may be negative unless the scalar is zero
//	Equal(t Scalar) bool
//	IsZero() bool
//	IsOne() bool
//	IsRational() bool       // whether it is free of parameters and algebraic numbers
//	HasParams() bool
//	Rat() (*big.Rat, bool)  // a copy of the value, if it is rational
//	Key() string            // a string that only equal scalars share
//	String() string         // with parameters p0, p1, ...
type Scalar = exact.Scalar

// A Tower is a chain of real algebraic numbers, each a root of a polynomial over those
// before it; nil is the rationals. Values of one tower mix with those of a tower that
// extends it, as a result's extends its automaton's, and with no others.
//
// Its methods, on a pointer, are:
//
//	Len() int                            // how many numbers it has
//	Degree() int                         // the dimension of their field over the rationals
//	Number(j int) Scalar
//	Text(j int) string                   // number j as a model writes it, such as sqrt(2)
//	MinimalPolynomial(j int) Polynomial  // rational, with variable i for number i
type Tower = exact.Tower

// A Ring names the variables and parameters of polynomials and holds the algebraic
// numbers in their coefficients. A name that is not one word has double quotes round it.
//
// Its fields and its method are:
//
//	Variables  []string
//	Parameters []string
//	Numbers    *Tower
//
//	Format(f Polynomial) string  // as a model would; for an [Equation], call its own Format
type Ring = exact.Ring

// An Ideal is given by generators over the field of the parameters. With no
// generators it is the zero ideal.
type Ideal struct {
	Ring       Ring
	Generators []Polynomial
}
