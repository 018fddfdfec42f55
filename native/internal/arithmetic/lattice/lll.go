// Package lattice reduces, saturates and solves for integer lattices. Every
// result is exact; floating point only suggests row operations.
//
// A lattice is given by rows. No function changes its arguments.
package lattice

// A basis b_0, b_1, ... is LLL-reduced when each row's Gram-Schmidt
// coefficients are at most 1/2 and no swap of neighbours would shrink the
// earlier one's orthogonal part by much. A swap shrinks one of the Gram
// determinants d_i of the leading rows by a constant factor and keeps the
// others; they are positive integers, so the swaps end. This file has the
// integral form of de Weger, in which the coefficients mu_ij are kept as the
// integers d_(j+1)*mu_ij. It is exact but slow, so approximate.go first does
// nearly all of the work in floating point.

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
)

// ErrDependent reports that rows which should be a basis are not.
var ErrDependent = errors.New("lattice basis is linearly dependent")

// LLL returns a reduced basis, with Lovász constant 3/4, of the lattice that
// has the given basis.
func LLL(ctx context.Context, basis [][]*big.Int) ([][]*big.Int, error) {
	r, err := reduce(ctx, basis)
	if err != nil {
		return nil, err
	}
	return r.rows, nil
}

// Short returns a reduced basis of a sublattice that holds every vector of
// length at most 2^bits. It drops the last row while that row's orthogonal
// part is longer, for then so is every vector that uses the row.
func Short(ctx context.Context, basis [][]*big.Int, bits int) ([][]*big.Int, error) {
	r, err := reduce(ctx, basis)
	if err != nil {
		return nil, err
	}
	n := len(r.rows)
	for n > 0 && r.gram[n].Cmp(r.s.Lsh(r.gram[n-1], uint(2*bits))) > 0 {
		n--
	}
	return r.rows[:n], nil
}

// reduction is a basis with the Gram-Schmidt data of its leading rows.
type reduction struct {
	rows   [][]*big.Int
	gram   []*big.Int   // gram[i] is the Gram determinant of the first i rows
	scaled [][]*big.Int // scaled[i][j] is gram[j+1]*mu_ij
	s, t   *big.Int     // scratch
}

// reduce alternates the two stages. If floating point has stalled, so that the
// exact stage has much to swap, that stage size-reduces and hands back. Its
// allowance grows, so it finishes in the end.
func reduce(ctx context.Context, basis [][]*big.Int) (*reduction, error) {
	rows := clone(basis)
	for allowance := 2*len(rows) + 1; ; allowance += allowance / 2 {
		approximate(ctx, rows)
		r := &reduction{rows: rows, gram: []*big.Int{big.NewInt(1)}, s: new(big.Int), t: new(big.Int)}
		if done, err := r.run(ctx, allowance); done || err != nil {
			return r, err
		}
	}
}

// run size-reduces every row, and reports whether the swaps allowed were enough.
func (r *reduction) run(ctx context.Context, swaps int) (bool, error) {
	for k := 0; k < len(r.rows); {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		if k == len(r.scaled) && !r.orthogonalise(ctx, k) {
			return false, cmp.Or(ctx.Err(), ErrDependent)
		}
		for j := k - 1; j >= 0; j-- {
			r.sizeReduce(k, j)
		}
		if k > 0 && swaps > 0 && r.outOfOrder(k) {
			r.swap(k)
			k, swaps = k-1, swaps-1
		} else {
			k++
		}
	}
	return swaps > 0, nil
}

// orthogonalise appends the data of row k. It fails if the row depends on the
// earlier ones, or if ctx ends.
func (r *reduction) orthogonalise(ctx context.Context, k int) bool {
	row := make([]*big.Int, k+1)
	r.scaled = append(r.scaled, row)
	for j := range row {
		if ctx.Err() != nil {
			return false
		}
		u := Dot(r.rows[k], r.rows[j])
		for i := range j {
			if u.Sign() == 0 && (row[i].Sign() == 0 || r.scaled[j][i].Sign() == 0) {
				continue
			}
			r.s.Sub(r.s.Mul(r.gram[i+1], u), r.t.Mul(row[i], r.scaled[j][i]))
			u.QuoRem(r.s, r.gram[i], r.t)
		}
		row[j] = u
	}
	r.gram = append(r.gram, row[k])
	r.scaled[k] = row[:k]
	return row[k].Sign() != 0
}

// sizeReduce takes the nearest multiple of row j from row k.
func (r *reduction) sizeReduce(k, j int) {
	d := r.gram[j+1]
	if r.s.Lsh(r.scaled[k][j], 1).CmpAbs(d) <= 0 {
		return
	}
	q := new(big.Int).Div(r.s.Add(r.s, d), r.t.Lsh(d, 1))
	q.Neg(q)
	addMultiple(r.rows[k], r.rows[j], q)
	addMultiple(r.scaled[k], r.scaled[j], q)
	r.scaled[k][j].Add(r.scaled[k][j], r.t.Mul(q, d))
}

// swappedGram sets s to gram[k] times what gram[k] would be after swap(k).
func (r *reduction) swappedGram(k int) *big.Int {
	mu := r.scaled[k][k-1]
	return r.s.Add(r.s.Mul(r.gram[k-1], r.gram[k+1]), r.t.Mul(mu, mu))
}

func (r *reduction) outOfOrder(k int) bool {
	r.s.Lsh(r.swappedGram(k), 2)
	r.t.Mul(r.gram[k], r.gram[k])
	return r.s.Cmp(r.t.Mul(r.t, big.NewInt(3))) < 0
}

// swap exchanges rows k-1 and k.
func (r *reduction) swap(k int) {
	r.rows[k-1], r.rows[k] = r.rows[k], r.rows[k-1]
	for j := range k - 1 {
		r.scaled[k-1][j], r.scaled[k][j] = r.scaled[k][j], r.scaled[k-1][j]
	}
	mu := r.scaled[k][k-1]
	gram := new(big.Int).Quo(r.swappedGram(k), r.gram[k])
	for _, row := range r.scaled[k+1:] {
		old := row[k]
		r.s.Sub(r.s.Mul(r.gram[k+1], row[k-1]), r.t.Mul(mu, old))
		row[k] = new(big.Int).Quo(r.s, r.gram[k])
		r.s.Add(r.s.Mul(gram, old), r.t.Mul(mu, row[k]))
		row[k-1].Quo(r.s, r.gram[k+1])
	}
	r.gram[k] = gram
}

// Dot returns the scalar product of a with the start of b.
func Dot(a, b []*big.Int) *big.Int {
	sum, t := new(big.Int), new(big.Int)
	for i, x := range a {
		if x.Sign() != 0 {
			sum.Add(sum, t.Mul(x, b[i]))
		}
	}
	return sum
}

// Mul returns the product of two matrices, of which b has at least one row.
func Mul(a, b [][]*big.Int) [][]*big.Int {
	product := make([][]*big.Int, len(a))
	for i, coefficients := range a {
		product[i] = intpoly.Zeros(len(b[0]))
		for j, c := range coefficients {
			addMultiple(product[i], b[j], c)
		}
	}
	return product
}

// addMultiple adds c*src to the start of dst.
func addMultiple(dst, src []*big.Int, c *big.Int) {
	if c.Sign() == 0 {
		return
	}
	t := new(big.Int)
	for i, x := range src {
		if x.Sign() != 0 {
			dst[i].Add(dst[i], t.Mul(x, c))
		}
	}
}

// Diagonal returns c times the identity matrix of size n.
func Diagonal(n int, c int64) [][]*big.Int {
	rows := make([][]*big.Int, n)
	for i := range rows {
		rows[i] = intpoly.Zeros(n)
		rows[i][i].SetInt64(c)
	}
	return rows
}

func clone(rows [][]*big.Int) [][]*big.Int {
	copies := make([][]*big.Int, len(rows))
	for i, row := range rows {
		copies[i] = intpoly.Zeros(len(row))
		for j, x := range row {
			copies[i][j].Set(x)
		}
	}
	return copies
}
