package modular

import (
	"math/rand/v2"
	"slices"
	"testing"
)

type kernel struct {
	name   string
	choose func()
}

// kernels are those that this processor can run. The last is the default.
var kernels = []kernel{{"go", func() {}}}

var testPrimes = []uint32{2, 3, 251, 65521, 65537, 1073741827, 1431655777, 2147483629, MaxPrime}

// boundaryValues favours the residues at which a carry or a correction can go wrong.
func boundaryValues(rng *rand.Rand, f Field, n int) []uint32 {
	values, allLargest := make([]uint32, n), rng.IntN(4) == 0
	for i := range values {
		choices := []uint32{0, 1, f.P - 1, f.P - 2, f.P / 2, f.P/2 + 1, 1 << 16, 1 << 30, rng.Uint32(), rng.Uint32()}
		if values[i] = choices[rng.IntN(len(choices))] % f.P; allLargest {
			values[i] = f.P - 1
		}
	}
	return values
}

func mulAdd(f Field, sum, a, b uint32) uint32 {
	return uint32((uint64(sum) + uint64(a)*uint64(b)) % uint64(f.P))
}

// forEachKernel gives every kernel the same inputs.
func forEachKernel(t *testing.T, check func(t *testing.T, rng *rand.Rand, f Field, n int)) {
	for _, k := range kernels {
		t.Run(k.name, func(t *testing.T) {
			k.choose()
			rng := rand.New(rand.NewPCG(1, 2))
			for _, p := range testPrimes {
				for n := range 420 {
					check(t, rng, NewField(p), n%70)
				}
				check(t, rng, NewField(p), 20001)
			}
		})
	}
}

func TestAddMulAndScale(t *testing.T) {
	forEachKernel(t, func(t *testing.T, rng *rand.Rand, f Field, n int) {
		dst, src, c := boundaryValues(rng, f, n+20), boundaryValues(rng, f, n), boundaryValues(rng, f, 1)[0]
		sum, scaled := slices.Clone(dst), slices.Clone(src)
		for i, x := range src {
			sum[i+1], scaled[i] = mulAdd(f, dst[i+1], c, x), mulAdd(f, 0, c, x)
		}
		f.AddMul(dst[1:], src, c)
		f.Scale(src, c)
		if !slices.Equal(dst, sum) || !slices.Equal(src, scaled) {
			t.Fatalf("wrong for p = %d, length %d, factor %d", f.P, n, c)
		}
	})
}

func TestDot(t *testing.T) {
	forEachKernel(t, func(t *testing.T, rng *rand.Rand, f Field, n int) {
		a, b := boundaryValues(rng, f, n+20)[:n], boundaryValues(rng, f, n+20)
		var want uint32
		for i, x := range a {
			want = mulAdd(f, want, x, b[i])
		}
		if got := f.Dot(a, b); got != want {
			t.Fatalf("p = %d, length %d: got %d, want %d", f.P, n, got, want)
		}
	})
}

func TestCombine(t *testing.T) {
	forEachKernel(t, func(t *testing.T, rng *rand.Rand, f Field, n int) {
		table := make([]Strip, 1+rng.IntN(5))
		for i := range table {
			table[i] = Strip(boundaryValues(rng, f, Lanes))
		}
		dst := Strip(boundaryValues(rng, f, Lanes))
		want, terms := dst, make([]Multiple, n)
		for k, c := range boundaryValues(rng, f, n) {
			terms[k] = Multiple{Index: uint32(rng.IntN(len(table))), Coeff: c}
			for lane, x := range table[terms[k].Index] {
				want[lane] = mulAdd(f, want[lane], c, x)
			}
		}
		if f.Combine(&dst, table, terms); dst != want {
			t.Fatalf("p = %d, %d terms: got %v, want %v", f.P, n, dst, want)
		}
	})
}

func BenchmarkKernels(b *testing.B) {
	const depth = 128
	const products = depth * Lanes
	f, rng := NewField(MaxPrime), rand.New(rand.NewPCG(1, 2))
	x, y := boundaryValues(rng, f, products), boundaryValues(rng, f, products)
	table, terms := make([]Strip, depth), make([]Multiple, depth)
	for i := range table {
		table[i], terms[i] = Strip(x[i*Lanes:]), Multiple{Index: uint32(i), Coeff: y[i]}
	}
	measure := func(name string, operation func()) {
		for _, k := range kernels {
			b.Run(name+"/"+k.name, func(b *testing.B) {
				k.choose()
				for b.Loop() {
					operation()
				}
				b.ReportMetric(products*float64(b.N)/float64(b.Elapsed()), "products/ns")
			})
		}
	}
	measure("AddMul", func() { f.AddMul(x, y, 123456789) })
	measure("Dot", func() { f.Dot(x, y) })
	measure("Combine", func() { f.Combine((*Strip)(y), table, terms) })
}
