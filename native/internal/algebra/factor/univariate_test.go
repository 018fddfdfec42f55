package factor

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
)

// eisenstein returns a random primitive polynomial that is irreducible by the prime 2.
func eisenstein(random *rand.Rand, degree int, size int64) intpoly.Poly {
	f := intpoly.Zeros(degree + 1)
	for _, c := range f {
		c.SetInt64(2 * (random.Int64N(2*size) - size))
	}
	f[0].SetInt64(4*random.Int64N(size) + 2)
	f[degree].SetInt64(2*random.Int64N(size) + 1)
	return intpoly.Primitive(f)
}

// swinnertonDyer has the roots ±sqrt(p) ± sqrt(q) ± ... It is irreducible, but
// has factors of degree at most 2 modulo every prime.
func swinnertonDyer(primes ...int64) intpoly.Poly {
	x := intpoly.Poly{new(big.Int), big.NewInt(1)}
	f := x
	for _, p := range primes {
		var even, odd intpoly.Poly // f(x + sqrt(p)) = even + odd*sqrt(p)
		for _, c := range slices.Backward(f) {
			even, odd = intpoly.AddScaled(intpoly.Add(intpoly.Mul(even, x), intpoly.Poly{c}), odd, big.NewInt(p)), intpoly.Add(intpoly.Mul(odd, x), even)
		}
		f = intpoly.AddScaled(intpoly.Mul(even, even), intpoly.Mul(odd, odd), big.NewInt(-p))
	}
	return f
}

// checkRecovery factors a product of irreducibles, which may repeat.
func checkRecovery(tb testing.TB, irreducibles ...intpoly.Poly) {
	tb.Helper()
	f := intpoly.Poly{big.NewInt(-12)}
	var want, got []string
	for _, g := range irreducibles {
		f, want = intpoly.Mul(f, g), append(want, fmt.Sprint(g))
	}
	factors, err := Univariate(tb.Context(), f)
	for _, g := range factors {
		got = append(got, fmt.Sprint(g))
	}
	slices.Sort(got)
	slices.Sort(want)
	if err != nil || !slices.Equal(got, slices.Compact(want)) {
		tb.Fatalf("got %v (%v), want %v", got, err, want)
	}
}

func TestUnivariateRecoversRandomFactors(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 150 {
		var factors []intpoly.Poly
		for range random.IntN(7) {
			g := eisenstein(random, 1+random.IntN(9), 1<<random.IntN(60))
			factors = append(factors, slices.Repeat([]intpoly.Poly{g}, 1+random.IntN(5)/4)...)
		}
		checkRecovery(t, append(factors, slices.Repeat([]intpoly.Poly{swinnertonDyer()}, random.IntN(3))...)...)
	}
}

func TestUnivariateWithAHugeLeadingCoefficient(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var factors []intpoly.Poly
	for i := range 40 {
		factors = append(factors, eisenstein(random, 1+i%3, 1<<50))
	}
	checkRecovery(t, factors...)
}

func TestUnivariateRecombinesManyLocalFactors(t *testing.T) {
	checkRecovery(t, swinnertonDyer(2, 3, 5, 7, 11, 13))
	checkRecovery(t, swinnertonDyer(2, 3, 5, 7, 11), swinnertonDyer(2, 3, 5, 13), swinnertonDyer(3, 7, 11), swinnertonDyer(2, 3))
}

func TestUnivariateFindsCyclotomicFactors(t *testing.T) {
	for n, divisors := range map[int]int{12: 6, 64: 7, 105: 8, 120: 16} {
		f := intpoly.Zeros(n + 1)
		f[0], f[n] = big.NewInt(-1), big.NewInt(1)
		if factors, err := Univariate(t.Context(), f); err != nil || len(factors) != divisors {
			t.Errorf("x^%d - 1 has %d factors (%v), want %d", n, len(factors), err, divisors)
		}
	}
}

func TestRationalFactorsAndRefuses(t *testing.T) {
	x, half := exact.Var(0), exact.Const(exact.Frac(1, 2))
	factors, err := Rational(t.Context(), x.Mul(x).Sub(half).Mul(x.Add(half)))
	if err != nil || len(factors) != 2 || !exact.Monic(factors[0]).Equal(x.Add(half)) || !exact.Monic(factors[1]).Equal(x.Mul(x).Sub(half)) {
		t.Errorf("got %v, %v", factors, err)
	}
	for _, f := range []exact.Poly{{}, exact.Var(1), exact.Scale(x, exact.Param(0))} {
		if _, err := Rational(t.Context(), f); err == nil {
			t.Errorf("%v was factored", f)
		}
	}
}

func BenchmarkUnivariate(b *testing.B) {
	for name, f := range map[string]intpoly.Poly{
		"irreducible-100":     eisenstein(rand.New(rand.NewPCG(1, 1)), 100, 1<<59),
		"swinnerton-dyer-64":  swinnertonDyer(2, 3, 5, 7, 11, 13),
		"swinnerton-dyer-128": swinnertonDyer(2, 3, 5, 7, 11, 13, 17),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				checkRecovery(b, f)
			}
		})
	}
}
