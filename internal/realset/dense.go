package realset

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// How many values of the parameters are tried, and how many points for each.
const (
	parameterSamples = 32
	pointSamples     = 512
)

// Dense reports whether it can certify that every polynomial over the ring's
// field that vanishes on the real points of s in a prime hull h lies in the
// ideal of h. False means only that no certificate was found.
//
// The linear equations leave an affine space, in which the inequalities, made
// strict, cut out an open set. If there is no other equation, that set need only
// be nonempty. If there is one, and it changes sign in a convex open set, then
// its real zeros there have full dimension; so has a product of such
// hypersurfaces. These facts persist near the values that are tried for the
// parameters.
func Dense(ctx context.Context, ring exact.Ring, s Set, h Hull) bool {
	reduced, err := s.reduce(ctx, h.Zero())
	if err != nil || h.Special {
		return false
	}
	rows := interior(reduced.inequalities())
	convex := !slices.ContainsFunc(rows, func(row inequality) bool { return row.value.Degree() > 1 })
	if len(h.Nonlinear) == 1 && !convex || len(h.Nonlinear) > 1 && (len(rows) > 0 || shareVariables(h.Nonlinear)) {
		return false
	}
	random := rand.New(rand.NewPCG(1, 2))
	var previous []inequality
	for round := range parameterSamples {
		parameters := randomPoint(random, len(ring.Parameters))
		open, ok := specialise(rows, parameters)
		equations, defined := specialise(Set{Positive: h.Nonlinear}.inequalities(), parameters)
		if !ok || !defined {
			continue
		}
		current := slices.Concat(open, equations)
		if round > 0 && slices.EqualFunc(current, previous, func(a, b inequality) bool { return a.value.Equal(b.value) }) {
			break // The parameters play no part.
		}
		previous = current
		if len(equations) == 0 && decide(ctx, open) == feasible {
			return true
		}
		if findsWitnesses(ctx, random, len(ring.Variables), open, equations) {
			return true
		}
	}
	return false
}

func shareVariables(fs []exact.Poly) bool {
	var variables []int
	for _, f := range fs {
		variables = append(variables, exact.Variables(f)...)
	}
	slices.Sort(variables)
	return len(slices.Compact(variables)) < len(variables)
}

// findsWitnesses looks for points of the open set, on both sides of each equation.
func findsWitnesses(ctx context.Context, random *rand.Rand, variables int, open, equations []inequality) bool {
	type side struct{ equation, sign int }
	seen := map[side]bool{}
	for range pointSamples {
		var point []exact.Poly
		for _, c := range randomPoint(random, variables) {
			point = append(point, exact.Const(c))
		}
		if slices.ContainsFunc(open, func(row inequality) bool { return signAt(ctx, row.value, point) <= 0 }) {
			continue
		}
		for i, equation := range equations {
			if sign := signAt(ctx, equation.value, point); sign != 0 {
				seen[side{i, sign}] = true
			}
		}
		if len(seen) == 2*len(equations) {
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
