package groebner

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

// Under a block order, reducing an inhomogeneous polynomial can raise its degree,
// and F4 may wander through degrees far above those of the answer. Homogeneous
// ideals are safe from that, and the homogenised grevlex basis generates one with
// nothing spurious at infinity. Its Hilbert series is known, too, which shows
// the degrees in which all pairs would reduce to zero. The detour has its own
// costs, so it is taken only once the direct way has proved long.

// directEntries is the number of matrix entries that the direct way may use.
const directEntries = 1 << 19

var errTooLong = errors.New("the matrices outgrew their allowance")

// mayWander is false for binomials, whose reductions stay short (binomial.go)
// but whose homogenised bases can be as large as their degrees.
func mayWander(r modpoly.Ring, gens []modpoly.Poly) bool {
	return 0 < r.Eliminate && r.Eliminate < r.Vars &&
		slices.ContainsFunc(gens, func(g modpoly.Poly) bool { return g.Len() > 2 }) &&
		slices.ContainsFunc(gens, func(g modpoly.Poly) bool { return !isHomogeneous(g) })
}

func isHomogeneous(g modpoly.Poly) bool {
	for i := range g.Len() {
		if totalDegree(g.Exp(i)) != totalDegree(g.Exp(0)) {
			return false
		}
	}
	return true
}

func eliminationBasis(ctx context.Context, r modpoly.Ring, gens []modpoly.Poly) ([]modpoly.Poly, error) {
	basis, err := widening(r.Vars, r.Eliminate, func(l *layout) ([]modpoly.Poly, error) {
		e := newEngine(r.Field, l)
		e.allowance = directEntries
		return e.run(ctx, gens, math.MaxInt)
	})
	if errors.Is(err, errTooLong) {
		return throughProjectiveClosure(ctx, r, gens)
	}
	return basis, err
}

func throughProjectiveClosure(ctx context.Context, r modpoly.Ring, gens []modpoly.Poly) ([]modpoly.Poly, error) {
	grevlex, projective := modpoly.Ring{Field: r.Field, Vars: r.Vars}, r
	projective.Vars++
	affine, err := Basis(ctx, grevlex, mapped(gens, func(g modpoly.Poly) modpoly.Poly { return grevlex.FromTerms(g.Coeffs, g.Exps) }))
	if err != nil {
		return nil, err
	}
	series, closure := HilbertNumerator(grevlex, affine), mapped(affine, projective.Homogenize)
	homogeneous, err := widening(projective.Vars, r.Eliminate, func(l *layout) ([]modpoly.Poly, error) {
		e := newEngine(r.Field, l)
		e.series = series
		return e.run(ctx, closure, math.MaxInt)
	})
	if err != nil {
		return nil, err
	}
	basis := mapped(homogeneous, func(g modpoly.Poly) modpoly.Poly {
		return modpoly.Poly{Coeffs: g.Coeffs, Exps: withoutLast(g.Exps, r.Vars)}
	})
	return widening(r.Vars, r.Eliminate, func(l *layout) ([]modpoly.Poly, error) {
		e := newEngine(r.Field, l)
		if _, err := e.load(basis); err != nil {
			return nil, err
		}
		e.adoptMinimal()
		return e.reducedBasis(ctx)
	})
}

func mapped[T any](fs []modpoly.Poly, change func(modpoly.Poly) T) []T {
	changed := make([]T, len(fs))
	for i, f := range fs {
		changed[i] = change(f)
	}
	return changed
}

// withoutLast sets the homogenising variable, which follows the others, to 1.
// The terms of a homogeneous polynomial stay in order.
func withoutLast(exps []uint32, vars int) []uint32 {
	kept := make([]uint32, 0, len(exps))
	for exp := range slices.Chunk(exps, vars+1) {
		kept = append(kept, exp[:vars]...)
	}
	return kept
}

// firstGap returns the lowest degree in which the leading monomials so far fall
// short of a Hilbert numerator.
func (p *pool) firstGap(series []int64) int {
	leads := make([][]uint32, len(p.basis))
	for i, d := range p.basis {
		leads[i] = p.unpack(p.lead(d.poly))
	}
	for degree, c := range addShifted(numerator(p.vars, leads), series, -1, 0) {
		if c != 0 {
			return degree
		}
	}
	return math.MaxInt
}
