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

	"github.com/zariski/zariski/native/internal/intpoly"
)

const (
	windowBits = 40      // leading bits that one pass sees
	exactLimit = 1 << 52 // integers below this are exact in a float64
	lovasz     = 0.98    // stricter than the exact stage, which then has little to do
)

// approximate makes rows nearly reduced, in place, unless ctx ends first.
func approximate(ctx context.Context, rows [][]*big.Int) {
	for len(rows) > 1 {
		for stalls, best := 0, totalBits(rows); stalls < 2 && ctx.Err() == nil; {
			if !newPass(rows).run(ctx).apply(rows) {
				break
			}
			if size := totalBits(rows); size < best {
				best, stalls = size, 0
			} else {
				stalls++
			}
		}
		// The longest rows are done, and hid any that are far shorter.
		visible := rowBits(slices.MaxFunc(rows, compareBits)) - windowBits/2
		if ctx.Err() != nil || rowBits(slices.MinFunc(rows, compareBits)) >= visible {
			return
		}
		slices.SortStableFunc(rows, func(a, b []*big.Int) int {
			return cmp.Compare(min(rowBits(a), visible), min(rowBits(b), visible))
		})
		rows = rows[:slices.IndexFunc(rows, func(row []*big.Int) bool { return rowBits(row) >= visible })]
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
	orthonormal, t := floats(n, width+n), new(big.Int)
	for i, row := range rows {
		v := orthonormal[i]
		for j, x := range row {
			shift := max(x.BitLen()-62, 0)
			v[j] = math.Ldexp(float64(t.Rsh(x, uint(shift)).Int64()), shift+windowBits-top)
		}
		v[width+i], p.transform[i][i] = 1, 1
		for j, u := range orthonormal[:i] {
			p.triangle[i][j] = floatDot(u, v)
			floatSubtract(v, u, p.triangle[i][j])
		}
		p.triangle[i][i] = math.Sqrt(floatDot(v, v))
		for j := range v {
			v[j] /= p.triangle[i][i]
		}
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
