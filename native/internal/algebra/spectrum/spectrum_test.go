package spectrum

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

var (
	fibonacci  = poly(-1, -1, 1)
	tribonacci = poly(-1, -1, -1, 1)
	hiddenSum  = product(poly(1, 0, -10, 0, 1), poly(-2, 0, 1), poly(-3, 0, 1))
	harmonics  = series(8, func(k int64) intpoly.Poly { return poly(k*k, 0, 1) })
	decimals   = product(poly(100003, 1e6), poly(700001, 1e6))
)

var knownRanks = []struct {
	name           string
	f              intpoly.Poly
	sums, products int
}{
	{"no roots", poly(5), 0, 0},
	{"zero and one", poly(0, 0, -3, 3), 1, 0},
	{"4, 8 and -1/2", product(poly(-4, 1), poly(-8, 1), poly(1, 2)), 1, 1},
	{"8, 12, 18 and 27", product(poly(-8, 1), poly(-12, 1), poly(-18, 1), poly(-27, 1)), 1, 2},
	{"three square roots", product(poly(-2, 0, 1), poly(-3, 0, 1), poly(-5, 0, 1)), 3, 3},
	{"hidden sum", hiddenSum, 2, 3},
	{"quintic", poly(-1, -1, 0, 0, 0, 1), 4, 4},
	{"quartic", poly(3, -1, 0, 2, 2), 4, 4},
	{"cube root", poly(-2, 0, 0, 1), 2, 1},
	{"two cube roots of one field", product(poly(-2, 0, 0, 1), poly(-16, 0, 0, 1)), 2, 1},
	{"cube roots of 2 and 4", product(poly(-2, 0, 0, 1), poly(-4, 0, 0, 1)), 4, 1},
	{"fibonacci and its cube", product(fibonacci, poly(-1, -4, 1)), 2, 1},
	{"1+i", poly(2, -2, 1), 2, 1},
	{"2+i, 3+i and 3+2i", product(poly(5, -4, 1), poly(10, -6, 1), poly(13, -6, 1)), 2, 5},
	{"tribonacci", tribonacci, 3, 2},
	{"tribonacci and its square", product(tribonacci, poly(-1, -1, -3, 1)), 5, 2},
	{"twelfth roots of unity", poly(-1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1), 4, 0},
	{"opposite pairs", poly(-1, 0, -1, 0, 0, 0, 1), 3, 2},
	{"damped opposite pairs", poly(5, 6, 7, 4, 1), 3, 4},
	{"salem", poly(1, -1, -1, -1, 1), 4, 2},
	{"harmonics", harmonics, 1, 4},
	{"repeated roots", product(fibonacci, fibonacci, poly(6, 6), poly(1, 1)), 2, 1},
}

func TestKnownRanks(t *testing.T) {
	for _, c := range knownRanks {
		for kind, want := range map[Kind]int{Additive: c.sums, Multiplicative: c.products} {
			for _, torus := range tori(t, kind, c.f, 8) {
				if got := len(torus.Lie()); got != want {
					t.Errorf("%s, kind %d, modulo %d: rank %d, want %d", c.name, kind, torus.ring.Field.P, got, want)
				}
			}
		}
	}
}

// The powers of an element must generate the torus again, for an early attempt.
func TestElementsAreRationalAndDense(t *testing.T) {
	for _, c := range knownRanks[1:] {
		images := tori(t, Additive, c.f, 24)
		dense := func(attempt int) bool {
			f := must(CharPoly(t.Context(), liftElement(t, images, attempt)))
			rank := len(tori(t, Multiplicative, f, 1)[0].Lie())
			if rank > c.sums {
				t.Errorf("%s: element %d is outside the torus", c.name, attempt)
			}
			return rank == c.sums
		}
		if !slices.ContainsFunc([]int{0, 1, 2}, dense) {
			t.Errorf("%s: no element is dense", c.name)
		}
	}
}

func TestRotationHasASmallElement(t *testing.T) {
	m := liftElement(t, tori(t, Additive, poly(1, 0, 1), 3), 0)
	if got := fmt.Sprint(m); got != "[[3/5 4/5] [-4/5 3/5]]" {
		t.Errorf("got %s", got)
	}
}

func TestFarRelations(t *testing.T) {
	far := product(poly(-2, 1), linear(new(big.Int).Lsh(big.NewInt(1), 200)))
	for want, torus := range map[string]*Torus{
		"[1 200]":         tori(t, Multiplicative, far, 1)[0],
		"[100003 700001]": tori(t, Additive, decimals, 1)[0],
	} {
		_, weights, ok := torus.Weights()
		if !ok || len(weights) != 1 {
			t.Fatalf("weights %v, want %s", weights, want)
		}
		row := intpoly.Primitive(weights[0])
		if slices.SortFunc(row, (*big.Int).Cmp); fmt.Sprint(row) != want {
			t.Errorf("weights %v, want %s", row, want)
		}
	}
	if _, err := tori(t, Additive, decimals, 1)[0].Element(0); !errors.Is(err, exact.ErrTooLarge) {
		t.Errorf("an element with 700001 bits: got %v", err)
	}
}

// Relations with large coefficients between irrational roots must not be missed.
func TestLargeRelationBetweenCubics(t *testing.T) {
	const k = 1000003
	pair := product(poly(-1, -1, 0, 1), poly(-k*k*k, -k*k, 0, 1))
	multiples := series(4, func(j int64) intpoly.Poly { return poly(j*j*j, -j*j, 0, 1) })
	for _, torus := range append(tori(t, Additive, pair, 6), tori(t, Additive, product(pair, multiples), 6)...) {
		if got := len(torus.Lie()); got != 2 {
			t.Errorf("rank %d, want 2", got)
		}
	}
}

// tensor has the sums, or the products, of two eigenvalues of m.
func tensor(kind Kind, m matrix) matrix {
	n := len(m)
	return newMatrix(n*n, func(i, j int) *big.Rat {
		a, b, entry := m[i/n][j/n], m[i%n][j%n], new(big.Rat)
		if kind == Multiplicative {
			return entry.Mul(a, b)
		}
		if i%n == j%n {
			entry.Add(entry, a)
		}
		if i/n == j/n {
			entry.Add(entry, b)
		}
		return entry
	})
}

func evaluate(field modular.Field, g modunivariate.Poly, m matrix) modlinalg.Matrix {
	a, value := modlinalg.New(len(m), len(m)), modlinalg.New(len(m), len(m))
	for i, x := range slices.Concat(m...) {
		a.Data[i], _ = field.FromRat(x)
	}
	for _, c := range slices.Backward(g) {
		value = modlinalg.Mul(field, value, a)
		field.AddMul(value.Data, modlinalg.Identity(len(m)).Data, c)
	}
	return value
}

// Adding the eigenvalues of the tensor square adds no freedom, and every point
// acts on the square as it acts on the two sides.
func TestTensorSquares(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 60 {
		kind, n := Kind(trial%2), 2+trial%3
		if n == 4 && kind == Multiplicative && trial > 12 {
			n = 3
		}
		m := randomMatrix(random, n, 2)
		f := must(CharPoly(t.Context(), m))
		if len(must(intpoly.Radical(t.Context(), f))) < len(f) || f[0].Sign() == 0 {
			continue
		}
		square, want := tensor(kind, m), len(tori(t, kind, f, 1)[0].Lie())
		for _, torus := range tori(t, kind, product(f, must(CharPoly(t.Context(), square))), 3) {
			if got := len(torus.Lie()); got != want {
				t.Fatalf("kind %d, %v: rank %d, want %d", kind, f, got, want)
			}
			field, g := torus.ring.Field, torus.Sample(random)
			small, large := evaluate(field, g, m), evaluate(field, g, square)
			for k, x := range large.Data {
				if i, j := k/(n*n), k%(n*n); x != field.Mul(small.At(i/n, j/n), small.At(i%n, j%n)) {
					t.Fatalf("kind %d, %v: a sample breaks a relation modulo %d", kind, f, field.P)
				}
			}
		}
	}
}

func spanOf(torus *Torus, vectors ...modunivariate.Poly) *modlinalg.Span {
	span := modlinalg.NewSpan(torus.ring.Field, len(torus.h)-1)
	for _, v := range vectors {
		padded := make([]uint32, len(torus.h)-1)
		copy(padded, v)
		span.Add(padded)
	}
	return span
}

// A flow's own matrix is a tangent, and samples tell its eigenvalues apart.
func TestFlowIsInItsTorus(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, c := range knownRanks[1:] {
		for _, torus := range tori(t, Additive, c.f, 4) {
			if spanOf(torus, append(slices.Clone(torus.Lie()), modunivariate.Poly{0, 1})...).Rank() != c.sums {
				t.Errorf("%s: x is not a tangent", c.name)
			}
			samples := make([]modunivariate.Poly, len(torus.h)-1)
			for i := range samples {
				samples[i] = torus.Sample(random)
			}
			if spanOf(torus, samples...).Rank() != len(samples) {
				t.Errorf("%s: samples are linearly dependent", c.name)
			}
		}
	}
}

func TestWeightsSpanTheLieAlgebra(t *testing.T) {
	for _, c := range knownRanks {
		for _, torus := range tori(t, Additive, c.f, 30) {
			roots, weights, ok := torus.Weights()
			if !ok {
				continue
			}
			span := modlinalg.NewSpan(torus.ring.Field, len(roots))
			for _, row := range weights {
				span.Add(append(torus.ring.FromBig(row), make([]uint32, len(row))...)[:len(row)])
			}
			if len(weights) != c.sums || !span.Contains(roots) {
				t.Errorf("%s: weights %v", c.name, weights)
			}
		}
	}
}

// With sqrt(2) in the matrix, its conjugate need not be an eigenvalue.
func TestProjectionToSomeRoots(t *testing.T) {
	field := modular.NewField(modular.MaxPrime)
	ring := modunivariate.Ring{Field: field}
	root := ring.Roots(ring.FromBig(poly(-2, 0, 1)))[0]
	s := must(Analyse(t.Context(), Additive, [][]*big.Int{product(hiddenSum, poly(-8, 0, 1))}))
	h := ring.Mul(modunivariate.Poly{root, 1}, modunivariate.Poly{field.Add(root, root), 1})
	torus := must(s.Torus(t.Context(), field, h))
	g := torus.Sample(rand.New(rand.NewPCG(5, 6)))
	once, twice := ring.Eval(g, field.Neg(root)), ring.Eval(g, field.Neg(field.Add(root, root)))
	if len(torus.Lie()) != 1 || field.Mul(once, once) != twice {
		t.Errorf("rank %d, sample (%d, %d)", len(torus.Lie()), once, twice)
	}
}

// specialise evaluates a family at points that are congruent modulo the prime.
func specialise(random *rand.Rand, field modular.Field, family func(a, b *big.Int) intpoly.Poly) [][]*big.Int {
	residues := []uint32{field.Random(random), field.Random(random)}
	fs := make([][]*big.Int, 4)
	for i := range fs {
		point := intpoly.AddScaled(intpoly.FromResidues(residues), poly(random.Int64(), random.Int64()), big.NewInt(int64(field.P)))
		fs[i] = family(point[0], point[1])
	}
	return fs
}

func times(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

func monic(low ...*big.Int) intpoly.Poly { return append(low, big.NewInt(1)) }

var parametricRanks = []struct {
	name           string
	family         func(a, b *big.Int) intpoly.Poly
	sums, products int
}{
	{"1, a, a^2", func(a, _ *big.Int) intpoly.Poly { return product(poly(-1, 1), linear(a), linear(times(a, a))) }, 3, 1},
	{"a, b, a+2b", func(a, b *big.Int) intpoly.Poly {
		return product(linear(a), linear(b), linear(new(big.Int).Add(a, times(b, big.NewInt(2)))))
	}, 2, 3},
	{"two oscillators", func(a, b *big.Int) intpoly.Poly {
		return product(monic(times(a, a), new(big.Int)), monic(times(b, b), new(big.Int)))
	}, 2, 2},
	{"damped oscillator", func(a, b *big.Int) intpoly.Poly { return monic(a, b) }, 2, 2},
	{"cubic", func(a, b *big.Int) intpoly.Poly { return monic(a, b, new(big.Int)) }, 2, 3},
	{"coupled oscillators", func(a, b *big.Int) intpoly.Poly { return monic(a, new(big.Int), b, new(big.Int)) }, 2, 2},
}

func TestParameters(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	ring := modunivariate.Ring{Field: modular.NewField(modular.MaxPrime)}
	for _, c := range slices.Repeat(parametricRanks, 4) {
		for kind, want := range map[Kind]int{Additive: c.sums, Multiplicative: c.products} {
			fs := specialise(random, ring.Field, c.family)
			torus := must(must(Analyse(t.Context(), kind, fs)).Torus(t.Context(), ring.Field, ring.FromBig(fs[0])))
			if got := len(torus.Lie()); got != want {
				t.Errorf("%s, kind %d: rank %d, want %d", c.name, kind, got, want)
			}
			if ring.Norm(torus.Sample(random), torus.h) == 0 || ring.Norm(must(torus.Element(0)), torus.h) == 0 {
				t.Errorf("%s, kind %d: a point is not a unit", c.name, kind)
			}
		}
	}
}

// An element is one function of the eigenvalues, whichever of them is larger.
func TestElementIgnoresTheSpecialisations(t *testing.T) {
	ring := modunivariate.Ring{Field: modular.NewField(modular.MaxPrime)}
	for _, c := range parametricRanks {
		fs := specialise(rand.New(rand.NewPCG(1, 1)), ring.Field, c.family)
		element := func(fs [][]*big.Int) modunivariate.Poly {
			return must(must(must(Analyse(t.Context(), Additive, fs)).Torus(t.Context(), ring.Field, ring.FromBig(fs[0]))).Element(1))
		}
		if !slices.Equal(element(fs[:3]), element(fs[1:])) {
			t.Errorf("%s: the elements differ", c.name)
		}
	}
}

func TestBadPrimes(t *testing.T) {
	const p = modular.MaxPrime
	for name, c := range map[string]struct {
		kind Kind
		fs   [][]*big.Int
	}{
		"roots meet":    {Additive, [][]*big.Int{product(poly(-1, 1), poly(-1-p, 1))}},
		"degree falls":  {Additive, [][]*big.Int{product(poly(-1, 1), poly(1, p))}},
		"root vanishes": {Multiplicative, [][]*big.Int{product(poly(-1, 1), poly(p, 1))}},
		"not a root":    {Additive, [][]*big.Int{poly(-2, 1)}},
		"not congruent": {Additive, [][]*big.Int{poly(-1, 1), poly(-2, 1)}},
	} {
		s := must(Analyse(t.Context(), c.kind, c.fs))
		if _, err := s.Torus(t.Context(), modular.NewField(p), modunivariate.Poly{p - 1, 1}); !errors.Is(err, ErrBadPrime) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func manyQuadratics() intpoly.Poly {
	return series(135, func(k int64) intpoly.Poly { return poly(3*k*k+k+1, k, 10) })
}

func TestLargeSpectra(t *testing.T) {
	dense := must(CharPoly(t.Context(), randomMatrix(rand.New(rand.NewPCG(9, 10)), 60, 9)))
	for _, kind := range []Kind{Additive, Multiplicative} {
		if got := len(tori(t, kind, dense, 1)[0].Lie()); got != 60 {
			t.Errorf("a dense matrix, kind %d: rank %d", kind, got)
		}
	}
	if got := len(tori(t, Additive, manyQuadratics(), 1)[0].Lie()); got != 136 {
		t.Errorf("135 quadratics: rank %d", got)
	}
}

// A grid's eigenvalues are the sums of those of its sides: many, but of low rank.
func TestGridHasTheRankOfItsSides(t *testing.T) {
	const short, long = 7, 12
	grid := newMatrix(short*long, func(i, j int) *big.Rat {
		entry := map[int]int64{0: -734, short: 196, -short: 196}[j-i]
		if i/short == j/short {
			entry += map[int]int64{1: 171, -1: -9}[j-i]
		}
		return big.NewRat(entry, 1)
	})
	// The cosines of multiples of pi/8 and of pi/13; the latter span the mean.
	if got := len(tori(t, Additive, must(CharPoly(t.Context(), grid)), 1)[0].Lie()); got != 3+6 {
		t.Errorf("rank %d", got)
	}
}

func TestHopelessClusterLeavesASubtorus(t *testing.T) {
	tangled := intpoly.Zeros(151) // x^150 + x^3 + 3
	tangled[0], tangled[3], tangled[150] = big.NewInt(3), big.NewInt(1), big.NewInt(1)
	f := product(tangled, poly(-7, 1))
	if must(Analyse(t.Context(), Additive, [][]*big.Int{f})).Whole() {
		t.Error("the torus is said to be whole")
	}
	if got := len(tori(t, Additive, f, 1)[0].Lie()); got != 1 {
		t.Errorf("rank %d, want the rational root's", got)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Analyse(ctx, Additive, [][]*big.Int{hiddenSum}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestCharPolyAgreesWithItsImage(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	ring := modunivariate.Ring{Field: modular.NewField(1000003)}
	for trial := range 60 {
		m := newMatrix(1+trial%9, func(_, _ int) *big.Rat {
			return big.NewRat(random.Int64N(2)*(random.Int64N(1e12)-5e11), 1+random.Int64N(50))
		})
		want := modlinalg.CharPoly(ring.Field, evaluate(ring.Field, modunivariate.Poly{0, 1}, m))
		if got := ring.Monic(ring.FromBig(must(CharPoly(t.Context(), m)))); !slices.Equal(got, want) {
			t.Fatalf("%v: got %v, want %v", m, got, want)
		}
	}
}
