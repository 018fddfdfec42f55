package implicit

import (
	"context"
	"slices"

	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// A section is what random hyperplanes leave of a variety, if that is finitely many
// reduced points, none at infinity, which the last variable tells apart.
type section struct {
	// hyperplanes are affine, and write each of the first variables in the rest.
	hyperplanes []modpoly.Poly
	// generators is the length of what the hyperplanes and the homogenising variable leave.
	generators int
	// eliminant has the values of the last variable as its roots. On those,
	// coordinates give each variable that leads no hyperplane.
	eliminant   modunivariate.Poly
	coordinates []modunivariate.Poly
}

func (s *section) points() int { return len(s.eliminant) - 1 }

// section cuts the variety. It returns nil if what is left is not a [section].
func (p *proof) section(ctx context.Context) (*section, error) {
	projective := p.ring.Projective()
	hyperplanes := make([]modpoly.Poly, p.ring.Vars-p.codimension)
	for v := range hyperplanes {
		hyperplanes[v] = projective.Add(projective.Var(v), p.randomForm(projective, len(hyperplanes), projective.Vars))
	}
	basis, err := groebner.Basis(ctx, projective, slices.Concat(p.forms, hyperplanes))
	if err != nil {
		return nil, err
	}
	affine, free := modpoly.Ring{Field: p.ring.Field, Vars: p.codimension}, freeVariables(projective, hyperplanes)
	basis = basis[len(hyperplanes):]
	leads := make([]modpoly.Poly, len(basis))
	for i, g := range basis {
		leads[i] = modpoly.Monomial(entries(g.Exp(0), free))
	}
	generators, finite := groebner.Staircase(affine, pureLeads(leads, p.codimension))
	if !finite {
		return nil, nil
	}
	// Dropping the last variable as well sets it to 1.
	basis, staircase := keepVariables(basis, free[:p.codimension]), generators
	if leadsInvolve(leads, p.codimension) {
		if basis, err = groebner.Basis(ctx, affine, basis); err != nil {
			return nil, err
		}
		staircase, _ = groebner.Staircase(affine, basis)
	}
	s := &section{hyperplanes: p.ring.DehomogenizeAll(hyperplanes), generators: len(generators)}
	if reduced, err := s.parametrise(ctx, affine, basis, staircase); !reduced {
		return nil, err
	}
	return s, nil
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
			leads = append(leads, modpoly.Monomial(lead[:few]))
		}
	}
	return leads
}

func leadsInvolve(basis []modpoly.Poly, v int) bool {
	return slices.ContainsFunc(basis, func(g modpoly.Poly) bool { return g.Exp(0)[v] > 0 })
}

// parametrise writes each variable of a finite algebra as a polynomial in the last.
// It reports whether that is possible and the algebra is reduced.
func (s *section) parametrise(ctx context.Context, r modpoly.Ring, basis []modpoly.Poly, staircase [][]uint32) (bool, error) {
	size := len(staircase)
	var wanted []modpoly.Poly
	for _, exponents := range staircase {
		wanted = append(wanted, r.Mul(modpoly.Monomial(exponents), r.Var(r.Vars-1)))
	}
	for v := range r.Vars {
		wanted = append(wanted, r.Var(v))
	}
	forms, err := groebner.NormalForms(ctx, r, basis, wanted)
	if err != nil || size == 0 {
		return false, err
	}
	// The first columns start as the action of the last variable, and end as its powers.
	m := modideal.CoefficientMatrix(r, slices.Insert(forms, size, modpoly.Poly{}), staircase)
	action, power := m.Transpose(), make([]uint32, size)
	power[0] = 1
	for e := 0; e <= size && ctx.Err() == nil; e++ {
		next := make([]uint32, size)
		for i, c := range power {
			m.Set(i, e, c)
			r.Field.AddMul(next, action.Row(i), c)
		}
		power = next
	}
	pivots, err := modlinalg.Echelon(ctx, r.Field, m)
	if err != nil || len(pivots) < size || pivots[size-1] >= size {
		return false, err
	}
	line, solved := modunivariate.Ring{Field: r.Field}, m.Transpose()
	s.eliminant = line.Sub(append(make(modunivariate.Poly, size), 1), modunivariate.Trim(solved.Row(size)))
	for v := range r.Vars {
		s.coordinates = append(s.coordinates, modunivariate.Trim(solved.Row(size+1+v)))
	}
	return line.IsSquarefree(s.eliminant), nil
}
