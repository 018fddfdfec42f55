package modes

import (
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// productDegree bounds the products of coordinates that may be taken out of a later one.
const productDegree = 3

// An outline is triangular coordinates of three kinds, with their values on a chart.
type outline struct {
	zero []exact.Poly
	// The values of monomials are monic monomials, and those of rest are not.
	monomials, rest []row
	// settled spans the values of these and of the polynomials in them that have been met.
	settled span
}

// outline finds coordinates in which as many values as can be are zero or monomials. It
// goes by rising weight, so that a coordinate may hold any polynomial in lighter variables.
func (w *worker) outline(c chart) outline {
	o := outline{settled: span{{one, one}}}
	weights, _ := w.system.Weights()
	for _, weight := range slices.Compact(slices.Sorted(slices.Values(weights))) {
		for _, m := range w.space.Monomials {
			lighter := !slices.ContainsFunc(exact.Variables(monic(m)), func(v int) bool { return weights[v] >= weight })
			if m.Degree() > 1 && lighter {
				w.add(&o.settled, row{w.on(c, monic(m)), monic(m)})
			}
		}
		var pending []row
		for v, value := range c.state {
			if weights[v] == weight {
				pending = append(pending, row{value, exact.Var(v)})
			}
		}
		for o, pending = w.sift(o, pending); len(pending) > 0; {
			// Products are kept only if they help, since they blur the factors of what is left.
			if larger, fewer := w.sift(w.withProducts(c, o, pending), pending); len(fewer) < len(pending) {
				o, pending = larger, fewer
				continue
			}
			slices.SortStableFunc(pending, simplerFirst)
			w.add(&o.settled, pending[0])
			o.rest, pending = append(o.rest, pending[0]), pending[1:]
		}
	}
	return o
}

func simplerFirst(a, b row) int { return len(exact.Terms(a.value)) - len(exact.Terms(b.value)) }

// sift adds to an outline the combinations of some rows that are zero or a monomial,
// modulo what is settled. It returns as many others as make up their number.
func (w *worker) sift(o outline, pending []row) (larger outline, rest []row) {
	all := o.settled
	for _, r := range pending {
		if r = w.add(&all, r); r.value.IsZero() {
			o.zero = append(slices.Clip(o.zero), r.tag)
		}
	}
	for _, r := range all {
		if len(exact.Terms(r.value)) == 1 && w.grows(&o.settled, r) {
			o.monomials = append(slices.Clip(o.monomials), r)
		}
	}
	chosen := o.settled
	for _, r := range all {
		if w.grows(&chosen, r) {
			rest = append(rest, r)
		}
	}
	return o, rest
}

// withProducts settles the short products of an outline's coordinates whose leading terms occur in pending values.
func (w *worker) withProducts(c chart, o outline, pending []row) outline {
	wanted := map[exact.Monomial]bool{}
	for _, r := range pending {
		for _, term := range exact.Terms(r.value) {
			wanted[term.Monomial] = true
		}
	}
	factors := slices.Concat(o.monomials, o.rest)
	var extend func(chosen []int, exponents []int)
	extend = func(chosen []int, exponents []int) {
		if w.spend(1); len(chosen) > 1 && wanted[monomialOf(exponents)] {
			product := row{one, one}
			for _, i := range chosen {
				product = row{w.normal(c, w.product(product.value, factors[i].value)), w.product(product.tag, factors[i].tag)}
			}
			w.add(&o.settled, product)
		}
		for i := slices.Max(append(chosen, 0)); i < len(factors) && len(chosen) < productDegree; i++ {
			extend(append(slices.Clip(chosen), i), combine(exponents, 1, c.exponents(exact.Lead(factors[i].value).Monomial)))
		}
	}
	extend(nil, make([]int, c.symbols))
	return o
}

// trade gives up a monomial that has nothing to do with any other for a factor of some other
// value, if that is linear in the monomials. So (1 + s)·u³⁷ beside s becomes one in 1 + s and u.
func (w *worker) trade(c chart, o outline) outline {
	linear := span{{one, one}}
	for _, r := range o.monomials {
		w.add(&linear, r)
	}
	for _, r := range o.rest {
		factor := w.factor(c, r.value).rest
		left := w.remainder(linear, row{value: factor})
		i := slices.IndexFunc(o.monomials, func(m row) bool {
			symbols := exact.Variables(m.value)
			sharers := slices.DeleteFunc(slices.Clone(o.monomials), func(other row) bool {
				return c.exponents(exact.Lead(other.value).Monomial)[symbols[0]/2] == 0
			})
			return len(symbols) == 1 && len(sharers) == 1 && !c.bound(m.value) && !exact.Coefficient(factor, exact.Lead(m.value).Monomial).IsZero()
		})
		if left.value.IsZero() && i >= 0 {
			o.monomials, o.rest = slices.Delete(slices.Clone(o.monomials), i, i+1), append(slices.Clip(o.rest), row{factor, left.tag.Neg()})
			return w.trade(c, o)
		}
	}
	return o
}
