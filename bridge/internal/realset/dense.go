package realset

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// samples is how many points, and values of the parameters, are tried.
const samples = 64

// Dense reports whether it can certify that every polynomial over the ring's
// field that vanishes on the real points of s in a prime hull h lies in the
// ideal of h. False means only that no certificate was found.
//
// The linear equations leave an affine space, in which the inequalities, made
// strict, cut out an open set. If there is no other equation, that set need only
// be nonempty. If there is one, and it changes sign in a convex open set, then
// its real zeros there have full dimension. Both facts persist near the values
// that are tried for the parameters.
func Dense(ctx context.Context, ring exact.Ring, s Set, h Hull) bool {
	reduced, err := s.reduce(ctx, h.Zero())
	if err != nil || len(h.Nonlinear) > 1 {
		return false
	}
	rows := interior(reduced.inequalities())
	convex := !slices.ContainsFunc(rows, func(row inequality) bool { return row.value.Degree() > 1 })
	if len(h.Nonlinear) == 1 && !convex {
		return false
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 1 + samples*min(len(ring.Parameters), 1) {
		parameters := randomPoint(random, len(ring.Parameters))
		open, ok := specialise(rows, parameters)
		equation, defined := specialise(Set{Positive: h.Nonlinear}.inequalities(), parameters)
		if !ok || !defined {
			continue
		}
		if len(equation) == 0 && decide(ctx, open) == feasible {
			return true
		}
		if findsWitnesses(ctx, random, len(ring.Variables), open, equation) {
			return true
		}
	}
	return false
}

// findsWitnesses looks for a point of the open set or, if there is an equation,
// for one on each side of it.
func findsWitnesses(ctx context.Context, random *rand.Rand, variables int, open, equation []inequality) bool {
	seen := map[int]bool{}
	for range samples * samples / 8 {
		var point []exact.Poly
		for _, c := range randomPoint(random, variables) {
			point = append(point, exact.Const(c))
		}
		if slices.ContainsFunc(open, func(row inequality) bool { return signAt(ctx, row.value, point) <= 0 }) {
			continue
		}
		if len(equation) == 0 {
			return true
		}
		seen[signAt(ctx, equation[0].value, point)] = true
		if seen[1] && seen[-1] {
			return true
		}
	}
	return false
}

// signAt returns the sign of f at a point, or 0 if ctx has ended.
func signAt(ctx context.Context, f exact.Poly, point []exact.Poly) int {
	value, err := exact.Substitute(ctx, f, point)
	if err != nil {
		return 0
	}
	_, sign, _ := leadingSign(value)
	return sign
}

// randomPoint returns a rational point at a random scale.
func randomPoint(random *rand.Rand, size int) []exact.Scalar {
	reach := int64(16) << random.IntN(12)
	point := make([]exact.Scalar, size)
	for i := range point {
		point[i] = exact.Frac(random.Int64N(2*reach)-reach, 64)
	}
	return point
}

func specialise(rows []inequality, parameters []exact.Scalar) ([]inequality, bool) {
	rows = slices.Clone(rows)
	for i, row := range rows {
		var ok bool
		if rows[i].value, ok = Specialise(row.value, parameters); !ok {
			return nil, false
		}
	}
	return rows, true
}

// Specialise gives values to the parameters of f. It fails if a denominator vanishes.
func Specialise(f exact.Poly, parameters []exact.Scalar) (exact.Poly, bool) {
	defined := true
	f = exact.MapCoefficients(f, func(c exact.Scalar) exact.Scalar {
		value, ok := exact.SubstituteParams(c, parameters)
		defined = defined && ok
		return value
	})
	return f, defined
}
