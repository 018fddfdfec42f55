// Package sdp solves semidefinite programs in floating point. What it finds is only a suggestion.
package sdp

import (
	"cmp"
	"slices"

	"github.com/zariski/zariski/native/internal/real/work"
)

// A Problem asks for symmetric matrices and free numbers that satisfy some linear
// equations. The traces of the matrices add up to Trace. The least eigenvalue of
// those that are Marginal, which is the margin, is to be as large as it can be.
// The others are positive semidefinite.
type Problem struct {
	Blocks []Block
	// Free holds the coefficients of each free number.
	Free [][]Entry
	// Right holds the right side of each equation.
	Right []float64
	Trace float64
	// Floor is a margin below which the optimum is of no interest.
	Floor float64
}

// A Block is an unknown matrix. Both triangles have entries.
type Block struct {
	Size     int
	Entries  []Entry
	Marginal bool
}

// An Entry is the coefficient, in an equation, of position (I, J) of a matrix or of a free number.
type Entry struct {
	Equation, I, J int
	Value          float64
}

// A Solution is near the optimum, in the middle of the optimal face. Rows and free numbers that the
// equations plainly force to be zero are exactly so, and do not count towards the margin.
type Solution struct {
	Margin float64
	Blocks []Matrix
	Free   []float64
}

// Solve reports false if it finds no solution with a margin above the floor.
func Solve(m *work.Meter, p Problem) (Solution, bool) {
	kept := p.prune(m)
	inner, ok := p.standardise(m, kept)
	if !ok || len(inner.right) > maxUnknowns || !inner.optimise(p.Floor) {
		return Solution{}, false
	}
	s := Solution{Margin: inner.u[len(inner.u)-1], Free: inner.u[:len(p.Free)]}
	for k, b := range p.Blocks {
		full := newMatrix(b.Size)
		for i, row := range kept[k] {
			for j, column := range kept[k] {
				full.Row(row)[column] = inner.x[k].Row(i)[j]
			}
			if b.Marginal {
				full.Row(row)[row] += s.Margin
			}
		}
		s.Blocks = append(s.Blocks, full)
	}
	return s, true
}

// prune removes the entries of unknowns that must be zero: a free number alone in
// an equation, or diagonal entries of one sign. It returns the rows that are left of each block.
func (p *Problem) prune(m *work.Meter) (kept [][]int) {
	p.Blocks, p.Free = slices.Clone(p.Blocks), slices.Clone(p.Free)
	dead := make([][]bool, len(p.Blocks))
	for k, b := range p.Blocks {
		dead[k], p.Blocks[k].Entries = make([]bool, b.Size), slices.Clone(b.Entries)
	}
	for changed := true; changed; {
		changed = false
		type census struct{ positive, negative, mixed, free int }
		counts := make([]census, len(p.Right))
		for _, b := range p.Blocks {
			m.Spend(2 * len(b.Entries))
			for _, e := range b.Entries {
				switch c := &counts[e.Equation]; {
				case e.I != e.J:
					c.mixed++
				case e.Value > 0:
					c.positive++
				default:
					c.negative++
				}
			}
		}
		for _, column := range p.Free {
			for _, e := range column {
				counts[e.Equation].free++
			}
		}
		for i, column := range p.Free {
			if slices.ContainsFunc(column, func(e Entry) bool { return p.Right[e.Equation] == 0 && counts[e.Equation] == census{free: 1} }) {
				p.Free[i], changed = nil, true
			}
		}
		for k, b := range p.Blocks {
			for _, e := range b.Entries {
				if c := counts[e.Equation]; p.Right[e.Equation] == 0 && c.mixed+c.free+c.positive*c.negative == 0 {
					dead[k][e.I], changed = true, true
				}
			}
			p.Blocks[k].Entries = slices.DeleteFunc(b.Entries, func(e Entry) bool { return dead[k][e.I] || dead[k][e.J] })
		}
	}
	kept = make([][]int, len(p.Blocks))
	for k := range kept {
		for i, zero := range dead[k] {
			if !zero {
				kept[k] = append(kept[k], i)
			}
		}
	}
	return kept
}

// standardise makes the margin the last free number, and numbers the unknowns of
// Newton's equations so that they need no pivoting: first the equations with a
// matrix in them, then the trace, the free numbers, and the other equations.
func (p *Problem) standardise(m *work.Meter, kept [][]int) (*program, bool) {
	inMatrix, inFree := make([]bool, len(p.Right)), make([]bool, len(p.Right))
	for _, b := range p.Blocks {
		for _, e := range b.Entries {
			inMatrix[e.Equation] = true
		}
	}
	for _, e := range slices.Concat(p.Free...) {
		inFree[e.Equation] = true
	}
	q, place := &program{meter: m, trace: p.Trace}, make([]int, len(p.Right))
	add := func(right, sign float64) int {
		q.right, q.signs = append(q.right, right), append(q.signs, sign)
		return len(q.right) - 1
	}
	for i, right := range p.Right {
		if inMatrix[i] {
			place[i] = add(right, 1)
		}
	}
	traceRow := add(p.Trace, 1)
	q.firstFree = len(q.right)
	for range len(p.Free) + 1 {
		add(0, -1)
	}
	for i, right := range p.Right {
		if !inMatrix[i] && inFree[i] {
			place[i] = add(right, 1)
		} else if !inMatrix[i] && right != 0 {
			return nil, false
		}
	}
	var margin []Entry
	for k, b := range p.Blocks {
		var entries []Entry
		for _, e := range b.Entries {
			i, _ := slices.BinarySearch(kept[k], e.I)
			j, _ := slices.BinarySearch(kept[k], e.J)
			entries = append(entries, Entry{place[e.Equation], i, j, e.Value})
		}
		for i := range kept[k] {
			entries = append(entries, Entry{traceRow, i, i, 1})
		}
		m.Spend(20 * len(entries))
		slices.SortStableFunc(entries, func(a, b Entry) int { return cmp.Or(a.Equation-b.Equation, a.I-b.I) })
		q.blocks = append(q.blocks, Block{Size: len(kept[k]), Entries: entries})
		for _, e := range entries {
			if b.Marginal && e.I == e.J {
				margin = append(margin, e)
			}
		}
	}
	for _, column := range p.Free {
		moved := slices.Clone(column)
		for i, e := range moved {
			moved[i].Equation = place[e.Equation]
		}
		q.free = append(q.free, moved)
	}
	q.free = append(q.free, margin)
	return q, margin != nil
}
