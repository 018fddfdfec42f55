package bridge

import (
	"context"
	"math"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/query"
)

// liftMissing is a short cut to missing equations whose coefficients are small
// fractions, since exact linear algebra passes through huge ones. It guesses the
// invariants from their residues, and keeps the guess only if the system proves
// over the rationals that it holds. It returns nil if that finds nothing.
func (c *checker) liftMissing(ctx context.Context, d *dynamics, w words) ([][]Polynomial, error) {
	if len(d.ring.Parameters)+d.ring.Numbers.Len() > 0 {
		return nil, nil
	}
	p, image := c.modularProgram("guess-invariants", d)
	invariants := p.Let("The invariants of each location.", image.invariants(p, w))
	var bases []*query.Answer
	for q := range c.automaton.Locations {
		bases = append(bases, p.Ask("The basis of one location's.",
			query.Apply("monicBasis", query.Apply("partOf", invariants, query.Int(q+1)))))
	}
	if err := c.system.Evaluate(ctx, p); err != nil {
		return nil, err
	}

	guess := &Result{Ring: d.ring}
	missing := make([][]Polynomial, len(c.bases))
	for q, basis := range bases {
		invariant := Invariant{Name: c.automaton.Locations[q].Name}
		for _, f := range basis.Row() {
			f = exact.MapCoefficients(f, func(c exact.Scalar) exact.Scalar { return smallFraction(c, p.Ring.Characteristic) })
			invariant.Equations = append(invariant.Equations, Equation{Value: f})
			if q >= len(missing) {
				continue
			}
			if remainder, err := exact.Reduce(ctx, f, c.bases[q]); err != nil {
				return nil, err
			} else if !remainder.IsZero() {
				missing[q] = append(missing[q], f)
			}
		}
		guess.Locations = append(guess.Locations, invariant)
	}
	if holds, err := c.holds(ctx, guess); !holds || len(slices.Concat(missing...)) == 0 {
		return nil, err
	}
	return missing, nil
}

// smallFraction returns the fraction with a given residue whose numerator is
// below sqrt(prime/2), by stopping Euclid's algorithm half way.
func smallFraction(residue exact.Scalar, prime int) exact.Scalar {
	r, _ := residue.Rat()
	p := int64(prime)
	bound := int64(math.Sqrt(float64(p / 2)))
	a, b, s, t := p, (r.Num().Int64()%p+p)%p, int64(0), int64(1)
	for b > bound {
		a, b, s, t = b, a%b, t, s-a/b*t
	}
	return exact.Frac(b, t)
}
