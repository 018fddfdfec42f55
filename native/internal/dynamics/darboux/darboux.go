// Package darboux finds polynomials p with p' = g·p under a flow. Such a polynomial keeps its
// sign, and is a first integral if its cofactor g is 0. The search is a quick one and misses some.
package darboux

import (
	"context"
	"maps"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/factor"
)

const (
	// termWork is the work of handling one term, in steps of about ten nanoseconds.
	termWork = 40
	// maxSubsystems and maxCofactors bound what is tried for one flow.
	maxSubsystems, maxCofactors = 6, 12
)

// A Flow gives the derivatives of some symbols, with rational coefficients. Every other symbol is constant.
type Flow map[int]exact.Poly

// A Polynomial has the derivative Cofactor·Value.
type Polynomial struct{ Value, Cofactor exact.Poly }

// Derivative returns the rate at which the flow changes p.
func (f Flow) Derivative(p exact.Poly) (rate exact.Poly) {
	for _, v := range exact.Variables(p) {
		rate = rate.Add(exact.Derivative(p, v).Mul(f[v]))
	}
	return rate
}

// Variables lists the symbols that the flow has derivatives for, rising.
func (f Flow) Variables() []int { return slices.Sorted(maps.Keys(f)) }

// Degree returns the highest degree of a derivative.
func (f Flow) Degree() (degree int) {
	for _, rate := range f {
		degree = max(degree, rate.Degree())
	}
	return degree
}

// Part returns the flow of some variables and of all that they depend on.
func (f Flow) Part(variables ...int) Flow {
	part := Flow{}
	for queue := slices.Clone(variables); len(queue) > 0; queue = queue[1:] {
		rate, flows := f[queue[0]]
		if _, seen := part[queue[0]]; flows && !seen {
			part[queue[0]], queue = rate, append(queue, exact.Variables(rate)...)
		}
	}
	return part
}

// subsystems returns the parts of the flow that stand by themselves, the smallest first, and then the whole.
func (f Flow) subsystems() (parts []Flow) {
	for _, v := range f.Variables() {
		part := f.Part(v)
		if len(part) < len(f) && !slices.ContainsFunc(parts, func(g Flow) bool { return slices.Equal(g.Variables(), part.Variables()) }) {
			parts = append(parts, part)
		}
	}
	slices.SortStableFunc(parts, func(a, b Flow) int { return len(a) - len(b) })
	return append(parts[:min(len(parts), maxSubsystems)], f)
}

// A finder collects Darboux polynomials, and reports its work as it goes.
type finder struct {
	flow  Flow
	spend func(work int)
	found []Polynomial
}

// Find returns Darboux polynomials of a flow: factors of its derivatives, invariant lines and
// planes, and those of low degree whose cofactor is 0, a sum of eigenvalues, or one already seen.
func Find(ctx context.Context, flow Flow, spend func(work int)) []Polynomial {
	f := &finder{flow: flow, spend: spend}
	for _, v := range flow.Variables() {
		f.tryFactors(ctx, flow[v])
	}
	for _, part := range flow.subsystems() {
		if part.Degree() > 1 {
			f.tryFactors(ctx, f.extactic(part, 1))
		}
		for _, g := range f.cofactors(ctx, part) {
			for _, p := range f.kernel(ctx, part, g) {
				f.try(ctx, p)
			}
		}
	}
	return f.found
}

// Conics returns the invariant conics of the planar parts of a flow, which cost more to find.
func Conics(ctx context.Context, flow Flow, spend func(work int)) []Polynomial {
	f := &finder{flow: flow, spend: spend}
	for _, part := range flow.subsystems() {
		if part.Degree() > 1 {
			f.tryFactors(ctx, f.extactic(part, 2))
		}
	}
	return f.found
}

func (f *finder) tryFactors(ctx context.Context, p exact.Poly) {
	for _, q := range Factors(ctx, p, f.spend) {
		f.try(ctx, q)
	}
}

// try keeps p if it is a Darboux polynomial, and no multiple of one that is known.
func (f *finder) try(ctx context.Context, p exact.Poly) {
	if !slices.ContainsFunc(exact.Variables(p), func(v int) bool { _, flows := f.flow[v]; return flows }) {
		return
	}
	p = exact.Primitive(p)
	for _, known := range f.found {
		quotient, ok, err := exact.Divide(ctx, p, known.Value)
		if err != nil {
			return
		}
		if ok {
			if !f.flow.Derivative(p).IsZero() || known.Cofactor.IsZero() {
				f.try(ctx, quotient)
				return
			}
		}
	}
	rate := f.flow.Derivative(p)
	f.spend(termWork * len(exact.Terms(rate)) * len(exact.Terms(p)))
	if g, ok, err := exact.Divide(ctx, rate, p); err == nil && ok {
		f.found = append(f.found, Polynomial{p, g})
	}
}

// Factors returns the irreducible factors of p, or none if it is too large to factor quickly.
func Factors(ctx context.Context, p exact.Poly, spend func(work int)) []exact.Poly {
	const maxTerms, maxDegree = 500, 40
	terms := len(exact.Terms(p))
	if p.Degree() < 1 || terms > maxTerms || p.Degree() > maxDegree {
		return nil
	}
	if p.Degree() == 1 {
		return []exact.Poly{p}
	}
	spend(10 * termWork * terms * p.Degree())
	factors, err := factor.Multivariate(ctx, p)
	if err != nil {
		return nil
	}
	return factors
}
