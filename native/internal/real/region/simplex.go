package region

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// One linear program tells whether inequalities f_i >= 0 have interior: maximise
// the margin t <= 1 subject to f_i >= t. A positive optimum is attained at an
// interior point, and a negative one shows that there is no solution. At an
// optimum of zero the last dictionary reads t = -sum y_i*(f_i - t) with y_i >= 0,
// so sum y_i*f_i is zero identically, and each f_i with y_i > 0 vanishes on every
// solution. The program is feasible at the origin for t low enough, so it needs no
// first phase, and Bland's rule makes it end.

// A margin is the outcome of that program.
type margin struct {
	sign int
	// tight lists rows that vanish on every solution, when sign is zero.
	tight []int
	// point attains the optimum. A variable that it leaves out is zero.
	point map[int]exact.Scalar
}

// A dictionary writes each basic unknown, and in its last row the margin, in
// terms of the others. The last column is the constant term. Unknowns below free
// have no bound; unknown free+i is the slack of row i.
type dictionary struct {
	rows            [][]exact.Scalar
	basic, nonBasic []int
	free            int
}

// widestMargin solves the program for affine polynomials without parameters.
func widestMargin(ctx context.Context, fs []exact.Poly) (margin, error) {
	variables := exact.Variables(fs...)
	d := newDictionary(fs, variables)
	for {
		if err := ctx.Err(); err != nil {
			return margin{}, err
		}
		column, direction := d.entering()
		if column < 0 {
			break
		}
		d.pivot(d.leaving(column, direction), column)
	}
	objective := d.rows[len(d.basic)]
	m := margin{sign: signOf(objective[d.free]), point: map[int]exact.Scalar{}}
	for j, unknown := range d.nonBasic {
		if i := unknown - d.free; i < len(fs) && !objective[j].IsZero() {
			m.tight = append(m.tight, i)
		}
	}
	for i, unknown := range d.basic {
		if unknown < len(variables) {
			m.point[variables[unknown]] = d.rows[i][d.free]
		}
	}
	return m, nil
}

func newDictionary(fs []exact.Poly, variables []int) *dictionary {
	one := exact.Int(1)
	start := one
	for _, f := range fs {
		if c := exact.Coefficient(f, ""); less(c, start) {
			start = c
		}
	}
	// The last free unknown is how far the margin has risen from start.
	rise := len(variables)
	d := &dictionary{free: rise + 1}
	for j := range d.free {
		d.nonBasic = append(d.nonBasic, j)
	}
	for i, f := range append(slices.Clone(fs), exact.Const(one)) {
		row := make([]exact.Scalar, d.free+1)
		for _, term := range exact.Terms(f) {
			if j, found := slices.BinarySearch(variables, variableOf(term.Monomial)); found {
				row[j] = term.Coeff
			}
		}
		row[rise], row[d.free] = one.Neg(), exact.Coefficient(f, "").Sub(start)
		d.rows, d.basic = append(d.rows, row), append(d.basic, d.free+i)
	}
	objective := make([]exact.Scalar, d.free+1)
	objective[rise], objective[d.free] = one, start
	d.rows = append(d.rows, objective)
	return d
}

// entering returns the column of the least unknown that can raise the margin, or
// -1, and the direction in which it must move.
func (d *dictionary) entering() (column, direction int) {
	column = -1
	for j, unknown := range d.nonBasic {
		sign := signOf(d.rows[len(d.basic)][j])
		helps := sign > 0 || sign < 0 && unknown < d.free
		if helps && (column < 0 || unknown < d.nonBasic[column]) {
			column, direction = j, sign
		}
	}
	return column, direction
}

// leaving returns the row of the slack that reaches zero first. There is one, as the margin is bounded.
func (d *dictionary) leaving(column, direction int) int {
	best := -1
	var shortest exact.Scalar
	for i, unknown := range d.basic {
		if unknown < d.free || signOf(d.rows[i][column]) != -direction {
			continue
		}
		step := d.rows[i][d.free].Div(d.rows[i][column]).Mul(exact.Int(int64(-direction)))
		if best < 0 || less(step, shortest) || step.Equal(shortest) && unknown < d.basic[best] {
			best, shortest = i, step
		}
	}
	return best
}

func (d *dictionary) pivot(row, column int) {
	solved := d.rows[row]
	scale := solved[column].Inv().Neg()
	solved[column] = exact.Int(-1)
	for j := range solved {
		solved[j] = solved[j].Mul(scale)
	}
	for i, other := range d.rows {
		c := other[column]
		if i == row || c.IsZero() {
			continue
		}
		other[column] = exact.Scalar{}
		for j, s := range solved {
			if !s.IsZero() {
				other[j] = other[j].Add(s.Mul(c))
			}
		}
	}
	d.basic[row], d.nonBasic[column] = d.nonBasic[column], d.basic[row]
}
