package lift

import (
	"context"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// A Point is a specialisation of K: a prime field, with a value in it for each
// parameter and each algebraic number.
type Point struct {
	Field           modular.Field
	Params, Numbers []uint32
}

// Scalar specialises s. It fails if the denominator of s vanishes.
func (p Point) Scalar(s exact.Scalar) (uint32, bool) {
	return exact.Residue(s, p.Field.P, p.Params, p.Numbers)
}

// Poly specialises f into the ring r. It fails if a denominator vanishes.
func (p Point) Poly(r modpoly.Ring, f exact.Poly) (modpoly.Poly, bool) {
	terms := exact.Terms(f)
	coeffs, exps := make([]uint32, len(terms)), make([]uint32, len(terms)*r.Vars)
	for i, t := range terms {
		var ok bool
		if coeffs[i], ok = p.Scalar(t.Coeff); !ok {
			return modpoly.Poly{}, false
		}
		for v, e := range t.Monomial.All() {
			exps[i*r.Vars+v] = uint32(e)
		}
	}
	return r.FromTerms(coeffs, exps), true
}

// A Domain describes K by its number of parameters and its algebraic numbers.
type Domain struct {
	Params  int
	Numbers *exact.Tower
}

// Points yields one point for each prime at which the tower splits completely or,
// if those are rare, has any image. The largest come first, until ctx ends. The seed
// chooses the values of the parameters.
func (d Domain) Points(ctx context.Context, seed uint64) iter.Seq[Point] {
	return d.points(ctx, seed, d.splitsOften(ctx))
}

func (d Domain) points(ctx context.Context, seed uint64, completely bool) iter.Seq[Point] {
	return func(yield func(Point) bool) {
		for f := range primes(ctx) {
			if ctx.Err() != nil {
				return
			}
			conjugates := d.conjugates(f, completely)
			// Modulo 2^31 - 1 the number 2 has order 31, which makes false relations common.
			if len(conjugates) == 0 || f.P == math.MaxInt32 {
				continue
			}
			rng := rand.New(rand.NewPCG(seed, uint64(f.P)))
			if !yield(Point{f, randomValues(f, d.Params, rng), conjugates[0]}) {
				return
			}
		}
	}
}

// conjugates returns the values of the numbers under each map from the tower to
// the field. With completely, it returns none unless they are as many as the tower's degree.
func (d Domain) conjugates(f modular.Field, completely bool) [][]uint32 {
	partial := [][]uint32{nil}
	for j := range d.Numbers.Len() {
		ring := modpoly.Ring{Field: f, Vars: j + 1}
		minimal, ok := Point{Field: f}.Poly(ring, d.Numbers.MinimalPolynomial(j))
		if !ok {
			return nil
		}
		var longer [][]uint32
		for _, earlier := range partial {
			dense := make(modunivariate.Poly, d.degree(j)+1)
			for i, c := range minimal.Coeffs {
				e := minimal.Exp(i)
				dense[e[j]] = f.Add(dense[e[j]], f.Mul(c, monomialAt(f, e[:j], earlier)))
			}
			roots := modunivariate.Ring{Field: f}.Roots(dense)
			if completely && len(roots) < len(dense)-1 {
				return nil
			}
			for _, root := range roots {
				longer = append(longer, append(slices.Clone(earlier), root))
			}
		}
		partial = longer
	}
	return partial
}

// degree returns the degree of number j over the earlier ones.
func (d Domain) degree(j int) int {
	degree := 0
	for _, t := range exact.Terms(d.Numbers.MinimalPolynomial(j)) {
		degree = max(degree, t.Monomial.Exponent(j))
	}
	return degree
}

// basis returns the exponents of the monomials in the numbers that are a basis
// of the tower over Q, starting with 1.
func (d Domain) basis() [][]uint32 {
	basis := [][]uint32{make([]uint32, d.Numbers.Len())}
	for j := range d.Numbers.Len() {
		for i := range len(basis) * (d.degree(j) - 1) {
			next := slices.Clone(basis[i])
			next[j]++
			basis = append(basis, next)
		}
	}
	return basis
}

func randomValues(f modular.Field, n int, rng *rand.Rand) []uint32 {
	values := make([]uint32, n)
	for i := range values {
		values[i] = f.Random(rng)
	}
	return values
}

// monomialAt evaluates a monomial, whose exponents may be negative.
func monomialAt[E int | uint32](f modular.Field, exps []E, x []uint32) uint32 {
	value := uint32(1)
	for i, e := range exps {
		if e > 0 {
			value = f.Mul(value, f.Pow(x[i], uint64(e)))
		} else if e < 0 {
			value = f.Mul(value, f.Pow(f.Inv(x[i]), uint64(-e)))
		}
	}
	return value
}
