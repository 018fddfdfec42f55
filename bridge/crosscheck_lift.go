package bridge

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/query"
	"github.com/zariski/zariski/internal/realset"
)

// liftMissing is a short cut to missing equations whose coefficients are small
// fractions, since exact linear algebra passes through huge ones. It guesses the
// invariants from their residues, and keeps the guess only if the system proves
// over the rationals that it holds. It returns nil if that finds nothing.
func (c *checker) liftMissing(ctx context.Context, d *dynamics, w words) ([][]Polynomial, error) {
	if len(d.ring.Parameters)+d.ring.Numbers.Len()+len(d.hidden) > 0 || c.isHigh() {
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
	if proof, err := c.induct(ctx, guess); proof == nil || len(slices.Concat(missing...)) == 0 {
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

// modular returns d with values for the parameters, and a prime that divides no
// denominator. The prime is safe, so that only 1 and -1 have a small order.
func (d *dynamics) modular() (*dynamics, int) {
	random := rand.New(rand.NewPCG(3, 4))
	for prime := int64(1<<31 - 1); ; prime -= 4 {
		if !big.NewInt(prime).ProbablyPrime(0) || !big.NewInt(prime/2).ProbablyPrime(0) {
			continue
		}
		r := reduction{prime: big.NewInt(prime)}
		for range d.ring.Parameters {
			r.parameters = append(r.parameters, exact.Int(random.Int64N(prime)))
		}
		if image := r.dynamics(d); !r.failed {
			return image, int(prime)
		}
	}
}

// A reduction gives values to parameters, and fails if a denominator vanishes mod its prime.
type reduction struct {
	prime      *big.Int
	parameters []exact.Scalar
	failed     bool
}

func (r *reduction) dynamics(d *dynamics) *dynamics {
	image := &dynamics{d.ring, d.hidden, make([][]query.Polys, len(d.starts)), make([][]move, len(d.moves))}
	for q := range d.moves {
		for _, ideal := range d.starts[q] {
			image.starts[q] = append(image.starts[q], r.polys(ideal))
		}
		for _, m := range d.moves[q] {
			image.moves[q] = append(image.moves[q], move{m.to, m.isFlow, r.polys(m.polys)})
		}
	}
	for j := range d.ring.Numbers.Len() {
		r.polys(query.Polys{d.ring.Numbers.MinimalPolynomial(j)})
	}
	return image
}

func (r *reduction) polys(fs query.Polys) query.Polys {
	images := make(query.Polys, len(fs))
	for i, f := range fs {
		var defined bool
		images[i], defined = realset.Specialise(f, r.parameters)
		r.failed = r.failed || !defined
		for _, term := range exact.Terms(images[i]) {
			num, den := exact.Parts(term.Coeff)
			for _, part := range exact.Terms(num) {
				c, _ := part.Coeff.Div(exact.Lead(den).Coeff).Rat()
				r.failed = r.failed || new(big.Int).Mod(c.Denom(), r.prime).Sign() == 0
			}
		}
	}
	return images
}
