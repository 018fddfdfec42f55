package realset

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// A Component is an irreducible variety, and the part of a set that lies on it.
type Component struct {
	Ring exact.Ring
	Set  Set
	// Prime is a monic Gröbner basis.
	Prime []exact.Poly
}

// A Slice of a [Component] has values for the parameters, and is meant to have finitely many points.
type Slice struct {
	Parameters []exact.Scalar
	Equations  []exact.Poly
}

// IsFinite reports whether the component is its own only slice.
func (c Component) IsFinite() bool {
	return len(c.free(rand.New(rand.NewPCG(0, 0)))) == 0 && !slices.ContainsFunc(slices.Concat(c.Prime, c.Set.all()), exact.HasParams)
}

func (s Set) all() []exact.Poly { return slices.Concat(s.Zero, s.NonZero, s.Positive, s.NonNegative) }

// Slice draws one. Small and distant sets are met by looking at or near the boundary of an
// inequality, or where a coordinate is extreme; that also finds isolated real points.
func (c Component) Slice(ctx context.Context, random *rand.Rand) (Slice, bool) {
	parameters, ok := c.drawParameters(random)
	if !ok || ctx.Err() != nil {
		return Slice{}, false
	}
	free := c.free(random)
	cuts := make([]exact.Poly, len(free))
	for i, v := range free {
		cuts[i] = exact.Var(v).Sub(exact.Const(drawValue(random)))
	}
	boundaries := slices.DeleteFunc(slices.Concat(c.Set.Positive, c.Set.NonNegative), isConstant)
	curved := slices.DeleteFunc(slices.Clone(c.Prime), func(f exact.Poly) bool { return f.Degree() < 2 })
	switch kind := random.IntN(3); {
	case kind == 1 && len(boundaries) > 0:
		for i, b := range random.Perm(len(boundaries))[:min(len(boundaries), len(cuts))] {
			if cuts[i] = boundaries[b]; random.IntN(4) > 0 {
				cuts[i] = cuts[i].Sub(exact.Const(exact.Frac(1, 2<<random.IntN(20))))
			}
		}
	case kind > 0 && len(curved) > 0:
		f := curved[random.IntN(len(curved))]
		for i, v := range free {
			if slope := exact.Derivative(f, v); slope.Degree() > 0 {
				cuts[i] = slope
			}
		}
	}
	slice := Slice{Parameters: parameters, Equations: slices.Concat(c.Prime, cuts)}
	for i, f := range slice.Equations {
		if slice.Equations[i], ok = Specialise(f, parameters); !ok {
			return Slice{}, false
		}
	}
	return slice, true
}

// drawParameters looks for values that meet the inequalities on the parameters alone.
func (c Component) drawParameters(random *rand.Rand) ([]exact.Scalar, bool) {
	rows := slices.DeleteFunc(c.Set.inequalities(), func(row inequality) bool { return !isConstant(row.value) })
	for range pointSamples {
		parameters := make([]exact.Scalar, len(c.Ring.Parameters))
		for i := range parameters {
			parameters[i] = drawValue(random)
		}
		if values, ok := specialise(rows, parameters); ok && decide(context.Background(), values) == feasible {
			return parameters, true
		}
	}
	return nil, false
}

func drawValue(random *rand.Rand) exact.Scalar {
	reach := int64(8) << (random.IntN(4) * random.IntN(4))
	return exact.Frac(random.Int64N(2*reach+1)-reach, 8)
}

// free returns variables of which no leading monomial is a product, and to which no other
// can be added. For a prime ideal they are as many as its dimension.
func (c Component) free(random *rand.Rand) []int {
	var free []int
	for _, v := range random.Perm(len(c.Ring.Variables)) {
		if larger := append(slices.Clip(free), v); !slices.ContainsFunc(c.Prime, func(f exact.Poly) bool { return leadsWithin(f, larger) }) {
			free = larger
		}
	}
	return free
}

func leadsWithin(f exact.Poly, variables []int) bool {
	for v := range exact.Lead(f).Monomial.All() {
		if !slices.Contains(variables, v) {
			return false
		}
	}
	return true
}
