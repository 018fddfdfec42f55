package modideal

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// A bench makes seeded examples in one ring, whose prime is 3 modulo 4.
type bench struct {
	testing.TB
	modpoly.Ring
	rng *rand.Rand
}

func newBench(tb testing.TB, vars int, seed uint64) bench {
	return bench{tb, modpoly.Ring{Field: modular.NewField(modular.MaxPrime), Vars: vars}, rand.New(rand.NewPCG(seed, 7))}
}

func (b bench) must(ideal []modpoly.Poly, err error) []modpoly.Poly {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
	return ideal
}

func (b bench) ideal(gens ...modpoly.Poly) []modpoly.Poly {
	return b.must(groebner.Basis(b.Context(), b.Ring, gens))
}

// sum builds a polynomial from rows: a coefficient, then exponents.
func (b bench) sum(rows ...[]int) (f modpoly.Poly) {
	for _, row := range rows {
		exps := make([]uint32, b.Vars)
		for v, e := range row[1:] {
			exps[v] = uint32(e)
		}
		f = b.Add(f, b.FromTerms([]uint32{b.Field.FromInt(int64(row[0]))}, exps))
	}
	return f
}

func (b bench) linear() modpoly.Poly {
	return b.Linear(append(randomPoint(b.Ring, b.rng), b.Field.Random(b.rng)))
}

// prime returns a random complete intersection of quadrics and hyperplanes.
func (b bench) prime(dimension, quadrics int) []modpoly.Poly {
	gens := make([]modpoly.Poly, b.Vars-dimension)
	for i := range gens {
		gens[i] = b.linear()
		for k := 0; i < quadrics && k < 3; k++ {
			gens[i] = b.Add(gens[i], b.Mul(b.linear(), b.linear()))
		}
	}
	return b.ideal(gens...)
}

// toric returns the ideal of the monomial curve with the given exponents.
func (b bench) toric(exponents ...int) []modpoly.Poly {
	e := extend(b.Ring)
	var gens []modpoly.Poly
	for v, k := range exponents {
		gens = append(gens, e.Sub(e.Var(v+1), e.FromDense(append(make([]uint32, k), 1), 0)))
	}
	return b.must(e.contract(b.Context(), gens))
}

// sample checks some points of a prime ideal, and returns the last.
func (b bench) sample(prime []modpoly.Poly, dimension int) (point []uint32) {
	b.Helper()
	s, err := NewSampler(b.Context(), b.Ring, prime)
	if err != nil || s.Dimension() != dimension {
		b.Fatalf("want a sampler of dimension %d: %v", dimension, err)
	}
	for range 3 {
		if point, err = s.Point(b.Context(), b.rng); err != nil {
			b.Fatal(err)
		}
		tangent := s.Tangent(point)
		if len(tangent) != dimension {
			b.Fatalf("%d tangent vectors, want %d", len(tangent), dimension)
		}
		for _, f := range prime[:min(len(prime), 8)] {
			gradient := make([]uint32, b.Vars)
			for v := range gradient {
				gradient[v] = b.Eval(b.Derivative(f, v), point)
			}
			if b.Eval(f, point) != 0 || slices.ContainsFunc(tangent, func(u []uint32) bool { return b.Field.Dot(u, gradient) != 0 }) {
				b.Fatal("a point or a tangent vector is off the variety")
			}
		}
	}
	return point
}

func TestSampler(t *testing.T) {
	for seed := range uint64(20) {
		b := newBench(t, 5, seed)
		dimension := 1 + b.rng.IntN(5)
		b.sample(b.prime(dimension, b.rng.IntN(4)), dimension)
	}
	b := newBench(t, 3, 0)
	b.sample(b.prime(0, 0), 0)
	b.sample(b.toric(1, 2, 3), 1)
	b.sample(b.toric(3, 4, 5), 1)
	b.sample(b.ideal(b.sum([]int{1, 700002}, []int{-1, 0, 100003})), 2)
	b = newBench(t, 300, 0)
	b.sample(b.prime(290, 0), 290)
}

func TestSamplerWithoutPoints(t *testing.T) {
	b := newBench(t, 2, 0)
	if _, err := NewSampler(t.Context(), b.Ring, b.ideal(b.Const(1))); !errors.Is(err, ErrEmpty) {
		t.Errorf("the unit ideal gives %v", err)
	}
	for _, f := range []modpoly.Poly{b.sum([]int{1, 2}, []int{1, 0, 2}), b.sum([]int{1, 2})} {
		s, err := NewSampler(t.Context(), b.Ring, b.ideal(f))
		if err != nil {
			t.Fatal(err)
		}
		if _, err := s.Point(t.Context(), b.rng); !errors.Is(err, ErrNoPoints) {
			t.Errorf("a variety with only singular points gives %v", err)
		}
	}
}

// decomposes checks that Primes finds exactly the given primes in the ideal.
func (b bench) decomposes(ideal []modpoly.Poly, want ...[]modpoly.Poly) {
	b.Helper()
	got, err := Primes(b.Context(), b.Ring, ideal)
	if err != nil || len(got) != len(want) {
		b.Fatalf("%d primes, want %d; %v", len(got), len(want), err)
	}
	for i, prime := range want {
		if !slices.ContainsFunc(got, func(g []modpoly.Poly) bool { return sameIdeal(g, prime) }) {
			b.Fatalf("prime %d is missing", i)
		}
	}
}

func (b bench) product(x, y []modpoly.Poly) (gens []modpoly.Poly) {
	for _, f := range x {
		for _, g := range y {
			gens = append(gens, b.Mul(f, g))
		}
	}
	return gens
}

func TestUnionsOfRandomPrimes(t *testing.T) {
	for seed := range uint64(40) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			b := newBench(t, 3+int(seed%2), seed)
			primes := make([][]modpoly.Poly, 2+b.rng.IntN(2))
			for i := range primes {
				dimension := b.rng.IntN(b.Vars)
				primes[i] = b.prime(dimension, min(dimension, b.rng.IntN(2)))
			}
			union := b.must(Intersect(t.Context(), b.Ring, primes...))
			if !sameIdeal(union, b.ideal(union...)) {
				t.Fatal("the intersection is not a reduced basis")
			}
			rest := b.must(Intersect(t.Context(), b.Ring, primes[1:]...))
			for _, pair := range [][2][]modpoly.Poly{{rest, union}, {primes[0], union}, {union, b.product(primes[0], rest)}} {
				if inside, err := Contains(t.Context(), b.Ring, pair[0], pair[1]); !inside {
					t.Fatalf("the intersection is not between the product and the parts: %v", err)
				}
			}
			if !sameIdeal(rest, b.must(Saturate(t.Context(), b.Ring, union, primes[0][0]))) {
				t.Fatal("saturation does not remove one component")
			}
			b.decomposes(union, primes...)
			b.decomposes(b.product(primes[0], b.product(primes[0], primes[1])), primes[:2]...)
		})
	}
}

func TestIntersectPoints(t *testing.T) {
	b := newBench(t, 3, 0)
	var points [][]modpoly.Poly
	for i := range 14 {
		points = append(points, b.ideal(b.sum([]int{1, 1}, []int{i % 3}), b.sum([]int{1, 0, 1}, []int{i % 4}), b.sum([]int{1, 0, 0, 1}, []int{i % 2})))
	}
	union := b.must(Intersect(t.Context(), b.Ring, points...))
	if !sameIdeal(union, b.must(intersectAll(t.Context(), b.Ring, points))) {
		t.Error("interpolation and elimination disagree")
	}
	b.decomposes(union, points[:12]...)
}

func TestInterpolationAgreesWithElimination(t *testing.T) {
	for seed := range uint64(30) {
		b := newBench(t, 4, seed)
		shared := b.prime(b.rng.IntN(3), 1)
		x := b.ideal(b.product(shared, b.prime(b.rng.IntN(4), 1))...)
		y := b.must(Intersect(t.Context(), b.Ring, b.prime(b.rng.IntN(3), 2), b.toric(1, 2, 3, int(seed%7)+1), shared[seed%2:]))
		if !sameIdeal(b.must(interpolateUnion(t.Context(), b.Ring, x, y)), b.must(eliminateUnion(t.Context(), b.Ring, x, y))) {
			t.Errorf("seed %d: the two intersections differ", seed)
		}
	}
}

func TestIntersectPrincipal(t *testing.T) {
	b := newBench(t, 3, 0)
	f, g, h := b.sum([]int{1, 125}, []int{-1, 0, 37}), b.sum([]int{1, 1}, []int{2, 0, 0, 1}), b.sum([]int{1, 700001}, []int{-1, 0, 0, 100003})
	for _, test := range [][3]modpoly.Poly{{f, g, b.Mul(f, g)}, {f, f, f}, {b.Mul(f, g), g, b.Mul(f, g)}, {f, h, b.Mul(f, h)}, {f, b.Const(2), f}, {f, {}, {}}} {
		if !sameIdeal(b.must(Intersect(t.Context(), b.Ring, test[:1], test[1:2])), b.ideal(test[2])) {
			t.Errorf("wrong least common multiple for degrees %d and %d", test[0].Degree(), test[1].Degree())
		}
	}
	line := b.prime(1, 0)
	if !sameIdeal(b.must(Intersect(t.Context(), b.Ring, line, b.ideal(h))), b.ideal(b.product(line, b.ideal(h))...)) {
		t.Error("a line and a hypersurface do not give their product")
	}
	if !isUnit(b.must(Intersect(t.Context(), b.Ring))) {
		t.Error("the empty intersection is not the unit ideal")
	}
}

func TestPrimesOfSpecialIdeals(t *testing.T) {
	b := newBench(t, 3, 0)
	x, y, z := b.Var(0), b.Var(1), b.Var(2)
	b.decomposes(b.ideal(b.Const(1)))
	b.decomposes(nil, nil)
	b.decomposes(b.ideal(b.Mul(x, x), b.Mul(x, y)), b.ideal(x))
	curve := b.toric(3, 4, 5)
	b.decomposes(curve, curve)
	b.decomposes(curve[:2], curve, b.ideal(y, z))
	// Neither x nor y generates the field, and no generator factors.
	xx, yy := b.sum([]int{1, 2}, []int{-1, 0, 0, 3}), b.sum([]int{1, 0, 2}, []int{-1, 0, 0, 3}, []int{1})
	b.decomposes(b.ideal(xx, yy), b.ideal(xx, yy))
	xx, yy = b.sum([]int{1, 2}, []int{1}), b.sum([]int{1, 0, 2}, []int{1})
	b.decomposes(b.ideal(xx, yy, z), b.ideal(xx, b.Sub(x, y), z), b.ideal(xx, b.Add(x, y), z))
	b.decomposes(b.ideal(xx, yy), b.ideal(xx, b.Sub(x, y)), b.ideal(xx, b.Add(x, y)))
}

// Sparse random ideals have embedded, multiple and conjugate components.
func TestPrimesCoverTheVariety(t *testing.T) {
	for seed := range uint64(150) {
		b := newBench(t, 3+int(seed%2), seed)
		gens := make([]modpoly.Poly, 2+b.rng.IntN(2))
		for i := range gens {
			for range 2 + b.rng.IntN(2) {
				row := make([]int, b.Vars+1)
				row[0] = 1 - 2*b.rng.IntN(2)
				for range b.rng.IntN(3) + 1 {
					row[1+b.rng.IntN(b.Vars)]++
				}
				gens[i] = b.Add(gens[i], b.sum(row))
			}
		}
		primes, err := Primes(t.Context(), b.Ring, gens)
		if err != nil {
			t.Fatal(err)
		}
		for _, prime := range primes {
			if inside, _ := Contains(t.Context(), b.Ring, prime, gens); !inside {
				t.Fatalf("seed %d: a component leaves the variety", seed)
			}
			b.decomposes(prime, prime)
		}
		for _, f := range b.must(Intersect(t.Context(), b.Ring, primes...)) {
			if !isUnit(b.must(Saturate(t.Context(), b.Ring, gens, f))) {
				t.Fatalf("seed %d: a component is missing", seed)
			}
		}
	}
}

func BenchmarkIntersect(bm *testing.B) {
	for _, c := range []struct{ count, dimension, quadrics int }{{500, 0, 0}, {36, 1, 1}, {24, 1, 2}, {36, 2, 0}, {24, 2, 1}} {
		bm.Run(fmt.Sprintf("%+v", c), func(bm *testing.B) {
			b := newBench(bm, 6, 0)
			primes := make([][]modpoly.Poly, c.count)
			for i := range primes {
				primes[i] = b.prime(c.dimension, c.quadrics)
			}
			for bm.Loop() {
				b.must(Intersect(bm.Context(), b.Ring, primes...))
			}
		})
	}
}

func BenchmarkIntersectBinomials(bm *testing.B) {
	b := newBench(bm, 3, 0)
	curves := [][]modpoly.Poly{b.toric(37, 125, 200), b.toric(101, 7, 64), b.toric(8, 12, 27), b.ideal(b.Var(0), b.Var(1))}
	for bm.Loop() {
		b.must(Intersect(bm.Context(), b.Ring, curves...))
	}
}

func BenchmarkPrimesOfCutQuadric(bm *testing.B) {
	b := newBench(bm, 6, 0)
	ideal := append(b.prime(3, 1), b.linear())
	for bm.Loop() {
		b.decomposes(ideal, b.ideal(ideal...))
	}
}
