package modes

import (
	"math/bits"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// maxNormDegree keeps a norm to 6,435 terms.
const maxNormDegree = 8

// forms returns the polynomials in a block's coordinates that the action only scales.
// They are products of its conjugate modes: of all of them, which is the norm, or, where
// a flow's eigenvalues come in pairs with one mean, of each pair.
func (w *worker) forms(a *action, b *block) []exact.Poly {
	if b.forms != nil {
		return b.forms
	}
	d := b.factor.Degree()
	sequence := b.continued(variables(d))
	if w.paired(a, b) {
		b.forms = w.pairForms(sequence[1:d+1], mean(b.factor))
	} else {
		b.forms = []exact.Poly{exact.Monic(w.hankel(sequence, d))}
	}
	return b.forms
}

// continued doubles the values of c, Tc, T²c and so on, by the factor's recurrence.
func (b *block) continued(values []exact.Poly) []exact.Poly {
	sequence := slices.Clone(values)
	for k := range values {
		var next exact.Poly
		for e := range values {
			next = next.Sub(exact.Scale(sequence[k+e], coefficient(b.factor, e)))
		}
		sequence = append(sequence, next)
	}
	return sequence
}

// moved returns what a polynomial in T, with the given coefficients, makes of the values of a block.
func (w *worker) moved(b *block, values, polynomial []exact.Poly) []exact.Poly {
	sequence, results := b.continued(values), make([]exact.Poly, len(values))
	for i := range results {
		for k, c := range polynomial {
			results[i] = results[i].Add(w.product(c, sequence[i+k]))
		}
	}
	return results
}

// paired reports whether a block of a flow has several pairs of eigenvalues, all with one mean.
func (w *worker) paired(a *action, b *block) bool {
	return !a.cycle && b.factor.Degree() > 2 && w.symmetric(b.factor)
}

// symmetric reports whether the roots of a monic polynomial come in pairs about their mean.
func (w *worker) symmetric(f exact.Poly) bool {
	mirror := exact.Const(mean(f).Mul(exact.Int(2))).Sub(exact.Var(0))
	return w.substitute(f, []exact.Poly{mirror}).Equal(f)
}

// pairForms returns, in echelon form, the quadratic forms that a flow scales at twice a rate.
func (w *worker) pairForms(flow system.Map, rate exact.Scalar) []exact.Poly {
	var quadratic []exact.Poly
	for i := range flow {
		for j := range i + 1 {
			quadratic = append(quadratic, exact.Var(i).Mul(exact.Var(j)))
		}
	}
	factor := exact.Var(0).Sub(exact.Const(rate.Add(rate)))
	return w.echelon(w.kernel(quadratic, func(f exact.Poly) exact.Poly { return w.apply(&action{Map: flow}, factor, f) }))
}

func (w *worker) echelon(fs []exact.Poly) []exact.Poly {
	var s span
	for _, f := range fs {
		w.add(&s, row{value: f})
	}
	basis := make([]exact.Poly, len(s))
	for i, r := range s {
		basis[i] = r.value
	}
	return basis
}

// hankel returns the determinant whose entry (i, j) is term i+j of a sequence. If that is
// Σ z_k·θ_k^i, it is the discriminant of the θ times the product of the z.
func (w *worker) hankel(sequence []exact.Poly, d int) exact.Poly {
	// minors[columns] takes those columns of as many first rows.
	minors := make([]exact.Poly, 1<<d)
	minors[0] = one
	for columns := uint(1); columns < 1<<d; columns++ {
		last := bits.OnesCount(columns) - 1
		for j := range d {
			if columns>>j&1 == 1 {
				minors[columns] = w.product(sequence[last+j], minors[columns&^(1<<j)]).Sub(minors[columns])
			}
		}
	}
	return minors[1<<d-1]
}
