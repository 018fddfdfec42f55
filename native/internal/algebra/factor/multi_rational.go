package factor

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// Multivariate returns the distinct irreducible factors over Q of a rational
// polynomial, primitive and by rising degree. A constant has none.
func Multivariate(ctx context.Context, f exact.Poly) ([]exact.Poly, error) {
	if !exact.IsRational(f) {
		return nil, errors.New("only a polynomial with rational coefficients can be factored over Q")
	}
	vars := slices.Max(append(exact.Variables(f), 0)) + 1
	factors, err := newFactoriser(overRationals{}, vars).factors(ctx, f)
	for i, g := range factors {
		factors[i] = exact.Primitive(g)
	}
	slices.SortFunc(factors, func(a, b exact.Poly) int {
		return cmp.Or(a.Degree()-b.Degree(), cmp.Compare(exact.Key(a), exact.Key(b)))
	})
	return factors, err
}

// overRationals is the ring of polynomials over Q.
type overRationals struct{}

func (overRationals) Add(a, b exact.Poly) exact.Poly { return a.Add(b) }
func (overRationals) Sub(a, b exact.Poly) exact.Poly { return a.Sub(b) }
func (overRationals) Mul(a, b exact.Poly) exact.Poly { return a.Mul(b) }

func (overRationals) Derivative(f exact.Poly, v int) exact.Poly { return exact.Derivative(f, v) }

func (overRationals) Substitute(ctx context.Context, f exact.Poly, images []exact.Poly) (exact.Poly, error) {
	return exact.Substitute(ctx, f, images)
}

func (overRationals) term(c int64, m exact.Monomial) exact.Poly {
	return exact.FromTerms([]exact.Term{{Monomial: m, Coeff: exact.Int(c)}})
}

func (overRationals) monomials(f exact.Poly) []exact.Monomial {
	var support []exact.Monomial
	for _, t := range exact.Terms(f) {
		support = append(support, t.Monomial)
	}
	return support
}

func (overRationals) reshape(f exact.Poly, change func(exact.Monomial) (exact.Monomial, bool)) exact.Poly {
	var terms []exact.Term
	for _, t := range exact.Terms(f) {
		if m, keep := change(t.Monomial); keep {
			terms = append(terms, exact.Term{Monomial: m, Coeff: t.Coeff})
		}
	}
	return exact.FromTerms(terms)
}

func (overRationals) divide(ctx context.Context, f, g exact.Poly) (exact.Poly, bool, error) {
	return exact.Divide(ctx, f, g)
}

func (overRationals) remainder(ctx context.Context, f, g exact.Poly) (exact.Poly, error) {
	return exact.Reduce(ctx, f, []exact.Poly{g})
}

func (overRationals) coordinate(rng *rand.Rand, attempt int) int64 {
	return (2 + rng.Int64N(128<<min(2*attempt, 48))) * (1 - 2*rng.Int64N(2))
}

func (overRationals) univariate(ctx context.Context, f exact.Poly, x int) ([]exact.Poly, error) {
	factors, err := Rational(ctx, exact.Rename(f, func(int) int { return 0 }))
	for i, g := range factors {
		factors[i] = exact.Rename(g, func(int) int { return x })
	}
	return factors, err
}

// group has nothing to do: by Hilbert's theorem, almost all images of an
// irreducible polynomial are irreducible.
func (overRationals) group(_ context.Context, im image[exact.Poly], _ *rand.Rand) ([]exact.Poly, error) {
	return im.factors, nil
}
