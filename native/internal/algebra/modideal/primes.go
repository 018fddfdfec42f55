package modideal

import (
	"cmp"
	"context"
	"slices"

	"github.com/zariski/zariski/native/internal/algebra/factor"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

// factorTerms is the length up to which a generator is factored on the chance
// that it splits.
const factorTerms = 128

// Primes returns the minimal primes of the ideal over the prime field, by
// falling dimension and in an order that depends only on the variety. The unit
// ideal has none.
func Primes(ctx context.Context, r modpoly.Ring, ideal []modpoly.Poly) ([][]modpoly.Poly, error) {
	d := &decomposition{ring: r}
	if err := d.visit(ctx, ideal); err != nil {
		return nil, err
	}
	return minimal(ctx, r, d.primes)
}

// A decomposition collects primes whose varieties cover those of the ideals
// visited, and lie inside them.
type decomposition struct {
	ring   modpoly.Ring
	primes [][]modpoly.Poly
}

// visit tries the cheap ways to decompose an ideal before the general one.
func (d *decomposition) visit(ctx context.Context, ideal []modpoly.Poly) error {
	basis, err := groebner.Basis(ctx, d.ring, ideal)
	if err != nil || isUnit(basis) {
		return err
	}
	if covered, err := containsAny(ctx, d.ring, basis, d.primes); covered || err != nil {
		return err
	}
	if isLinear(basis) {
		d.primes = append(d.primes, basis)
		return nil
	}
	graph, base, err := asGraph(ctx, d.ring, basis)
	if err != nil {
		return err
	}
	if used := Variables(d.ring, base...); len(used) < d.ring.Vars {
		return d.visitGraph(ctx, graph, base, used)
	}
	for _, f := range basis {
		if f.Len() > factorTerms && len(basis) > 1 {
			continue
		}
		factors, err := factor.Modular(ctx, d.ring, f)
		if err != nil {
			return err
		}
		if factors[0].Degree() < f.Degree() {
			return d.branch(ctx, basis, factors)
		}
	}
	if len(basis) == 1 {
		d.primes = append(d.primes, basis)
		return nil
	}
	return d.visitGeneral(ctx, basis)
}

// branch visits the intersection of a variety with each hypersurface.
func (d *decomposition) branch(ctx context.Context, basis, hypersurfaces []modpoly.Poly) error {
	for _, f := range hypersurfaces {
		if err := d.visit(ctx, append(slices.Clip(basis), f)); err != nil {
			return err
		}
	}
	return nil
}

// visitGraph decomposes the base of a graph, in the ring of the variables that
// the base uses.
func (d *decomposition) visitGraph(ctx context.Context, graph, base []modpoly.Poly, used []int) error {
	small, base := restrict(d.ring, base, used, nil)
	primes, err := Primes(ctx, small, base)
	if err != nil {
		return err
	}
	for _, prime := range primes {
		basis, err := groebner.Basis(ctx, d.ring, slices.Concat(graph, d.ring.RenameAll(prime, used)))
		if err != nil {
			return err
		}
		d.primes = append(d.primes, basis)
	}
	return nil
}

// asGraph rewrites a reduced basis as equations, perhaps none, that give some
// variables as polynomials in the others, and a base that is free of those.
func asGraph(ctx context.Context, r modpoly.Ring, basis []modpoly.Poly) (graph, base []modpoly.Poly, err error) {
	if basis[0].Degree() == 1 {
		linear := slices.IndexFunc(basis, func(f modpoly.Poly) bool { return f.Degree() > 1 })
		return basis[:linear], basis[linear:], nil
	}
	for i, f := range basis {
		for _, p := range compile(f).degrees(r.Vars) {
			slope := r.Derivative(f, p.variable)
			if slope.Degree() != 0 {
				continue
			}
			images := make([]modpoly.Poly, r.Vars)
			for v := range images {
				images[v] = r.Var(v)
			}
			images[p.variable] = r.Sub(images[p.variable], r.Scale(f, r.Field.Inv(slope.Coeffs[0])))
			base, err = r.SubstituteAll(ctx, slices.Concat(basis[:i], basis[i+1:]), images)
			return basis[i : i+1], base, err
		}
	}
	return nil, basis, nil
}

// minimal sorts the primes and drops each that contains another.
func minimal(ctx context.Context, r modpoly.Ring, primes [][]modpoly.Poly) ([][]modpoly.Poly, error) {
	if len(primes) < 2 {
		return primes, nil
	}
	type component struct {
		basis     []modpoly.Poly
		dimension int
	}
	components := make([]component, len(primes))
	for i, basis := range primes {
		components[i] = component{basis, groebner.Dimension(r, basis)}
	}
	slices.SortFunc(components, func(a, b component) int {
		return cmp.Or(b.dimension-a.dimension, slices.CompareFunc(a.basis, b.basis, comparePolys))
	})
	var kept [][]modpoly.Poly
	for _, c := range components {
		redundant, err := containsAny(ctx, r, c.basis, kept)
		if err != nil {
			return nil, err
		}
		if !redundant {
			kept = append(kept, c.basis)
		}
	}
	return kept, nil
}

// containsAny reports whether the ideal with the given basis contains one of the
// others.
func containsAny(ctx context.Context, r modpoly.Ring, basis []modpoly.Poly, others [][]modpoly.Poly) (bool, error) {
	for _, other := range others {
		if inside, err := Contains(ctx, r, basis, other); inside || err != nil {
			return inside, err
		}
	}
	return false, nil
}

// Variables returns those that occur in some polynomials, rising.
func Variables(r modpoly.Ring, fs ...modpoly.Poly) []int {
	present := make([]uint32, r.Vars)
	for _, f := range fs {
		for k := range f.Len() {
			for v, exponent := range f.Exp(k) {
				present[v] |= exponent
			}
		}
	}
	var used []int
	for v, exponents := range present {
		if exponents != 0 {
			used = append(used, v)
		}
	}
	return used
}
