package cells

import (
	"cmp"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/formula"
)

// A frame makes coordinates of a formula's variables, and evaluates its polynomials at points.
type frame struct {
	arithmetic
	table *formula.Table
	// order lists the variables by level, from level 1.
	order  []int
	levels map[int]int
	polys  map[*formula.Poly]poly
}

// Orders suggests orders of the variables of f, the most promising first. The
// last variable of an order is the first to be projected away, so it should be
// one of low degree that occurs in few terms.
func Orders(f formula.Formula) [][]int {
	type usage struct{ degree, termDegree, terms, atoms, confined int }
	uses := map[int]usage{}
	for _, a := range f.Atoms() {
		for _, v := range a.Poly.Variables {
			u := uses[v]
			if u.atoms++; len(a.Poly.Variables) == 1 {
				u.confined++
			} else {
				for _, term := range exact.Terms(a.Poly.Poly) {
					if e := term.Monomial.Exponent(v); e > 0 {
						u.degree, u.termDegree, u.terms = max(u.degree, e), max(u.termDegree, term.Monomial.Degree()), u.terms+1
					}
				}
			}
			uses[v] = u
		}
	}
	var orders [][]int
	for _, compare := range []func(a, b usage) int{
		func(a, b usage) int { return cmp.Or(b.degree-a.degree, b.termDegree-a.termDegree, b.terms-a.terms) },
		func(a, b usage) int { return cmp.Or(b.atoms-a.atoms, b.terms-a.terms) },
		func(a, b usage) int { return cmp.Or(b.confined-a.confined, a.terms-b.terms) },
	} {
		order := f.Variables()
		slices.SortStableFunc(order, func(u, v int) int { return compare(uses[u], uses[v]) })
		if !slices.ContainsFunc(orders, func(other []int) bool { return slices.Equal(order, other) }) {
			orders = append(orders, order)
		}
	}
	return orders
}

func (fr *frame) level(p *formula.Poly) int {
	level := 0
	for _, v := range p.Variables {
		level = max(level, fr.levels[v])
	}
	return level
}

// poly writes p in the coordinates.
func (fr *frame) poly(p *formula.Poly) poly {
	converted, found := fr.polys[p]
	if !found {
		converted = fr.fromExact(p.Poly)
		fr.polys[p] = converted
	}
	return converted
}

func (fr *frame) fromExact(f exact.Poly) poly {
	if c, constant := exact.Constant(f); constant {
		r, _ := c.Rat()
		return integer(r.Num())
	}
	top := slices.MaxFunc(exact.Variables(f), func(u, v int) int { return fr.levels[u] - fr.levels[v] })
	var c []poly
	for _, coefficient := range fr.table.Coefficients(f, top) {
		c = append(c, fr.fromExact(coefficient))
	}
	return poly{level: fr.levels[top], c: c}
}

// intern returns the table's multiple of p, or nil for a constant.
func (fr *frame) intern(p poly) *formula.Poly {
	if p.level == 0 {
		return nil
	}
	var terms []exact.Term
	var visit func(p poly, m exact.Monomial)
	visit = func(p poly, m exact.Monomial) {
		if p.n != nil {
			terms = append(terms, exact.Term{Monomial: m, Coeff: exact.FromBig(p.n)})
		}
		for e, c := range p.c {
			visit(c, m.Mul(exact.Power(fr.order[p.level-1], e)))
		}
	}
	visit(p, "")
	return fr.table.Intern(exact.FromTerms(terms))
}

// specialise returns a positive multiple of p with the rational coordinates of a point put in.
func (fr *frame) specialise(at *point, p *formula.Poly) poly {
	for at.level > 0 && (at.value.rational == nil || !slices.Contains(p.Variables, fr.order[at.level-1])) {
		at = at.parent
	}
	if at.level == 0 {
		return fr.poly(p)
	}
	special, found := at.specialised[p]
	if !found {
		special = fr.substitute(fr.specialise(at.parent, p), at.level, at.value.rational)
		at.specialised[p] = special
	}
	return special
}

// signAt returns the sign of p at a point that has all its coordinates.
func (fr *frame) signAt(at *point, p *formula.Poly) formula.Signs {
	fr.Spend(10)
	at = at.upTo(fr.level(p))
	sign, found := at.signs[p]
	if found {
		return sign
	}
	sign = formula.Positive
	switch factors := fr.table.Factors(p); {
	case factors[0].Poly != p:
		for _, f := range factors {
			for range f.Power {
				sign = sign.Times(fr.signAt(at, f.Poly))
			}
		}
	case slices.ContainsFunc(at.parent.fibres[p].roots, func(x *number) bool { return x.canonical() == at.value.canonical() }):
		sign = formula.Zero
	default:
		sign = formula.Sign(fr.sign(at, fr.specialise(at, p)))
	}
	at.signs[p] = sign
	return sign
}

// fibre returns the roots of an irreducible p over the coordinates of a point that are below its level.
func (fr *frame) fibre(at *point, p *formula.Poly) fibre {
	at = at.upTo(fr.level(p) - 1)
	f, found := at.fibres[p]
	if !found {
		f = fr.roots(at, fr.specialise(at, p), len(p.Variables) == 1)
		at.fibres[p] = f
	}
	return f
}
