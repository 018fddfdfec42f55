package modes

// A lone affine flow over Q, of any size, such as a heated rod. Its states are an affine start
// X, swept by the flow's group G, plus the subspace S that its inputs control. So the closure
// has dimension at most dim X + dim G + dim S, where X and G are taken modulo S and G is seen
// only on what it makes of X.

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/spectrum"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/dynamics/group"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// A flow is sparse if its derivatives have at most sparseTerms terms on average.
const sparseTerms = 8

// IsLoneFlow reports whether a system is one sparse affine flow over Q, from one affine set.
func IsLoneFlow(s *system.System) bool {
	if len(s.Locations) != 1 || len(s.Edges) > 0 || len(s.Starts) != 1 || len(s.Flows) == len(s.Locations[0].Inputs) {
		return false
	}
	terms := 0
	for _, rate := range s.Flows[s.Locations[0].Flows[0]] {
		terms += len(exact.Terms(rate))
	}
	return s.Affine() && s.Domain == lift.Domain{} && system.Map(s.Starts[0].Basis).Degree() == 1 && terms <= sparseTerms*s.Vars
}

// A LoneFlow is a flow modulo what its inputs control. A vector is held as a linear form
// with its entries as coefficients, and has one more entry, which is 1 for a point.
type LoneFlow struct {
	*worker
	controlled span
	// motion takes a vector to its derivative.
	motion *action
	// start has a point and then independent directions.
	start []exact.Poly
	// factors are those of the least polynomial that annihilates the start.
	factors   []exact.Poly
	nilpotent bool
}

// AnalyseLoneFlow takes a system that [IsLoneFlow]. With onlyLarge it fails with [ErrUnsuited]
// unless some equation has a norm in it whose monomials interpolation cannot reach.
func AnalyseLoneFlow(ctx context.Context, s *system.System, onlyLarge bool) (*LoneFlow, error) {
	l := &LoneFlow{worker: &worker{ctx: ctx, system: s}}
	return l, attempt(func() {
		flow := s.Flows[s.Locations[0].Flows[0]]
		if onlyLarge && !isLargeNorm(s.Vars-l.controlledAtLeast(flow)) {
			giveUp("the inputs control too much to leave a large norm")
		}
		if onlyLarge && !l.bindsLargeNorm(l.eigenvalues(flow)) {
			giveUp("no large norm is related to another mode")
		}
		l.divide(flow)
		l.annihilate()
		if onlyLarge && (!l.bindsLargeNorm(l.factors) || l.upperBound() >= l.hull()) {
			giveUp("the initial states and inputs leave no large norm bound")
		}
	})
}

func isLargeNorm(degree int) bool { return monomials(degree, degree) > system.MaxMonomials }

// controlledAtLeast is the dimension mod p of the subspace that the inputs control. Over Q, its basis may have very long entries.
func (l *LoneFlow) controlledAtLeast(flow system.Map) (dimension int) {
	n, inputs := l.system.Vars, l.system.Locations[0].Inputs
	if len(inputs) == 0 {
		return 0
	}
	l.atSomePrime(func(point lift.Point) {
		slopes, controlled := modlinalg.New(n, n), modlinalg.NewSpan(point.Field, n)
		for v, rate := range flow {
			for _, u := range exact.Variables(rate) {
				slope, defined := point.Scalar(exact.Coefficient(rate, exact.Power(u, 1)))
				if slopes.Set(v, u, slope); !defined {
					check(lift.ErrUnlucky)
				}
			}
		}
		for _, input := range inputs {
			direction := make([]uint32, n)
			for direction[input] = 1; controlled.Add(direction); direction = modlinalg.Apply(point.Field, slopes, direction) {
				check(l.ctx.Err())
			}
		}
		dimension = controlled.Rank()
	})
	return dimension
}

// bindsLargeNorm reports whether a factor's norm is large, and its rate is zero or a multiple of another's.
func (w *worker) bindsLargeNorm(factors []exact.Poly) bool {
	moving := slices.DeleteFunc(slices.Clone(factors), func(f exact.Poly) bool { return mean(f).IsZero() })
	return slices.ContainsFunc(factors, func(f exact.Poly) bool {
		return isLargeNorm(f.Degree()) && !w.symmetric(f) && (mean(f).IsZero() || len(moving) > 1)
	})
}

func (l *LoneFlow) divide(flow system.Map) {
	n := l.system.Vars
	images := make(system.Map, n+1)
	for v, rate := range flow {
		for _, term := range exact.Terms(rate) {
			u := append(exact.Variables(monic(term.Monomial)), n)[0]
			images[u] = images[u].Add(exact.Scale(exact.Var(v), term.Coeff))
		}
	}
	for _, input := range l.system.Locations[0].Inputs {
		for v := exact.Var(input); !v.IsZero(); {
			v = l.substitute(exact.Monic(l.add(&l.controlled, row{value: v}).value), images)
		}
	}
	for u, image := range images {
		images[u] = l.remainder(l.controlled, row{value: image}).value
	}
	l.motion = &action{Map: images, cycle: true}
	c := l.startChart(l.system.Starts[0])
	vectors := make([]exact.Poly, 1+c.symbols)
	vectors[0] = exact.Var(n)
	for v, value := range c.state {
		for _, term := range exact.Terms(value) {
			i := 1 + append(exact.Variables(monic(term.Monomial)), -2)[0]/2
			vectors[i] = vectors[i].Add(exact.Scale(exact.Var(v), term.Coeff))
		}
	}
	for i, v := range vectors {
		vectors[i] = l.remainder(l.controlled, row{value: v}).value
	}
	l.start = append(vectors[:1:1], l.echelon(vectors[1:])...)
}

func (l *LoneFlow) annihilate() {
	least := one
	for _, v := range l.start {
		least = l.product(least, l.annihilator(l.motion, l.apply(l.motion, least, v)))
	}
	l.factors = l.irreducibles(least)
	for _, f := range l.factors {
		_, multiplicity := l.without(least, f)
		l.nilpotent = l.nilpotent || multiplicity > 1
	}
}

// hull is the dimension of the affine hull of the states.
func (l *LoneFlow) hull() int {
	var s span
	for _, v := range l.start {
		for !v.IsZero() {
			v = l.act(l.motion, exact.Monic(l.add(&s, row{value: v}).value))
		}
	}
	return len(l.controlled) + len(s) - 1
}

func (l *LoneFlow) upperBound() int {
	return len(l.controlled) + len(l.start) - 1 + l.groupBound(l.factors, l.nilpotent)
}

// Describe returns the closure, if the rank of the tangent vectors meets the bound from above.
func (l *LoneFlow) Describe(shared *cache.Cache) (closure *bridge.Closure, err error) {
	err = attempt(func() {
		dimension := 0
		l.atSomePrime(func(point lift.Point) { dimension = l.lowerBound(shared, point) })
		if !l.system.Starts[0].Dense || dimension != l.upperBound() {
			giveUp("the dimension is shown only to be from %d to %d", dimension, l.upperBound())
		}
		closure = &bridge.Closure{Dimension: dimension, Parts: []bridge.Part{{Path: &bridge.Path{}}}}
	})
	return closure, err
}

func (l *LoneFlow) lowerBound(shared *cache.Cache, point lift.Point) int {
	entries := slices.DeleteFunc(variables(l.system.Vars+1), func(v exact.Poly) bool {
		return slices.ContainsFunc(l.controlled, func(r row) bool { return exact.Lead(r.value).Monomial == exact.Lead(v).Monomial })
	})
	columns := func(vectors []exact.Poly) exact.Matrix {
		m := make(exact.Matrix, len(entries))
		for i, entry := range entries {
			for _, v := range vectors {
				m[i] = append(m[i], exact.Coefficient(v, exact.Lead(entry).Monomial))
			}
		}
		return m
	}
	matrix := columns(l.substituteAll(entries, l.motion.Map))
	g := must(group.Close(l.ctx, shared, group.Source{
		Key: cache.Describe("lone flow").Include(l.system.Key()).Key(), Kind: spectrum.Additive,
		Build: func(context.Context) (exact.Matrix, error) { return matrix, nil },
	}, point))
	field, random := point.Field, rand.New(rand.NewPCG(uint64(point.Field.P), 0))
	state, tangents := make([]uint32, len(entries)), modlinalg.NewSpan(field, len(entries))
	for k := range l.start {
		vector := make([]uint32, len(entries))
		for i, entry := range columns(l.start[k : k+1]) {
			var defined bool
			if vector[i], defined = point.Scalar(entry[0]); !defined {
				check(lift.ErrUnlucky)
			}
		}
		if k == 0 {
			state = vector
			continue
		}
		tangents.Add(vector)
		field.AddMul(state, vector, field.Random(random))
	}
	for _, direction := range g.Directions(state) {
		tangents.Add(direction)
	}
	return len(l.controlled) + tangents.Rank()
}
