package system

import (
	"iter"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// An Operator is a square matrix mod p, with each row stored sparse or dense.
type Operator []row

// A row lists its nonzero columns, or has none listed and every value.
type row struct {
	columns []int32
	values  []uint32
}

// A row is stored dense, for the vector kernel, if it has this many entries and
// this share of them is nonzero.
const denseRowEntries, denseRowShare = 8, 8

func newRow(dense []uint32) row {
	count := 0
	for _, value := range dense {
		if value != 0 {
			count++
		}
	}
	if count >= denseRowEntries && count*denseRowShare >= len(dense) {
		return row{values: slices.Clone(dense)}
	}
	if count == 0 {
		return row{}
	}
	sparse := row{columns: make([]int32, 0, count), values: make([]uint32, 0, count)}
	for j, value := range dense {
		if value != 0 {
			sparse.columns, sparse.values = append(sparse.columns, int32(j)), append(sparse.values, value)
		}
	}
	return sparse
}

func (r row) all() iter.Seq2[int, uint32] {
	return func(yield func(int, uint32) bool) {
		for j, value := range r.values {
			if r.columns != nil {
				j = int(r.columns[j])
			}
			if value != 0 && !yield(j, value) {
				return
			}
		}
	}
}

// Specialise reduces an exact matrix, or fails with [lift.ErrUnlucky].
func Specialise(point lift.Point, m exact.Matrix) (Operator, error) {
	operator, dense := make(Operator, len(m)), make([]uint32, len(m))
	for i := range m {
		for j, entry := range m[i] {
			var ok bool
			if dense[j], ok = point.Scalar(entry); !ok {
				return nil, lift.ErrUnlucky
			}
		}
		operator[i] = newRow(dense)
	}
	return operator, nil
}

// Apply returns the product of the matrix and v.
func (o Operator) Apply(f modular.Field, v []uint32) []uint32 {
	product := make([]uint32, len(o))
	for i, r := range o {
		if r.columns == nil && r.values != nil {
			product[i] = f.Dot(r.values, v)
			continue
		}
		var sum uint32
		for k, j := range r.columns {
			sum = f.Add(sum, f.Mul(r.values[k], v[j]))
		}
		product[i] = sum
	}
	return product
}

// Dense writes the matrix out.
func (o Operator) Dense() modlinalg.Matrix {
	m := modlinalg.New(len(o), len(o))
	for i, r := range o {
		for j, value := range r.all() {
			m.Set(i, j, value)
		}
	}
	return m
}

// Entries counts the words that the matrix holds.
func (o Operator) Entries() int {
	count := 0
	for _, r := range o {
		count += len(r.columns) + len(r.values)
	}
	return count
}
