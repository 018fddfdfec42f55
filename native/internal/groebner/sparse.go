package groebner

import (
	"context"
	"slices"

	"github.com/zariski/zariski/native/internal/linalg"
	"github.com/zariski/zariski/native/internal/modular"
)

// A target t is reduced by subtracting x[i] times reducer i, for every i. The
// reducers are monic and triangular, so column j has
//
//	x[j] = t[j] - Σ x[i] * (entry j of reducer i),  over i < j,
//
// and the same sum in a free column is the remainder there. A solver takes the
// targets modular.Lanes at a time, so that each x[j] is a strip, and holds the
// reducers by column. The sum is then one call of Combine: it stays in vector
// registers, with no scattered writes and one reduction modulo p.
type solver struct {
	field   modular.Field
	coeffs  [][]uint32 // of the pool's polynomials
	workers int

	terms  []modular.Multiple // the reducers' negated tails, column after column
	starts []int              // of each column's terms
	strips [][]modular.Strip  // x, for each worker
}

func newSolver(f modular.Field, workers int) *solver {
	return &solver{field: f, workers: workers, strips: make([][]modular.Strip, workers)}
}

// remainders returns the reduced targets, on the free columns.
func (s *solver) remainders(ctx context.Context, m *matrix) (linalg.Matrix, error) {
	rest := linalg.New(len(m.targets), m.width-len(m.reducers))
	if rest.Cols == 0 {
		return rest, nil
	}
	workers := workersFor(m.entries, s.workers)
	if err := s.transpose(ctx, m, workers); err != nil {
		return rest, err
	}
	groups := (len(m.targets) + modular.Lanes - 1) / modular.Lanes
	return rest, share(ctx, workers, groups, func(worker, group int) {
		s.strips[worker] = resized(s.strips[worker], m.width)
		top := (groups - 1 - group) * modular.Lanes // the last have the most to do
		s.solve(m, s.strips[worker], top, rest)
	})
}

// resized returns a slice of length n and arbitrary content, reusing s if it can.
func resized[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n, max(n, 2*cap(s)))
	}
	return s[:n]
}

// transpose is a counting sort by column, in which each worker has a band of rows.
func (s *solver) transpose(ctx context.Context, m *matrix, bands int) error {
	band := func(b int) (top, bottom int) { return b * len(m.reducers) / bands, (b + 1) * len(m.reducers) / bands }
	cursors := make([]int, bands*m.width)
	err := share(ctx, bands, bands, func(_, b int) {
		top, bottom := band(b)
		counts := cursors[b*m.width:]
		for _, r := range m.reducers[top:bottom] {
			for _, j := range r.columns[min(1, len(r.columns)):] {
				counts[j]++
			}
		}
	})
	if err != nil {
		return err
	}
	s.starts = resized(s.starts, m.width+1)
	total := 0
	for j := range m.width {
		s.starts[j] = total
		for at := j; at < len(cursors); at += m.width {
			cursors[at], total = total, total+cursors[at]
		}
	}
	s.starts[m.width], s.terms = total, resized(s.terms, total)
	return share(ctx, bands, bands, func(_, b int) {
		for i, bottom := band(b); i < bottom; i++ {
			s.scatter(m.reducers[i], uint32(i), cursors[b*m.width:])
		}
	})
}

func (s *solver) scatter(r row, index uint32, cursors []int) {
	terms, p, coeffs := s.terms, s.field.P, s.coeffs[r.poly][:len(r.columns)]
	for k := 1; k < len(coeffs); k++ {
		cursor := &cursors[r.columns[k]]
		terms[*cursor] = modular.Multiple{Index: index, Coeff: p - coeffs[k]}
		*cursor++
	}
}

// solve fills in one group of rows of rest.
func (s *solver) solve(m *matrix, x []modular.Strip, top int, rest linalg.Matrix) {
	clear(x)
	targets := m.targets[top:min(top+modular.Lanes, len(m.targets))]
	first := len(m.reducers)
	for lane, r := range targets {
		for k, j := range r.columns {
			x[j][lane] = s.coeffs[r.poly][k]
		}
		first = min(first, int(slices.Min(r.columns)))
	}
	for j := first; j < m.width; j++ {
		s.field.Combine(&x[j], x, s.terms[s.starts[j]:s.starts[j+1]])
	}
	free := x[len(m.reducers):]
	for lane := range targets {
		out := rest.Row(top + lane)
		for j := range free {
			out[j] = free[j][lane]
		}
	}
}
