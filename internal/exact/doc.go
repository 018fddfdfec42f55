// Package exact computes without rounding in the field K of rational functions
// of some parameters over a [Tower] of real algebraic numbers, and with
// polynomials and matrices over K.
//
// Values are immutable and canonical: equal values have equal representations.
// The zero [Scalar] and the zero [Poly] are 0.
//
// An element of K is itself a quotient of rational polynomials, whose variables
// are called symbols: number j is symbol j, and parameter i is symbol
// [MaxNumbers] + i.
package exact
