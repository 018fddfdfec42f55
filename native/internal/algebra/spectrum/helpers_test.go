package spectrum

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

type matrix = [][]*big.Rat

// poly takes coefficients from the constant upwards.
func poly(coefficients ...int64) intpoly.Poly {
	f := intpoly.Zeros(len(coefficients))
	for i, c := range coefficients {
		f[i].SetInt64(c)
	}
	return f
}

func product(fs ...intpoly.Poly) intpoly.Poly {
	result := poly(1)
	for _, f := range fs {
		result = intpoly.Mul(result, f)
	}
	return result
}

// series multiplies term(1), ..., term(n).
func series(n int64, term func(k int64) intpoly.Poly) intpoly.Poly {
	result := poly(1)
	for k := range n {
		result = intpoly.Mul(result, term(k+1))
	}
	return result
}

func linear(root *big.Int) intpoly.Poly { return intpoly.Poly{new(big.Int).Neg(root), big.NewInt(1)} }

func newMatrix(n int, entry func(i, j int) *big.Rat) matrix {
	m := make(matrix, n)
	for i := range m {
		for j := range n {
			m[i] = append(m[i], entry(i, j))
		}
	}
	return m
}

func randomMatrix(random *rand.Rand, n int, size int64) matrix {
	return newMatrix(n, func(_, _ int) *big.Rat { return big.NewRat(random.Int64N(2*size+1)-size, 1) })
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// tori returns the torus of all the roots at the first few good primes.
func tori(tb testing.TB, kind Kind, f intpoly.Poly, count int) []*Torus {
	tb.Helper()
	s := must(Analyse(tb.Context(), kind, [][]*big.Int{f}))
	var found []*Torus
	for field := range modular.Primes() {
		ring := modunivariate.Ring{Field: field}
		h := ring.Radical(ring.FromBig(f))
		if kind == Multiplicative && h[0] == 0 {
			h = h[1:]
		}
		torus, err := s.Torus(tb.Context(), field, h)
		if errors.Is(err, ErrBadPrime) {
			continue
		}
		if found = append(found, must(torus, err)); len(found) == count {
			break
		}
	}
	return found
}

// liftElement returns the matrix of multiplication by an element in Q[x]/f.
func liftElement(tb testing.TB, images []*Torus, attempt int) matrix {
	tb.Helper()
	n := len(images[0].h) - 1
	var entries modular.Remainders
	for _, torus := range images {
		residues := make([]uint32, n*n)
		row := must(torus.Element(attempt))
		for i := range n {
			copy(residues[i*n:], row)
			row = torus.ring.MulMod(row, modunivariate.Poly{0, 1}, torus.h)
		}
		entries.Add(torus.ring.Field, residues)
	}
	rationals, ok := entries.Rationals()
	if !ok {
		tb.Fatalf("element %d is not a small rational matrix", attempt)
	}
	return newMatrix(n, func(i, j int) *big.Rat { return rationals[i*n+j] })
}
