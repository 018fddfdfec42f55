// Package cells decides any formula, given time, by a cylindrical covering with
// exact algebraic samples.
//
// The search gives values to the coordinates one after another. Where the formula
// is false at a sample, it is false on the whole cell round it in which the
// polynomials to blame have no root, and the next sample is taken outside. Once
// such cells cover the line, their discriminants, coefficients and resultants say
// how far the earlier coordinates can move with the cover intact, which gives a
// cell one level down. A cover of the first coordinate refutes the formula.
//
// This rests on McCallum's theorem. Let S be a connected analytic manifold on
// which p has constant degree, is not identically zero, and has a discriminant
// of constant order. Then the real roots of p over S are analytic functions that
// do not meet, and p has constant order on each. If the resultant of p and q has
// constant order on S too, q has constant sign on each. A polynomial that is
// identically zero over the sample is dealt with by its coefficients and
// derivatives, so no case is left out.
package cells

import (
	"math/big"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/formula"
)

// A Solver remembers the projections of a table's polynomials.
type Solver struct {
	table       *formula.Table
	projections map[pair]*formula.Poly
}

// A pair names two polynomials and a variable to eliminate from them.
type pair struct{ first, second, variable int }

// NewSolver returns a solver for formulas of a table, whose meter it charges.
func NewSolver(t *formula.Table) *Solver { return &Solver{t, map[pair]*formula.Poly{}} }

type search struct {
	frame
	projections map[pair]*formula.Poly
	formula     formula.Formula
}

func (c *Solver) newSearch(f formula.Formula, order []int) *search {
	s := &search{projections: c.projections, formula: cheapestFirst(f), frame: frame{
		arithmetic: arithmetic{Meter: c.table.Meter, chains: map[string][]poly{}},
		table:      c.table, order: order, levels: map[int]int{}, polys: map[*formula.Poly]poly{},
	}}
	for i, v := range order {
		s.levels[v] = i + 1
	}
	return s
}

// Solve decides f, taking its variables in some order. It returns nil if there is no
// solution. Otherwise it returns one, which is rounded unless it is rational.
func (c *Solver) Solve(f formula.Formula, order []int) (solution formula.Point, rational bool) {
	s := c.newSearch(f, order)
	at, _ := s.extend(newPoint(nil, nil))
	if at == nil {
		return nil, false
	}
	solution, rational = formula.Point{}, true
	for ; at.level > 0; at = at.parent {
		value := at.value.rational
		if value == nil {
			e := s.narrow(at.value, firstBits).at(firstBits)
			value, rational = new(big.Rat).SetFrac(e.lo, shiftUp(one, e.bits)), false
		}
		solution[order[at.level-1]] = exact.FromRat(value)
	}
	return solution, rational
}

func cheapestFirst(f formula.Formula) formula.Formula {
	cost := func(f formula.Formula) int {
		sum := 0
		for _, a := range f.Atoms() {
			sum += weight(a.Poly)
		}
		return sum
	}
	f.Parts = slices.Clone(f.Parts)
	for i, part := range f.Parts {
		f.Parts[i] = cheapestFirst(part)
	}
	slices.SortStableFunc(f.Parts, func(a, b formula.Formula) int { return cost(a) - cost(b) })
	return f
}

// evaluate gives the value of f at a point, if its coordinates settle that, and for false the atoms to blame.
func (s *search) evaluate(f formula.Formula, at *point) (value, known bool, blamed []formula.Atom) {
	if f.IsAtom() {
		if s.level(f.Poly) > at.level {
			return false, false, nil
		}
		return s.signAt(at, f.Poly).Within(f.Signs), true, []formula.Atom{f.Atom}
	}
	known = true
	for _, part := range f.Parts {
		value, settled, atoms := s.evaluate(part, at)
		if settled && value == f.Or {
			return value, true, atoms
		}
		if known = known && settled; known && f.Or {
			blamed = append(blamed, atoms...)
		}
	}
	return !f.Or, known, blamed
}

// extend returns a solution that begins with a point, or the reason why there is none.
func (s *search) extend(at *point) (*point, reason) {
	value, known, blamed := s.evaluate(s.formula, at)
	if known && value {
		return at, reason{}
	}
	r := reason{strict: true, direct: known}
	if known {
		for _, a := range blamed {
			s.keepSign(&r, at, a.Poly)
			r.strict = r.strict && a.Signs&formula.Zero == 0
		}
		return nil, r
	}
	var excluded []*cell
	for {
		next, cover := s.uncovered(excluded)
		if next == nil {
			for i, c := range cover {
				s.project(&r, c)
				if r.strict = r.strict && c.strict; i > 0 {
					s.keepApart(&r, cover[i-1].upper.poly, c.lower.poly)
				}
			}
			return nil, r
		}
		s.Spend(100)
		s.simplify(next)
		sample := newPoint(at, next)
		solution, why := s.extend(sample)
		if solution != nil {
			return solution, reason{}
		}
		c := s.cellAround(sample, why)
		i, _ := slices.BinarySearchFunc(excluded, c, func(a, b *cell) int { return s.compareEnds(a.lower, b.lower, -1) })
		excluded = slices.Insert(excluded, i, c)
	}
}

// compareEnds orders two lower ends, for side -1, or two upper ends, for side 1.
func (s *search) compareEnds(a, b end, side int) int {
	reach := func(e end) int {
		switch {
		case e.poly == nil:
			return 2 * side
		case e.closed:
			return side
		}
		return 0
	}
	if a.poly != nil && b.poly != nil {
		if order := s.compare(a.value, b.value); order != 0 {
			return order
		}
	}
	return reach(a) - reach(b)
}

// uncovered takes cells sorted by their lower ends. It returns a value outside
// them all, rational if it can be, or else a short chain of them that covers the line.
func (s *search) uncovered(cells []*cell) (value *number, cover []*cell) {
	// reached is the upper end of the last cell of the chain.
	var reached end
	gap := func(e end) int {
		switch {
		case e.poly == nil:
			return -1
		case cover == nil:
			return 1
		}
		order := s.compare(e.value, reached.value)
		if order == 0 && (e.closed || reached.closed) {
			return -1
		}
		return order
	}
	for cover == nil || reached.poly != nil {
		var best *cell
		// A single missing root is noted and passed over, since a rational sample further on is cheaper.
		for ; len(cells) > 0 && gap(cells[0].lower) < 0; cells = cells[1:] {
			c := cells[0]
			if (cover == nil || s.compareEnds(c.upper, reached, 1) > 0) && (best == nil || s.compareEnds(c.upper, best.upper, 1) > 0) {
				best = c
			}
		}
		switch {
		case best != nil:
			cover, reached = append(cover, best), best.upper
		case len(cells) == 0:
			return &number{rational: s.between(reached.value, nil)}, nil
		case gap(cells[0].lower) > 0:
			return &number{rational: s.between(reached.value, cells[0].lower.value)}, nil
		default:
			if value == nil || value.rational == nil {
				value = reached.value.canonical()
			}
			reached.closed = true
		}
	}
	if value != nil {
		return value, nil
	}
	return nil, cover
}
