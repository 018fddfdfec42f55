package implicit

import (
	"context"
	"errors"
	"math"

	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/trace"
)

// A Set is an irreducible set of at least some dimension.
type Set struct {
	Ring      modpoly.Ring
	Dimension int
	// Point returns the i-th of a fixed sequence of independent random points.
	Point func(i int) ([]uint32, error)
	// Jet draws a fresh point with its tangent space. Only the search for symmetries needs it.
	Jet func() (Jet, error)
}

// image is that of the set under some functions, which has at least the given dimension.
func (s Set) image(functions []modpoly.Poly, dimension int) Set {
	return Set{Ring: modpoly.Ring{Field: s.Ring.Field, Vars: len(functions)}, Dimension: dimension, Point: func(i int) ([]uint32, error) {
		point, err := s.Point(i)
		values := make([]uint32, len(functions))
		for j := 0; j < len(values) && err == nil; j++ {
			values[j] = s.Ring.Eval(functions[j], point)
		}
		return values, err
	}}
}

// An Interpolation finds a set's equations from its points, one degree at a time. It is
// complete once they are proved to generate a prime ideal of the set's dimension.
type Interpolation struct {
	set    Set
	cache  *cache.Cache
	kernel *modideal.Kernel
	// weights, unless nil, grade the equations; see [Interpolation.Grade].
	weights []uint32
	// untried is set while the equations have not been put to the proof.
	untried, complete bool
	// MaxSection, unless 0, is the most points that a complete intersection's proof may cut.
	MaxSection float64
}

// ErrLargeSection says that a proof would pass [Interpolation.MaxSection].
var ErrLargeSection = errors.New("the section of a complete intersection is large")

// spareRows is how many points in a row must add no rank before the relations are
// believed. A false one only fails the exact check.
const spareRows = 2

// NewInterpolation starts with no equations. Proofs of primality go in the cache.
func NewInterpolation(set Set, c *cache.Cache) *Interpolation {
	return &Interpolation{set: set, cache: c, kernel: modideal.NewKernel(set.Ring), complete: set.Dimension == set.Ring.Vars}
}

// Ideal returns the equations so far, and whether they are all.
func (in *Interpolation) Ideal() (ideal Ideal, complete bool) {
	return Ideal{Ring: in.set.Ring, Basis: in.kernel.Basis, Degree: in.kernel.Degree}, in.complete
}

// Hull returns the linear equations so far.
func (in *Interpolation) Hull() []modpoly.Poly {
	return linearPart(in.kernel.Basis)
}

// Within reports whether there is a next step that costs no more than one square
// matrix with limit columns.
func (in *Interpolation) Within(limit int) bool {
	const maxExponents = 1 << 24
	if in.kernel.Estimate()*in.set.Ring.Vars > max(maxExponents, limit*limit) || in.kernel.Exhausted() {
		return false
	}
	if in.weights == nil {
		return len(in.kernel.Columns()) <= limit
	}
	return min(float64(len(in.kernel.Columns())), math.Cbrt(in.gradedWork())) <= float64(limit)
}

// Step finds the equations of the next degree.
func (in *Interpolation) Step(ctx context.Context) error {
	trace.Degree(ctx, in.kernel.Degree+1)
	find := in.relations
	if in.weights != nil {
		find = in.gradedRelations
	}
	relations, err := find(ctx)
	if err != nil {
		return err
	}
	in.kernel.Advance(relations)
	if in.untried = in.untried || len(relations) > 0; !in.untried {
		return nil
	}
	if len(relations) > 0 && in.nextDegreeFirst() {
		trace.Route(ctx, "next degree first", "a section of the equations of degree %d may be far larger than the next matrix", in.kernel.Degree)
		return nil
	}
	if basis := in.kernel.Basis; in.MaxSection > 0 && len(basis) == in.codimension() && bezout(basis) > in.MaxSection {
		return ErrLargeSection
	}
	point, err := in.set.Point(0)
	if err != nil {
		return err
	}
	ideal, _ := in.Ideal()
	in.untried = false
	in.complete, err = certify(ctx, in.cache, ideal, in.set.Dimension, point)
	return err
}

// nextDegreeFirst reports whether to put off the proof. Equations that are not yet all
// may have further components, above all at infinity, and a section of those can cost
// a hundred times as much as the true one. That is a risk if they are no complete
// intersection and Bézout's bound is large. It is not worth a degree that is dear,
// nor is it great if the next degree has few monomials.
func (in *Interpolation) nextDegreeFirst() bool {
	const fewColumns, affordableColumns = 768, 3500
	basis := in.kernel.Basis
	return len(basis) > in.codimension() && bezout(basis[:in.codimension()]) > affordableColumns &&
		in.Within(affordableColumns) && len(in.kernel.Columns()) > fewColumns
}

func (in *Interpolation) codimension() int { return in.set.Ring.Vars - in.set.Dimension }

// bezout is the product of some degrees.
func bezout(fs []modpoly.Poly) float64 {
	product := 1.0
	for _, f := range fs {
		product *= float64(f.Degree())
	}
	return product
}

// Finish steps until the equations are complete or would go past some columns or a degree.
func (in *Interpolation) Finish(ctx context.Context, columns, degree int) (complete bool, err error) {
	for !in.complete && err == nil && in.kernel.Degree < degree && in.Within(columns) {
		err = in.Step(ctx)
	}
	return in.complete, err
}

// relations starts with few points, since a set of low dimension needs far fewer
// than there are columns.
func (in *Interpolation) relations(ctx context.Context) ([]modpoly.Poly, error) {
	monomials := in.kernel.Monomials()
	for rows := 3*in.kernel.Standard() + 8; ; rows *= 3 {
		if 3*rows > len(monomials) {
			rows = len(monomials) + spareRows
		}
		values := modlinalg.New(rows, len(monomials))
		for i := range rows {
			if err := in.evaluate(ctx, values.Row(i), i); err != nil {
				return nil, err
			}
		}
		relations, err := modideal.Relations(ctx, in.set.Ring, monomials, values)
		if rank := len(monomials) - len(relations); err != nil || rank+spareRows <= rows {
			return relations, err
		}
	}
}

// evaluate writes the values of the columns at the i-th point.
func (in *Interpolation) evaluate(ctx context.Context, values []uint32, i int) error {
	point, err := in.set.Point(i)
	if err != nil {
		return err
	}
	in.kernel.Evaluate(values, point)
	return ctx.Err()
}
