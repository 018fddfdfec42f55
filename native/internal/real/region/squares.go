package region

import (
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// maxSquareTerms bounds the terms in all the roots of a sum of squares of degree above two.
const maxSquareTerms = 64

// pinSquares completes the squares in a condition. If it then says that a sum of
// squares is at most zero, the result is their roots; if less than zero, 1. This
// finds every such sum of degree two, and many of higher degree.
func pinSquares(condition bridge.Condition) []exact.Poly {
	f, sign := condition.Value, 0
	if f.Degree() < 2 || condition.Relation == bridge.NonZero {
		return nil
	}
	if condition.Relation != bridge.Zero {
		sign = -1
	}
	var roots []exact.Poly
	for budget := maxSquareTerms; f.Degree() > 0; {
		lead := exact.Lead(f)
		m, square := squareRoot(lead.Monomial)
		if !square || lead.Coeff.HasParams() || signOf(lead.Coeff) == -sign {
			return nil
		}
		sign = signOf(lead.Coeff)
		// Each step takes into the root the greatest term that twice m times it would account for.
		var root exact.Poly
		for next := (exact.Term{Monomial: m, Coeff: exact.Int(1)}); ; {
			if m.Degree() > 1 {
				if budget--; budget < 0 {
					return nil
				}
			}
			longer := root.Add(exact.FromTerms([]exact.Term{next}))
			f, root = f.Sub(exact.Scale(exact.MulTerm(root.Add(longer), next), lead.Coeff)), longer
			i := slices.IndexFunc(exact.Terms(f), func(t exact.Term) bool { return m.Divides(t.Monomial) })
			if i < 0 {
				break
			}
			t := exact.Terms(f)[i]
			next = exact.Term{Monomial: t.Monomial.Div(m), Coeff: t.Coeff.Div(lead.Coeff.Add(lead.Coeff))}
		}
		roots = append(roots, root)
	}
	switch extreme, _ := exact.Constant(f); {
	case extreme.IsZero():
		return roots
	case !extreme.HasParams() && signOf(extreme) == sign:
		return []exact.Poly{exact.Const(exact.Int(1))}
	}
	return nil
}

func squareRoot(m exact.Monomial) (root exact.Monomial, square bool) {
	for v, exponent := range m.All() {
		root = root.Mul(exact.Power(v, exponent/2))
	}
	return root, root.Mul(root) == m
}
