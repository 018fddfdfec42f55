// Package linear decides linear inequalities over the rationals, and refutes
// polynomial ones by taking each monomial for an unknown of its own.
package linear

import (
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/work"
)

// Each row f >= 0 gets a slack s = f, and each row f > 0 a slack s = f - δ, for
// an infinitesimal δ. The dictionary writes the basic unknowns in terms of the
// others, which are zero. A slack that is negative is exchanged for an unknown
// that can raise it. If there is none, its line of the dictionary is a
// combination of the rows with no unknown left in it, and that is checked afresh.

// maxEntries bounds the memory of a dictionary.
const maxEntries = 1 << 22

// A row says that a polynomial is positive, or else not negative.
type row struct {
	value  exact.Poly
	strict bool
}

// A dictionary numbers the monomials first and then the slacks. After a
// coefficient for each unknown that is not basic, a line has the constant and
// the coefficient of δ.
type dictionary struct {
	meter           *work.Meter
	monomials       []exact.Monomial
	lines           [][]exact.Scalar
	basic, nonBasic []int
}

// solve refutes the rows, or returns values of their monomials that satisfy them.
func solve(m *work.Meter, rows []row) (values map[exact.Monomial]exact.Scalar, refuted bool) {
	d := newDictionary(m, rows)
	for pivots := 0; ; pivots++ {
		// Short lines keep the dictionary sparse, but only Bland's rule is sure to end.
		bland := pivots > 2*len(rows)
		line := d.violated(bland)
		if line < 0 {
			return d.values(), false
		}
		column := d.entering(line)
		if column < 0 {
			return nil, contradictory(rows, d.multipliers(line))
		}
		d.pivot(line, column)
	}
}

// contradictory reports whether a combination of the rows is a constant that cannot have its sign.
func contradictory(rows []row, multipliers []exact.Scalar) bool {
	var sum exact.Poly
	signs := formula.NonNegative
	for i, y := range multipliers {
		switch formula.SignOf(y) {
		case formula.Negative:
			return false
		case formula.Positive:
			if sum = sum.Add(exact.Scale(rows[i].value, y)); rows[i].strict {
				signs = formula.Positive
			}
		}
	}
	c, constant := exact.Constant(sum)
	return constant && !formula.SignOf(c).Within(signs)
}

func newDictionary(m *work.Meter, rows []row) *dictionary {
	d := &dictionary{meter: m}
	columns := map[exact.Monomial]int{}
	for _, r := range rows {
		for _, term := range exact.Terms(r.value) {
			if _, found := columns[term.Monomial]; !found && term.Monomial != "" {
				columns[term.Monomial] = len(d.monomials)
				d.nonBasic = append(d.nonBasic, len(d.monomials))
				d.monomials = append(d.monomials, term.Monomial)
			}
		}
	}
	n := len(d.monomials)
	columns[""] = n
	if m.Spend(len(rows) * (2*n + 30)); len(rows)*n > maxEntries {
		m.GiveUp()
	}
	for i, r := range rows {
		line := make([]exact.Scalar, n+2)
		for _, term := range exact.Terms(r.value) {
			line[columns[term.Monomial]] = term.Coeff
		}
		if r.strict {
			line[n+1] = exact.Int(-1)
		}
		d.lines, d.basic = append(d.lines, line), append(d.basic, n+i)
	}
	return d
}

// violated returns the line of a negative slack, or -1.
func (d *dictionary) violated(bland bool) int {
	n, best, least := len(d.monomials), -1, 0
	for i, line := range d.lines {
		value := line[n]
		if value.IsZero() {
			value = line[n+1]
		}
		if d.basic[i] < n || formula.SignOf(value) != formula.Negative {
			continue
		}
		rank := d.basic[i]
		if !bland {
			d.meter.Spend(n / 4)
			rank = 0
			for _, c := range line {
				if !c.IsZero() {
					rank++
				}
			}
		}
		if best < 0 || rank < least {
			best, least = i, rank
		}
	}
	return best
}

// entering returns the column of the least unknown that can raise a line, or -1.
func (d *dictionary) entering(line int) int {
	best := -1
	for j, unknown := range d.nonBasic {
		c := d.lines[line][j]
		if c.IsZero() || best >= 0 && unknown > d.nonBasic[best] {
			continue
		}
		if unknown < len(d.monomials) || formula.SignOf(c) == formula.Positive {
			best = j
		}
	}
	return best
}

func (d *dictionary) pivot(line, column int) {
	solved := d.lines[line]
	scale := solved[column].Inv().Neg()
	solved[column] = exact.Int(-1)
	var support []int
	words := 0
	for j, c := range solved {
		if !c.IsZero() {
			solved[j] = c.Mul(scale)
			support, words = append(support, j), words+formula.Words(solved[j])
		}
	}
	d.meter.Spend(3*len(d.lines) + len(solved))
	for i, other := range d.lines {
		c := other[column]
		if i == line || c.IsZero() {
			continue
		}
		size := formula.Words(c)
		d.meter.Spend(5*len(support) + 40*(words*size-len(support)))
		other[column] = exact.Scalar{}
		for _, j := range support {
			other[j] = other[j].Add(solved[j].Mul(c))
		}
	}
	d.basic[line], d.nonBasic[column] = d.nonBasic[column], d.basic[line]
}

func (d *dictionary) multipliers(line int) []exact.Scalar {
	n := len(d.monomials)
	y := make([]exact.Scalar, len(d.lines))
	y[d.basic[line]-n] = exact.Int(1)
	for j, unknown := range d.nonBasic {
		if unknown >= n {
			y[unknown-n] = d.lines[line][j].Neg()
		}
	}
	return y
}

// values reads off a solution, with δ a power of two that leaves no slack negative.
func (d *dictionary) values() map[exact.Monomial]exact.Scalar {
	n, delta := len(d.monomials), exact.Int(1)
	value := func(line []exact.Scalar) exact.Scalar { return line[n].Add(line[n+1].Mul(delta)) }
	for i, line := range d.lines {
		for d.basic[i] >= n && formula.SignOf(value(line)) == formula.Negative {
			d.meter.Spend(50 * formula.Words(delta))
			delta = delta.Mul(exact.Frac(1, 2))
		}
	}
	values := map[exact.Monomial]exact.Scalar{}
	for j, monomial := range d.monomials {
		if i := slices.Index(d.basic, j); i >= 0 {
			values[monomial] = value(d.lines[i])
		}
	}
	return values
}
