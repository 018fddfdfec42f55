// Package modideal does geometry with ideals modulo a large prime: it
// intersects, saturates and decomposes them, and samples their points.
//
// Every ring passed in is ordered by grevlex, and every ideal returned is a
// reduced Gröbner basis, monic and by rising leading monomial.
package modideal
