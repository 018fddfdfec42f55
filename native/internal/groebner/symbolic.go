package groebner

import (
	"context"
	"slices"
)

// A row is a multiple of a polynomial. All multiples share its coefficients.
type row struct {
	poly    int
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
	scribes []*scribe
}

// A scribe is the state of one worker.
type scribe struct {
	table
	merged   []uint32 // the first table's number for each monomial merged so far
	reducers []row
	targets  []placedRow
	space    []uint32 // from which columns are cut
	entries  int
	scratch  monomial
}

type placedRow struct {
	row
	place int
}

func newBuilder(l *layout, workers int) *builder {
	b := &builder{pool: &pool{layout: l}, scribes: make([]*scribe, workers)}
	for i := range b.scribes {
		b.scribes[i] = &scribe{table: table{layout: l}, scratch: make(monomial, l.words)}
	}
	return b
}

func (s *scribe) reset() {
	s.table.reset()
	s.merged, s.reducers, s.targets, s.space, s.entries = s.merged[:0], s.reducers[:0], s.targets[:0], s.space[:0], 0
}

func (s *scribe) write(p *pool, m multiple) row {
	if len(s.space)+m.terms > cap(s.space) {
		s.space = make([]uint32, 0, 2*(cap(s.space)+m.terms))
	}
	start := len(s.space)
	s.space = s.space[:start+m.terms]
	s.entries += m.terms
	s.numberMultiples(s.space[start:], p.supports[m.poly], m.lead, s.scratch)
	return row{m.poly, s.space[start:]}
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
	cover := func(s *scribe, i int) {
		m := b.at(fresh, i)
		if poly, ok := b.reducerOf(m); ok {
			s.reducers = append(s.reducers, s.write(b.pool, b.whole(poly, m)))
		}
	}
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
	if err == nil && all.seen&b.guards != 0 {
		return errOverflow
	}
	return err
}

// assemble turns the numbers of monomials into columns.
func (b *builder) assemble(ctx context.Context, targets int) (*matrix, error) {
	m := &matrix{width: b.scribes[0].size, targets: make([]row, targets)}
	columnOf := b.orderColumns(m)
	err := share(ctx, workersFor(m.entries, len(b.scribes)), len(b.scribes), func(_, i int) {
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
func (b *builder) orderColumns(m *matrix) []uint32 {
	monomials, reducers := b.scribes[0].monomials, 0
	reducible := make([]bool, m.width)
	for i, s := range b.scribes {
		m.entries += s.entries
		reducers += len(s.reducers)
		for _, r := range s.reducers {
			if i == 0 {
				reducible[r.columns[0]] = true
			} else {
				reducible[s.merged[r.columns[0]]] = true
			}
		}
	}
	order, columnOf := make([]int, m.width), make([]uint32, m.width)
	for n := range order {
		order[n] = n
	}
	slices.SortFunc(order, func(x, y int) int { return b.compare(monomials[y*b.words:], monomials[x*b.words:]) })
	m.reducers, m.free = make([]row, reducers), make([]uint64, 0, (m.width-reducers)*b.words)
	next, nextFree := uint32(0), uint32(reducers)
	for _, n := range order {
		if reducible[n] {
			columnOf[n] = next
			next++
		} else {
			columnOf[n] = nextFree
			nextFree++
			m.free = append(m.free, b.at(monomials, n)...)
		}
	}
	return columnOf
}

func translate(numbers, by []uint32) {
	for i, n := range numbers {
		numbers[i] = by[n]
	}
}
