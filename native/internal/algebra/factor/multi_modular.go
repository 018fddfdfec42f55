package factor

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// Modular returns the distinct irreducible factors of f, monic and by rising
// degree. A constant has none. The ring must be ordered by grevlex, and its
// prime must be large beside the square of the degree.
func Modular(ctx context.Context, r modpoly.Ring, f modpoly.Poly) ([]modpoly.Poly, error) {
	factors, err := newFactoriser(overField{r}, r.Vars).factors(ctx, f)
	for i, g := range factors {
		factors[i] = r.Monic(g)
	}
	slices.SortFunc(factors, func(a, b modpoly.Poly) int {
		return cmp.Or(a.Degree()-b.Degree(), slices.Compare(a.Exps, b.Exps), slices.Compare(a.Coeffs, b.Coeffs))
	})
	return factors, err
}

// overField is the ring of polynomials over a prime field.
type overField struct{ modpoly.Ring }

func (r overField) term(c int64, m exact.Monomial) modpoly.Poly {
	return r.FromTerms([]uint32{r.Field.FromInt(c)}, r.exponents(m))
}

func (r overField) exponents(m exact.Monomial) []uint32 {
	exps := make([]uint32, r.Vars)
	for v, e := range m.All() {
		exps[v] = uint32(e)
	}
	return exps
}

func (overField) monomials(f modpoly.Poly) []exact.Monomial {
	support := make([]exact.Monomial, f.Len())
	for i := range support {
		support[i] = exact.NewMonomial(f.Exp(i))
	}
	return support
}

func (r overField) reshape(f modpoly.Poly, change func(exact.Monomial) (exact.Monomial, bool)) modpoly.Poly {
	var coeffs, exps []uint32
	for i, m := range r.monomials(f) {
		if m, keep := change(m); keep {
			coeffs, exps = append(coeffs, f.Coeffs[i]), append(exps, r.exponents(m)...)
		}
	}
	return r.FromTerms(coeffs, exps)
}

func (r overField) divide(ctx context.Context, f, g modpoly.Poly) (modpoly.Poly, bool, error) {
	var quotient modpoly.Poly
	scale := r.Field.Inv(g.Coeffs[0])
	for !f.IsZero() {
		step := modpoly.Poly{Coeffs: []uint32{r.Field.Mul(f.Coeffs[0], scale)}, Exps: slices.Clone(f.Exp(0))}
		for v, e := range g.Exp(0) {
			if step.Exps[v] < e {
				return modpoly.Poly{}, false, nil
			}
			step.Exps[v] -= e
		}
		if err := ctx.Err(); err != nil {
			return modpoly.Poly{}, false, err
		}
		quotient.Coeffs, quotient.Exps = append(quotient.Coeffs, step.Coeffs...), append(quotient.Exps, step.Exps...)
		f = r.Sub(f, r.Mul(step, g))
	}
	return quotient, true, nil
}

func (r overField) remainder(ctx context.Context, f, g modpoly.Poly) (modpoly.Poly, error) {
	rests, err := groebner.NormalForms(ctx, r.Ring, []modpoly.Poly{r.Monic(g)}, []modpoly.Poly{f})
	if err != nil {
		return modpoly.Poly{}, err
	}
	return rests[0], nil
}

func (r overField) coordinate(rng *rand.Rand, _ int) int64 { return int64(r.Field.Random(rng)) }

func (r overField) univariate(ctx context.Context, f modpoly.Poly, x int) ([]modpoly.Poly, error) {
	u := modunivariate.Ring{Field: r.Field}
	dense, err := u.Factor(ctx, u.Radical(f.Dense(x)))
	factors := make([]modpoly.Poly, len(dense))
	for i, g := range dense {
		factors[i] = r.FromDense(g, x)
	}
	return factors, err
}
