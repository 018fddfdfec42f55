package implicit

import (
	"context"
	"slices"

	"github.com/sourcegraph/conc/iter"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// A section is what random hyperplanes leave of a variety.
type section struct {
	generators, points int
	// pattern has the degrees of the irreducible factors; it is nil unless the section
	// is reduced and has no point at infinity.
	pattern []int
}

// nextSections cuts once at first, which teaches the family its trace, and then two at a time.
func (p *proof) nextSections(ctx context.Context, first bool) ([]section, error) {
	if first {
		cut, err := p.section(ctx, &p.sections, p.hyperplanes())
		return []section{cut}, err
	}
	return iter.MapErr([][]modpoly.Poly{p.hyperplanes(), p.hyperplanes()}, func(hyperplanes *[]modpoly.Poly) (section, error) {
		own := p.sections
		return p.section(ctx, &own, *hyperplanes)
	})
}

// hyperplanes write the first variables as random forms in the rest.
func (p *proof) hyperplanes() []modpoly.Poly {
	projective := p.sections.Ring
	forms := make([]modpoly.Poly, p.ring.Vars-p.codimension)
	for v := range forms {
		forms[v] = projective.Add(projective.Var(v), p.randomForm(projective, len(forms), projective.Vars))
	}
	return forms
}

func (p *proof) section(ctx context.Context, family *groebner.Family, hyperplanes []modpoly.Poly) (section, error) {
	basis, err := family.Basis(ctx, slices.Concat(p.forms, hyperplanes))
	if err != nil {
		return section{}, err
	}
	affine, free := modpoly.Ring{Field: p.ring.Field, Vars: p.codimension}, freeVariables(family.Ring, hyperplanes)
	basis = basis[len(hyperplanes):]
	leads := make([]modpoly.Poly, len(basis))
	for i, g := range basis {
		leads[i] = monomial(entries(g.Exp(0), free))
	}
	generators, finite := groebner.Staircase(affine, pureLeads(leads, p.codimension))
	if !finite {
		return section{}, nil
	}
	// Dropping the last variable as well sets it to 1.
	if basis = keepVariables(basis, free[:p.codimension]); leadsInvolve(leads, p.codimension) {
		if basis, err = groebner.Basis(ctx, affine, basis); err != nil {
			return section{}, err
		}
	}
	points, _ := groebner.Staircase(affine, basis)
	pattern, err := factorPattern(ctx, affine, basis, points)
	return section{generators: len(generators), points: len(points), pattern: pattern}, err
}

// randomForm is a random linear form in a range of a ring's variables.
func (p *proof) randomForm(r modpoly.Ring, from, to int) modpoly.Poly {
	coeffs := make([]uint32, r.Vars+1)
	for v := from; v < to; v++ {
		coeffs[v] = r.Field.Random(p.rng)
	}
	return r.Linear(coeffs)
}

// pureLeads returns the leading monomials that involve only the first few variables, in those.
func pureLeads(basis []modpoly.Poly, few int) []modpoly.Poly {
	var leads []modpoly.Poly
	for _, g := range basis {
		if lead := g.Exp(0); slices.Max(lead[few:]) == 0 {
			leads = append(leads, monomial(lead[:few]))
		}
	}
	return leads
}

func leadsInvolve(basis []modpoly.Poly, v int) bool {
	return slices.ContainsFunc(basis, func(g modpoly.Poly) bool { return g.Exp(0)[v] > 0 })
}

// factorPattern factors the characteristic polynomial of the last variable on a
// finite algebra. It is nil unless that is squarefree, and so the algebra reduced.
func factorPattern(ctx context.Context, r modpoly.Ring, basis []modpoly.Poly, staircase [][]uint32) ([]int, error) {
	positions := map[exact.Monomial]int{}
	products := make([]modpoly.Poly, len(staircase))
	for i, exponents := range staircase {
		positions[exact.NewMonomial(exponents)] = i
		products[i] = r.Mul(monomial(exponents), r.Var(r.Vars-1))
	}
	forms, err := groebner.NormalForms(ctx, r, basis, products)
	if err != nil || len(forms) == 0 {
		return nil, err
	}
	action := modlinalg.New(len(forms), len(forms))
	for i, form := range forms {
		for k, c := range form.Coeffs {
			action.Set(i, positions[exact.NewMonomial(form.Exp(k))], c)
		}
	}
	line, eliminant := modunivariate.Ring{Field: r.Field}, modlinalg.CharPoly(r.Field, action)
	if !line.IsSquarefree(eliminant) {
		return nil, nil
	}
	return line.Pattern(ctx, eliminant)
}
