package groebner

import (
	"context"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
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

	bands  []band
	strips [][]modular.Strip // x, for each worker
}

// A band is a run of reducers, held by column. The sums are taken one band at a
// time, which keeps the strips that they read in the cache, and lets targets skip
// the bands that they do not need.
type band struct {
	top, bottom int
	terms       []modular.Multiple // the negated tails, column after column
	ends        []uint32           // of each column's terms
}

// bandDepth is about how many terms a band has in a column: enough to hide the
// reduction at the end of each sum.
const bandDepth = 48

func newSolver(f modular.Field, workers int) *solver {
	return &solver{field: f, workers: workers, strips: make([][]modular.Strip, workers)}
}

// remainders returns the reduced targets, on the free columns.
func (s *solver) remainders(ctx context.Context, m *matrix) (modlinalg.Matrix, error) {
	rest := modlinalg.New(len(m.targets), m.width-len(m.reducers))
	if rest.Cols == 0 {
		return rest, nil
	}
	workers := workersFor(m.entries, s.workers)
	s.cut(m, min(bandDepth*m.width, m.entries/workers))
	if err := share(ctx, workers, len(s.bands), func(_, b int) { s.transpose(m, &s.bands[b]) }); err != nil {
		return rest, err
	}
	groups := (len(m.targets) + modular.Lanes - 1) / modular.Lanes
	return rest, share(ctx, workers, groups, func(worker, group int) {
		s.strips[worker] = resized(s.strips[worker], m.width)
		top := (groups - 1 - group) * modular.Lanes // the last have the most to do
		s.solve(ctx, m, s.strips[worker], top, rest)
	})
}

// resized returns a slice of length n and arbitrary content, reusing s if it can.
func resized[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n, max(n, 2*cap(s)))
	}
	return s[:n]
}

// cut divides the reducers into bands of about the given number of entries.
func (s *solver) cut(m *matrix, size int) {
	s.bands = s.bands[:0]
	for top, bottom := 0, 0; top < len(m.reducers); top = bottom {
		for entries := 0; entries <= size && bottom < len(m.reducers); bottom++ {
			entries += len(m.reducers[bottom].columns)
		}
		s.bands = slices.Grow(s.bands, 1)[:len(s.bands)+1] // keeps an old band's storage
		b := &s.bands[len(s.bands)-1]
		b.top, b.bottom = top, bottom
	}
}

// transpose fills in a band, by a counting sort.
func (s *solver) transpose(m *matrix, b *band) {
	b.ends = resized(b.ends, m.width)
	cursors := b.ends
	clear(cursors)
	for _, r := range m.reducers[b.top:b.bottom] {
		for _, j := range r.columns[min(1, len(r.columns)):] {
			cursors[j]++
		}
	}
	var total uint32
	for j, count := range cursors {
		cursors[j], total = total, total+count
	}
	b.terms = resized(b.terms, int(total))
	for i := b.top; i < b.bottom; i++ {
		b.scatter(uint32(i), m.reducers[i].columns, s.coefficients(m.reducers[i]), s.field.P)
	}
}

func (b *band) scatter(index uint32, columns, coeffs []uint32, p uint32) {
	terms, cursors := b.terms, b.ends
	for k := 1; k < len(columns); k++ {
		cursor := &cursors[columns[k]]
		terms[*cursor] = modular.Multiple{Index: index, Coeff: p - coeffs[k]}
		*cursor++
	}
}

// solve fills in one group of rows of rest.
func (s *solver) solve(ctx context.Context, m *matrix, x []modular.Strip, top int, rest modlinalg.Matrix) {
	clear(x)
	targets := m.targets[top:min(top+modular.Lanes, len(m.targets))]
	for lane, r := range targets {
		coeffs := s.coefficients(r)
		for k, j := range r.columns {
			x[j][lane] = coeffs[k]
		}
	}
	for i := 0; i < len(s.bands) && ctx.Err() == nil; i++ {
		s.bands[i].apply(s.field, x)
	}
	const tile = 16 // columns, so that a cache line of rest is written whole
	for j := 0; j < rest.Cols; j += tile {
		strips := x[len(m.reducers)+j:][:min(tile, rest.Cols-j)]
		for lane := range targets {
			out := rest.Row(top + lane)[j:][:len(strips)]
			for k := range strips {
				out[k] = strips[k][lane%modular.Lanes]
			}
		}
	}
}

// apply adds the band's part of every sum.
func (b *band) apply(f modular.Field, x []modular.Strip) {
	first := b.top
	for first < b.bottom && x[first] == (modular.Strip{}) {
		first++
	}
	if first == b.bottom {
		return
	}
	start := b.ends[first]
	for j := first + 1; j < len(x); j++ {
		if end := b.ends[j]; end > start {
			f.Combine(&x[j], x, b.terms[start:end])
			start = end
		}
	}
}
