package region

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/factor"
	"github.com/zariski/zariski/native/internal/ideal"
)

// A smooth point lies on just one component over C, which is therefore defined
// over the field of the point's coordinates. So a prime that stays prime over the
// field of a witness is absolutely irreducible. With parameters the argument is
// used twice. For the whole family it gives density. For the fibre through the
// witness it gives irreducibility of the generic fibre, since a monic basis is a
// flat family, in which being geometrically integral is an open condition.

// classify sets the flags of a component that has a witness. If the component
// splits into conjugates, it returns a larger field over which it does.
func (c closer) classify(ctx context.Context, s system, component *Component, witness point) (*exact.Tower, error) {
	rational := witness.numbers.Degree() == c.numbers.Degree()
	if len(component.Basis) == 0 || rational && len(s.parameters) == 0 {
		component.Dense, component.Irreducible = true, true
		return c.numbers, nil
	}
	if len(s.parameters) > 0 {
		fibre := mapped(s.equations, func(f exact.Poly) exact.Poly {
			return exact.Monic(assign(f, func(v int) (exact.Scalar, bool) { return witness.values[v], v >= s.vars }))
		})
		primes, err := ideal.PrimesOver(ctx, witness.numbers, s.vars, fibre)
		if err != nil {
			return nil, err
		}
		component.Irreducible = len(primes) == 1 && sameBasis(primes[0], fibre)
		if component.Dense = component.Irreducible || rational; component.Dense {
			return c.numbers, nil
		}
	}
	primes, err := ideal.PrimesOver(ctx, witness.numbers, s.vars, component.Basis)
	if err != nil {
		return nil, err
	}
	if len(primes) == 1 {
		component.Dense, component.Irreducible = true, len(s.parameters) == 0
		return c.numbers, nil
	}
	s.numbers = witness.numbers
	for _, prime := range primes {
		equations := mapped(prime, func(f exact.Poly) exact.Poly { num, _ := s.raise(f); return exact.Monic(num) })
		if !slices.ContainsFunc(equations, func(f exact.Poly) bool { return !Evaluate(f, witness.values).IsZero() }) {
			return c.extend(ctx, equations)
		}
	}
	return c.numbers, nil
}

// extend adjoins the first new coefficient of some equations, unless the field would grow too large.
func (c closer) extend(ctx context.Context, equations []exact.Poly) (*exact.Tower, error) {
	for _, f := range equations {
		for _, term := range exact.Terms(f) {
			num, _ := exact.Parts(term.Coeff)
			if !slices.ContainsFunc(exact.Variables(num), func(symbol int) bool { return symbol >= c.numbers.Len() }) {
				continue
			}
			numbers, err := adjoin(ctx, c.numbers, term.Coeff.Neg())
			if err != nil || numbers.Degree() <= maxFieldDegree {
				return numbers, err
			}
		}
	}
	return c.numbers, nil
}

// adjoin extends a tower by an irrational number that is written in another tower.
func adjoin(ctx context.Context, tower *exact.Tower, s exact.Scalar) (*exact.Tower, error) {
	f := minimalPolynomial(s)
	if f.Degree() == 2 {
		b, c := exact.Coefficient(f, exact.Power(0, 1)), exact.Coefficient(f, "")
		tower, _, err := exact.Sqrt(ctx, tower, b.Mul(b).Sub(c.Mul(exact.Int(4))), factor.Rational)
		return tower, err
	}
	const precision = 512
	approximation, _ := exact.Float(s, precision)
	near, _ := approximation.Rat(nil)
	tower, _, err := exact.Root(ctx, tower, f, near, factor.Rational)
	return tower, err
}

// minimalPolynomial returns the monic minimal polynomial of a number over Q. It
// eliminates among the powers of s, each tagged by that power of a further variable.
func minimalPolynomial(s exact.Scalar) exact.Poly {
	type tagged struct{ value, tag exact.Poly }
	var rows []tagged
	for k := 0; ; k++ {
		num, den := exact.Parts(s.Pow(k))
		r := tagged{num, exact.FromTerms([]exact.Term{{Monomial: exact.Power(0, k), Coeff: exact.Lead(den).Coeff}})}
		for _, earlier := range rows {
			lead := exact.Lead(earlier.value)
			c := exact.Coefficient(r.value, lead.Monomial).Div(lead.Coeff)
			r = tagged{r.value.Sub(exact.Scale(earlier.value, c)), r.tag.Sub(exact.Scale(earlier.tag, c))}
		}
		if r.value.IsZero() {
			return exact.Monic(r.tag)
		}
		rows = append(rows, r)
	}
}
