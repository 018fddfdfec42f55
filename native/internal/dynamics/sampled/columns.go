package sampled

import (
	"context"
	"fmt"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/algebra/implicit"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/dynamics/budget"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// columns are the monomials among which relations are sought, rising.
type columns struct {
	monomials []exact.Monomial
	exponents [][]uint32
	formula   *formula
	gates     []int
}

func newColumns(vars int, monomials []exact.Monomial) *columns {
	slices.SortFunc(monomials, exact.Monomial.Compare)
	c := &columns{monomials: slices.Compact(monomials), formula: newFormula()}
	for _, m := range c.monomials {
		exponents := make([]uint32, vars)
		for v, e := range m.All() {
			exponents[v] = uint32(e)
		}
		c.exponents, c.gates = append(c.exponents, exponents), append(c.gates, c.formula.Gate(m))
	}
	return c
}

// relations returns the combinations that a span of functionals annihilates, but for those whose leading monomial is a multiple of another's.
func (c *columns) relations(ctx context.Context, r modpoly.Ring, span *modlinalg.Span) ([]modpoly.Poly, error) {
	all, err := implicit.Annihilator(ctx, r, c.exponents, span)
	return implicit.Minimal(all), err
}

// standard lists the monomials in some variables, up to a degree, that no leading monomial of a basis divides.
func standard(variables []int, degree int, basis []modpoly.Poly) ([]exact.Monomial, error) {
	var monomials, leads []exact.Monomial
	for _, g := range basis {
		leads = append(leads, exact.NewMonomial(g.Exp(0)))
	}
	// from has, for each monomial, the first of the variables that it is still to be multiplied by.
	var from []int
	add := func(m exact.Monomial, first int) {
		if !slices.ContainsFunc(leads, func(lead exact.Monomial) bool { return lead.Divides(m) }) {
			monomials, from = append(monomials, m), append(from, first)
		}
	}
	add("", 0)
	for i := 0; i < len(monomials) && monomials[i].Degree() < degree; i++ {
		for k := from[i]; k < len(variables); k++ {
			add(monomials[i].Mul(exact.Power(variables[k], 1)), k)
		}
		if len(monomials) > system.MaxMonomials {
			return nil, fmt.Errorf("%w: degree %d needs more than %d monomials", exact.ErrTooLarge, degree, system.MaxMonomials)
		}
	}
	return monomials, nil
}

// support lists the monomials of some polynomials.
func support(fs []modpoly.Poly) []exact.Monomial {
	var monomials []exact.Monomial
	for _, f := range fs {
		for k := range f.Len() {
			monomials = append(monomials, exact.NewMonomial(f.Exp(k)))
		}
	}
	return monomials
}

// multiples returns a Gröbner basis mod p of the multiples of some equations up to the degree
// sought. It uses no fall in degree, so there are at least as many multiples over K.
func (f *search) multiples(ctx context.Context, b *budget.Budget, point lift.Point, equations []exact.Poly) ([]modpoly.Poly, error) {
	r, projective := modpoly.Ring{Field: point.Field, Vars: f.model.Vars}, modpoly.Ring{Field: point.Field, Vars: f.model.Vars + 1}
	forms, err := residues(point, r, slices.DeleteFunc(slices.Clone(equations), func(g exact.Poly) bool { return g.Degree() > f.sought }))
	if err != nil || len(forms) == 0 {
		return nil, err
	}
	for i, g := range forms {
		forms[i] = projective.Homogenize(g)
	}
	forms, err = groebner.Truncated(b.Meter(ctx, basisWork), projective, forms, f.sought)
	affine := make([]int, projective.Vars)
	for v := range affine {
		affine[v] = v
	}
	affine[r.Vars] = -1
	var basis []modpoly.Poly
	for _, form := range forms {
		if form.Exp(0)[r.Vars] == 0 {
			basis = append(basis, r.Rename(form, affine))
		}
	}
	return basis, err
}

// residues specialises polynomials, or fails with [lift.ErrUnlucky] where a denominator or a leading coefficient vanishes.
func residues(point lift.Point, r modpoly.Ring, fs []exact.Poly) ([]modpoly.Poly, error) {
	images := make([]modpoly.Poly, len(fs))
	for i, f := range fs {
		var lucky bool
		if images[i], lucky = point.Poly(r, f); !lucky || images[i].IsZero() || exact.NewMonomial(images[i].Exp(0)) != exact.Lead(f).Monomial {
			return nil, lift.ErrUnlucky
		}
	}
	return images, nil
}
