package implicit

import (
	"context"
	"slices"

	"github.com/sourcegraph/conc/iter"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/groebner"
	"github.com/zariski/zariski/native/internal/linalg"
	"github.com/zariski/zariski/native/internal/poly"
	"github.com/zariski/zariski/native/internal/univariate"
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
	return iter.MapErr([][]poly.Poly{p.hyperplanes(), p.hyperplanes()}, func(hyperplanes *[]poly.Poly) (section, error) {
		own := p.sections
		return p.section(ctx, &own, *hyperplanes)
	})
}

// hyperplanes write the first variables as random forms in the rest.
func (p *proof) hyperplanes() []poly.Poly {
	projective := p.sections.Ring
	forms := make([]poly.Poly, p.ring.Vars-p.codimension)
	for v := range forms {
		forms[v] = projective.Add(projective.Var(v), p.randomForm(projective, len(forms), projective.Vars))
	}
	return forms
}

func (p *proof) section(ctx context.Context, family *groebner.Family, hyperplanes []poly.Poly) (section, error) {
	basis, err := family.Basis(ctx, slices.Concat(p.forms, hyperplanes))
	if err != nil {
		return section{}, err
	}
	affine, free := poly.Ring{Field: p.ring.Field, Vars: p.codimension}, freeVariables(family.Ring, hyperplanes)
	basis = basis[len(hyperplanes):]
	leads := make([]poly.Poly, len(basis))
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
func (p *proof) randomForm(r poly.Ring, from, to int) poly.Poly {
	coeffs := make([]uint32, r.Vars+1)
	for v := from; v < to; v++ {
		coeffs[v] = r.Field.Random(p.rng)
	}
	return r.Linear(coeffs)
}

// pureLeads returns the leading monomials that involve only the first few variables, in those.
func pureLeads(basis []poly.Poly, few int) []poly.Poly {
	var leads []poly.Poly
	for _, g := range basis {
		if lead := g.Exp(0); slices.Max(lead[few:]) == 0 {
			leads = append(leads, monomial(lead[:few]))
		}
	}
	return leads
}

func leadsInvolve(basis []poly.Poly, v int) bool {
	return slices.ContainsFunc(basis, func(g poly.Poly) bool { return g.Exp(0)[v] > 0 })
}

// factorPattern factors the characteristic polynomial of the last variable on a
// finite algebra. It is nil unless that is squarefree, and so the algebra reduced.
func factorPattern(ctx context.Context, r poly.Ring, basis []poly.Poly, staircase [][]uint32) ([]int, error) {
	positions := map[exact.Monomial]int{}
	products := make([]poly.Poly, len(staircase))
	for i, exponents := range staircase {
		positions[exact.NewMonomial(exponents)] = i
		products[i] = r.Mul(monomial(exponents), r.Var(r.Vars-1))
	}
	forms, err := groebner.NormalForms(ctx, r, basis, products)
	if err != nil || len(forms) == 0 {
		return nil, err
	}
	action := linalg.New(len(forms), len(forms))
	for i, form := range forms {
		for k, c := range form.Coeffs {
			action.Set(i, positions[exact.NewMonomial(form.Exp(k))], c)
		}
	}
	line, eliminant := univariate.Ring{Field: r.Field}, linalg.CharPoly(r.Field, action)
	if !line.IsSquarefree(eliminant) {
		return nil, nil
	}
	return line.Pattern(ctx, eliminant)
}
