package readable

import (
	"cmp"
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

const (
	// Laws are sought up to lawDegree, among at most lawMonomials.
	lawDegree, lawMonomials = 3, 130
	// Nobody recognises a dense quantity: a law has at most lawTerms, or one in lawShare of the monomials.
	lawTerms, lawShare = 10, 3
	// A generator with more than plainTerms is worth shortening.
	plainTerms = 3
)

// withConserved puts laws, which say that a conserved quantity has its value, in the
// place of generators that are not much shorter.
func (p page) withConserved(ctx context.Context, generators []exact.Poly) ([]exact.Poly, error) {
	key := cache.Describe("laws").Include(system.DomainKey(p.domain)).Include(p.changesKey()).Include(system.Map(generators).Key()).Key()
	chosen, err := cache.Get(ctx, p.cache, key, func() (choice, error) { return p.chooseLaws(ctx, slices.Clone(generators)) })
	return slices.Clone(chosen), err
}

// A choice is a list of generators in the cache.
type choice []exact.Poly

func (c choice) Bytes() (size int64) {
	for _, f := range c {
		size += int64(64*len(exact.Terms(f)) + len(exact.Key(f)))
	}
	return size
}

func (p page) chooseLaws(ctx context.Context, generators []exact.Poly) (choice, error) {
	var laws []exact.Poly
	for degree := 1; degree <= lawDegree && len(generators) > 1; degree++ {
		if slices.ContainsFunc(generators, func(f exact.Poly) bool { return f.Degree() == degree && !plain(f) }) {
			found, err := p.laws(ctx, generators, degree, p.changes)
			if err != nil {
				return nil, err
			}
			laws = append(laws, found...)
		}
	}
	// A linear equation whose slopes have no parameter is as good as a law.
	linear := slices.DeleteFunc(slices.Clone(generators), func(f exact.Poly) bool { return f.Degree() > 1 })
	if len(linear) > 1 && slices.ContainsFunc(linear, func(f exact.Poly) bool { return exact.HasParams(varying(f)) }) {
		found, err := p.laws(ctx, linear, 1, func(ctx context.Context, monomials []exact.Monomial) ([]exact.Poly, error) {
			return p.remainders(ctx, linear, monomials)
		})
		if err != nil {
			return nil, err
		}
		laws = append(laws, found...)
	}
	if len(laws) == 0 {
		return generators, nil
	}
	candidates := slices.Concat(generators, laws)
	costs := map[string]int{}
	for i, f := range candidates {
		// A law's value is not counted, and it may be half as long again as another equation. Parameters break ties.
		weight := 3
		if i >= len(generators) {
			weight = 2
		}
		if costs[exact.Key(f)] = weight * size(varying(f)); exact.HasParams(varying(f)) {
			costs[exact.Key(f)]++
		}
	}
	slices.SortStableFunc(candidates, func(f, g exact.Poly) int {
		return cmp.Or(f.Degree()-g.Degree(), costs[exact.Key(f)]-costs[exact.Key(g)])
	})
	chosen, _, err := independent(ctx, nil, candidates)
	if err != nil || len(chosen) > len(generators) {
		return generators, err
	}
	if !slices.ContainsFunc(chosen, func(f exact.Poly) bool { return !slices.ContainsFunc(generators, proportional(f)) }) {
		return generators, nil
	}
	return chosen, nil
}

// plain reports whether f is as short as a law could be.
func plain(f exact.Poly) bool {
	return len(exact.Terms(varying(f))) < 2 || size(f) <= plainTerms && !exact.HasParams(varying(f))
}

// varying returns f without its constant term.
func varying(f exact.Poly) exact.Poly {
	return f.Sub(exact.Const(exact.Coefficient(f, "")))
}

func proportional(f exact.Poly) func(exact.Poly) bool {
	return func(g exact.Poly) bool {
		return len(exact.Terms(f)) == len(exact.Terms(g)) && exact.Monic(f).Equal(exact.Monic(g))
	}
}

// laws returns short ones of a degree that follow from the generators. Their quantities are
// the combinations of monomials that a change takes to zero.
func (p page) laws(ctx context.Context, generators []exact.Poly, degree int, change change) ([]exact.Poly, error) {
	monomials := monomialsUpTo(exact.Variables(generators...), degree)
	changes, err := change(ctx, monomials)
	if changes == nil {
		return nil, err
	}
	generators = slices.DeleteFunc(slices.Clone(generators), func(f exact.Poly) bool { return f.Degree() > degree })
	supports, err := shortSupports(ctx, p.domain, generators, monomials, changes)
	supports = slices.DeleteFunc(supports, func(support []int) bool { return len(support) > max(lawTerms, len(monomials)/lawShare) })
	if len(supports) == 0 {
		return nil, err
	}
	_, divisors, err := independent(ctx, nil, byLead(generators))
	if err != nil {
		return nil, err
	}
	var laws []exact.Poly
	for _, support := range supports {
		kernel := coefficients(changes, support).Kernel()
		if len(kernel) != 1 {
			continue
		}
		terms := make([]exact.Term, len(support))
		for k, i := range support {
			terms[k] = exact.Term{Monomial: monomials[i], Coeff: kernel[0][k]}
		}
		quantity := exact.Primitive(exact.FromTerms(terms))
		value, err := exact.Reduce(ctx, quantity, divisors)
		if err != nil {
			return nil, err
		}
		if value.Degree() <= 0 {
			laws = append(laws, quantity.Sub(value))
		}
	}
	return laws, nil
}

// monomialsUpTo returns those of positive degree, by rising degree, unless they are too many.
func monomialsUpTo(variables []int, degree int) []exact.Monomial {
	all := []exact.Monomial{""}
	for i := 0; i < len(all) && all[i].Degree() < degree; i++ {
		for _, v := range variables {
			if m := all[i].Mul(exact.Power(v, 1)); !slices.Contains(all, m) {
				all = append(all, m)
			}
		}
		if len(all) > lawMonomials {
			return nil
		}
	}
	return all[1:]
}

// coefficients returns the matrix whose columns are the polynomials at some positions. It has at least one row.
func coefficients(fs []exact.Poly, positions []int) exact.Matrix {
	matrix, rows := exact.Matrix{make([]exact.Scalar, len(positions))}, map[exact.Monomial]int{"": 0}
	for k, i := range positions {
		for _, term := range exact.Terms(fs[i]) {
			if _, known := rows[term.Monomial]; !known {
				rows[term.Monomial], matrix = len(matrix), append(matrix, make([]exact.Scalar, len(positions)))
			}
			matrix[rows[term.Monomial]][k] = term.Coeff
		}
	}
	return matrix
}
