// Package groebner computes Gröbner bases with Faugère's F4 algorithm: modulo a
// word-size prime directly, and over Q from many primes.
//
// Buchberger's criterion says that a set is a Gröbner basis when the
// S-polynomial of each pair in it reduces to zero. F4 reduces all pairs of the
// lowest degree at once, as rows of one matrix:
//
//  1. Each pair gives two multiples of basis elements with the same leading
//     monomial. One row for each such monomial is kept as its reducer, and the
//     others are targets (pairs.go).
//  2. Every other monomial that turns up, and that a leading monomial divides,
//     gets a multiple of that basis element as its reducer (symbolic.go).
//  3. The reducers form a triangular system, which clears their columns in the
//     targets (sparse.go).
//  4. What is left lies on irreducible monomials. Its echelon form gives the new
//     basis elements (f4.go).
//
// Every target is reduced, and nothing is random, so a basis modulo p is always
// proved. Rational says what is proved over Q.
package groebner
