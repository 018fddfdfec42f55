package implicit

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/trace"
)

var field = modular.NewField(2147483629)

// imageOf is the image of a space under polynomials in its first few variables.
func imageOf(r modpoly.Ring, images []modpoly.Poly, dimension int) Set {
	return Set{Ring: r, Dimension: dimension, Point: func(i int) ([]uint32, error) {
		rng := rand.New(rand.NewPCG(uint64(i), 7))
		source, point := make([]uint32, r.Vars), make([]uint32, r.Vars)
		for v := range source {
			source[v] = field.Random(rng)
		}
		for v, image := range images {
			point[v] = r.Eval(image, source)
		}
		return point, nil
	}}
}

// Monomial curves and surfaces are often not Cohen-Macaulay, and have equations
// of low degree that cut out too much, so they reach every branch of the proof.
func TestInterpolationAgreesWithElimination(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 60 {
		r, dimension := modpoly.Ring{Field: field, Vars: 3 + rng.IntN(2)}, 1+rng.IntN(2)
		images := make([]modpoly.Poly, r.Vars)
		for v := range images {
			exponents := make([]uint32, r.Vars)
			for u := range dimension {
				exponents[u] = rng.Uint32N(uint32(10 - 3*dimension))
			}
			images[v] = r.Add(modpoly.Monomial(exponents), r.Scale(r.Var(0), rng.Uint32N(3)/2))
		}
		want, err := Image(t.Context(), r, nil, images)
		if err != nil {
			t.Fatal(err)
		}
		in := NewInterpolation(imageOf(r, images, groebner.Dimension(r, want)), nil)
		if complete, err := in.Finish(t.Context(), 4000, Whole); !complete {
			t.Fatalf("%v: no proof: %v", images, err)
		}
		ideal, _ := in.Ideal()
		if got, err := ideal.UpTo(t.Context(), Whole); err != nil || !slices.EqualFunc(got, want, modpoly.Poly.Equal) {
			t.Errorf("%v: interpolation has %d equations, elimination %d (%v)", images, len(got), len(want), err)
		}
	}
}

func TestOnlyAPrimeIdealIsProved(t *testing.T) {
	r := modpoly.Ring{Field: field, Vars: 3}
	x, y, z := r.Var(0), r.Var(1), r.Var(2)
	less := func(f modpoly.Poly, c uint32) modpoly.Poly { return r.Sub(f, r.Const(c)) }
	cubic := []modpoly.Poly{r.Sub(r.Mul(x, x), y), r.Sub(r.Mul(x, y), z)}
	for name, c := range map[string]struct {
		extra []modpoly.Poly
		prime bool
	}{
		"nothing more":      {[]modpoly.Poly{r.Const(1)}, true},
		"a line":            {[]modpoly.Poly{less(x, 5), less(y, 7)}, false},
		"an isolated point": {[]modpoly.Poly{less(x, 5), less(y, 7), z}, false},
		"an embedded point": {[]modpoly.Poly{x, y, r.Mul(z, z)}, false},
		"a second curve":    {[]modpoly.Poly{less(cubic[0], 1), cubic[1]}, false},
	} {
		basis, err := modideal.Intersect(t.Context(), r, cubic, c.extra)
		if err != nil {
			t.Fatal(err)
		}
		got, err := certify(t.Context(), nil, Ideal{Ring: r, Basis: basis, Degree: Whole}, 1, []uint32{2, 4, 8})
		if err != nil || got != c.prime {
			t.Errorf("the twisted cubic and %s: verdict %t, %v", name, got, err)
		}
	}
}

// isometries keep the diagonal form with entries 1, 2, ..., n. Cayley's transform draws them.
func isometries(n int) Set {
	return Set{Ring: modpoly.Ring{Field: field, Vars: n * n}, Dimension: n * (n - 1) / 2, Point: func(k int) ([]uint32, error) {
		rng := rand.New(rand.NewPCG(uint64(k), 8))
		plus := modlinalg.New(n, n)
		for i := range n {
			plus.Set(i, i, uint32(i+1))
			for j := range i {
				c := field.Random(rng)
				plus.Set(i, j, c)
				plus.Set(j, i, field.Neg(c))
			}
		}
		inverse, _ := modlinalg.Inverse(field, plus.Transpose())
		return modlinalg.Mul(field, inverse, plus).Data, nil
	}}
}

func TestTheProofWaitsOnlyWhereASectionMayBeHuge(t *testing.T) {
	r := modpoly.Ring{Field: field, Vars: 14}
	images := []modpoly.Poly{r.Var(0)}
	for len(images) < r.Vars {
		images = append(images, r.Mul(images[len(images)-1], r.Var(0)))
	}
	for name, c := range map[string]struct {
		set   Set
		waits bool
	}{
		"SO(5)":                   {isometries(5), true},
		"SO(4)":                   {isometries(4), false},
		"a rational normal curve": {imageOf(r, images, 1), false},
	} {
		ctx, recorder := trace.Record(t.Context())
		complete, err := NewInterpolation(c.set, nil).Finish(ctx, 1000, 2)
		if waited := recorder.Took("next degree first"); err != nil || waited != c.waits || complete == c.waits {
			t.Errorf("%s: waited %t, complete %t (%v)", name, waited, complete, err)
		}
	}
}
