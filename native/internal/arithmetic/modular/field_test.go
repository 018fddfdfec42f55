package modular

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomInteger(rng *rand.Rand, words int) *big.Int {
	n := big.NewInt(rng.Int64N(5) - 2)
	for range words {
		n.Add(n.Lsh(n, 32), big.NewInt(int64(rng.Uint32())))
	}
	return n
}

func TestFieldAgreesWithBigIntegers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, p := range testPrimes {
		f, modulus := NewField(p), big.NewInt(int64(p))
		check := func(name string, got uint32, want *big.Int) {
			if uint64(got) != new(big.Int).Mod(want, modulus).Uint64() {
				t.Fatalf("%s: got %d for %v mod %d", name, got, want, p)
			}
		}
		check("Reduce", f.Reduce(math.MaxUint64), new(big.Int).SetUint64(math.MaxUint64))
		check("FromInt", f.FromInt(math.MinInt64), big.NewInt(math.MinInt64))
		for range 500 {
			v, n, z := boundaryValues(rng, f, 2), randomInteger(rng, rng.IntN(6)), new(big.Int)
			a, b := big.NewInt(int64(v[0])), big.NewInt(int64(v[1]))
			check("Add", f.Add(v[0], v[1]), z.Add(a, b))
			check("Sub", f.Sub(v[0], v[1]), z.Sub(a, b))
			check("Neg", f.Neg(v[0]), z.Neg(a))
			check("Mul", f.Mul(v[0], v[1]), z.Mul(a, b))
			check("Pow", f.Pow(v[0], uint64(v[1])), z.Exp(a, b, modulus))
			check("FromBig", f.FromBig(n), n)
			if v[0] != 0 {
				q, _ := f.FromRat(new(big.Rat).SetFrac(n, a))
				check("FromRat", f.Mul(q, v[0]), n)
			}
		}
		if _, ok := f.FromRat(big.NewRat(1, int64(p))); ok {
			t.Errorf("1/%d has a residue", p)
		}
	}
}

func TestIsPrime(t *testing.T) {
	for _, start := range []uint32{0, 25326001 - 5, MaxPrime - 4999} {
		for n := start; n < start+5000; n++ {
			if IsPrime(n) != big.NewInt(int64(n)).ProbablyPrime(0) {
				t.Fatalf("wrong for %d", n)
			}
		}
	}
	var got []uint32
	for f := range PrimesFrom(12) {
		got = append(got, f.P)
	}
	if !slices.Equal(got, []uint32{11, 7, 5, 3}) {
		t.Errorf("the odd primes from 12 down are %v", got)
	}
}

func TestRemaindersRecoverAVector(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for size := range 20 {
		integers, fractions := make([]*big.Int, 8), make([]*big.Rat, 8)
		for i := range integers {
			integers[i] = randomInteger(rng, size)
			den := randomInteger(rng, rng.IntN(size+1))
			fractions[i] = new(big.Rat).SetFrac(integers[i], den.SetBit(den, 0, 1))
		}
		var ofIntegers, ofFractions Remainders
		for f := range Primes() {
			whole, parts := make([]uint32, 8), make([]uint32, 8)
			for i := range whole {
				whole[i] = f.FromBig(integers[i])
				parts[i], _ = f.FromRat(fractions[i])
			}
			ofIntegers.Add(f, whole)
			ofFractions.Add(f, parts)
			if got, ok := ofFractions.Rationals(); ok {
				if !slices.EqualFunc(got, fractions, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 }) {
					t.Fatalf("got %v, want %v", got, fractions)
				}
				break
			}
		}
		if got := ofIntegers.Integers(); !slices.EqualFunc(got, integers, func(a, b *big.Int) bool { return a.Cmp(b) == 0 }) {
			t.Fatalf("got %v, want %v", got, integers)
		}
	}
}
