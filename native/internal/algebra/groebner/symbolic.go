package groebner

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// leastBlock is the number of columns first set aside for rows.
const leastBlock = 128

// A row is a multiple of a polynomial. All multiples share its coefficients.
type row struct {
	poly    int32
	steps   int32    // more than 1 for a leap (binomial.go)
	columns []uint32 // of its terms, in order
}

// A matrix has first the columns that have a reducer and then the free ones,
// each by falling monomial. Reducer i starts in column i.
type matrix struct {
	reducers, targets []row
	free              []uint64 // the monomials of the free columns
	width             int
	entries           int
}

// A builder does symbolic preprocessing. Each worker numbers monomials in a table
// of its own, so that nothing is locked. Between waves of rows, the few new
// monomials are merged into the first worker's table, which has them all.
//
// A matrix is valid only until the next is built.
type builder struct {
	*pool
	scribes   []*scribe
	allowance int // the entries that all further matrices may have together
	built     int // the entries of the matrices so far
}

// A scribe is the state of one worker.
type scribe struct {
	table
	merged   []uint32 // the first table's number for each monomial merged so far
	reducers []row
	targets  []placedRow
	entries  int
	scratch  monomial

	blocks [][]uint32 // from which columns are cut, kept from matrix to matrix
	opened int        // how many of them this matrix uses
	room   []uint32   // what is left of the last
}

type placedRow struct {
	row
	place int
}

func newBuilder(l *layout, workers int) *builder {
	b := &builder{pool: &pool{layout: l}, scribes: make([]*scribe, workers), allowance: math.MaxInt}
	for i := range b.scribes {
		b.scribes[i] = &scribe{table: table{layout: l}, scratch: make(monomial, l.words)}
	}
	return b
}

func (s *scribe) reset() {
	s.table.reset()
	s.merged, s.reducers, s.targets = s.merged[:0], s.reducers[:0], s.targets[:0]
	s.entries, s.opened, s.room = 0, 0, nil
}

// reserve returns room for the columns of a row.
func (s *scribe) reserve(terms int) []uint32 {
	for len(s.room) < terms {
		if s.opened == len(s.blocks) {
			s.blocks = append(s.blocks, make([]uint32, max(terms, s.entries/2, leastBlock)))
		}
		s.room = s.blocks[s.opened]
		s.opened++
	}
	columns := s.room[:terms]
	s.room = s.room[terms:]
	s.entries += terms
	return columns
}

func (s *scribe) write(p *pool, m multiple) row {
	columns := s.reserve(m.terms)
	s.numberMultiples(columns, p.supports[m.poly], m.lead, s.scratch)
	return row{poly: int32(m.poly), columns: columns}
}

// cover writes a reducer for m, if it has one.
func (s *scribe) cover(p *pool, m monomial) {
	poly, ok := p.reducerOf(m)
	if !ok {
		return
	}
	r, ok := s.leap(p, poly, m)
	if !ok {
		r = s.write(p, p.whole(poly, m))
	}
	s.reducers = append(s.reducers, r)
}

// build returns a batch's rows together with a reducer for every monomial that
// has one.
func (b *builder) build(ctx context.Context, start batch) (*matrix, error) {
	all := b.scribes[0]
	for _, s := range b.scribes {
		s.reset()
	}
	for _, m := range start.reducers {
		all.number(m.lead)
	}
	done, rows := all.size, len(start.reducers)+len(start.targets)
	length := start.targets[len(start.targets)/2].terms
	err := b.wave(ctx, rows, length, func(s *scribe, i int) {
		if i < len(start.targets) {
			s.targets = append(s.targets, placedRow{s.write(b.pool, start.targets[i]), i})
		} else {
			s.reducers = append(s.reducers, s.write(b.pool, start.reducers[i-len(start.targets)]))
		}
	})
	var fresh []uint64
	cover := func(s *scribe, i int) { s.cover(b.pool, b.at(fresh, i)) }
	for err == nil && done < all.size {
		fresh, done = all.monomials[done*b.words:], all.size
		err = b.wave(ctx, len(fresh)/b.words, all.entries/(1+len(all.reducers)+len(all.targets)), cover)
	}
	if err != nil {
		return nil, err
	}
	return b.assemble(ctx, len(start.targets))
}

// wave writes n rows of about the given length, and merges their monomials.
func (b *builder) wave(ctx context.Context, n, length int, job func(s *scribe, i int)) error {
	err := share(ctx, workersFor(n*length, len(b.scribes)), n, func(worker, i int) { job(b.scribes[worker], i) })
	all := b.scribes[0]
	for _, s := range b.scribes[1:] {
		for i := len(s.merged); i < s.size; i++ {
			s.merged = append(s.merged, all.number(b.at(s.monomials, i)))
		}
	}
	switch {
	case err != nil:
		return err
	case all.seen&b.guards != 0:
		return errOverflow
	case b.entries() > b.allowance:
		return errTooLong
	}
	return nil
}

// entries returns the size of the matrix so far.
func (b *builder) entries() int {
	total := 0
	for _, s := range b.scribes {
		total += s.entries
	}
	return total
}

// assemble turns the numbers of monomials into columns.
func (b *builder) assemble(ctx context.Context, targets int) (*matrix, error) {
	m := &matrix{width: b.scribes[0].size, entries: b.entries(), targets: make([]row, targets)}
	b.built += m.entries
	if b.allowance < math.MaxInt {
		b.allowance -= m.entries
	}
	columnOf, err := b.orderColumns(ctx, m)
	if err != nil {
		return nil, err
	}
	err = share(ctx, workersFor(m.entries, len(b.scribes)), len(b.scribes), func(_, i int) {
		s, rename := b.scribes[i], columnOf
		if i > 0 {
			rename = s.merged
			translate(rename, columnOf)
		}
		for _, r := range s.reducers {
			translate(r.columns, rename)
			m.reducers[r.columns[0]] = r
		}
		for _, r := range s.targets {
			translate(r.columns, rename)
			m.targets[r.place] = r.row
		}
	})
	return m, err
}

// orderColumns gives m its shape, and returns the column of each monomial.
func (b *builder) orderColumns(ctx context.Context, m *matrix) ([]uint32, error) {
	order, columnOf := make([]uint32, 0, m.width), make([]uint32, m.width)
	reducible := make([]bool, m.width)
	for i, s := range b.scribes {
		for _, r := range s.reducers {
			n := r.columns[0]
			if i > 0 {
				n = s.merged[n]
			}
			order, reducible[n] = append(order, n), true
		}
	}
	m.reducers = make([]row, len(order))
	for n := range reducible {
		if !reducible[n] {
			order = append(order, uint32(n))
		}
	}
	monomials, parts := b.scribes[0].monomials, [2][]uint32{order[:len(m.reducers)], order[len(m.reducers):]}
	err := share(ctx, workersFor(m.entries, len(b.scribes)), len(parts), func(_, i int) { b.sortFalling(parts[i], monomials) })
	for j, n := range order {
		columnOf[n] = uint32(j)
	}
	m.free = make([]uint64, 0, len(parts[1])*b.words)
	for _, n := range parts[1] {
		m.free = append(m.free, b.at(monomials, int(n))...)
	}
	return columnOf, err
}

// sortFalling sorts places in a list of monomials.
func (l *layout) sortFalling(places []uint32, list []uint64) {
	words, invert := l.words, l.exponents[0]
	slices.SortFunc(places, func(x, y uint32) int {
		a, b := list[int(x)*words:], list[int(y)*words:]
		if a[0] != b[0] {
			return cmp.Compare(b[0]^invert, a[0]^invert)
		}
		return l.compare(b, a)
	})
}

func translate(numbers, by []uint32) {
	for i, n := range numbers {
		numbers[i] = by[n]
	}
}
