package implicit

// A set that a diagonal torus keeps may have equations of enormous degree, but the
// degree comes from the torus's weights alone. Where no coordinate vanishes, the
// set is the torus times a quotient, whose coordinates are the Laurent monomials
// of weight zero. The quotient has small equations, often just those of a point.
// Writing them back in the coordinates, clearing denominators and saturating gives
// the set's ideal, which is prime because the weight-zero lattice is saturated.

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/lattice"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/cache"
)

// maxExponent leaves room in 31 bits for the products that Gröbner bases form.
const maxExponent = 1 << 27

// A Weighted coordinate is an affine function that a torus scales by a character.
type Weighted struct {
	Form   modpoly.Poly
	Weight []*big.Int
}

// A Quotient is a set modulo a torus that keeps it.
type Quotient struct {
	set         Set
	hull        []modpoly.Poly
	coordinates []Weighted
	// forms are the coordinates in the variables that the hull leaves free.
	forms []modpoly.Poly
	// invariants are the exponents of the Laurent monomials of weight zero.
	invariants [][]int64
	// leaders are the first coordinates of each nonzero weight; only they are divided by.
	leaders       []int
	interpolation *Interpolation
}

// NewQuotient divides a set by a torus. The coordinates must be independent on the
// set's affine hull, whose equations are given, and the set must hold every line
// in the hull along which they are constant. The first of each weight should be a
// true eigenvector.
func NewQuotient(ctx context.Context, set Set, coordinates []Weighted, hull []modpoly.Poly) (q *Quotient, err error) {
	q = &Quotient{set: set, hull: hull, coordinates: coordinates}
	for i, coordinate := range coordinates {
		q.forms = append(q.forms, coordinate.Form)
		leader := slices.IndexFunc(coordinates, func(other Weighted) bool {
			return slices.EqualFunc(other.Weight, coordinate.Weight, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
		})
		exponents := make([]int64, len(coordinates))
		exponents[i] = 1
		switch {
		case !slices.ContainsFunc(coordinate.Weight, func(w *big.Int) bool { return w.Sign() != 0 }):
		case leader < i:
			exponents[leader] = -1
		default:
			q.leaders = append(q.leaders, i)
			continue
		}
		q.invariants = append(q.invariants, exponents)
	}
	if q.forms, err = groebner.NormalForms(ctx, set.Ring, hull, q.forms); err != nil {
		return nil, err
	}
	return q, q.relate(ctx)
}

// relate adds a basis of the monomials of weight zero in the leaders.
func (q *Quotient) relate(ctx context.Context) error {
	if len(q.leaders) == 0 {
		return nil
	}
	weights := make([][]*big.Int, len(q.coordinates[0].Weight))
	for row := range weights {
		for _, leader := range q.leaders {
			weights[row] = append(weights[row], q.coordinates[leader].Weight[row])
		}
	}
	relations, err := lattice.Kernel(ctx, weights, len(q.leaders))
	for _, relation := range relations {
		exponents := make([]int64, len(q.coordinates))
		for i, e := range relation {
			if e.CmpAbs(big.NewInt(maxExponent)) > 0 {
				return fmt.Errorf("%w: an equation has the exponent %s", exact.ErrTooLarge, e)
			}
			exponents[q.leaders[i]] = e.Int64()
		}
		q.invariants = append(q.invariants, exponents)
	}
	return err
}

// rank is the dimension that dividing takes away.
func (q *Quotient) rank() int {
	return q.set.Ring.Vars - len(q.hull) - len(q.invariants)
}

// Smaller reports whether dividing takes away anything.
func (q *Quotient) Smaller() bool {
	return q.rank() > 0
}

// Helps reports whether dividing by the torus is likely to shorten the work: whether
// it leaves at most a curve, or its weights alone force a high degree.
func (q *Quotient) Helps() bool {
	const highDegree = 6
	return q.set.Dimension-q.rank() <= 1 || slices.ContainsFunc(q.invariants, func(exponents []int64) bool {
		return max(slices.Max(exponents), -slices.Min(exponents)) > highDegree
	})
}

// ByWeight is [Quotient.Equations] without dividing: it interpolates in the weighted
// coordinates, one weight at a time. Where the weights are small that takes far smaller matrices.
func (q *Quotient) ByWeight(ctx context.Context, c *cache.Cache, rng *rand.Rand, limit int) (equations []modpoly.Poly, found bool, err error) {
	if len(q.leaders) == 0 {
		return q.Equations(ctx, c, limit)
	}
	f := q.set.Ring.Field
	lines := q.set.Ring.Vars - len(q.hull) - len(q.coordinates)
	in := NewInterpolation(q.set.image(q.forms, q.set.Dimension-lines), c)
	in.weights = make([]uint32, len(q.coordinates))
	for row := range q.coordinates[0].Weight {
		scale := f.Random(rng)
		for v, coordinate := range q.coordinates {
			in.weights[v] = f.Add(in.weights[v], f.Mul(scale, f.FromBig(coordinate.Weight[row])))
		}
	}
	found, err = in.Finish(ctx, limit, Whole)
	return in.kernel.Basis, found, err
}

// Equations returns the set's ideal in the weighted coordinates, unless the
// quotient itself needs more than limit columns. A later call goes on from there.
func (q *Quotient) Equations(ctx context.Context, c *cache.Cache, limit int) (equations []modpoly.Poly, found bool, err error) {
	field := q.set.Ring.Field
	if q.interpolation == nil {
		q.interpolation = NewInterpolation(Set{Ring: modpoly.Ring{Field: field, Vars: len(q.invariants)}, Dimension: q.set.Dimension - q.rank(), Point: q.point}, c)
	}
	if found, err = q.interpolation.Finish(ctx, limit, Whole); !found {
		return nil, false, err
	}
	r := modpoly.Ring{Field: field, Vars: len(q.coordinates)}
	for _, f := range q.interpolation.kernel.Basis {
		cleared, err := q.unfold(r, f)
		if err != nil {
			return nil, false, err
		}
		equations = append(equations, cleared)
	}
	if len(equations) > 1 {
		equations, err = modideal.Saturate(ctx, r, equations, q.denominator(r))
	}
	return equations, err == nil, err
}

// Restore writes equations in the weighted coordinates back in the set's own, and
// joins them to those of its affine hull.
func (q *Quotient) Restore(ctx context.Context, equations []modpoly.Poly) (Ideal, error) {
	return restore(ctx, q.set.Ring, q.hull, equations, q.forms)
}

// Forms returns what [Quotient.Restore] puts for each coordinate.
func (q *Quotient) Forms() []modpoly.Poly {
	return q.forms
}

func (q *Quotient) point(i int) ([]uint32, error) {
	original, err := q.set.Point(i)
	if err != nil {
		return nil, err
	}
	f := q.set.Ring.Field
	point := slices.Repeat([]uint32{1}, len(q.invariants))
	for v, coordinate := range q.coordinates {
		value := q.set.Ring.Eval(coordinate.Form, original)
		for j, exponents := range q.invariants {
			if e := exponents[v]; e > 0 {
				point[j] = f.Mul(point[j], f.Pow(value, uint64(e)))
			} else if e < 0 {
				point[j] = f.Mul(point[j], f.Pow(value, uint64(-e)*uint64(f.P-2)))
			}
		}
	}
	return point, nil
}

// unfold writes a polynomial in the invariants as one in the coordinates that no
// coordinate divides.
func (q *Quotient) unfold(r modpoly.Ring, f modpoly.Poly) (modpoly.Poly, error) {
	exps := make([]uint32, f.Len()*r.Vars)
	powers := make([]int64, f.Len())
	for v := range r.Vars {
		clear(powers)
		for k := range powers {
			for j, e := range f.Exp(k) {
				powers[k] += int64(e) * q.invariants[j][v]
			}
		}
		least := slices.Min(powers)
		for k, power := range powers {
			if power-least > maxExponent {
				return modpoly.Poly{}, fmt.Errorf("%w: an equation has the exponent %d", exact.ErrTooLarge, power-least)
			}
			exps[k*r.Vars+v] = uint32(power - least)
		}
	}
	return r.FromTerms(slices.Clone(f.Coeffs), exps), nil
}

func (q *Quotient) denominator(r modpoly.Ring) modpoly.Poly {
	exponents := make([]uint32, r.Vars)
	for _, leader := range q.leaders {
		exponents[leader] = 1
	}
	return modpoly.Monomial(exponents)
}
