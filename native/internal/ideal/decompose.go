package ideal

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// A decomposition finds minimal primes over Q(parameters), after Gianni, Trager and Zacharias.
//
// An ideal I with a member that factors is split there. Otherwise a largest set U
// of independent variables joins the field, which leaves finitely many zeros. The
// maximal ideals above I there are the primes above I that keep U independent.
// Each other prime holds a leading coefficient of I's basis over the ring of U,
// so it is found above a larger ideal.
type decomposition struct {
	vars int
	// maxHeight bounds the codimension of a minimal prime, by Krull's theorem.
	maxHeight int
	// primes has no member that contains another.
	primes [][]exact.Poly
	seen   map[string]bool
}

// split records the minimal primes of the whole that contain gens.
func (d *decomposition) split(ctx context.Context, gens []exact.Poly) error {
	basis, err := Basis(ctx, d.vars, gens)
	if err != nil || isUnit(basis) || d.seen[key(basis)] || len(dependentVariables(basis)) > d.maxHeight {
		return err
	}
	d.seen[key(basis)] = true
	if covered, err := d.covers(ctx, basis); covered || err != nil {
		return err
	}
	rest, err := solveGraphs(ctx, d.vars, basis, func(int) bool { return true })
	if err != nil {
		return err
	}
	if len(rest) == 0 {
		return d.record(ctx, basis)
	}
	if len(rest) == 1 {
		return d.splitHypersurface(ctx, rest[0], basis)
	}
	for _, g := range basis {
		factors, err := irreducibleFactors(ctx, d.vars, g)
		if err != nil {
			return err
		}
		if len(factors) > 1 || factors[0].Degree() < g.Degree() {
			return d.branch(ctx, basis, factors)
		}
	}
	return d.splitGenerically(ctx, basis)
}

func (d *decomposition) branch(ctx context.Context, basis, factors []exact.Poly) error {
	for _, f := range factors {
		if err := d.split(ctx, with(basis, f)); err != nil {
			return err
		}
	}
	return nil
}

// splitHypersurface takes an ideal whose quotient is a polynomial ring modulo f.
func (d *decomposition) splitHypersurface(ctx context.Context, f exact.Poly, basis []exact.Poly) error {
	factors, err := irreducibleFactors(ctx, d.vars, f)
	if err != nil {
		return err
	}
	for _, g := range factors {
		prime := basis
		if g.Degree() < f.Degree() {
			if prime, err = Basis(ctx, d.vars, with(basis, g)); err != nil {
				return err
			}
		}
		if err := d.record(ctx, prime); err != nil {
			return err
		}
	}
	return nil
}

func (d *decomposition) splitGenerically(ctx context.Context, basis []exact.Poly) error {
	dependent := dependentVariables(basis)
	swap := asParameters(without(variablesOf(basis), dependent), basis)
	generic := basis
	var err error
	if len(swap.variables) > 0 {
		if generic, err = blockBasis(ctx, d.vars, dependent, basis); err != nil {
			return err
		}
		generic = mapped(generic, swap.toSymbols)
	}
	exceptions, err := d.leadingFactors(ctx, swap, generic)
	if err != nil {
		return err
	}
	if generic, err = interreduce(ctx, generic); err != nil {
		return err
	}
	points, err := maximalIdeals(ctx, d.vars, generic)
	if err != nil {
		return err
	}
	for _, point := range points {
		prime, err := d.contract(ctx, swap, point, basis)
		if err != nil {
			return err
		}
		if err := d.record(ctx, prime); err != nil || Equal(prime, basis) {
			return err
		}
	}
	return d.branch(ctx, basis, exceptions)
}

// leadingFactors returns the irreducible factors, in the independent variables, of
// the leading coefficients of a minimal basis among some that have no denominators in them.
func (d *decomposition) leadingFactors(ctx context.Context, swap exchange, basis []exact.Poly) ([]exact.Poly, error) {
	basis = slices.Clone(basis)
	slices.SortStableFunc(basis, compareLeads)
	var all []exact.Poly
	for i, g := range basis {
		if leadsInto(basis[:i], lead(g)) {
			continue
		}
		factors, err := irreducibleFactors(ctx, d.vars, swap.numerator(exact.Lead(g).Coeff))
		if err != nil {
			return nil, err
		}
		for _, f := range factors {
			if !slices.ContainsFunc(all, f.Equal) {
				all = append(all, f)
			}
		}
	}
	slices.SortStableFunc(all, compareLeads)
	return all, nil
}

// contract returns the polynomials in a maximal ideal over the field of the
// independent variables, given some of them.
func (d *decomposition) contract(ctx context.Context, swap exchange, point, known []exact.Poly) ([]exact.Poly, error) {
	if len(swap.variables) == 0 {
		return point, nil
	}
	denominators, err := d.leadingFactors(ctx, swap, mapped(point, exact.Primitive))
	if err != nil {
		return nil, err
	}
	prime, err := Basis(ctx, d.vars, with(known, mapped(point, swap.toVariables)...))
	for _, f := range denominators {
		if err == nil {
			prime, err = Saturate(ctx, d.vars, prime, f)
		}
	}
	return prime, err
}

// covers reports whether the zeros of basis lie on a prime already found.
func (d *decomposition) covers(ctx context.Context, basis []exact.Poly) (bool, error) {
	for _, prime := range d.primes {
		if inside, err := Contains(ctx, basis, prime...); inside || err != nil {
			return inside, err
		}
	}
	return false, nil
}

func (d *decomposition) record(ctx context.Context, prime []exact.Poly) error {
	if covered, err := d.covers(ctx, prime); covered || err != nil {
		return err
	}
	minimal := [][]exact.Poly{prime}
	for _, old := range d.primes {
		embedded, err := Contains(ctx, old, prime...)
		if err != nil {
			return err
		}
		if !embedded {
			minimal = append(minimal, old)
		}
	}
	d.primes = minimal
	return nil
}
