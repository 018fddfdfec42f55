// Package implicit finds the equations, mod p, of an irreducible set that is known
// only by its dimension and its random points, and proves that they are all.
package implicit

import (
	"context"
	"math"
	"slices"

	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

// Whole is the Degree of an ideal whose whole Gröbner basis is known.
const Whole = math.MaxInt32

// An Ideal is known by the part of a minimal grevlex basis up to a degree. That
// part generates it even after homogenising, so degrees never have to fall.
type Ideal struct {
	Ring   modpoly.Ring
	Basis  []modpoly.Poly
	Degree int
}

// Vanishes reports whether all of the equations hold at a point.
func Vanishes(r modpoly.Ring, equations []modpoly.Poly, point []uint32) bool {
	return !slices.ContainsFunc(equations, func(f modpoly.Poly) bool { return r.Eval(f, point) != 0 })
}

// UpTo returns the elements of the basis of at most a degree.
func (i Ideal) UpTo(ctx context.Context, degree int) ([]modpoly.Poly, error) {
	switch {
	case degree <= i.Degree || len(i.Basis) < 2 || TopDegree(i.Basis) < 2:
		return slices.DeleteFunc(slices.Clone(i.Basis), func(f modpoly.Poly) bool { return f.Degree() > degree }), nil
	case degree == Whole:
		return groebner.Basis(ctx, i.Ring, i.Basis)
	}
	projective, generators := homogenize(i.Ring, i.Basis)
	basis, err := groebner.Truncated(ctx, projective, generators, degree)
	return dehomogenize(i.Ring, basis), err
}

// Generators returns the positions in Basis of a smallest set that generates the
// homogenised ideal.
func (i Ideal) Generators(ctx context.Context) ([]int, error) {
	projective, basis := homogenize(i.Ring, i.Basis)
	var positions []int
	var kept, implied []modpoly.Poly
	nonlinear := false
	for from, to := 0, 0; from < len(basis); from = to {
		degree := basis[from].Degree()
		if nonlinear {
			var err error
			if implied, err = groebner.Truncated(ctx, projective, kept, degree); err != nil {
				return nil, err
			}
		}
		for ; to < len(basis) && basis[to].Degree() == degree; to++ {
			if !slices.ContainsFunc(implied, func(g modpoly.Poly) bool { return slices.Equal(g.Exp(0), basis[to].Exp(0)) }) {
				positions, kept = append(positions, to), append(kept, basis[to])
			}
		}
		nonlinear = degree > 1
	}
	return positions, nil
}

// TopDegree is the highest degree among some polynomials, or 0.
func TopDegree(fs []modpoly.Poly) int {
	degree := 0
	for _, f := range fs {
		degree = max(degree, f.Degree())
	}
	return degree
}

// Relations returns, in echelon form, the combinations of some rising monomials
// that every row of values annihilates, and the positions of the monomials that
// lead none of them. It overwrites values.
func Relations(ctx context.Context, r modpoly.Ring, monomials [][]uint32, values modlinalg.Matrix) (relations []modpoly.Poly, standard []int, err error) {
	if standard, err = modlinalg.Echelon(ctx, r.Field, values); err != nil {
		return nil, nil, err
	}
	below := 0
	for column, monomial := range monomials {
		if below < len(standard) && standard[below] == column {
			below++
			continue
		}
		relation := modpoly.Poly{Coeffs: []uint32{1}, Exps: slices.Clone(monomial)}
		for row := below - 1; row >= 0; row-- {
			if c := values.At(row, column); c != 0 {
				relation.Coeffs = append(relation.Coeffs, r.Field.Neg(c))
				relation.Exps = append(relation.Exps, monomials[standard[row]]...)
			}
		}
		relations = append(relations, relation)
	}
	return relations, standard, nil
}

// Annihilator returns the polynomials in some rising monomials that a span of
// functionals annihilates, in echelon form.
func Annihilator(ctx context.Context, r modpoly.Ring, monomials [][]uint32, span *modlinalg.Span) ([]modpoly.Poly, error) {
	if span.Rank() == len(monomials) {
		return nil, nil
	}
	values := modlinalg.Matrix{Rows: span.Rank(), Cols: len(monomials), Data: slices.Concat(span.Basis()...)}
	relations, _, err := Relations(ctx, r, monomials, values)
	return relations, err
}

// Minimal drops each of some rising polynomials whose leading monomial is a
// multiple of an earlier one's.
func Minimal(fs []modpoly.Poly) []modpoly.Poly {
	var kept []modpoly.Poly
	for _, f := range fs {
		if !reducible(f.Exp(0), kept) {
			kept = append(kept, f)
		}
	}
	return kept
}

func reducible(monomial []uint32, basis []modpoly.Poly) bool {
	return slices.ContainsFunc(basis, func(g modpoly.Poly) bool { return divides(g.Exp(0), monomial) })
}

func divides(a, b []uint32) bool {
	for v, exponent := range a {
		if exponent > b[v] {
			return false
		}
	}
	return true
}

func monomial(exponents []uint32) modpoly.Poly {
	return modpoly.Poly{Coeffs: []uint32{1}, Exps: exponents}
}

func homogenize(r modpoly.Ring, fs []modpoly.Poly) (modpoly.Ring, []modpoly.Poly) {
	r.Vars++
	forms := make([]modpoly.Poly, len(fs))
	for i, f := range fs {
		forms[i] = r.Homogenize(f)
	}
	return r, forms
}

// dehomogenize sets the last variable to 1; r is the ring without it.
func dehomogenize(r modpoly.Ring, forms []modpoly.Poly) []modpoly.Poly {
	kept := make([]int, r.Vars)
	for v := range kept {
		kept[v] = v
	}
	return keepVariables(forms, kept)
}

// keepVariables drops the other variables' exponents, where that leaves the terms in order.
func keepVariables(fs []modpoly.Poly, kept []int) []modpoly.Poly {
	narrowed := make([]modpoly.Poly, len(fs))
	for i, f := range fs {
		exps := make([]uint32, f.Len()*len(kept))
		for k := range f.Len() {
			from, to := f.Exp(k), exps[k*len(kept):]
			for j, v := range kept {
				to[j] = from[v]
			}
		}
		narrowed[i] = modpoly.Poly{Coeffs: f.Coeffs, Exps: exps}
	}
	return narrowed
}

// SubstituteAll puts images, which are in r, for the variables of each of fs.
func SubstituteAll(ctx context.Context, r modpoly.Ring, fs, images []modpoly.Poly) ([]modpoly.Poly, error) {
	results := make([]modpoly.Poly, len(fs))
	for i, f := range fs {
		var err error
		if results[i], err = r.Substitute(ctx, f, images); err != nil {
			return nil, err
		}
	}
	return results, nil
}
