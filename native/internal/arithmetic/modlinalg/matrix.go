// Package modlinalg is dense linear algebra modulo a word-size prime.
//
// Products and elimination share one blocked, parallel routine, which skips
// zero entries and zero blocks, so sparse and triangular inputs cost less.
// Mismatched shapes are the caller's mistake, and panic.
package modlinalg

import (
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// Matrix holds residues row after row. Copies share Data.
type Matrix struct {
	Rows, Cols int
	Data       []uint32
}

// New returns the zero matrix of the given shape.
func New(rows, cols int) Matrix {
	return Matrix{Rows: rows, Cols: cols, Data: make([]uint32, rows*cols)}
}

// Identity returns the n by n identity matrix.
func Identity(n int) Matrix {
	m := New(n, n)
	for i := range n {
		m.Set(i, i, 1)
	}
	return m
}

// Row returns row i, sharing its storage.
func (m Matrix) Row(i int) []uint32 { return m.Data[i*m.Cols : (i+1)*m.Cols : (i+1)*m.Cols] }

// At returns the entry in row i and column j.
func (m Matrix) At(i, j int) uint32 { return m.Data[i*m.Cols+j] }

// Set changes the entry in row i and column j.
func (m Matrix) Set(i, j int, v uint32) { m.Data[i*m.Cols+j] = v }

// Clone returns a copy with its own storage.
func (m Matrix) Clone() Matrix {
	m.Data = slices.Clone(m.Data)
	return m
}

// Transpose returns the transpose, with its own storage.
func (m Matrix) Transpose() Matrix {
	const band = 16 // rows read together, so that a cache line is written whole
	t := New(m.Cols, m.Rows)
	for top := 0; top < m.Rows; top += band {
		for j := range m.Cols {
			for i := top; i < min(top+band, m.Rows); i++ {
				t.Set(j, i, m.At(i, j))
			}
		}
	}
	return t
}

func (m Matrix) rows() [][]uint32 {
	rows := make([][]uint32, m.Rows)
	for i := range rows {
		rows[i] = m.Row(i)
	}
	return rows
}

// Apply returns the product of a and the column v.
func Apply(f modular.Field, a Matrix, v []uint32) []uint32 {
	image := make([]uint32, a.Rows)
	for i := range image {
		image[i] = f.Dot(a.Row(i), v)
	}
	return image
}

// Power returns a^e for a square matrix.
func Power(f modular.Field, a Matrix, e uint64) Matrix {
	switch {
	case e == 0:
		return Identity(a.Rows)
	case e == 1:
		return a.Clone()
	case e%2 == 1:
		return Mul(f, a, Power(f, a, e-1))
	}
	root := Power(f, a, e/2)
	return Mul(f, root, root)
}

func leadingColumn(v []uint32) int {
	j := 0
	for j+modular.Lanes <= len(v) && *(*modular.Strip)(v[j:]) == (modular.Strip{}) {
		j += modular.Lanes
	}
	for ; j < len(v); j++ {
		if v[j] != 0 {
			return j
		}
	}
	return -1
}
