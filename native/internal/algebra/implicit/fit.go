package implicit

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/cache"
)

// A Set is an irreducible set of at least some dimension.
type Set struct {
	Ring      modpoly.Ring
	Dimension int
	// Point returns the i-th of a fixed sequence of independent random points.
	Point func(i int) ([]uint32, error)
}

// A Fit interpolates a set's equations one degree at a time, in the manner of
// Buchberger and Möller: only monomials that no known equation reduces are tried.
// It is complete once the equations are proved to generate a prime ideal of the
// set's dimension.
type Fit struct {
	set   Set
	cache *cache.Cache
	ideal Ideal
	// columns has the standard monomials so far, then the next degree's candidates.
	columns  []column
	standard int
	// untried is set while the equations might pass the proof if given another go.
	untried  bool
	complete bool
}

// A column is a monomial: an earlier one times a variable.
type column struct {
	exponents       []uint32
	below, variable int
}

// spareRows is how many points in a row must add no rank before a fit is believed.
// A wrong fit only fails the exact check.
const spareRows = 2

// NewFit starts a fit with no equations. Proofs of primality go in the cache.
func NewFit(set Set, c *cache.Cache) *Fit {
	fit := &Fit{set: set, cache: c, ideal: Ideal{Ring: set.Ring}, standard: 1}
	fit.columns = []column{{exponents: make([]uint32, set.Ring.Vars)}}
	fit.complete = set.Dimension == set.Ring.Vars
	fit.addCandidates(0)
	return fit
}

// Ideal returns the equations so far, and whether they are all.
func (fit *Fit) Ideal() (ideal Ideal, complete bool) {
	return fit.ideal, fit.complete
}

// Hull returns the linear equations so far.
func (fit *Fit) Hull() []modpoly.Poly {
	return linearPart(fit.ideal.Basis)
}

// Within reports whether there is a next step, on a matrix of at most limit columns.
func (fit *Fit) Within(limit int) bool {
	return fit.standard < len(fit.columns) && len(fit.columns) <= limit
}

// Step finds the equations of the next degree.
func (fit *Fit) Step(ctx context.Context) error {
	relations, standard, err := fit.interpolate(ctx)
	if err != nil {
		return err
	}
	fit.ideal.Degree++
	fit.ideal.Basis = append(fit.ideal.Basis, relations...)
	fit.untried = fit.untried || len(relations) > 0

	newest := fit.standard
	for i, position := range standard {
		fit.columns[i] = fit.columns[position]
	}
	fit.columns, fit.standard = fit.columns[:len(standard)], len(standard)
	fit.addCandidates(newest)
	if !fit.untried {
		return nil
	}
	point, err := fit.set.Point(0)
	if err != nil {
		return err
	}
	outcome, err := certify(ctx, fit.cache, fit.ideal, fit.set.Dimension, point, len(fit.columns))
	fit.complete, fit.untried = outcome == proved, outcome == undecided
	return err
}

// Finish steps until the fit is complete or would go past some columns or a degree.
func (fit *Fit) Finish(ctx context.Context, columns, degree int) (complete bool, err error) {
	for !fit.complete && fit.Within(columns) && fit.ideal.Degree < degree && err == nil {
		err = fit.Step(ctx)
	}
	return fit.complete, err
}

// interpolate starts with few points, since a set of low dimension needs far
// fewer than there are columns.
func (fit *Fit) interpolate(ctx context.Context) (relations []modpoly.Poly, standard []int, err error) {
	monomials := make([][]uint32, len(fit.columns))
	for i, c := range fit.columns {
		monomials[i] = c.exponents
	}
	for rows := 3*fit.standard + 8; ; rows *= 3 {
		if 3*rows > len(monomials) {
			rows = len(monomials) + spareRows
		}
		values, err := fit.evaluate(ctx, rows)
		if err != nil {
			return nil, nil, err
		}
		relations, standard, err = Relations(ctx, fit.set.Ring, monomials, values)
		if err != nil || len(standard)+spareRows <= rows {
			return relations, standard, err
		}
	}
}

func (fit *Fit) evaluate(ctx context.Context, rows int) (modlinalg.Matrix, error) {
	f := fit.set.Ring.Field
	values := modlinalg.New(rows, len(fit.columns))
	for i := range rows {
		point, err := fit.set.Point(i)
		if err == nil {
			err = ctx.Err()
		}
		if err != nil {
			return modlinalg.Matrix{}, err
		}
		row := values.Row(i)
		row[0] = 1
		for j := 1; j < len(row); j++ {
			row[j] = f.Mul(row[fit.columns[j].below], point[fit.columns[j].variable])
		}
	}
	return values, nil
}

// addCandidates appends the monomials whose divisors of one degree less are all
// among the standard monomials from position newest on.
func (fit *Fit) addCandidates(newest int) {
	latest := map[exact.Monomial]bool{}
	for _, c := range fit.columns[newest:] {
		latest[exact.NewMonomial(c.exponents)] = true
	}
	for below := newest; below < fit.standard; below++ {
		// Multiplying only by variables from the last one present meets each monomial once.
		for v := fit.columns[below].variable; v < fit.set.Ring.Vars; v++ {
			exponents := slices.Clone(fit.columns[below].exponents)
			exponents[v]++
			if divisorsAmong(exact.NewMonomial(exponents), latest) {
				fit.columns = append(fit.columns, column{exponents, below, v})
			}
		}
	}
	slices.SortFunc(fit.columns[fit.standard:], func(a, b column) int { return fit.set.Ring.Compare(a.exponents, b.exponents) })
}

func divisorsAmong(m exact.Monomial, among map[exact.Monomial]bool) bool {
	for v := range m.All() {
		if !among[m.Div(exact.Power(v, 1))] {
			return false
		}
	}
	return true
}
