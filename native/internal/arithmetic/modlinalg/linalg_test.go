package modlinalg

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// randomMatrix has about one nonzero entry in every `sparseness`.
func randomMatrix(rng *rand.Rand, f modular.Field, rows, cols, sparseness int) Matrix {
	m := New(rows, cols)
	for i := range m.Data {
		if rng.IntN(sparseness) == 0 {
			m.Data[i] = rng.Uint32N(f.P)
		}
	}
	return m
}

// forRandomShapes runs a check on fields and sizes around every threshold.
func forRandomShapes(t *testing.T, check func(t *testing.T, f modular.Field, size func() int, matrix func(rows, cols int) Matrix)) {
	for seed := range uint64(120) {
		rng := rand.New(rand.NewPCG(seed, 1))
		f := modular.NewField([]uint32{2, 3, 65521, modular.MaxPrime}[seed%4])
		limit := 1 + int(seed)
		if seed%23 == 22 {
			limit = 700
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			check(t, f, func() int { return rng.IntN(limit) }, func(rows, cols int) Matrix {
				return randomMatrix(rng, f, rows, cols, 1+rng.IntN(2)*rng.IntN(limit))
			})
		})
	}
}

func TestMulIsRowsTimesColumns(t *testing.T) {
	forRandomShapes(t, func(t *testing.T, f modular.Field, size func() int, matrix func(int, int) Matrix) {
		a := matrix(size(), size())
		b := matrix(a.Cols, size())
		columns, product := b.Transpose(), Mul(f, a, b).Transpose()
		for j := range b.Cols {
			if !slices.Equal(product.Row(j), Apply(f, a, columns.Row(j))) {
				t.Fatalf("column %d is wrong", j)
			}
		}
	})
}

func TestEchelonAndKernel(t *testing.T) {
	forRandomShapes(t, func(t *testing.T, f modular.Field, size func() int, matrix func(int, int) Matrix) {
		inner := size()
		m := Mul(f, matrix(size(), inner), matrix(inner, size()))
		span, reduced := NewSpan(f, m.Cols), m.Clone()
		for i := range m.Rows {
			span.Add(m.Row(i))
		}
		pivots, err := Echelon(t.Context(), f, reduced)
		if err != nil || len(pivots) != span.Rank() || !slices.IsSorted(pivots) {
			t.Fatalf("pivots %v, %v, for rank %d", pivots, err, span.Rank())
		}
		columns := reduced.Transpose()
		for i, j := range pivots {
			unit := make([]uint32, m.Rows)
			unit[i] = 1
			if leadingColumn(reduced.Row(i)) != j || !slices.Equal(columns.Row(j), unit) || !span.Contains(reduced.Row(i)) {
				t.Fatalf("row %d is wrong", i)
			}
		}
		if leadingColumn(reduced.Data[len(pivots)*m.Cols:]) >= 0 {
			t.Error("a row below the rank is not zero")
		}
		kernel, err := Kernel(t.Context(), f, m)
		if err != nil || kernel.Rows != m.Cols-len(pivots) || leadingColumn(Mul(f, m, kernel.Transpose()).Data) >= 0 {
			t.Errorf("wrong kernel: %v", err)
		}
	})
}

func TestInverseAndCharPoly(t *testing.T) {
	forRandomShapes(t, func(t *testing.T, f modular.Field, size func() int, matrix func(int, int) Matrix) {
		n := size() % 100
		change := matrix(n, n)
		inverse, ok := Inverse(f, change)
		if ok != (CharPoly(f, change)[0] != 0) {
			t.Fatal("the determinant and the inverse disagree")
		}
		if !ok {
			change, inverse = Identity(n), Identity(n)
		}
		if !slices.Equal(Mul(f, Power(f, change, 5), Power(f, inverse, 5)).Data, Identity(n).Data) {
			t.Fatal("the powers of a matrix and its inverse do not cancel")
		}
		triangular, want := matrix(n, n), []uint32{1}
		for i := range n {
			clear(triangular.Row(i)[:i])
			shifted := append([]uint32{0}, want...)
			f.AddMul(shifted, want, f.Neg(triangular.At(i, i)))
			want = shifted
		}
		if got := CharPoly(f, Mul(f, Mul(f, change, triangular), inverse)); !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

func TestEchelonHeedsItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Echelon(ctx, modular.NewField(7), Identity(100)); err == nil {
		t.Error("no error")
	}
}

func Benchmark(b *testing.B) {
	f := modular.NewField(modular.MaxPrime)
	measure := func(name string, n int, operation func(m Matrix)) {
		b.Run(fmt.Sprintf("%s/%d", name, n), func(b *testing.B) {
			m := randomMatrix(rand.New(rand.NewPCG(1, 1)), f, n, n, 1)
			for b.Loop() {
				operation(m)
			}
		})
	}
	for _, n := range []int{8, 100, 3000} {
		measure("Mul", n, func(m Matrix) { Mul(f, m, m) })
		measure("Echelon", n, func(m Matrix) { _, _ = Echelon(b.Context(), f, m.Clone()) })
	}
	measure("CharPoly", 400, func(m Matrix) { CharPoly(f, m) })
}
