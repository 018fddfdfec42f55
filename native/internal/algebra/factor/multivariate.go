package factor

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// Factorisation in several variables, over Q and over a large prime field,
// rests on one step: given a hint, a smaller polynomial that shares factors
// with f, factor the hint and divide its factors out of f. As a polynomial in a
// main variable x, f has three kinds of hint.
//
//   - Any one coefficient holds all the factors that are free of x.
//   - The derivative holds all the repeated factors.
//   - With those gone, give the other variables values at which f keeps its
//     degree and has no repeated root. Each factor of f then has an image of
//     the same degree. If the image cannot be split accordingly, f is proved
//     irreducible. Otherwise a part of the image is lifted by Hensel's lemma.
//
// A bad choice of values makes the lifting fail, which costs another choice.

// maxDense is the highest degree that a dense image may have.
const maxDense = 1 << 13

// A polynomials is a ring of polynomials over a field.
type polynomials[P any] interface {
	Add(a, b P) P
	Sub(a, b P) P
	Mul(a, b P) P
	Derivative(f P, v int) P
	Substitute(ctx context.Context, f P, images []P) (P, error)
	// term returns c*m.
	term(c int64, m exact.Monomial) P
	// monomials returns those of f, falling.
	monomials(f P) []exact.Monomial
	// reshape keeps some terms of f, and replaces their monomials.
	reshape(f P, change func(exact.Monomial) (exact.Monomial, bool)) P
	// divide returns f/g if g divides f.
	divide(ctx context.Context, f, g P) (P, bool, error)
	remainder(ctx context.Context, f, g P) (P, error)
	// coordinate returns a value for a variable; later attempts may range wider.
	coordinate(rng *rand.Rand, attempt int) int64
	// univariate returns the distinct irreducible factors of a polynomial in x.
	univariate(ctx context.Context, f P, x int) ([]P, error)
	// group multiplies the factors of an image together, in a way likely to
	// give the images of the irreducible factors of f. One group is a proof that
	// f, which has no factor free of the main variable, is irreducible.
	group(ctx context.Context, im image[P], rng *rand.Rand) ([]P, error)
}

// An image is a squarefree specialisation of f, of the same degree in x.
type image[P any] struct {
	f       P
	x       int
	point   []int64 // 0 at x
	factors []P
	attempt int
}

// A factoriser factors polynomials in vars variables.
type factoriser[P any] struct {
	polynomials[P]
	vars int
	rng  *rand.Rand
}

func newFactoriser[P any](ring polynomials[P], vars int) factoriser[P] {
	return factoriser[P]{ring, vars, rand.New(rand.NewPCG(0xfac7, 1))}
}

// factors returns the distinct irreducible factors of f; none for a constant.
func (z factoriser[P]) factors(ctx context.Context, f P) ([]P, error) {
	var found []P
	for {
		support := z.monomials(f)
		if err := ctx.Err(); err != nil || len(support) == 0 || support[0] == "" {
			return found, err
		}
		some, rest, err := z.step(ctx, f, support)
		if err != nil {
			return nil, err
		}
		found, f = append(found, some...), rest
	}
}

// step finds at least one irreducible factor of f, and returns f without them.
func (z factoriser[P]) step(ctx context.Context, f P, support []exact.Monomial) (found []P, rest P, err error) {
	common := support[0]
	for _, m := range support {
		common = common.GCD(m)
	}
	if common != "" {
		for v := range common.All() {
			found = append(found, z.variable(v))
		}
		return found, z.reshape(f, func(m exact.Monomial) (exact.Monomial, bool) { return m.Div(common), true }), nil
	}
	if support[0].Degree() == 1 {
		return []P{f}, rest, nil
	}
	if s, ok := newSegment(support); ok {
		found, err = z.alongSegment(ctx, f, s)
		return found, rest, err
	}
	x, degree := mainVariable(support, z.vars)
	if found, rest, err = z.peel(ctx, f, z.coefficient(f, x, rarestExponent(support, x))); found != nil || err != nil {
		return found, rest, err
	}
	if degree == 1 {
		return []P{f}, z.term(1, ""), nil
	}
	if degree > maxDense {
		return nil, rest, errDense(degree)
	}
	return z.split(ctx, f, x)
}

// split is step for an f that has no factor free of x.
func (z factoriser[P]) split(ctx context.Context, f P, x int) (found []P, rest P, err error) {
	for attempt := 0; found == nil && err == nil; attempt++ {
		var hint P
		var irreducible bool
		if hint, irreducible, err = z.hint(ctx, f, x, attempt); irreducible {
			return []P{f}, z.term(1, ""), nil
		}
		if err == nil {
			found, rest, err = z.peel(ctx, f, hint)
		}
	}
	return found, rest, err
}

// hint looks at one image of f. It returns a polynomial that is likely to share
// a factor with f, or 0, or else proves f irreducible.
func (z factoriser[P]) hint(ctx context.Context, f P, x, attempt int) (hint P, irreducible bool, err error) {
	im := image[P]{f: f, x: x, point: make([]int64, z.vars), attempt: attempt}
	values := make([]P, z.vars)
	for v := range values {
		im.point[v] = z.coordinate(z.rng, attempt)
		values[v] = z.term(im.point[v], "")
	}
	im.point[x], values[x] = 0, z.variable(x)
	special, err := z.Substitute(ctx, f, values)
	if err != nil || z.degree(special, x) < z.degree(f, x) {
		return hint, false, err
	}
	if im.factors, err = z.univariate(ctx, special, x); err != nil {
		return hint, false, err
	}
	if z.degree(z.product(im.factors), x) < z.degree(f, x) {
		return z.Derivative(f, x), false, nil
	}
	groups, err := z.group(ctx, im, z.rng)
	if err != nil || len(groups) < 2 {
		return hint, err == nil && len(groups) == 1, err
	}
	hint, err = z.lift(ctx, im, z.product(groups[:len(groups)/2]), z.product(groups[len(groups)/2:]))
	return hint, false, err
}

// peel returns the irreducible factors of the hint that divide f, and f without
// any power of them.
func (z factoriser[P]) peel(ctx context.Context, f, hint P) (found []P, rest P, err error) {
	candidates, err := z.factors(ctx, hint)
	for _, g := range candidates {
		for first := true; err == nil; first = false {
			var divides bool
			if rest, divides, err = z.divide(ctx, f, g); !divides {
				break
			}
			if f = rest; first {
				found = append(found, g)
			}
		}
	}
	return found, f, err
}

func (z factoriser[P]) variable(v int) P { return z.term(1, exact.Power(v, 1)) }

func (z factoriser[P]) product(fs []P) P {
	product := z.term(1, "")
	for _, f := range fs {
		product = z.Mul(product, f)
	}
	return product
}

// degree returns the degree of f in x, and -1 for 0.
func (z factoriser[P]) degree(f P, x int) int {
	degree := -1
	for _, m := range z.monomials(f) {
		degree = max(degree, m.Exponent(x))
	}
	return degree
}

// coefficient returns that of x^e in f.
func (z factoriser[P]) coefficient(f P, x, e int) P {
	power := exact.Power(x, e)
	return z.reshape(f, func(m exact.Monomial) (exact.Monomial, bool) {
		if m.Exponent(x) != e {
			return "", false
		}
		return m.Div(power), true
	})
}

// mainVariable returns a variable of the least positive degree, and that degree.
func mainVariable(support []exact.Monomial, vars int) (x, degree int) {
	degrees := make([]int, vars)
	for _, m := range support {
		for v, e := range m.All() {
			degrees[v] = max(degrees[v], e)
		}
	}
	for v, d := range degrees {
		if d > 0 && (degree == 0 || d < degree) {
			x, degree = v, d
		}
	}
	return x, degree
}

// rarestExponent returns the power of x with the shortest coefficient.
func rarestExponent(support []exact.Monomial, x int) int {
	counts := map[int]int{}
	for _, m := range support {
		counts[m.Exponent(x)]++
	}
	return slices.MinFunc(support, func(a, b exact.Monomial) int {
		return counts[a.Exponent(x)] - counts[b.Exponent(x)]
	}).Exponent(x)
}

func errDense(degree int) error {
	return fmt.Errorf("%w: cannot factor a polynomial of degree %d; the limit is %d", exact.ErrTooLarge, degree, maxDense)
}
