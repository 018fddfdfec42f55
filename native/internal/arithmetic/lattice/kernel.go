package lattice

import (
	"context"
	"math/big"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
)

// Kernel returns a reduced basis of all the integer vectors of the given
// width that are orthogonal to rows.
func Kernel(ctx context.Context, rows [][]*big.Int, width int) ([][]*big.Int, error) {
	e, err := eliminate(ctx, rows, width)
	if err != nil {
		return nil, err
	}
	kernel := echelon{denominator: e.denominator}
	for free := range width {
		if slices.Contains(e.pivots, free) {
			continue
		}
		solution := intpoly.Zeros(width)
		solution[free].Set(e.denominator)
		for i, pivot := range e.pivots {
			solution[pivot].Neg(e.rows[i][free])
		}
		kernel.rows = append(kernel.rows, solution)
	}
	return kernel.integerPoints(ctx)
}

// Saturate returns a reduced basis of all the integer vectors in the rational
// span of rows, which may be dependent.
func Saturate(ctx context.Context, rows [][]*big.Int) ([][]*big.Int, error) {
	if len(rows) == 0 {
		return nil, nil
	}
	e, err := eliminate(ctx, rows, len(rows[0]))
	if err != nil {
		return nil, err
	}
	return e.integerPoints(ctx)
}

// Echelon returns the least integer multiple of the reduced row echelon form of
// rows of the given width, without zero rows, and its rising pivot columns.
func Echelon(ctx context.Context, rows [][]*big.Int, width int) ([][]*big.Int, []int, error) {
	e, err := eliminate(ctx, rows, width)
	return e.rows, e.pivots, err
}

// Projector returns the least positive multiple with integer entries of the
// orthogonal projection onto the span of a nonempty basis.
func Projector(ctx context.Context, basis [][]*big.Int) ([][]*big.Int, error) {
	// With B the basis, eliminating in [B*B' | B] solves for (B*B')^-1 * B.
	columns := Transpose(basis)
	system := Mul(basis, columns)
	for i := range system {
		system[i] = append(system[i], basis[i]...)
	}
	e, err := eliminate(ctx, system, len(basis))
	if err != nil {
		return nil, err
	}
	if len(e.rows) < len(basis) {
		return nil, ErrDependent
	}
	for i, row := range e.rows {
		e.rows[i] = row[len(basis):]
	}
	projector := Mul(columns, e.rows)
	removeContent(slices.Concat(projector...))
	return projector, nil
}

// Congruences returns a triangular basis of the integer vectors of the given
// width whose product with each of forms is a multiple of modulus.
func Congruences(ctx context.Context, forms [][]*big.Int, width int, modulus *big.Int) ([][]*big.Int, error) {
	basis := Diagonal(width, 1)
	for _, form := range forms {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		restrict(basis, form, modulus)
	}
	return basis, nil
}

// restrict imposes one congruence on a lower triangular basis of a lattice that
// holds all multiples of modulus. The carry is a combination of the rows so far
// at which the form takes the greatest common divisor of their values.
func restrict(basis [][]*big.Int, form []*big.Int, modulus *big.Int) {
	carry, carried := intpoly.Zeros(len(basis)), modulus
	for i, row := range basis {
		value := Dot(row[:i+1], form)
		if value.Mod(value, modulus).Sign() == 0 {
			continue
		}
		s, t := big.NewInt(1), new(big.Int)
		divisor := carried
		if t.Rem(value, carried).Sign() != 0 {
			divisor = new(big.Int).GCD(s, t, carried, value)
		}
		value.Quo(value, divisor)
		next := Mul([][]*big.Int{{new(big.Int).Quo(carried, divisor), value.Neg(value)}, {t, s}}, [][]*big.Int{row, carry})
		basis[i], carry, carried = next[0], next[1], divisor
		for _, x := range slices.Concat(basis[i][:i], carry[:i+1]) {
			x.Mod(x, modulus)
		}
	}
}

// echelon is a basis of a rational space in which, after division by the
// denominator, some of the columns form an identity matrix.
type echelon struct {
	rows        [][]*big.Int
	pivots      []int
	denominator *big.Int
}

// eliminate is Gauss-Jordan elimination on the first columns of rows.
func eliminate(ctx context.Context, rows [][]*big.Int, columns int) (echelon, error) {
	rows = clone(rows)
	var pivots []int
	for column := 0; column < columns && len(pivots) < len(rows); column++ {
		if err := ctx.Err(); err != nil {
			return echelon{}, err
		}
		rank := len(pivots)
		offset := slices.IndexFunc(rows[rank:], func(row []*big.Int) bool { return row[column].Sign() != 0 })
		if offset < 0 {
			continue
		}
		rows[rank], rows[rank+offset] = rows[rank+offset], rows[rank]
		removeContent(rows[rank])
		for i, row := range rows {
			if i != rank && row[column].Sign() != 0 {
				multiple := new(big.Int).Neg(row[column])
				scale(row, rows[rank][column])
				addMultiple(row, rows[rank], multiple)
				removeContent(row)
			}
		}
		pivots = append(pivots, column)
	}
	e, t := echelon{rows[:len(pivots)], pivots, big.NewInt(1)}, new(big.Int)
	for i, row := range e.rows {
		t.Quo(row[pivots[i]], t.GCD(nil, nil, e.denominator, row[pivots[i]]))
		e.denominator.Mul(e.denominator, t.Abs(t))
	}
	for i, row := range e.rows {
		scale(row, t.Quo(e.denominator, row[pivots[i]]))
	}
	return e, nil
}

// integerPoints returns a reduced basis of the integer vectors of the space.
// Their coordinates in the rows are some of their entries, so are integers, and
// must make each of the other entries an integer too.
func (e echelon) integerPoints(ctx context.Context) ([][]*big.Int, error) {
	if len(e.rows) == 0 {
		return nil, nil
	}
	if e.denominator.BitLen() == 1 {
		return LLL(ctx, e.rows)
	}
	coordinates, err := Congruences(ctx, Transpose(e.rows), len(e.rows), e.denominator)
	if err != nil {
		return nil, err
	}
	basis := Mul(coordinates, e.rows)
	for _, x := range slices.Concat(basis...) {
		x.Quo(x, e.denominator)
	}
	return LLL(ctx, basis)
}

// Transpose returns the columns of a matrix that has a row. They share its entries.
func Transpose(rows [][]*big.Int) [][]*big.Int {
	columns := make([][]*big.Int, len(rows[0]))
	for j := range columns {
		columns[j] = make([]*big.Int, len(rows))
		for i, row := range rows {
			columns[j][i] = row[j]
		}
	}
	return columns
}

func scale(row []*big.Int, c *big.Int) {
	for _, x := range row {
		x.Mul(x, c)
	}
}

func removeContent(row []*big.Int) {
	content := new(big.Int)
	for _, x := range row {
		if content.GCD(nil, nil, content, x).BitLen() == 1 {
			return
		}
	}
	if content.Sign() == 0 {
		return
	}
	for _, x := range row {
		x.Quo(x, content)
	}
}
