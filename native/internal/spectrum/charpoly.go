package spectrum

import (
	"context"
	"math"
	"math/big"
	"runtime"
	"slices"

	"github.com/sourcegraph/conc/iter"

	"github.com/zariski/zariski/native/internal/intpoly"
	"github.com/zariski/zariski/native/internal/lattice"
	"github.com/zariski/zariski/native/internal/linalg"
	"github.com/zariski/zariski/native/internal/modular"
)

// parallelSize is the least size of a block whose primes are worth sharing out.
const parallelSize = 32

// CharPoly returns the primitive integer multiple of the characteristic
// polynomial of a square matrix, from the constant upwards.
func CharPoly(ctx context.Context, m [][]*big.Rat) ([]*big.Int, error) {
	product := intpoly.Poly{big.NewInt(1)}
	for _, block := range diagonalBlocks(m) {
		f, err := blockCharPoly(ctx, m, block)
		if err != nil {
			return nil, err
		}
		product = intpoly.Mul(product, f)
	}
	return product, nil
}

// diagonalBlocks returns the strongly connected components of the graph of
// nonzero entries, by Kosaraju's two searches. They make the matrix block triangular.
func diagonalBlocks(m [][]*big.Rat) [][]int {
	seen := make([]bool, len(m))
	var search func(i int, backwards bool, finished []int) []int
	search = func(i int, backwards bool, finished []int) []int {
		if seen[i] {
			return finished
		}
		seen[i] = true
		for j := range m {
			if !seen[j] && (backwards && m[j][i].Sign() != 0 || !backwards && m[i][j].Sign() != 0) {
				finished = search(j, backwards, finished)
			}
		}
		return append(finished, i)
	}
	var order []int
	for i := range m {
		order = search(i, false, order)
	}
	clear(seen)
	var blocks [][]int
	for _, i := range slices.Backward(order) {
		if !seen[i] {
			blocks = append(blocks, search(i, true, nil))
		}
	}
	return blocks
}

// blockCharPoly finds det(x*D - D*block), where D clears each row's
// denominators. Hadamard's inequality on the unit circle bounds its coefficients.
func blockCharPoly(ctx context.Context, m [][]*big.Rat, block []int) (intpoly.Poly, error) {
	n := len(block)
	rows, denominators := make([][]*big.Int, n), make([]*big.Int, n)
	bits := 2.0
	for k, i := range block {
		entries := make([]*big.Rat, n)
		for l, j := range block {
			entries[l] = m[i][j]
		}
		rows[k], denominators[k] = intpoly.ClearDenominators(entries)
		length := lattice.Dot(rows[k], rows[k])
		bits += log2(length.Add(length.Add(length.Sqrt(length), denominators[k]), big.NewInt(1)))
	}
	var fields []modular.Field
	for field := range modular.Primes() {
		if !slices.ContainsFunc(denominators, func(d *big.Int) bool { return field.FromBig(d) == 0 }) {
			fields = append(fields, field)
			bits -= math.Log2(float64(field.P))
		}
		if bits < 0 || ctx.Err() != nil {
			break
		}
	}
	workers := iter.Mapper[modular.Field, []uint32]{MaxGoroutines: min(1+n/parallelSize, runtime.GOMAXPROCS(0))}
	images := workers.Map(fields, func(field *modular.Field) []uint32 {
		if ctx.Err() != nil {
			return nil
		}
		return scaledCharPoly(*field, rows, denominators)
	})
	var coefficients modular.Remainders
	for i := 0; i < len(fields) && ctx.Err() == nil; i++ {
		coefficients.Add(fields[i], images[i])
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return intpoly.Primitive(coefficients.Integers()), nil
}

func scaledCharPoly(field modular.Field, rows [][]*big.Int, denominators []*big.Int) []uint32 {
	a, lead := linalg.New(len(rows), len(rows)), uint32(1)
	for i, row := range rows {
		for j, x := range row {
			a.Set(i, j, field.FromBig(x))
		}
		d := field.FromBig(denominators[i])
		field.Scale(a.Row(i), field.Inv(d))
		lead = field.Mul(lead, d)
	}
	f := linalg.CharPoly(field, a)
	field.Scale(f, lead)
	return f
}
