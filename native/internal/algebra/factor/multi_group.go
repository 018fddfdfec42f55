package factor

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

// Over a finite field the image of an irreducible polynomial usually splits, so
// its factors have to be grouped. Let the other variables run along a random
// line, with coordinate s, through the point of the image. That gives F(x, s),
// of some degree D in s, and each factor of the image lifts to a factor g_i of F
// over the power series in s. If the g_i in some set multiply to a factor G of
// F, then the sum over the set of F*g_i'/g_i, differentiating by x, is the
// polynomial F*G'/G, of degree at most D in s. So the indicator vector of the
// set solves the linear equations that say the higher terms vanish. If only the
// multiples of (1, ..., 1) solve them, f is irreducible. With enough terms, on
// most lines, the echelon basis of the solutions is the true grouping.

// A series is a power series in s whose coefficients are polynomials in x.
type series []modunivariate.Poly

func (r overField) group(ctx context.Context, im image[modpoly.Poly], rng *rand.Rand) ([]modpoly.Poly, error) {
	if len(im.factors) == 1 {
		return im.factors, nil
	}
	plane, err := r.onPlane(ctx, im, rng)
	if err != nil {
		return nil, err
	}
	extra, width := min(2<<min(im.attempt, 16), len(plane)+1), len(plane[0])-1
	equations := modlinalg.New(extra*width, len(im.factors))
	for i, g := range im.factors {
		tail, err := logarithmicTail(ctx, modunivariate.Ring{Field: r.Field}, plane, g.Dense(im.x), extra)
		if err != nil {
			return nil, err
		}
		for k, coeffs := range tail {
			for e, c := range coeffs {
				equations.Set(k*width+e, i, c)
			}
		}
	}
	solutions, err := modlinalg.Kernel(ctx, r.Field, equations)
	if err != nil {
		return nil, err
	}
	if _, err := modlinalg.Echelon(ctx, r.Field, solutions); err != nil {
		return nil, err
	}
	return r.partition(im.factors, solutions), nil
}

// partition multiplies out the factors that each row selects. It returns nil
// unless the rows, which span (1, ..., 1), select each factor once.
func (r overField) partition(factors []modpoly.Poly, rows modlinalg.Matrix) []modpoly.Poly {
	groups := slices.Repeat([]modpoly.Poly{r.Const(1)}, rows.Rows)
	for i := range groups {
		for j, c := range rows.Row(i) {
			if c > 1 {
				return nil
			}
			if c == 1 {
				groups[i] = r.Mul(groups[i], factors[j])
			}
		}
	}
	return groups
}

// onPlane returns F(x, s).
func (r overField) onPlane(ctx context.Context, im image[modpoly.Poly], rng *rand.Rand) (series, error) {
	if im.f.Degree() > maxDense {
		return nil, errDense(im.f.Degree())
	}
	plane := modpoly.Ring{Field: r.Field, Vars: 2}
	images := make([]modpoly.Poly, r.Vars)
	for v, c := range im.point {
		images[v] = plane.Linear([]uint32{0, r.Field.Random(rng), uint32(c)})
	}
	images[im.x] = plane.Var(0)
	f, err := plane.Substitute(ctx, im.f, images)
	var s series
	for i, c := range f.Coeffs {
		e, k := int(f.Exp(i)[0]), int(f.Exp(i)[1])
		s = append(s, make(series, max(0, k+1-len(s)))...)
		s[k] = append(s[k], make(modunivariate.Poly, max(0, e+1-len(s[k])))...)
		s[k][e] = c
	}
	return s, err
}

// logarithmicTail lifts the monic factor g0 of f[0] to f = g*h, and returns the
// first few terms of h*g' beyond the degree of f.
func logarithmicTail(ctx context.Context, u modunivariate.Ring, f series, g0 modunivariate.Poly, terms int) (series, error) {
	g, h := series{g0}, series{u.Div(f[0], g0)}
	inverse, _ := u.InvMod(h[0], g0)
	var tail series
	for k := 1; len(tail) < terms; k++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var miss, sum modunivariate.Poly
		if k < len(f) {
			miss = f[k]
		}
		for j := 1; j < k; j++ {
			miss = u.Sub(miss, u.Mul(g[j], h[k-j]))
		}
		g = append(g, u.MulMod(miss, inverse, g0))
		h = append(h, u.Div(u.Sub(miss, u.Mul(g[k], h[0])), g0))
		if k >= len(f) {
			for j := range g {
				sum = u.Add(sum, u.Mul(u.Derivative(g[j]), h[k-j]))
			}
			tail = append(tail, sum)
		}
	}
	return tail, nil
}
