// Package lift recovers polynomials over K = Q(numbers)(parameters) from a
// black box that gives their specialisations modulo primes.
//
// It undoes a specialisation in three steps. At a prime where the tower of
// numbers splits, the images at all conjugates give the coordinates of each
// coefficient in the tower's monomial basis; where such primes are rare,
// lattice reduction does (numbers.go). Each coordinate is a rational
// function of the parameters, found by sparse interpolation. The coefficients
// of those functions come from Chinese remaindering and rational
// reconstruction. Every step stops on evidence, not on a bound, so the result
// is a candidate until the caller's exact check accepts it.
package lift
