package groebner

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

func largeRing(vars int) modpoly.Ring {
	return modpoly.Ring{Field: modular.NewField(modular.MaxPrime), Vars: vars}
}

func mustBasis(t testing.TB, r modpoly.Ring, gens []modpoly.Poly) []modpoly.Poly {
	t.Helper()
	basis, err := Basis(t.Context(), r, gens)
	if err != nil {
		t.Fatal(err)
	}
	return basis
}

func sameBasis(a, b []modpoly.Poly) bool { return slices.EqualFunc(a, b, modpoly.Poly.Equal) }

func randomPoly(rng *rand.Rand, r modpoly.Ring, terms, degree int) modpoly.Poly {
	coeffs, exps := make([]uint32, terms), make([]uint32, terms*r.Vars)
	for i := range coeffs {
		coeffs[i] = r.Field.Random(rng)
		for range degree {
			if v := rng.IntN(r.Vars + 1); v < r.Vars {
				exps[i*r.Vars+v]++
			}
		}
	}
	return r.FromTerms(coeffs, exps)
}

func randomSystem(rng *rand.Rand) (modpoly.Ring, []modpoly.Poly) {
	primes := []uint32{2, 3, 101, 65521, modular.MaxPrime}
	r := modpoly.Ring{Field: modular.NewField(primes[rng.IntN(len(primes))]), Vars: 1 + rng.IntN(4)}
	r.Eliminate = rng.IntN(r.Vars + 1)
	gens := make([]modpoly.Poly, rng.IntN(r.Vars+2))
	for i := range gens {
		gens[i] = randomPoly(rng, r, 1+rng.IntN(4), 1+rng.IntN(3))
	}
	return r, gens
}

func cyclic(n int) (modpoly.Ring, []modpoly.Poly) {
	r := largeRing(n)
	gens := make([]modpoly.Poly, n)
	for start := range n {
		product := r.Const(1)
		for k := range n {
			product = r.Mul(product, r.Var((start+k)%n))
			gens[k] = r.Add(gens[k], product)
		}
	}
	gens[n-1] = r.Sub(gens[n-1], r.Const(uint32(n)))
	return r, gens
}

func katsura(n int) (modpoly.Ring, []modpoly.Poly) {
	r := largeRing(n + 1)
	u := func(i int) modpoly.Poly {
		if i = max(i, -i); i <= n {
			return r.Var(i)
		}
		return modpoly.Poly{}
	}
	gens := make([]modpoly.Poly, n+1)
	gens[n] = r.Const(r.Field.Neg(1))
	for i := -n; i <= n; i++ {
		gens[n] = r.Add(gens[n], u(i))
		for m := range n {
			gens[m] = r.Add(gens[m], r.Mul(u(i), u(m-i)))
		}
	}
	for m := range n {
		gens[m] = r.Sub(gens[m], u(m))
	}
	return r, gens
}

// cofactor returns lcm(a, b) / a.
func cofactor(a, b []uint32) modpoly.Poly {
	exp := make([]uint32, len(a))
	for v := range exp {
		exp[v] = max(a[v], b[v]) - a[v]
	}
	return modpoly.Poly{Coeffs: []uint32{1}, Exps: exp}
}

// divide is schoolbook division by monic polynomials.
func divide(r modpoly.Ring, f modpoly.Poly, divisors []modpoly.Poly) modpoly.Poly {
	for i := 0; i < f.Len(); {
		k := slices.IndexFunc(divisors, func(g modpoly.Poly) bool { return inMonomialIdeal(f.Exp(i), [][]uint32{g.Exp(0)}) })
		if k < 0 {
			i++
			continue
		}
		f = r.Sub(f, r.Mul(r.Scale(cofactor(divisors[k].Exp(0), f.Exp(i)), f.Coeffs[i]), divisors[k]))
	}
	return f
}

// buchberger is the textbook algorithm, with no criteria.
func buchberger(r modpoly.Ring, gens []modpoly.Poly) []modpoly.Poly {
	var basis, reduced []modpoly.Poly
	byLead := func(a, b modpoly.Poly) int { return r.Compare(a.Exp(0), b.Exp(0)) }
	for queue := slices.Clone(gens); ; {
		if queue = slices.DeleteFunc(queue, modpoly.Poly.IsZero); len(queue) == 0 {
			break
		}
		slices.SortFunc(queue, byLead)
		f := r.Monic(divide(r, queue[0], basis))
		if queue = queue[1:]; f.IsZero() {
			continue
		}
		for _, g := range basis {
			queue = append(queue, r.Sub(r.Mul(cofactor(f.Exp(0), g.Exp(0)), f), r.Mul(cofactor(g.Exp(0), f.Exp(0)), g)))
		}
		basis = append(basis, f)
	}
	slices.SortFunc(basis, byLead)
	for _, g := range basis {
		if !inMonomialIdeal(g.Exp(0), leadingExponents(reduced)) {
			reduced = append(reduced, divide(r, g, reduced))
		}
	}
	return reduced
}

func TestAgreesWithBuchberger(t *testing.T) {
	for seed := range uint64(600) {
		rng := rand.New(rand.NewPCG(seed, 1))
		r, gens := randomSystem(rng)
		basis := mustBasis(t, r, gens)
		if want := buchberger(r, gens); !sameBasis(basis, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, basis, want)
		}
		if r.Eliminate < r.Vars {
			if detour, err := throughProjectiveClosure(t.Context(), r, gens); err != nil || !sameBasis(detour, basis) {
				t.Fatalf("seed %d: the homogenised ideal gives %v, %v, want %v", seed, detour, err, basis)
			}
		}
		fs := []modpoly.Poly{randomPoly(rng, r, 6, 4), {}, randomPoly(rng, r, 2, 5)}
		forms, err := NormalForms(t.Context(), r, basis, fs)
		if want := []modpoly.Poly{divide(r, fs[0], basis), {}, divide(r, fs[2], basis)}; err != nil || !sameBasis(forms, want) {
			t.Fatalf("seed %d: normal forms %v, %v, want %v", seed, forms, err, want)
		}
	}
}

func TestUnusedVariablesChangeNothing(t *testing.T) {
	small, gens := cyclic(5)
	wide, to := largeRing(90), []int{3, 20, 21, 64, 89}
	rename := func(fs []modpoly.Poly) (renamed []modpoly.Poly) {
		for _, f := range fs {
			renamed = append(renamed, wide.Rename(f, to))
		}
		return renamed
	}
	if !sameBasis(mustBasis(t, wide, rename(gens)), rename(mustBasis(t, small, gens))) {
		t.Error("the basis depends on the number of words in a monomial")
	}
}

func TestKnownSolutionCountsWithAnyNumberOfWorkers(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, c := range []struct {
		system          func(int) (modpoly.Ring, []modpoly.Poly)
		size, solutions int
	}{{cyclic, 7, 924}, {katsura, 8, 256}} {
		r, gens := c.system(c.size)
		runtime.GOMAXPROCS(1)
		basis := mustBasis(t, r, gens)
		if standard, _ := Staircase(r, basis); len(standard) != c.solutions {
			t.Errorf("got %d solutions, want %d", len(standard), c.solutions)
		}
		runtime.GOMAXPROCS(3)
		if !sameBasis(basis, mustBasis(t, r, gens)) {
			t.Error("three workers give another basis than one")
		}
	}
}

func TestEliminationDoesNotWander(t *testing.T) {
	r, gens := katsura(6)
	r.Eliminate = 6
	basis := mustBasis(t, r, mapped(gens, func(g modpoly.Poly) modpoly.Poly { return r.FromTerms(g.Coeffs, g.Exps) }))
	if want := []uint32{0, 0, 0, 0, 0, 0, 64}; !slices.Equal(basis[0].Exp(0), want) {
		t.Errorf("the eliminant starts with %v, want %v", basis[0].Exp(0), want)
	}
}

func binomial(r modpoly.Ring, exps ...uint32) modpoly.Poly {
	return r.FromTerms([]uint32{1, r.Field.Neg(1)}, exps)
}

func TestExponentsWiden(t *testing.T) {
	r := largeRing(3)
	r.Eliminate = 2
	for _, e := range []uint32{11, 12, 127, 128, 182, 1000, 46000} {
		basis := mustBasis(t, r, []modpoly.Poly{binomial(r, e, 0, 0, 0, 1, 0), binomial(r, 1, 0, 0, 0, 0, e)})
		if want := binomial(r, 0, 1, 0, 0, 0, e*e); !basis[0].Equal(want) {
			t.Errorf("exponent %d: got %v, want %v", e, basis[0], want)
		}
	}
	_, err := Basis(t.Context(), r, []modpoly.Poly{binomial(r, 1<<16, 0, 0, 0, 1, 0), binomial(r, 1, 0, 0, 0, 0, 1<<16)})
	if !errors.Is(err, modpoly.ErrDegree) {
		t.Errorf("got %v for degree 2^32", err)
	}
}

func TestLeapsAgreeWithSingleSteps(t *testing.T) {
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 4))
		r := largeRing(3)
		r.Eliminate = rng.IntN(3)
		basis := mustBasis(t, r, []modpoly.Poly{randomPoly(rng, r, 2, 4), randomPoly(rng, r, 2, 3)})
		f := randomPoly(rng, r, 3, 400)
		if got, err := NormalForms(t.Context(), r, basis, []modpoly.Poly{f}); err != nil || !got[0].Equal(divide(r, f, basis)) {
			t.Fatalf("seed %d: got %v, %v", seed, got, err)
		}
	}
}

func TestTruncatedIsAPrefix(t *testing.T) {
	_, gens := cyclic(5)
	r := largeRing(6)
	for i, g := range gens {
		gens[i] = r.Homogenize(g)
	}
	full := mustBasis(t, r, gens)
	for degree := range 10 {
		want := slices.DeleteFunc(slices.Clone(full), func(g modpoly.Poly) bool { return g.Degree() > degree })
		if got, err := Truncated(t.Context(), r, gens, degree); err != nil || !sameBasis(got, want) {
			t.Errorf("degree %d: got %d elements, %v, want %d", degree, len(got), err, len(want))
		}
	}
}

func TestHeedsItsContext(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	r, gens := cyclic(10)
	if _, err := Basis(ctx, r, gens); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkBasis(b *testing.B) {
	run := func(name string, system func(int) (modpoly.Ring, []modpoly.Poly), n int) {
		b.Run(name, func(b *testing.B) {
			r, gens := system(n)
			for b.Loop() {
				mustBasis(b, r, gens)
			}
		})
	}
	run("katsura-2", katsura, 2)
	run("katsura-9", katsura, 9)
	run("cyclic-8", cyclic, 8)
	run("linear-300", func(n int) (modpoly.Ring, []modpoly.Poly) {
		r, rng := largeRing(n), rand.New(rand.NewPCG(1, 1))
		gens := make([]modpoly.Poly, n-20)
		for i := range gens {
			gens[i] = randomPoly(rng, r, n, 1)
		}
		return r, gens
	}, 300)
	run("binomials-1000000", func(n int) (modpoly.Ring, []modpoly.Poly) {
		r := largeRing(3)
		return r, []modpoly.Poly{binomial(r, uint32(n), 0, 0, 0, 1, 0), binomial(r, 3, 0, 0, 0, 0, 1)}
	}, 1000000)
}
