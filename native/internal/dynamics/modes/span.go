package modes

import (
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// A row is a value with a tag that undergoes the same linear combinations. As a rule
// the tag is a polynomial in the variables, and the value is what it comes to on a chart.
type row struct{ value, tag exact.Poly }

// A span is rows whose values are in reduced echelon form. So it holds a monomial
// just if that is one of the values.
type span []row

func (w *worker) subtract(r, other row, times exact.Scalar) row {
	if times.IsZero() {
		return r
	}
	return row{w.counted(r.value.Sub(exact.Scale(other.value, times))), w.counted(r.tag.Sub(exact.Scale(other.tag, times)))}
}

func (w *worker) remainder(s span, r row) row {
	for _, pivot := range s {
		r = w.subtract(r, pivot, exact.Coefficient(r.value, exact.Lead(pivot.value).Monomial))
	}
	return r
}

// add takes a row into a span, and returns its remainder. If the value of that is
// zero, the span is as it was, and the tag says how the row depends on it.
func (w *worker) add(s *span, r row) row {
	if r = w.remainder(*s, r); r.value.IsZero() {
		return r
	}
	lead := exact.Lead(r.value)
	scale := lead.Coeff.Inv()
	pivot := row{exact.Scale(r.value, scale), exact.Scale(r.tag, scale)}
	larger := slices.Clone(*s)
	for i, other := range larger {
		larger[i] = w.subtract(other, pivot, exact.Coefficient(other.value, lead.Monomial))
	}
	*s = append(larger, pivot)
	return r
}

// grows takes a row into a span, and reports whether that made it larger.
func (w *worker) grows(s *span, r row) bool {
	return !w.add(s, r).value.IsZero()
}

// kernel returns a basis of the combinations of fs that a linear map takes to zero.
func (w *worker) kernel(fs []exact.Poly, apply func(exact.Poly) exact.Poly) []exact.Poly {
	var images span
	var basis []exact.Poly
	for _, f := range fs {
		if r := w.add(&images, row{apply(f), f}); r.value.IsZero() {
			basis = append(basis, r.tag)
		}
	}
	return basis
}

// invert returns the variables as polynomials in some coordinates, each of which is
// linear in the variables but for a polynomial in those before it. Each round of
// x ← x - L⁻¹(F(x) - y), where L is the linear part of F, settles one more of them.
// It ends only on F(x) = y, which proves that F is an automorphism.
func (w *worker) invert(coordinates []exact.Poly) []exact.Poly {
	n := w.system.Vars
	if len(coordinates) != n {
		giveUp("%d coordinates were found for %d variables", len(coordinates), n)
	}
	var linear span
	for i, f := range coordinates {
		w.add(&linear, row{filter(f, func(m exact.Monomial) bool { return m.Degree() == 1 }), exact.Var(i)})
	}
	if len(linear) < n {
		giveUp("the coordinates are dependent")
	}
	inverse := make([]exact.Poly, n)
	for _, r := range linear {
		inverse[exact.Variables(r.value)[0]] = r.tag
	}
	backward := make([]exact.Poly, n)
	for range n + 2 {
		excess := w.substituteAll(coordinates, backward)
		for i := range excess {
			excess[i] = excess[i].Sub(exact.Var(i))
		}
		if !slices.ContainsFunc(excess, nonZero) {
			return backward
		}
		for v, correction := range w.substituteAll(inverse, excess) {
			backward[v] = backward[v].Sub(correction)
		}
	}
	giveUp("the coordinates are not triangular")
	return nil
}

// filter returns the terms of f whose monomials pass a test.
func filter(f exact.Poly, keep func(exact.Monomial) bool) exact.Poly {
	return exact.FromTerms(slices.DeleteFunc(slices.Clone(exact.Terms(f)), func(t exact.Term) bool { return !keep(t.Monomial) }))
}
