package expr

import (
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// Compose replaces some variables of f, all at once, within the limits on size.
func (e *Evaluator) Compose(at source.Place, f exact.Poly, images map[int]exact.Poly) (exact.Poly, error) {
	if len(images) == 0 || !slices.ContainsFunc(exact.Variables(f), func(v int) bool { _, ok := images[v]; return ok }) {
		return f, nil
	}
	var terms []exact.Term
	for _, term := range exact.Terms(f) {
		product := exact.Const(term.Coeff)
		for v, exponent := range term.Monomial.All() {
			image, ok := images[v]
			if !ok {
				image = exact.Var(v)
			}
			power, err := e.raise(at, image, exponent)
			if err != nil {
				return f, err
			}
			if product, err = e.Multiply(at, product, power); err != nil {
				return f, err
			}
		}
		terms = append(terms, exact.Terms(product)...)
	}
	return exact.FromTerms(terms), nil
}
