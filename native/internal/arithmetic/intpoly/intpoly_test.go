package intpoly

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomMonic(random *rand.Rand, degree int) Poly {
	a := Zeros(degree + 1)
	for _, c := range a {
		c.SetInt64(random.Int64N(1<<50) - 1<<49)
	}
	a[degree].SetInt64(1)
	return a
}

func TestIdentities(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	r := PrimePower(65537, 5)
	for range 100 {
		a, m := Scale(randomMonic(random, random.IntN(9)), big.NewInt(-6)), randomMonic(random, 1+random.IntN(5))
		same := func(law string, got, want Poly) {
			if slices.CompareFunc(got, want, (*big.Int).Cmp) != 0 {
				t.Fatalf("%s fails for %v and %v", law, a, m)
			}
		}
		exact, ok := Quotient(Mul(a, m), a)
		same("exact division", exact, m)
		if _, inexact := Quotient(Add(Mul(a, m), m), Mul(m, m)); !ok || inexact {
			t.Fatalf("divisibility is misjudged for %v and %v", a, m)
		}
		quotient, remainder := r.DivMod(a, m)
		same("division with remainder", r.Symmetric(Add(Mul(quotient, m), remainder)), a)
		x := big.NewInt(random.Int64())
		same("composition", r.ComposeMod(Mul(a, a), m, Poly{new(big.Int).Neg(x), big.NewInt(1)}), r.Reduce(Poly{Eval(Mul(a, a), Eval(m, x))}))
		radical, _ := Radical(t.Context(), Mul(Mul(a, a), Mul(m, Mul(a, m))))
		same("the radical", radical, Primitive(Mul(a, m)))
	}
}
