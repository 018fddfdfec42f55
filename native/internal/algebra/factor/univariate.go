// Package factor factors polynomials in one variable or several, over Q and modulo a large prime.
package factor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// maxDenseDegree is the largest degree that Rational will write out in full.
const maxDenseDegree = 1 << 14

// primeStride is well above the usual gap between word-size primes.
const primeStride = 1 << 10

// Univariate returns the distinct irreducible factors over Q of a nonzero
// integer polynomial, whose coefficients run from the constant upwards. They
// are primitive, with positive leading coefficients, and sorted by degree and
// then by coefficients.
func Univariate(ctx context.Context, f []*big.Int) ([][]*big.Int, error) {
	if f = intpoly.Trim(f); len(f) == 0 {
		return nil, errors.New("the zero polynomial has no factorisation")
	}
	var factors []intpoly.Poly
	if zeros := slices.IndexFunc(f, func(c *big.Int) bool { return c.Sign() != 0 }); zeros > 0 {
		factors, f = append(factors, intpoly.Poly{new(big.Int), big.NewInt(1)}), f[zeros:]
	}
	radical, err := intpoly.Radical(ctx, f)
	if err != nil {
		return nil, err
	}
	for pending := []intpoly.Poly{radical}; len(pending) > 0; pending = pending[1:] {
		if len(pending[0]) == 1 {
			continue
		}
		irreducible, unfinished, err := splitOverZ(ctx, pending[0])
		if err != nil {
			return nil, err
		}
		factors, pending = append(factors, irreducible...), append(pending, unfinished...)
	}
	slices.SortFunc(factors, func(a, b intpoly.Poly) int {
		return cmp.Or(cmp.Compare(len(a), len(b)), slices.CompareFunc(a, b, (*big.Int).Cmp))
	})
	return factors, nil
}

// Rational is Univariate for a polynomial in variable 0 with rational
// coefficients. It is an exact.Factorer.
func Rational(ctx context.Context, f exact.Poly) ([]exact.Poly, error) {
	if f.Degree() > maxDenseDegree {
		return nil, fmt.Errorf("%w: cannot factor a polynomial of degree %d; the limit is %d", exact.ErrTooLarge, f.Degree(), maxDenseDegree)
	}
	coefficients := slices.Repeat([]*big.Rat{new(big.Rat)}, f.Degree()+1)
	for _, term := range exact.Terms(f) {
		c, ok := term.Coeff.Rat()
		if !ok || term.Monomial.Exponent(0) != term.Monomial.Degree() {
			return nil, errors.New("the polynomial to factor is not rational and in one variable")
		}
		coefficients[term.Monomial.Degree()] = c
	}
	integers, _ := intpoly.ClearDenominators(coefficients)
	dense, err := Univariate(ctx, integers)
	var factors []exact.Poly
	for _, g := range dense {
		terms := make([]exact.Term, len(g))
		for i, c := range g {
			terms[i] = exact.Term{Monomial: exact.NewMonomial([]uint32{uint32(i)}), Coeff: exact.FromBig(c)}
		}
		factors = append(factors, exact.FromTerms(terms))
	}
	return factors, err
}

// splitOverZ writes a primitive squarefree f with no root at 0 as a product of
// irreducible factors and of proper divisors that may split further.
func splitOverZ(ctx context.Context, f intpoly.Poly) (irreducible, unfinished []intpoly.Poly, err error) {
	switch len(f) {
	case 2:
		return []intpoly.Poly{f}, nil, nil
	case 3:
		return splitQuadratic(f), nil, nil
	}
	ring, local, err := chooseLocalFactors(ctx, f)
	if err != nil || local == nil {
		return []intpoly.Poly{f}, nil, err
	}
	return newAdicFactors(ring, f, local).recombine(ctx)
}

func splitQuadratic(f intpoly.Poly) []intpoly.Poly {
	root, ok := intpoly.SquareRoot(intpoly.QuadraticDiscriminant(f))
	if !ok {
		return []intpoly.Poly{f}
	}
	lead := new(big.Int).Lsh(f[2], 1)
	return []intpoly.Poly{
		intpoly.Primitive(intpoly.Poly{new(big.Int).Add(f[1], root), lead}),
		intpoly.Primitive(intpoly.Poly{new(big.Int).Sub(f[1], root), lead}),
	}
}

// chooseLocalFactors factors f modulo a prime that keeps it squarefree. It
// returns no factors if it finds that no proper divisor has a degree that is
// possible at each of several primes, which proves f irreducible.
func chooseLocalFactors(ctx context.Context, f intpoly.Poly) (modunivariate.Ring, []modunivariate.Poly, error) {
	var best modunivariate.Ring
	fewest, patience := len(f), 0
	possible := new(big.Int).Lsh(big.NewInt(1), uint(len(f)-1))
	possible.Sub(possible, big.NewInt(2))
	// The first prime varies with the degree, so that a divisor meets new primes.
	for field := range modular.PrimesFrom(modular.MaxPrime - primeStride*uint32(len(f)%maxDenseDegree)) {
		ring := modunivariate.Ring{Field: field}
		image := ring.FromBig(f)
		if err := ctx.Err(); err != nil {
			return ring, nil, err
		}
		if len(image) < len(f) || !ring.IsSquarefree(image) {
			continue
		}
		pattern, err := ring.Pattern(ctx, image)
		if err != nil {
			return ring, nil, err
		}
		before := new(big.Int).Set(possible)
		if possible.And(possible, modunivariate.DivisorDegrees(pattern)).Sign() == 0 {
			return ring, nil, nil
		}
		if len(pattern) < fewest {
			best, fewest = ring, len(pattern)
		}
		// Lifting costs more as the degree grows, so more primes are worth a try.
		if patience--; possible.Cmp(before) != 0 || patience < 0 {
			patience = min(len(f)/8, 6)
		}
		if patience == 0 || fewest > exhaustiveFactors {
			break
		}
	}
	local, err := best.Factor(ctx, best.FromBig(f))
	return best, local, err
}
