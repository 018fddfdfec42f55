package modunivariate

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

func randomPoly(r Ring, random *rand.Rand, degree int) Poly {
	a := make(Poly, degree+1)
	for i := range a {
		a[i] = random.Uint32N(r.Field.P)
	}
	a[degree] = r.Field.Random(random)
	return a
}

// forRings runs check many times over small and large fields.
func forRings(check func(r Ring, random *rand.Rand)) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, p := range slices.Repeat([]uint32{101, 65537, modular.MaxPrime}, 60) {
		check(Ring{modular.NewField(p)}, random)
	}
}

func TestArithmeticIdentities(t *testing.T) {
	forRings(func(r Ring, random *rand.Rand) {
		a, b := randomPoly(r, random, random.IntN(40)), randomPoly(r, random, random.IntN(40))
		m := r.Monic(randomPoly(r, random, 1+random.IntN(20)))
		same := func(law string, got, want Poly) {
			if !slices.Equal(got, want) {
				t.Fatalf("%s fails for %v, %v and %v modulo %d", law, a, b, m, r.Field.P)
			}
		}
		quotient, remainder := r.DivMod(a, b)
		same("division", r.Add(r.Mul(quotient, b), remainder), a)
		same("the gcd of multiples", r.GCD(r.Mul(a, m), r.Mul(b, m)), r.Mul(r.GCD(a, b), m))
		same("the product rule", r.Derivative(r.Mul(a, b)), r.Add(r.Mul(r.Derivative(a), b), r.Mul(a, r.Derivative(b))))
		same("the cube", r.PowMod(a, 3, m), r.Mod(r.Mul(a, r.Mul(a, a)), m))
		same("Frobenius", r.PowMod(a, uint64(r.Field.P), m), r.ComposeMod(a, r.PowMod(Poly{0, 1}, uint64(r.Field.P), m), m))
		same("the radical", r.Radical(r.Mul(a, r.Mul(m, m))), r.Radical(r.Mul(a, m)))
		same("the norm of a product", Poly{r.Norm(r.Mul(a, b), m)}, Poly{r.Field.Mul(r.Norm(a, m), r.Norm(b, m))})
		same("the norm at a root", Poly{r.Norm(a, r.Mul(m, Poly{1, 1}))}, Poly{r.Field.Mul(r.Norm(a, m), r.Eval(a, r.Field.P-1))})
		if inverse, ok := r.InvMod(a, m); ok {
			same("the inverse", r.MulMod(inverse, a, m), Poly{1})
		} else if len(r.GCD(a, m)) == 1 {
			t.Fatalf("%v has no inverse modulo %v", a, m)
		}
	})
}

func TestFactorisation(t *testing.T) {
	forRings(func(r Ring, random *rand.Rand) {
		a := r.Radical(r.Mul(randomPoly(r, random, random.IntN(30)), randomPoly(r, random, random.IntN(30))))
		factors, err := r.Factor(t.Context(), a)
		if err != nil {
			t.Fatal(err)
		}
		product := Poly{1}
		var degrees []int
		var roots []uint32
		for _, g := range factors {
			product, degrees = r.Mul(product, g), append(degrees, len(g)-1)
			if len(g) == 2 {
				roots = append(roots, r.Field.Neg(g[0]))
			}
			if !irreducible(r, g) {
				t.Fatalf("%v is reducible modulo %d", g, r.Field.P)
			}
		}
		slices.Sort(roots)
		pattern, _ := r.Pattern(t.Context(), a)
		if !slices.Equal(product, a) || !slices.Equal(pattern, degrees) || !slices.Equal(r.Roots(a), roots) {
			t.Fatalf("%v modulo %d: factors %v, pattern %v, roots %v", a, r.Field.P, factors, pattern, r.Roots(a))
		}
	})
}

func irreducible(r Ring, g Poly) bool {
	power := Poly{0, 1}
	for range (len(g) - 1) / 2 {
		if power = r.PowMod(power, uint64(r.Field.P), g); len(r.GCD(g, r.Sub(power, Poly{0, 1}))) > 1 {
			return false
		}
	}
	return true
}

func BenchmarkPattern(b *testing.B) {
	r := Ring{modular.NewField(modular.MaxPrime)}
	a := randomPoly(r, rand.New(rand.NewPCG(1, 1)), 400)
	for b.Loop() {
		if _, err := r.Pattern(b.Context(), a); err != nil {
			b.Fatal(err)
		}
	}
}
