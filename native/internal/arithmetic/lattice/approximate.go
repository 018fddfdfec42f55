package lattice

// As in Lehmer's greatest common divisor, the leading bits of a basis decide
// many row operations. A pass scales the basis B to windowBits bits, reduces
// [B | I] in floating point, and applies the resulting small transformation to
// the long integers once. The identity keeps the transformation small and the
// problem well conditioned. Rounding can only make the pass less useful: the
// transformation is a product of exact elementary operations.

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
)

const (
	windowBits = 40      // leading bits that one pass sees
	exactLimit = 1 << 52 // integers below this are exact in a float64
	lovasz     = 0.98    // stricter than the exact stage, which then has little to do
)

// approximate makes rows nearly reduced, in place, unless ctx ends first.
func approximate(ctx context.Context, rows [][]*big.Int) {
	for previous := math.MaxInt; len(rows) > 1; {
		repeatPasses(ctx, rows)
		// Passes go no further, but they did not see the rows far shorter than the longest.
		visible := rowBits(slices.MaxFunc(rows, compareBits)) - windowBits/2
		size := totalBits(rows)
		if ctx.Err() != nil || size >= previous || rowBits(slices.MinFunc(rows, compareBits)) >= visible {
			return
		}
		previous = size
		slices.SortStableFunc(rows, func(a, b []*big.Int) int {
			return cmp.Compare(min(rowBits(a), visible), min(rowBits(b), visible))
		})
		hidden := slices.IndexFunc(rows, func(row []*big.Int) bool { return rowBits(row) >= visible })
		approximate(ctx, rows[:hidden])
		shorten(ctx, rows[hidden:], rows[:hidden])
	}
}

// repeatPasses runs passes until two in a row fail to make the rows shorter.
func repeatPasses(ctx context.Context, rows [][]*big.Int) {
	for stalls, best := 0, totalBits(rows); stalls < 2 && ctx.Err() == nil; {
		if !newPass(rows).run(ctx).apply(rows) {
			return
		}
		stalls++
		if size := totalBits(rows); size < best {
			best, stalls = size, 0
		}
	}
}

// shorten takes from long rows the multiples of far shorter, reduced, rows that
// are too large for a pass. It is Babai's rounding, some leading bits at a time.
func shorten(ctx context.Context, long, short [][]*big.Int) {
	n, width := len(short), len(short[0])
	triangle, orthonormal := floats(n, n), floats(n, width)
	for i, row := range short {
		scaleDown(orthonormal[i], row, rowBits(row))
		orthonormalise(orthonormal[:i+1], triangle[i])
	}
	v, coordinates := make([]float64, width), make([]float64, n)
	for _, row := range long {
		for size := math.MaxInt; rowBits(row) < size-1 && ctx.Err() == nil; {
			size = rowBits(row)
			scaleDown(v, row, size)
			for j, u := range orthonormal {
				coordinates[j] = floatDot(u, v)
			}
			for j := n - 1; j >= 0; j-- {
				q := coordinates[j] / triangle[j][j]
				if !(math.Abs(q) < exactLimit) {
					return // The short rows are too ill conditioned.
				}
				floatSubtract(coordinates, triangle[j][:j], q)
				multiple := big.NewFloat(-q)
				rounded, _ := multiple.SetMantExp(multiple, size-rowBits(short[j])).Int(nil)
				addMultiple(row, short[j], rounded)
			}
		}
	}
}

// scaleDown sets the start of v to row / 2^bits.
func scaleDown(v []float64, row []*big.Int, bits int) {
	t := new(big.Int)
	for j, x := range row {
		shift := max(x.BitLen()-62, 0)
		v[j] = math.Ldexp(float64(t.Rsh(x, uint(shift)).Int64()), shift-bits)
	}
}

// orthonormalise makes the last of vectors orthonormal to the others, which
// already are so, and records its old coordinates.
func orthonormalise(vectors [][]float64, coordinates []float64) {
	last := len(vectors) - 1
	v := vectors[last]
	for j, u := range vectors[:last] {
		coordinates[j] = floatDot(u, v)
		floatSubtract(v, u, coordinates[j])
	}
	coordinates[last] = math.Sqrt(floatDot(v, v))
	for j := range v {
		v[j] /= coordinates[last]
	}
}

func rowBits(row []*big.Int) int {
	bits := 0
	for _, x := range row {
		bits = max(bits, x.BitLen())
	}
	return bits
}

func compareBits(a, b []*big.Int) int { return cmp.Compare(rowBits(a), rowBits(b)) }

func totalBits(rows [][]*big.Int) int {
	total := 0
	for _, row := range rows {
		total += rowBits(row)
	}
	return total
}

// pass is one reduction in floating point.
type pass struct {
	triangle  [][]float64 // the rows in an orthonormal basis; row i ends at column i
	transform [][]float64 // exact integers
	changed   bool
}

func newPass(rows [][]*big.Int) *pass {
	n, width := len(rows), len(rows[0])
	top := rowBits(slices.MaxFunc(rows, compareBits))
	p := &pass{triangle: floats(n, n), transform: floats(n, n)}
	orthonormal := floats(n, width+n)
	for i, row := range rows {
		scaleDown(orthonormal[i], row, top-windowBits)
		orthonormal[i][width+i], p.transform[i][i] = 1, 1
		orthonormalise(orthonormal[:i+1], p.triangle[i])
	}
	return p
}

// run is the LLL loop. The step limit guards against a cycle of rounding errors.
func (p *pass) run(ctx context.Context) *pass {
	n := len(p.triangle)
	for k, steps := 1, 0; k < n && steps < 100*windowBits*n*n && p.sizeReduce(k); steps++ {
		if steps%1024 == 1023 && ctx.Err() != nil {
			break
		}
		a, b, previous := p.triangle[k][k-1], p.triangle[k][k], p.triangle[k-1][k-1]
		if a*a+b*b < lovasz*previous*previous {
			p.swap(k)
			k = max(k-1, 1)
		} else {
			k++
		}
	}
	return p
}

// sizeReduce shortens row k by the earlier ones. It fails rather than let the
// transformation become inexact.
func (p *pass) sizeReduce(k int) bool {
	row := p.triangle[k]
	for j := k - 1; j >= 0; j-- {
		pivot := p.triangle[j][j]
		if math.Abs(row[j]) <= 0.501*math.Abs(pivot) {
			continue
		}
		q := math.RoundToEven(row[j] / pivot)
		target := p.transform[k]
		for i, x := range p.transform[j] {
			if !(math.Abs(target[i])+math.Abs(q*x) < exactLimit) {
				return false
			}
		}
		floatSubtract(target, p.transform[j], q)
		floatSubtract(row, p.triangle[j][:j+1], q)
		p.changed = true
	}
	return true
}

// swap exchanges rows k-1 and k, and rotates the triangle back into shape.
func (p *pass) swap(k int) {
	p.changed = true
	p.triangle[k-1], p.triangle[k] = p.triangle[k], p.triangle[k-1]
	p.transform[k-1], p.transform[k] = p.transform[k], p.transform[k-1]
	a, b := p.triangle[k-1][k-1], p.triangle[k-1][k]
	length := math.Sqrt(a*a + b*b)
	cos, sin := a/length, b/length
	for _, row := range p.triangle[k-1:] {
		row[k-1], row[k] = cos*row[k-1]+sin*row[k], cos*row[k]-sin*row[k-1]
	}
	p.triangle[k-1][k] = 0
}

// apply transforms rows, and reports whether there was anything to do.
func (p *pass) apply(rows [][]*big.Int) bool {
	if !p.changed {
		return false
	}
	transform := make([][]*big.Int, len(rows))
	for i, row := range p.transform {
		transform[i] = intpoly.Zeros(len(row))
		for j, x := range row {
			transform[i][j].SetInt64(int64(x))
		}
	}
	copy(rows, Mul(transform, rows))
	return true
}

func floats(rows, columns int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, rows*columns), columns))
}

func floatDot(a, b []float64) float64 {
	sum := 0.0
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

func floatSubtract(dst, src []float64, c float64) {
	dst = dst[:len(src)]
	for i, x := range src {
		dst[i] -= c * x
	}
}
