package variety

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/native/internal/groebner"
	"github.com/zariski/zariski/native/internal/poly"
	"github.com/zariski/zariski/native/internal/univariate"
)

// denseDegree bounds the degrees at which dense arithmetic is used.
const denseDegree = 4096

// Intersect returns the intersection of the ideals, which is the unit ideal if
// there are none.
func Intersect(ctx context.Context, r poly.Ring, ideals ...[]poly.Poly) ([]poly.Poly, error) {
	var bases [][]poly.Poly
	var points [][]uint32
	for _, ideal := range ideals {
		basis, err := groebner.Basis(ctx, r, ideal)
		switch {
		case err != nil || len(basis) == 0:
			return nil, err
		case isUnit(basis):
		case len(basis) == r.Vars && isLinear(basis):
			points = append(points, solePoint(r, basis))
		default:
			bases = append(bases, basis)
		}
	}
	if len(points) > 0 || len(bases) == 0 {
		basis, err := vanishingIdeal(ctx, r, points)
		if err != nil {
			return nil, err
		}
		bases = append(bases, basis)
	}
	return intersectAll(ctx, r, bases)
}

// intersectAll merges by halves, so that only the last steps are large.
func intersectAll(ctx context.Context, r poly.Ring, bases [][]poly.Poly) ([]poly.Poly, error) {
	if len(bases) == 1 {
		return bases[0], nil
	}
	a, err := intersectAll(ctx, r, bases[:len(bases)/2])
	if err != nil {
		return nil, err
	}
	b, err := intersectAll(ctx, r, bases[len(bases)/2:])
	if err != nil {
		return nil, err
	}
	if len(a) == 1 && len(b) == 1 && provedCoprime(r, a[0], b[0]) {
		return []poly.Poly{r.Mul(a[0], b[0])}, nil
	}
	return intersectPair(ctx, r, a, b)
}

// intersectPair eliminates t from t*a + (t-1)*b. It homogenises first, which
// makes the elimination go degree by degree; otherwise cofactors of high degree
// swell it. The homogenised bases generate saturated ideals, so their
// intersection is saturated, and its reduced basis stays one when the new
// variable is set to 1.
func intersectPair(ctx context.Context, r poly.Ring, a, b []poly.Poly) ([]poly.Poly, error) {
	projective := poly.Ring{Field: r.Field, Vars: r.Vars + 1}
	e := extend(projective)
	var gens []poly.Poly
	add := func(basis, other []poly.Poly, multiplier poly.Poly) {
		for _, f := range basis {
			g := e.embed(projective.Homogenize(f))
			if !slices.ContainsFunc(other, f.Equal) {
				g = e.Mul(g, multiplier)
			}
			gens = append(gens, g)
		}
	}
	add(a, b, e.Var(0))
	add(b, a, e.Sub(e.Var(0), e.Const(1)))
	basis, err := e.contract(ctx, gens)
	affine := append(complement(r.Vars, nil), -1)
	for i, f := range basis {
		basis[i] = r.Rename(f, affine)
	}
	return basis, err
}

// provedCoprime reports whether it can show that f and g have no common factor.
// One that involves the variable v survives on every line parallel to v's axis
// on which f keeps its degree in v.
func provedCoprime(r poly.Ring, f, g poly.Poly) bool {
	if max(f.Degree(), g.Degree()) > denseDegree {
		return false
	}
	point := randomPoint(r, rand.New(rand.NewPCG(1, 1)))
	a, b := compile(f), compile(g)
	onLine := func(e equation, v, degree int) univariate.Poly {
		dense := make(univariate.Poly, degree+1)
		for _, t := range e {
			value, exponent := t.without(r.Field, point, v)
			dense[exponent] = r.Field.Add(dense[exponent], value)
		}
		return univariate.Trim(dense)
	}
	for _, p := range a.degrees(r.Vars) {
		u, w := onLine(a, p.variable, f.Degree()), onLine(b, p.variable, g.Degree())
		if len(u) <= int(p.exponent) || len(univariate.Ring{Field: r.Field}.GCD(u, w)) != 1 {
			return false
		}
	}
	return true
}

func randomPoint(r poly.Ring, rng *rand.Rand) []uint32 {
	point := make([]uint32, r.Vars)
	for v := range point {
		point[v] = r.Field.Random(rng)
	}
	return point
}
