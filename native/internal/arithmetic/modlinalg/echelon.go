package modlinalg

import (
	"cmp"
	"context"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// Elimination halves the rows: reduce the top half, clear its pivot columns in
// the bottom half, reduce that, and clear the new pivot columns in the top half.
// Both clearings are matrix products, so nearly all the work is blocked. A row
// only ever gains multiples of rows that start further right, so its first entry
// stays its pivot, and sorting the rows gives the reduced echelon form.
//
// Meanwhile each pivot is stored as 0 and not 1. Reduced rows are then zero in
// all pivot columns, which the product skips.

// plainRows is the height up to which plain Gauss-Jordan elimination is faster.
const plainRows = 12

// A Pivot is the position of the leading 1 of a reduced row.
type Pivot struct{ Row, Col int }

// Reduce is Echelon without moving any row. It returns the pivots by rising
// column. Their rows are those that were independent of the rows above them, and
// all other rows become zero.
func Reduce(ctx context.Context, f modular.Field, m Matrix) ([]Pivot, error) {
	e := elimination{f, m}
	pivots := e.reduce(ctx, 0, m.Rows, make([]Pivot, 0, min(m.Rows, m.Cols)))
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	for _, p := range pivots {
		m.Set(p.Row, p.Col, 1)
	}
	slices.SortFunc(pivots, func(a, b Pivot) int { return cmp.Compare(a.Col, b.Col) })
	return pivots, nil
}

type elimination struct {
	field modular.Field
	m     Matrix
}

// reduce reduces the rows from top to bottom among themselves, and appends
// their pivots.
func (e elimination) reduce(ctx context.Context, top, bottom int, pivots []Pivot) []Pivot {
	if bottom-top <= plainRows {
		return e.reducePlainly(top, bottom, pivots)
	}
	if ctx.Err() != nil {
		return pivots
	}
	start, middle := len(pivots), (top+bottom)/2
	pivots = e.reduce(ctx, top, middle, pivots)
	split := len(pivots)
	lower := make([][]uint32, bottom-middle)
	for i := range lower {
		lower[i] = e.m.Row(middle + i)
	}
	e.clearColumns(ctx, lower, pivots[start:])
	pivots = e.reduce(ctx, middle, bottom, pivots)
	e.clearColumns(ctx, e.rowsOf(pivots[start:split]), pivots[split:])
	return pivots
}

func (e elimination) reducePlainly(top, bottom int, pivots []Pivot) []Pivot {
	for i := top; i < bottom; i++ {
		j := leadingColumn(e.m.Row(i))
		if j < 0 {
			continue
		}
		pivots = append(pivots, Pivot{i, j})
		tail := e.m.Row(i)[j+1:]
		e.field.Scale(tail, e.field.Inv(e.m.At(i, j)))
		e.m.Set(i, j, 0)
		for k := top; k < bottom; k++ {
			row := e.m.Row(k)
			e.field.AddMul(row[j+1:], tail, e.field.Neg(row[j]))
			row[j] = 0
		}
	}
	return pivots
}

func (e elimination) rowsOf(pivots []Pivot) [][]uint32 {
	rows := make([][]uint32, len(pivots))
	for k, p := range pivots {
		rows[k] = e.m.Row(p.Row)
	}
	return rows
}

func (e elimination) clearColumns(ctx context.Context, targets [][]uint32, pivots []Pivot) {
	update{e.field, targets, e.rowsOf(pivots), func(i, from int, coeffs []uint32) {
		target := targets[i]
		for k, p := range pivots[from : from+len(coeffs)] {
			coeffs[k], target[p.Col] = e.field.Neg(target[p.Col]), 0
		}
	}}.run(ctx)
}

// Echelon puts m in reduced row echelon form, and returns the pivot column of
// each nonzero row. After an error m holds nothing of use.
func Echelon(ctx context.Context, f modular.Field, m Matrix) ([]int, error) {
	pivots, err := Reduce(ctx, f, m)
	if err != nil {
		return nil, err
	}
	columns := make([]int, len(pivots))
	for i, p := range pivots {
		columns[i] = p.Col
		from := p.Row
		for from < i { // an earlier swap moved the row
			from = pivots[from].Row
		}
		pivots[i].Row = from
		if from != i {
			a, b := m.Row(i), m.Row(from)
			for j := range a {
				a[j], b[j] = b[j], a[j]
			}
		}
	}
	return columns, nil
}

// Kernel returns rows that are a basis of the vectors v with m*v = 0, and leaves
// m unchanged. Each row ends in a 1, in a column where the others are 0.
func Kernel(ctx context.Context, f modular.Field, m Matrix) (Matrix, error) {
	m = m.Clone()
	pivots, err := Reduce(ctx, f, m)
	if err != nil {
		return Matrix{}, err
	}
	kernel := New(m.Cols-len(pivots), m.Cols)
	passed := 0
	for j := range m.Cols {
		if passed < len(pivots) && pivots[passed].Col == j {
			passed++
			continue
		}
		v := kernel.Row(j - passed)
		v[j] = 1
		for _, p := range pivots[:passed] {
			v[p.Col] = f.Neg(m.At(p.Row, j))
		}
	}
	return kernel, nil
}

// Inverse returns the inverse of a square matrix, or false if it is singular.
func Inverse(f modular.Field, a Matrix) (Matrix, bool) {
	n := a.Rows
	both := New(n, 2*n)
	for i := range n {
		copy(both.Row(i), a.Row(i))
		both.Set(i, n+i, 1)
	}
	inverse := New(n, n)
	for _, p := range (elimination{f, both}).reduce(context.Background(), 0, n, nil) {
		if p.Col >= n {
			return Matrix{}, false
		}
		copy(inverse.Row(p.Col), both.Row(p.Row)[n:])
	}
	return inverse, true
}
