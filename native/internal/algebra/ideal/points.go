package ideal

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// A cut is a linear form whose minimal polynomial in a quotient is not irreducible.
type cut struct {
	form exact.Poly
	// factors are those of the minimal polynomial, in variable 0.
	factors []exact.Poly
	// generates is set if the powers of form span the quotient.
	generates bool
}

// findCut takes a reduced basis with finitely many zeros in its variables, and
// returns a cut without factors if the quotient is a field.
//
// It is a field if an element has an irreducible minimal polynomial of full degree.
// If every variable's is irreducible then the ideal is radical, by Seidenberg's
// lemma, and all but finitely many forms x0 + k·x1 + k²·x2 + ... have full degree.
func findCut(ctx context.Context, vars int, basis []exact.Poly) (cut, error) {
	if field, err := specialisesToField(ctx, vars, basis); field || err != nil {
		return cut{}, err
	}
	variables := exact.Variables(basis...)
	size := countStandard(basis, variables, "")
	for attempt := 0; ; attempt++ {
		form := linearForm(variables, attempt)
		minimal, err := minimalPolynomial(ctx, vars, basis, form)
		if err != nil {
			return cut{}, err
		}
		factors, err := irreducibleFactors(ctx, vars, minimal)
		switch generates := minimal.Degree() == size; {
		case err != nil:
			return cut{}, err
		case isProper(factors, minimal):
			return cut{form, factors, generates}, nil
		case generates:
			return cut{}, nil
		}
	}
}

// isProper reports whether the irreducible factors of f are anything but f itself.
func isProper(factors []exact.Poly, f exact.Poly) bool { return factors[0].Degree() < f.Degree() }

// valueIn returns the normal form of f(form), for f in one variable.
func valueIn(ctx context.Context, basis []exact.Poly, f, form exact.Poly) (value exact.Poly, err error) {
	for e := f.Degree(); e >= 0 && err == nil; e-- {
		value, err = exact.Reduce(ctx, value.Mul(form).Add(exact.Const(exact.Coefficient(f, exact.Power(0, e)))), basis)
	}
	return value, err
}

// linearForm gives each variable from the last, then forms in all of them.
func linearForm(variables []int, attempt int) exact.Poly {
	if attempt < len(variables) {
		return exact.Var(variables[len(variables)-1-attempt])
	}
	var form exact.Poly
	for _, v := range variables {
		form = exact.Scale(form, exact.Int(int64(attempt-len(variables)+1))).Add(exact.Var(v))
	}
	return form
}

// countStandard counts the multiples of m, by some variables, that no leading monomial divides.
func countStandard(basis []exact.Poly, variables []int, m exact.Monomial) int {
	if len(variables) == 0 {
		return 1
	}
	count := 0
	for ; !leadsInto(basis, m); m = m.Mul(exact.Power(variables[0], 1)) {
		count += countStandard(basis, variables[1:], m)
	}
	return count
}

// minimalPolynomial returns that of form in the quotient, in variable 0: the first
// linear dependency among the normal forms of its powers.
func minimalPolynomial(ctx context.Context, vars int, basis []exact.Poly, form exact.Poly) (exact.Poly, error) {
	if !isRational(basis) {
		return eliminant(ctx, vars, basis, form)
	}
	type row struct{ value, combination exact.Poly }
	var rows []row
	next := row{one, one}
	for {
		for _, r := range rows {
			if c := exact.Coefficient(next.value, lead(r.value)).Neg(); !c.IsZero() {
				next = row{next.value.Add(exact.Scale(r.value, c)), next.combination.Add(exact.Scale(r.combination, c))}
			}
			if err := ctx.Err(); err != nil {
				return exact.Poly{}, err
			}
		}
		if next.value.IsZero() {
			return next.combination, nil
		}
		scale := exact.Lead(next.value).Coeff.Inv()
		last := row{exact.Scale(next.value, scale), exact.Scale(next.combination, scale)}
		rows = append(rows, last)
		value, err := exact.Reduce(ctx, last.value.Mul(form), basis)
		if err != nil {
			return exact.Poly{}, err
		}
		next = row{value, last.combination.Mul(exact.Var(0))}
	}
}

// eliminant is minimalPolynomial by elimination, as linear algebra swells rational functions.
func eliminant(ctx context.Context, vars int, basis []exact.Poly, form exact.Poly) (exact.Poly, error) {
	image, err := Eliminate(ctx, vars+1, with(basis, exact.Var(vars).Sub(form)), exact.Variables(basis...))
	if err != nil {
		return exact.Poly{}, err
	}
	return exact.Rename(image[0], func(int) int { return 0 }), nil
}

// specialisesToField reports whether the quotient is a field at one value of the
// parameters. It is then étale and local over their local ring, and so a field for
// generic values too. This spares most primes any algebra over rational functions.
func specialisesToField(ctx context.Context, vars int, basis []exact.Poly) (bool, error) {
	symbols := parametersOf(basis)
	if len(symbols) == 0 {
		return false, nil
	}
	random := rand.New(rand.NewPCG(1, 1))
	values := make([]exact.Scalar, slices.Max(symbols)-exact.MaxNumbers+1)
	for i := range values {
		values[i] = exact.Int(random.Int64N(200) + 11)
	}
	defined := true
	special := mapped(basis, func(g exact.Poly) exact.Poly {
		return exact.MapCoefficients(g, func(c exact.Scalar) exact.Scalar {
			value, ok := exact.SubstituteParams(c, values)
			defined = defined && ok
			return value
		})
	})
	if !defined {
		return false, nil
	}
	found, err := findCut(ctx, vars, special)
	return found.factors == nil, err
}
