package region

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/factor"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

// A smooth point lies on just one component over the algebraic closure, which is
// therefore defined over the field of the point's coordinates. So a prime that stays
// prime over the field of a smooth point is absolutely irreducible. That is tried
// first modulo a prime, at random parameters: a monic basis is a flat family, in
// which being geometrically integral is an open condition. Failing that, the field of
// the witness shows whether the family, with the parameters as coordinates, is in one
// piece, or else which number tells its pieces apart.

// classify sets the flags of a component that has a witness. If the component
// splits into conjugates, it returns a larger field over which it does.
func (c closer) classify(ctx context.Context, s system, component *Component, witness point) (*exact.Tower, error) {
	rational := witness.numbers.Len() == c.numbers.Len()
	component.Irreducible = len(component.Basis) == 0 || rational && len(s.parameters) == 0 || c.integralModulo(ctx, component.Basis)
	if component.Dense = component.Irreducible || rational; component.Dense {
		return c.numbers, nil
	}
	if witness.numbers.Degree()*component.Basis[len(component.Basis)-1].Degree() > maxNormDegree {
		return c.numbers, ctx.Err()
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

// integralModulo reports whether some specialisation of a basis is prime and has a smooth point.
func (c closer) integralModulo(ctx context.Context, basis []exact.Poly) bool {
	// Primes at which a larger field splits may be too rare to wait for.
	const maxSplitDegree = 8
	if c.numbers.Degree() > maxSplitDegree {
		return false
	}
	tries := 0
	for at := range (lift.Domain{Params: len(c.parameters), Numbers: c.numbers}).Points(ctx, 1) {
		if tries++; tries > 2 {
			break
		}
		ring := modpoly.Ring{Field: at.Field, Vars: len(c.variables)}
		images := mapped(basis, func(f exact.Poly) modpoly.Poly { image, _ := at.Poly(ring, f); return image })
		if slices.ContainsFunc(images, modpoly.Poly.IsZero) {
			continue
		}
		primes, err := modideal.Primes(ctx, ring, images)
		if err != nil || len(primes) != 1 || !slices.EqualFunc(primes[0], images, func(f, g modpoly.Poly) bool { return ring.Sub(f, g).IsZero() }) {
			continue
		}
		if sampler, err := modideal.NewSampler(ctx, ring, images); err == nil {
			if _, err := sampler.Point(ctx, rand.New(rand.NewPCG(1, 1))); err == nil {
				return true
			}
		}
	}
	return false
}

// extend adjoins the first new coefficient of some equations, unless the field would grow too large.
func (c closer) extend(ctx context.Context, equations []exact.Poly) (*exact.Tower, error) {
	for _, f := range equations {
		for _, term := range exact.Terms(f) {
			num, _ := exact.Parts(term.Coeff)
			if slices.ContainsFunc(exact.Variables(num), func(symbol int) bool { return symbol >= c.numbers.Len() }) {
				if numbers, _, err := adjoin(ctx, c.numbers, term.Coeff.Neg()); !errors.Is(err, exact.ErrTooLarge) {
					return numbers, err
				}
			}
		}
	}
	return c.numbers, nil
}

// splitPoints makes a component of each point, over one field. It returns nil if that field is too large.
func (c closer) splitPoints(ctx context.Context, points []point) ([]Component, error) {
	numbers := c.numbers
	var components []Component
	for _, p := range slices.Backward(points) {
		component := Component{Dense: true, Irreducible: true}
		for v, value := range slices.Backward(p.values) {
			var err error
			if len(points) == 1 {
				numbers = p.numbers
			} else if numbers, value, err = adjoin(ctx, numbers, value); errors.Is(err, exact.ErrTooLarge) {
				return nil, nil
			} else if err != nil {
				return nil, err
			}
			component.Basis = append(component.Basis, exact.Var(v).Sub(exact.Const(value)))
		}
		components = append(components, component)
	}
	c.numbers = numbers
	return components, nil
}

// adjoin writes a number from another tower in this one, which it extends if it must.
func adjoin(ctx context.Context, tower *exact.Tower, s exact.Scalar) (*exact.Tower, exact.Scalar, error) {
	f := minimalPolynomial(s)
	if f.Degree()*tower.Degree() > maxNormDegree {
		return nil, exact.Scalar{}, exact.ErrTooLarge
	}
	roots, err := exact.RealRoots(ctx, f)
	if err != nil {
		return nil, exact.Scalar{}, err
	}
	// The intervals rise and s lies in one of them, so in the first that ends above it.
	own := slices.IndexFunc(roots, func(i exact.Interval) bool { return signOf(s.Sub(exact.FromRat(i.Hi))) < 0 })
	if f.Degree() == 2 {
		// A square root reads better than a root of the polynomial.
		b, c := exact.Coefficient(f, exact.Power(0, 1)), exact.Coefficient(f, "")
		if tower, _, err = exact.Sqrt(ctx, tower, b.Mul(b).Sub(c.Mul(exact.Int(4))), factor.Rational); err != nil {
			return nil, exact.Scalar{}, err
		}
	}
	return exact.Adjoin(ctx, tower, f, roots[own], factor.Rational)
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
