package sdp

import (
	"math"
	"slices"

	"github.com/zariski/zariski/native/internal/real/work"
)

// A Matrix is square, and stored by rows.
type Matrix struct {
	Size int
	data []float64
}

func newMatrix(n int) Matrix { return Matrix{n, make([]float64, n*n)} }

func identity(n int, scale float64) Matrix {
	m := newMatrix(n)
	for i := range n {
		m.Row(i)[i] = scale
	}
	return m
}

// Row returns a row, which shares the matrix's memory.
func (m Matrix) Row(i int) []float64 { return m.data[i*m.Size : (i+1)*m.Size] }

// plus returns m + c·n.
func (m Matrix) plus(n Matrix, c float64) Matrix {
	sum := Matrix{m.Size, slices.Clone(m.data)}
	addScaled(sum.data, n.data, c)
	return sum
}

func (m Matrix) mul(n Matrix) Matrix {
	product := newMatrix(m.Size)
	for i := range m.Size {
		for k, c := range m.Row(i) {
			addScaled(product.Row(i), n.Row(k), c)
		}
	}
	return product
}

func (m Matrix) symmetrise() {
	for i := range m.Size {
		for j := range i {
			mean := (m.Row(i)[j] + m.Row(j)[i]) / 2
			m.Row(i)[j], m.Row(j)[i] = mean, mean
		}
	}
}

// cholesky overwrites the lower triangle by its factor, and reports whether m is positive definite.
func (m Matrix) cholesky() bool {
	for i := range m.Size {
		row := m.Row(i)
		for j := range i {
			row[j] = (row[j] - dot(row[:j], m.Row(j))) / m.Row(j)[j]
		}
		pivot := row[i] - dot(row[:i], row)
		if !(pivot > 0) {
			return false
		}
		row[i] = math.Sqrt(pivot)
	}
	return true
}

// inverse inverts a positive definite matrix.
func (m Matrix) inverse() (Matrix, bool) {
	n, lower := m.Size, m.plus(m, 0)
	if !lower.cholesky() {
		return m, false
	}
	// Row j of columns is column j of the inverse of the factor.
	columns, inverse := identity(n, 1), newMatrix(n)
	for j := range n {
		x := columns.Row(j)
		for i := j; i < n; i++ {
			x[i] = (x[i] - dot(lower.Row(i)[j:i], x[j:])) / lower.Row(i)[i]
		}
		for i := range j + 1 {
			c := dot(x[j:], columns.Row(i)[j:])
			inverse.Row(i)[j], inverse.Row(j)[i] = c, c
		}
	}
	return inverse, true
}

// factorIndefinite overwrites the lower triangle by L and D of L·D·Lᵀ, skipping the zeros
// that begin each row. Pivot i must have the sign of signs[i]; one that has all but vanished belongs to a
// dependent row, which a huge pivot takes out of the system.
func (m Matrix) factorIndefinite(meter *work.Meter, signs []float64) {
	first, scaled := make([]int, m.Size), make([]float64, m.Size)
	for i := range m.Size {
		row := m.Row(i)
		for first[i] < i && row[first[i]] == 0 {
			first[i]++
		}
		pivot, size, operations := row[i], math.Abs(row[i]), 0
		for j := first[i]; j < i; j++ {
			from := max(first[i], first[j])
			scaled[j] = row[j] - dot(scaled[from:j], m.Row(j)[from:])
			row[j] = scaled[j] / m.Row(j)[j]
			pivot -= row[j] * scaled[j]
			size += math.Abs(row[j] * scaled[j])
			operations += j - from + 10
		}
		meter.Spend(operations / flopsPerStep)
		if row[i] = pivot; !(pivot*signs[i] > 1e-15*size) {
			row[i] = signs[i] * 1e100
		}
	}
}

// solveFactored overwrites x by the solution of the system that factorIndefinite has factored.
func (m Matrix) solveFactored(x []float64) {
	for i := range x {
		x[i] -= dot(x[:i], m.Row(i))
	}
	for i := range x {
		x[i] /= m.Row(i)[i]
	}
	for i := range slices.Backward(x) {
		addScaled(x[:i], m.Row(i), -x[i])
	}
}

// dot runs over a; b may be longer.
func dot(a, b []float64) float64 {
	b = b[:len(a)]
	var s0, s1, s2, s3 float64
	for len(a) >= 4 && len(b) >= 4 {
		s0, s1, s2, s3 = s0+a[0]*b[0], s1+a[1]*b[1], s2+a[2]*b[2], s3+a[3]*b[3]
		a, b = a[4:], b[4:]
	}
	for i, x := range a {
		s0 += x * b[i]
	}
	return s0 + s1 + s2 + s3
}

// addScaled adds c·b to a; b may be longer.
func addScaled(a, b []float64, c float64) {
	if c == 0 {
		return
	}
	b = b[:len(a)]
	for i := range a {
		a[i] += c * b[i]
	}
}
