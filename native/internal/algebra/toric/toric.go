// Package toric finds the equations among monomials, in integers alone.
//
// A relation is a vector u with Σ u_j·a_j = 0, where a_j is the exponent vector of
// monomial j. It stands for the binomial x^u⁺ - x^u⁻. All of these together generate
// a prime ideal, but a basis of the lattice of relations need not.
//
// Generators are found by projecting and lifting. A set of relations generates the
// ideal just if any two points of N^k that differ by a relation are joined by steps
// from the set that stay in N^k. At first only some coordinates are required to stay
// in N, so few that a triangular basis will do. The others are then added in turn:
//
//   - If some relation raises the new coordinate and lowers none that is required, it
//     joins the set. A walk can first climb by it as far as it needs.
//   - Otherwise the new coordinate is bounded among related points, so raising it is a
//     term order. By a Gröbner basis for that, two points both climb to the same summit.
//
// No step makes the ideal homogeneous, so the work grows with the digits of the
// exponents rather than with the exponents.
package toric

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/lattice"
)

const (
	// entryBits leaves room in a word for the sums that a step forms.
	entryBits = 50
	// maxWork bounds the comparisons of vectors, to about a second.
	maxWork = 1 << 27
	// kernelWork is what one small integer kernel counts for.
	kernelWork = 1 << 13
)

var errTooLarge = fmt.Errorf("%w: the relations among the modes are too many or too long", exact.ErrTooLarge)

// A Relation has an exponent for each monomial, and makes their product 1.
type Relation []int

// Degree is that of the binomial.
func (u Relation) Degree() int {
	var left, right int
	for _, e := range u {
		left, right = left+max(e, 0), right+max(-e, 0)
	}
	return max(left, right)
}

func (u Relation) length() int {
	sum := 0
	for _, e := range u {
		sum += max(e, -e)
	}
	return sum
}

// plus returns u + k·v.
func (u Relation) plus(k int, v Relation) Relation {
	sum := make(Relation, len(u))
	for j := range u {
		sum[j] = u[j] + k*v[j]
	}
	return sum
}

func (u Relation) negated() Relation { return u.plus(-2, u) }

// Basis returns a reduced basis of the relations among monomials with the given exponents.
func Basis(ctx context.Context, monomials [][]int) ([]Relation, error) {
	if len(monomials) == 0 {
		return nil, nil
	}
	basis, err := lattice.Kernel(ctx, lattice.Transpose(wide(monomials)), len(monomials))
	if err != nil {
		return nil, err
	}
	return narrow(basis)
}

// Generators returns few relations, by rising degree, whose binomials generate the
// ideal of all equations among monomials with the given exponents.
func Generators(ctx context.Context, monomials [][]int) ([]Relation, error) {
	basis, err := Basis(ctx, monomials)
	if len(basis) <= 1 || err != nil {
		return basis, err
	}
	l := &lifting{ctx: ctx, monomials: monomials}
	set, err := l.project(basis)
	for ; err == nil && len(l.relaxed) > 0; l.required, l.relaxed = append(l.required, l.relaxed[0]), l.relaxed[1:] {
		var climb Relation
		if climb, err = l.climb(nil, 0); climb != nil {
			set = append(set, climb)
		} else if err == nil {
			set, err = l.complete(slices.Concat(basis, set))
		}
	}
	if err != nil {
		return nil, err
	}
	return l.thin(slices.Concat(basis, set))
}

// A lifting knows which coordinates must stay in N so far. The first of relaxed is the next.
type lifting struct {
	ctx               context.Context
	monomials         [][]int
	required, relaxed []int
	work              int
}

func (l *lifting) spend(work int) error {
	if l.work += work; l.work > maxWork {
		return errTooLarge
	}
	return l.ctx.Err()
}

// project relaxes the lightest independent monomials, so that the other coordinates
// determine a relation. It returns a basis that is triangular on those, with a positive
// diagonal and no other positive entry. Its binomials are a Gröbner basis, since they
// leave as many standard monomials as the lattice has cosets.
func (l *lifting) project(basis []Relation) ([]Relation, error) {
	order := make([]int, len(l.monomials))
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Compare(Relation(l.monomials[a]).length(), Relation(l.monomials[b]).length())
	})
	_, pivots, err := lattice.Echelon(l.ctx, l.columns(order), len(order))
	if err != nil {
		return nil, err
	}
	for i, j := range order {
		if slices.Contains(pivots, i) {
			l.relaxed = append(l.relaxed, j)
		} else {
			l.required = append(l.required, j)
		}
	}
	rows := wide(basis)
	for i, j := range l.required {
		for k := i + 1; k < len(rows); k++ {
			for rows[k][j].Sign() != 0 {
				subtract(rows[i], rows[k], new(big.Int).Quo(rows[i][j], rows[k][j]))
				rows[i], rows[k] = rows[k], rows[i]
			}
		}
		if rows[i][j].Sign() < 0 {
			subtract(rows[i], rows[i], big.NewInt(2))
		}
		for _, above := range rows[:i] {
			floor := new(big.Int).Div(new(big.Int).Neg(above[j]), rows[i][j])
			subtract(above, rows[i], floor.Neg(floor))
		}
	}
	return narrow(rows)
}

// climb returns a relation that raises the next coordinate and lowers no required one,
// or nil. If there is one, there is one of least support, so it tries each way to extend
// chosen, from the required coordinates at and after a position, to one more than the rank.
func (l *lifting) climb(chosen []int, from int) (Relation, error) {
	support := slices.Concat(l.relaxed, chosen)
	kernel, err := lattice.Kernel(l.ctx, l.columns(support), len(support))
	if err = cmp.Or(err, l.spend(kernelWork)); err != nil {
		return nil, err
	}
	if len(kernel) == 0 {
		for i := from; i < len(l.required); i++ {
			if u, err := l.climb(append(slices.Clip(chosen), l.required[i]), i+1); u != nil || err != nil {
				return u, err
			}
		}
		return nil, nil
	}
	circuit, err := narrow(kernel)
	if err != nil {
		return nil, err
	}
	u := make(Relation, len(l.monomials))
	for i, j := range support {
		u[j] = circuit[0][i] * cmp.Compare(circuit[0][0], 0)
	}
	if u[l.relaxed[0]] == 0 || slices.ContainsFunc(chosen, func(j int) bool { return u[j] < 0 }) {
		return nil, nil
	}
	return u, nil
}

// columns returns the matrix whose columns are the exponents of some monomials.
func (l *lifting) columns(positions []int) [][]*big.Int {
	picked := make([][]int, len(positions))
	for i, j := range positions {
		picked[i] = l.monomials[j]
	}
	return lattice.Transpose(wide(picked))
}

func subtract(row, other []*big.Int, times *big.Int) {
	for j := range row {
		row[j] = new(big.Int).Sub(row[j], new(big.Int).Mul(times, other[j]))
	}
}

func wide[Row ~[]int](rows []Row) [][]*big.Int {
	result := make([][]*big.Int, len(rows))
	for i, row := range rows {
		for _, e := range row {
			result[i] = append(result[i], big.NewInt(int64(e)))
		}
	}
	return result
}

func narrow(rows [][]*big.Int) ([]Relation, error) {
	result := make([]Relation, len(rows))
	for i, row := range rows {
		for _, e := range row {
			if e.BitLen() > entryBits {
				return nil, errTooLarge
			}
			result[i] = append(result[i], int(e.Int64()))
		}
	}
	return result, nil
}
