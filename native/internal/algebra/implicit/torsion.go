package implicit

// In random coordinates y, u the module M = R/J is generated over A = F[u, h] by
// the standard monomials in y. Call one free if it stays standard times every
// monomial of A. The free ones span a free submodule of the same rank as M, and
// some f in A multiplies all of M into it. So f kills whatever torsion M has, and
// there is none exactly when f is no zero divisor, which Hilbert series show.

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

// torsionFree reports whether the module has the given rank and no torsion.
func (p *proof) torsionFree(ctx context.Context, rank int) (bool, error) {
	// The torsion of a curve is easy to find.
	if p.codimension <= maxLinkCodimension && p.ring.Vars-p.codimension > 1 {
		if free, decided, err := p.torsionFreeByLink(ctx); decided {
			return free, err
		}
	}
	projective := p.ring.Projective()
	images := make([]modpoly.Poly, projective.Vars)
	for v := range images {
		images[v] = projective.Var(v)
		if p.codimension <= v && v < p.ring.Vars {
			images[v] = projective.Add(images[v], p.randomForm(projective, 0, p.codimension))
		}
	}
	forms, err := projective.SubstituteAll(ctx, p.forms, images)
	if err != nil {
		return false, err
	}
	basis, err := groebner.Basis(ctx, projective, forms)
	if err != nil || leadsInvolve(basis, p.ring.Vars) {
		return false, err
	}
	generators, finite := groebner.Staircase(modpoly.Ring{Field: p.ring.Field, Vars: p.codimension}, pureLeads(basis, p.codimension))
	m := module{ring: p.ring, basis: p.ring.DehomogenizeAll(basis), codimension: p.codimension}
	var bound []modpoly.Poly
	for _, y := range generators {
		if exponents := append(slices.Clone(y), make([]uint32, p.ring.Vars-p.codimension)...); !m.free(exponents) {
			bound = append(bound, modpoly.Monomial(exponents))
		}
	}
	if !finite || len(generators)-len(bound) != rank {
		return false, nil
	}
	f, err := m.conductor(ctx, bound)
	if err != nil {
		return false, err
	}
	return regular(ctx, projective, basis, projective.Homogenize(f))
}

// A module is M with h set to 1, which loses nothing as h is no zero divisor.
type module struct {
	ring        modpoly.Ring
	basis       []modpoly.Poly
	codimension int
}

// free reports whether the y part of a monomial is free.
func (m module) free(exponents []uint32) bool {
	return !slices.ContainsFunc(m.basis, func(g modpoly.Poly) bool { return modpoly.Divides(g.Exp(0)[:m.codimension], exponents) })
}

// A multiplier is a monomial in u, with its products by the generators that are
// not free, modulo the free submodule.
type multiplier struct {
	exponents []uint32
	last      int
	products  []modpoly.Poly
}

// conductor returns a polynomial in u of least degree that multiplies each of
// some generators into the free submodule.
func (m module) conductor(ctx context.Context, bound []modpoly.Poly) (modpoly.Poly, error) {
	all := []multiplier{{exponents: make([]uint32, m.ring.Vars), last: m.codimension, products: bound}}
	for latest := all; ; {
		f, found, err := m.dependency(ctx, all)
		if found || err != nil {
			return f, err
		}
		if latest, err = m.raise(ctx, latest); err != nil {
			return modpoly.Poly{}, err
		}
		all = append(all, latest...)
	}
}

// raise returns the multipliers of one degree more, rising.
func (m module) raise(ctx context.Context, multipliers []multiplier) ([]multiplier, error) {
	var raised []multiplier
	var products []modpoly.Poly
	for _, lower := range multipliers {
		for u := lower.last; u < m.ring.Vars; u++ {
			higher := multiplier{exponents: slices.Clone(lower.exponents), last: u}
			higher.exponents[u]++
			raised = append(raised, higher)
			for _, product := range lower.products {
				products = append(products, m.ring.Mul(product, m.ring.Var(u)))
			}
		}
	}
	forms, err := groebner.NormalForms(ctx, m.ring, m.basis, products)
	if err != nil {
		return nil, err
	}
	for i, form := range forms {
		var rest modpoly.Poly
		for k, c := range form.Coeffs {
			if !m.free(form.Exp(k)) {
				rest.Coeffs, rest.Exps = append(rest.Coeffs, c), append(rest.Exps, form.Exp(k)...)
			}
		}
		owner := &raised[i/len(multipliers[0].products)]
		owner.products = append(owner.products, rest)
	}
	slices.SortFunc(raised, func(a, b multiplier) int { return m.ring.Compare(a.exponents, b.exponents) })
	return raised, nil
}

func (m module) dependency(ctx context.Context, multipliers []multiplier) (f modpoly.Poly, found bool, err error) {
	type coordinate struct {
		generator int
		monomial  exact.Monomial
	}
	rows := map[coordinate]int{}
	values := modlinalg.Matrix{Cols: len(multipliers)}
	monomials := make([][]uint32, len(multipliers))
	for column, u := range multipliers {
		monomials[column] = u.exponents
		for i, product := range u.products {
			for k, c := range product.Coeffs {
				at := coordinate{i, exact.NewMonomial(product.Exp(k))}
				if _, known := rows[at]; !known {
					rows[at] = values.Rows
					values.Rows, values.Data = values.Rows+1, append(values.Data, make([]uint32, values.Cols)...)
				}
				values.Set(rows[at], column, c)
			}
		}
	}
	relations, err := modideal.Relations(ctx, m.ring, monomials, values)
	if err != nil || len(relations) == 0 {
		return modpoly.Poly{}, false, err
	}
	return relations[0], true, nil
}

// regular reports whether a form is no zero divisor modulo a homogeneous basis:
// whether adding it multiplies the Hilbert series by 1 - t^degree.
func regular(ctx context.Context, r modpoly.Ring, basis []modpoly.Poly, f modpoly.Poly) (bool, error) {
	cut, err := groebner.Basis(ctx, r, append(slices.Clone(basis), f))
	if err != nil {
		return false, err
	}
	before, after := groebner.HilbertNumerator(r, basis), groebner.HilbertNumerator(r, cut)
	difference := make([]int64, max(len(after), len(before)+f.Degree()))
	copy(difference, after)
	for i, c := range before {
		difference[i] -= c
		difference[i+f.Degree()] += c
	}
	return !slices.ContainsFunc(difference, func(c int64) bool { return c != 0 }), nil
}
