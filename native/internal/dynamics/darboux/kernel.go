package darboux

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

const (
	// maxMonomials bounds the unknown coefficients of a polynomial that is sought, unless it is linear.
	maxMonomials = 70
	maxDegree    = 4
	// kernelWork bounds the work for one cofactor.
	kernelWork = 2_000_000
)

// Monomials lists those of degree at most some bound in some variables, rising from 1.
func Monomials(variables []int, degree int) []exact.Monomial {
	monomials := []exact.Monomial{""}
	for _, v := range variables {
		for i := 0; i < len(monomials); i++ {
			if monomials[i].Degree() < degree {
				monomials = append(monomials, monomials[i].Mul(exact.Power(v, 1)))
			}
		}
	}
	slices.SortFunc(monomials, exact.Monomial.Compare)
	return monomials
}

// kernel returns polynomials of low degree with a given cofactor. Their coefficients are
// polynomials in the constant symbols, which are treated as a field while they are sought.
func (f *finder) kernel(ctx context.Context, part Flow, cofactor exact.Poly) (found []exact.Poly) {
	degree, n := 1, len(part)
	for count := (n + 1) * (n + 2) / 2; degree < maxDegree && count <= maxMonomials; count = count * (n + degree + 1) / (degree + 1) {
		degree++
	}
	if part.Degree() <= 1 {
		degree = min(degree, 2)
	}
	over := Flow{}
	for v, rate := range part {
		over[v] = part.overConstants(rate)
	}
	cofactor = part.overConstants(cofactor)
	// A row says that p' - g·p is image. The rows' images have different leading monomials.
	type row struct{ p, image exact.Poly }
	rows := map[exact.Monomial]row{}
	var leads []exact.Monomial
	work := 0
	defer func() { f.spend(work) }()
	for _, m := range Monomials(part.Variables(), degree) {
		// A multiple of an integral's leading monomial would give its products.
		if cofactor.IsZero() && (m == "" || slices.ContainsFunc(leads, func(lead exact.Monomial) bool { return lead.Divides(m) })) {
			continue
		}
		r := row{p: exact.FromTerms([]exact.Term{{Monomial: m, Coeff: exact.Int(1)}})}
		for r.image = over.Derivative(r.p).Sub(cofactor.Mul(r.p)); !r.image.IsZero(); {
			lead := exact.Lead(r.image)
			pivot, ok := rows[lead.Monomial]
			if !ok {
				rows[lead.Monomial] = r
				break
			}
			if work += (weight(r.image) + weight(pivot.image) + weight(pivot.p)) * termWork; work > kernelWork || ctx.Err() != nil {
				return found
			}
			c := lead.Coeff.Div(exact.Lead(pivot.image).Coeff)
			r = row{r.p.Sub(exact.Scale(pivot.p, c)), r.image.Sub(exact.Scale(pivot.image, c))}
		}
		if r.image.IsZero() {
			found, leads = append(found, flat(r.p)), append(leads, m)
		}
	}
	return found
}

// weight counts the terms of p, and far more for a coefficient that is a quotient of polynomials.
func weight(p exact.Poly) (weight int) {
	for _, term := range exact.Terms(p) {
		if weight++; !term.Coeff.IsRational() {
			numerator, denominator := exact.Parts(term.Coeff)
			size := len(exact.Terms(numerator)) + len(exact.Terms(denominator))
			weight += 3 * size * size
		}
	}
	return weight
}

// overConstants makes each constant symbol of p the parameter with the same position.
func (f Flow) overConstants(p exact.Poly) exact.Poly {
	var terms []exact.Term
	for _, term := range exact.Terms(p) {
		result := exact.Term{Coeff: term.Coeff}
		for v, e := range term.Monomial.All() {
			if _, flows := f[v]; flows {
				result.Monomial = result.Monomial.Mul(exact.Power(v, e))
			} else {
				result.Coeff = result.Coeff.Mul(exact.Param(v).Pow(e))
			}
		}
		terms = append(terms, result)
	}
	return exact.FromTerms(terms)
}

// flat undoes overConstants, after clearing denominators.
func flat(p exact.Poly) (sum exact.Poly) {
	for _, term := range exact.Terms(exact.Primitive(p)) {
		numerator, _ := exact.Parts(term.Coeff)
		numerator = exact.Rename(numerator, func(symbol int) int { return symbol - exact.MaxNumbers })
		sum = sum.Add(exact.MulTerm(numerator, exact.Term{Monomial: term.Monomial, Coeff: exact.Int(1)}))
	}
	return sum
}

// cofactors returns likely cofactors: 0, those that are known, the rates of the linear part, and sums of two of these.
func (f *finder) cofactors(ctx context.Context, part Flow) []exact.Poly {
	guesses := []exact.Poly{{}}
	add := func(g exact.Poly) {
		if len(guesses) < maxCofactors && !slices.ContainsFunc(guesses, g.Equal) {
			guesses = append(guesses, g)
		}
	}
	for _, g := range f.rates(ctx, part) {
		add(g)
	}
	for _, known := range f.found {
		if len(f.flow.Part(exact.Variables(known.Value)...)) <= len(part) {
			add(known.Cofactor)
		}
	}
	for i, g := range guesses[1:] {
		for _, h := range guesses[1 : i+2] {
			add(g.Add(h))
		}
	}
	return guesses
}

// rates returns the rational eigenvalues of the flow's linear part, and the rational sums of conjugate
// pairs. Where that part has symbols in it, its diagonal stands in for them.
func (f *finder) rates(ctx context.Context, part Flow) (rates []exact.Poly) {
	const maxSize = 10
	variables := part.Variables()
	if len(variables) > maxSize {
		return nil
	}
	matrix, numeric := make(exact.Matrix, len(variables)), true
	for i, v := range variables {
		rate := part.overConstants(part[v])
		for _, u := range variables {
			entry := exact.Coefficient(rate, exact.Power(u, 1))
			matrix[i], numeric = append(matrix[i], entry), numeric && entry.IsRational()
		}
	}
	if !numeric {
		for i := range matrix {
			numerator, _ := exact.Parts(matrix[i][i])
			rates = append(rates, exact.Rename(numerator, func(symbol int) int { return symbol - exact.MaxNumbers }))
		}
		return rates
	}
	characteristic, err := matrix.CharPoly(ctx)
	if err != nil {
		return nil
	}
	for _, q := range Factors(ctx, characteristic, f.spend) {
		if q.Degree() <= 2 {
			rates = append(rates, exact.Const(exact.Coefficient(exact.Monic(q), exact.Power(0, q.Degree()-1)).Neg()))
		}
	}
	return rates
}
