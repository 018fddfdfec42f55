package lattice

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
)

type rows = [][]*big.Int

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func randomRows(random *rand.Rand, n, width, bits int) rows {
	m := make(rows, n)
	for i := range m {
		m[i] = intpoly.Zeros(width)
		for _, x := range m[i] {
			for left := bits; left > 0; left -= 30 {
				size := int64(1) << min(left, 30)
				x.Add(x.Mul(x, big.NewInt(size)), big.NewInt(random.Int64N(2*size)-size))
			}
		}
	}
	return m
}

// gramSchmidt is the textbook process, as a reference. It returns the squared
// lengths, and the coefficients.
func gramSchmidt(basis rows) (lengths []*big.Rat, mu [][]*big.Rat) {
	for i := range basis {
		mu = append(mu, nil)
		for j := 0; j <= i; j++ {
			x := new(big.Rat).SetInt(Dot(basis[i], basis[j]))
			for k := range j {
				term := new(big.Rat).Mul(mu[i][k], mu[j][k])
				x.Sub(x, term.Mul(term, lengths[k]))
			}
			if j == i {
				lengths = append(lengths, x)
			} else {
				mu[i] = append(mu[i], x.Quo(x, lengths[j]))
			}
		}
	}
	return lengths, mu
}

// contains reports whether v is an integer combination of basis, by Babai's method.
func contains(basis rows, v []*big.Int) bool {
	lengths, mu := gramSchmidt(append(slices.Clone(basis), v))
	last := mu[len(basis)]
	for j := len(basis) - 1; j >= 0; j-- {
		if !last[j].IsInt() {
			return false
		}
		for k, m := range mu[j] {
			last[k].Sub(last[k], new(big.Rat).Mul(last[j], m))
		}
	}
	return lengths[len(basis)].Sign() == 0
}

func sameLattice(a, b rows) bool {
	return !slices.ContainsFunc(a, func(v []*big.Int) bool { return !contains(b, v) }) &&
		!slices.ContainsFunc(b, func(v []*big.Int) bool { return !contains(a, v) })
}

func isReduced(basis rows) bool {
	lengths, mu := gramSchmidt(basis)
	for i := 1; i < len(basis); i++ {
		least := new(big.Rat).Mul(mu[i][i-1], mu[i][i-1])
		if least.Mul(least.Sub(big.NewRat(3, 4), least), lengths[i-1]).Cmp(lengths[i]) > 0 {
			return false
		}
		if slices.ContainsFunc(mu[i], func(m *big.Rat) bool { return new(big.Rat).Abs(m).Cmp(big.NewRat(1, 2)) > 0 }) {
			return false
		}
	}
	return true
}

func knapsack(random *rand.Rand, n, bits int) rows {
	basis := Diagonal(n, 1)
	for i, weight := range randomRows(random, n, 1, bits) {
		basis[i] = append(basis[i], weight...)
	}
	return basis
}

func TestLLLReducesTheSameLattice(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 90 {
		n := 1 + random.IntN(6)
		basis := knapsack(random, n, 1+random.IntN(400))
		if trial%2 == 0 {
			for i := range basis {
				basis[i] = randomRows(random, 1, n+1, 8+random.IntN(150))[0]
			}
		}
		if reduced := must(LLL(t.Context(), basis)); !isReduced(reduced) || !sameLattice(basis, reduced) {
			t.Fatalf("%v became %v", basis, reduced)
		}
	}
}

func TestLLLRefusesDependentRows(t *testing.T) {
	row := []*big.Int{big.NewInt(2), big.NewInt(3)}
	if _, err := LLL(t.Context(), rows{row, row}); !errors.Is(err, ErrDependent) {
		t.Errorf("got %v", err)
	}
}

func TestShortKeepsOnlyAPlantedVector(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 10 {
		basis := append(randomRows(random, 1, 6, 20), randomRows(random, 5, 6, 90)...)
		mixed := clone(basis)
		for range 60 {
			i := random.IntN(6)
			addMultiple(mixed[i], mixed[(i+1+random.IntN(5))%6], big.NewInt(random.Int64N(1000)))
		}
		if short := must(Short(t.Context(), mixed, 24)); !sameLattice(short, basis[:1]) {
			t.Fatalf("got %v, want %v", short, basis[0])
		}
	}
}

func TestKernelAndSaturation(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 100 {
		// Rows that hold an identity matrix span a saturated lattice.
		rank, width := 1+random.IntN(3), 4+random.IntN(3)
		basis, order := randomRows(random, rank, width, 1+random.IntN(8)), random.Perm(width)
		for i, row := range Diagonal(rank, 1) {
			for j, x := range row {
				basis[i][order[j]] = x
			}
		}
		sparser := Mul(randomRows(random, rank+1, rank, 12), basis)
		kernel := must(Kernel(t.Context(), sparser, width))
		if len(kernel) != width-rank || len(intpoly.Trim(slices.Concat(Mul(basis, Transpose(kernel))...))) > 0 {
			t.Fatalf("%v has kernel %v", basis, kernel)
		}
		if !sameLattice(must(Saturate(t.Context(), sparser)), basis) || !sameLattice(must(Kernel(t.Context(), kernel, width)), basis) {
			t.Fatalf("%v is not recovered from %v", basis, sparser)
		}
		projector := must(Projector(t.Context(), basis))
		if fmt.Sprint(projector) != fmt.Sprint(Transpose(projector)) || !sameLattice(must(Kernel(t.Context(), projector, width)), kernel) {
			t.Fatalf("%v has projector %v", basis, projector)
		}
	}
}

func TestCongruencesAgainstEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	modulus := big.NewInt(12)
	for range 20 {
		forms := randomRows(random, 2, 2, 4)
		basis := must(Congruences(t.Context(), forms, 2, modulus))
		for k := range int64(144) {
			v := []*big.Int{big.NewInt(k / 12), big.NewInt(k % 12)}
			solves := len(intpoly.Residues{Modulus: modulus}.Reduce([]*big.Int{Dot(v, forms[0]), Dot(v, forms[1])})) == 0
			if contains(basis, v) != solves {
				t.Fatalf("%v is misjudged by %v for %v", v, basis, forms)
			}
		}
	}
}

func BenchmarkLLL(b *testing.B) {
	for _, size := range [][2]int{{8, 500}, {20, 5000}, {40, 5000}} {
		basis := knapsack(rand.New(rand.NewPCG(1, 1)), size[0], size[1])
		b.Run(fmt.Sprintf("%dx%d-bits", size[0], size[1]), func(b *testing.B) {
			for b.Loop() {
				must(LLL(b.Context(), basis))
			}
		})
	}
}

// Long rows that are nearly dependent modulo far shorter ones must not stall the
// floating-point stage, or the exact one is left with thousands of swaps.
func TestApproximateSeesThroughShortRows(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	short, long := randomRows(random, 4, 8, 200), randomRows(random, 2, 8, 260)
	dependent := Mul(randomRows(random, 1, 6, 45), slices.Concat(short, long))[0]
	dependent[7].Add(dependent[7], big.NewInt(1))
	basis := slices.Concat(short, long, rows{dependent})
	if approximate(t.Context(), basis); rowBits(slices.MinFunc(basis, compareBits)) > 1 {
		t.Errorf("the unit vector was not found: %v", basis)
	}
}
