package exact

import (
	"context"
	"slices"
)

// A Matrix is a list of rows of equal length. Its methods leave it unchanged.
type Matrix [][]Scalar

func newMatrix(rows, cols int) Matrix {
	m := make(Matrix, rows)
	for i := range m {
		m[i] = make([]Scalar, cols)
	}
	return m
}

// Identity returns the identity matrix of size n.
func Identity(n int) Matrix {
	m := newMatrix(n, n)
	for i := range m {
		m[i][i] = Int(1)
	}
	return m
}

func (m Matrix) width() int {
	if len(m) == 0 {
		return 0
	}
	return len(m[0])
}

// addRow adds c times src to dst.
func addRow(dst, src []Scalar, c Scalar) {
	if c.IsZero() {
		return
	}
	for j, s := range src {
		if !s.IsZero() {
			dst[j] = dst[j].Add(s.Mul(c))
		}
	}
}

// Mul returns the product of m and n.
func (m Matrix) Mul(n Matrix) Matrix {
	product := newMatrix(len(m), n.width())
	for i, row := range m {
		for k, c := range row {
			addRow(product[i], n[k], c)
		}
	}
	return product
}

// Echelon returns the reduced row echelon form, without its zero rows, and the pivot column of each row.
func (m Matrix) Echelon() (reduced Matrix, pivots []int) {
	rows := make(Matrix, len(m))
	for i, row := range m {
		rows[i] = slices.Clone(row)
	}
	for col := range m.width() {
		rank := len(pivots)
		best := simplestPivot(rows[rank:], col)
		if best < 0 {
			continue
		}
		pivot := make([]Scalar, m.width())
		addRow(pivot, rows[rank+best], rows[rank+best][col].Inv())
		rows[rank+best] = rows[rank]
		rows[rank] = pivot
		for i, row := range rows {
			if i != rank {
				addRow(row[col:], pivot[col:], row[col].Neg())
			}
		}
		pivots = append(pivots, col)
	}
	return rows[:len(pivots)], pivots
}

// simplestPivot returns the row whose entry in a column is shortest but not zero, or -1.
func simplestPivot(rows Matrix, col int) int {
	best, least := -1, 0
	for i, row := range rows {
		size := 0
		if s := row[col]; s.IsZero() {
			continue
		} else if s.wide != nil {
			size = 1 + len(s.wide.num.terms) + len(s.wide.den.terms)
		}
		if best < 0 || size < least {
			best, least = i, size
		}
	}
	return best
}

// Inverse returns the inverse of a square matrix, if it has one.
func (m Matrix) Inverse() (Matrix, bool) {
	n := len(m)
	augmented := Identity(n)
	for i, row := range m {
		augmented[i] = slices.Concat(row, augmented[i])
	}
	reduced, pivots := augmented.Echelon()
	if n > 0 && pivots[n-1] >= n {
		return nil, false
	}
	for i, row := range reduced {
		reduced[i] = row[n:]
	}
	return reduced, true
}

// Kernel returns rows that are a basis of the vectors v with m·v = 0.
func (m Matrix) Kernel() Matrix {
	reduced, pivots := m.Echelon()
	var kernel Matrix
	for free := range m.width() {
		if slices.Contains(pivots, free) {
			continue
		}
		v := make([]Scalar, m.width())
		v[free] = Int(1)
		for i, col := range pivots {
			v[col] = reduced[i][free].Neg()
		}
		kernel = append(kernel, v)
	}
	return kernel
}

// CharPoly returns the characteristic polynomial of a square matrix, in variable 0.
//
// Berkowitz's algorithm never divides, so parameters stay out of denominators. It
// borders the leading block B with a row r, a column c and a corner a; the new
// polynomial is the whole part of the old times x - a - rc/x - rBc/x² - ....
func (m Matrix) CharPoly(ctx context.Context) (Poly, error) {
	support := make([][]int, len(m))
	for i, row := range m {
		for j, s := range row {
			if !s.IsZero() {
				support[i] = append(support[i], j)
			}
		}
	}
	coeffs := []Scalar{Int(1)} // falling
	for k := range m {
		next := append(slices.Clone(coeffs), Scalar{})
		addRow(next[1:], coeffs, m[k][k].Neg())
		row := m[k][:k]
		for step := 2; step <= k+1 && slices.ContainsFunc(row, nonZero); step++ {
			if err := ctx.Err(); err != nil {
				return Poly{}, err
			}
			product := m.applyLeft(row, support)
			addRow(next[step:], coeffs[:len(next)-step], product[k].Neg())
			row = product[:k]
		}
		coeffs = next
	}
	var terms []Term
	for i, c := range coeffs {
		terms = appendTerm(terms, Power(0, len(m)-i), c)
	}
	return Poly{terms}, nil
}

func nonZero(s Scalar) bool { return !s.IsZero() }

// applyLeft multiplies a row of length k into the first k rows and k + 1 columns of m.
func (m Matrix) applyLeft(row []Scalar, support [][]int) []Scalar {
	product := make([]Scalar, len(row)+1)
	for i, c := range row {
		for _, j := range support[i] {
			if j >= len(product) || c.IsZero() {
				break
			}
			product[j] = product[j].Add(c.Mul(m[i][j]))
		}
	}
	return product
}
