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
		return d.insert(ctx, basis)
	}
	if len(rest) == 1 {
		return d.splitHypersurface(ctx, rest[0], basis)
	}
	for _, g := range basis {
		factors, err := irreducibleFactors(ctx, d.vars, g)
		if err != nil {
			return err
		}
		if isProper(factors, g) {
			branches := make([][]exact.Poly, len(factors))
			for i, f := range factors {
				branches[i] = with(basis, f)
			}
			return d.splitEach(ctx, branches...)
		}
	}
	// A complete intersection is unmixed, by Macaulay's theorem.
	return d.splitGenerically(ctx, basis, min(len(gens), len(basis)) == len(dependentVariables(basis)))
}

func (d *decomposition) splitEach(ctx context.Context, ideals ...[]exact.Poly) error {
	for _, gens := range ideals {
		if err := d.split(ctx, gens); err != nil {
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
	if !isProper(factors, f) {
		return d.insert(ctx, basis)
	}
	for _, g := range factors {
		if err := d.record(ctx, with(basis, g)); err != nil {
			return err
		}
	}
	return nil
}

// splitGenerically is told whether all associated primes are known to have one dimension.
func (d *decomposition) splitGenerically(ctx context.Context, basis []exact.Poly, unmixed bool) error {
	dependent := dependentVariables(basis)
	swap := asParameters(without(exact.Variables(basis...), dependent), basis)
	if len(swap.variables) == 0 {
		return d.splitPoints(ctx, basis)
	}
	generic, err := blockBasis(ctx, d.vars, dependent, basis)
	if err != nil {
		return err
	}
	generic = mapped(generic, swap.toSymbols)
	exceptions, err := d.leadingFactors(ctx, swap, generic)
	if err != nil {
		return err
	}
	var special [][]exact.Poly
	for _, h := range exceptions {
		saturated, err := d.saturate(ctx, basis, h, unmixed)
		if err != nil {
			return err
		}
		if !Equal(saturated, basis) {
			special, basis = append(special, with(basis, h)), saturated
		}
	}
	if err := d.splitContracted(ctx, swap, basis, generic); err != nil {
		return err
	}
	return d.splitEach(ctx, special...)
}

// saturate spares an unmixed ideal the elimination when h cuts down every component.
func (d *decomposition) saturate(ctx context.Context, basis []exact.Poly, h exact.Poly, unmixed bool) ([]exact.Poly, error) {
	if unmixed {
		section, err := Basis(ctx, d.vars, with(basis, h))
		if err != nil || Dimension(d.vars, section) < Dimension(d.vars, basis) {
			return basis, err
		}
	}
	return Saturate(ctx, d.vars, basis, h)
}

// splitContracted takes an ideal that is all the polynomials in its extension to
// the field of the independent variables, and a Gröbner basis of that extension.
func (d *decomposition) splitContracted(ctx context.Context, swap exchange, basis, generic []exact.Poly) error {
	generic, err := interreduce(ctx, generic)
	if err != nil {
		return err
	}
	cut, err := findCut(ctx, d.vars, generic)
	if err != nil {
		return err
	}
	if cut.factors == nil {
		return d.insert(ctx, basis)
	}
	shortest := slices.MinFunc(cut.factors, func(f, g exact.Poly) int { return len(exact.Key(f)) - len(exact.Key(g)) })
	divisor, err := exact.Substitute(ctx, shortest, []exact.Poly{cut.form})
	if err != nil {
		return err
	}
	divisor = swap.toVariables(divisor)
	if err := d.split(ctx, with(basis, divisor)); err != nil || len(cut.factors) == 1 {
		return err
	}
	others, err := Saturate(ctx, d.vars, basis, divisor)
	if err != nil {
		return err
	}
	return d.split(ctx, others)
}

// splitPoints takes a basis with finitely many zeros in its variables.
func (d *decomposition) splitPoints(ctx context.Context, basis []exact.Poly) error {
	cut, err := findCut(ctx, d.vars, basis)
	if err != nil {
		return err
	}
	if cut.factors == nil {
		return d.insert(ctx, basis)
	}
	visit := d.split
	if cut.generates {
		visit = d.record
	}
	for _, f := range cut.factors {
		value, err := valueIn(ctx, basis, f, cut.form)
		if err == nil {
			err = visit(ctx, with(basis, value))
		}
		if err != nil {
			return err
		}
	}
	return nil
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

// covers reports whether the zeros of basis lie on a prime already found.
func (d *decomposition) covers(ctx context.Context, basis []exact.Poly) (bool, error) {
	for _, prime := range d.primes {
		if inside, err := Contains(ctx, basis, prime...); inside || err != nil {
			return inside, err
		}
	}
	return false, nil
}

// record takes generators of a prime.
func (d *decomposition) record(ctx context.Context, gens []exact.Poly) error {
	prime, err := Basis(ctx, d.vars, gens)
	if err != nil {
		return err
	}
	return d.insert(ctx, prime)
}

// insert takes the basis of a prime.
func (d *decomposition) insert(ctx context.Context, prime []exact.Poly) error {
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
