package budget

// Exact arithmetic is priced before it is done, so nothing is expanded past the limits.

import (
	"context"
	"fmt"
	"math"

	"github.com/zariski/zariski/internal/exact"
)

const (
	// termWork is the price of a product of two short terms.
	termWork = 200
	// maxTerms and maxDegree are the limits that the readers put on an expansion.
	maxTerms, maxDegree = 2_000_000, 1_000_000
	// A coefficient counts for one more term with each so many bytes of its key.
	rationalBytes, symbolicBytes = 100, 24
)

// Size counts the terms of f, a long coefficient as several.
func Size(f exact.Poly) float64 {
	total := 0.0
	for _, term := range exact.Terms(f) {
		bytes := rationalBytes
		if !term.Coeff.IsRational() {
			bytes = symbolicBytes
		}
		total += 1 + float64(len(term.Coeff.Key())/bytes)
	}
	return total
}

// meanLength is the size of a coefficient of f.
func meanLength(f exact.Poly) float64 { return Size(f) / float64(max(1, len(exact.Terms(f)))) }

// expand pays for some products of terms, whose sum has at most some terms and a degree.
func (b *Budget) expand(products, terms float64, degree int) error {
	if terms > maxTerms || degree > maxDegree {
		return fmt.Errorf("%w: an expansion of degree %d may have %.2g terms", exact.ErrTooLarge, degree, terms)
	}
	return b.Spend(termWork * (products + 1))
}

// Product returns f times g.
func (b *Budget) Product(ctx context.Context, f, g exact.Poly) (exact.Poly, error) {
	products, degree := Size(f)*Size(g), f.Degree()+g.Degree()
	if err := b.expand(products, min(products, dense(degree, f, g)), degree); err != nil {
		return exact.Poly{}, err
	}
	return exact.Product(ctx, f, g)
}

// Derive returns the derivative of f along a field, which gives that of each variable.
func (b *Budget) Derive(ctx context.Context, f exact.Poly, field []exact.Poly) (exact.Poly, error) {
	var terms []exact.Term
	for _, v := range exact.Variables(f) {
		if field[v].IsZero() {
			continue
		}
		product, err := b.Product(ctx, exact.Derivative(f, v), field[v])
		if err != nil {
			return exact.Poly{}, err
		}
		terms = append(terms, exact.Terms(product)...)
	}
	return exact.FromTerms(terms), nil
}

// Substitute puts images for the variables of f. Its work is bounded both by
// expanding each term apart, and by Horner's rule on dense polynomials.
func (b *Budget) Substitute(ctx context.Context, f exact.Poly, images []exact.Poly) (exact.Poly, error) {
	sizes, longest, coefficient := map[int]float64{}, 1.0, 1.0
	var used []exact.Poly
	for _, v := range exact.Variables(f) {
		sizes[v], used = max(1, Size(images[v])), append(used, images[v])
		longest, coefficient = max(longest, sizes[v]), max(coefficient, sizes[v]/float64(max(1, len(exact.Terms(images[v])))))
	}
	apart, degree := 0.0, 0
	for _, term := range exact.Terms(f) {
		count, weight := 1.0, 0
		for v, e := range term.Monomial.All() {
			// The coefficients of a power of a sum grow with the exponent.
			count *= Monomials(int(sizes[v])-1, e) * (1 + min(sizes[v]-1, 1)*float64(e)/rationalBytes)
			weight += e * max(0, images[v].Degree())
		}
		apart, degree = apart+count, max(degree, weight)
	}
	terms, length := dense(degree, used...)*coefficient, meanLength(f)
	if err := b.expand(min(apart, terms*longest*float64(f.Degree()))*length, min(apart, terms)*length, degree); err != nil {
		return exact.Poly{}, err
	}
	return exact.Substitute(ctx, f, images)
}

// dense counts the terms of a polynomial of a degree in the variables and parameters of some others. Its coefficients grow with the degree.
func dense(degree int, fs ...exact.Poly) float64 {
	return Monomials(len(exact.Variables(fs...))+len(exact.Parameters(fs...)), degree) * float64(1+degree/rationalBytes)
}

// Reduce returns a remainder of f on division by some polynomials.
func (b *Budget) Reduce(ctx context.Context, f exact.Poly, divisors []exact.Poly) (exact.Poly, error) {
	if f.IsZero() || len(divisors) == 0 {
		return f, ctx.Err()
	}
	// A step takes one term, and may subtract a multiple of a divisor. The coefficients grow with the degree.
	step := (1 + (Size(divisors[0])+Size(divisors[len(divisors)-1]))/4) * (1 + math.Sqrt(float64(f.Degree()/rationalBytes)))
	steps := New(maxTerms)
	return exact.Reduce(steps.Meter(b.Meter(ctx, termWork*step*meanLength(f)), 1), f, divisors)
}

// Monomials counts those of at most a degree in some variables.
func Monomials(vars, degree int) float64 {
	count := 1.0
	for i := 1; i <= min(vars, degree) && !math.IsInf(count, 0); i++ {
		count *= float64(max(vars, degree)+i) / float64(i)
	}
	return count
}
