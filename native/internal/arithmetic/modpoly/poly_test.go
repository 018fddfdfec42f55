package modpoly

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

func randomPoly(rng *rand.Rand, r Ring, maxTerms int) Poly {
	coeffs := randomResidues(rng, r.Field, rng.IntN(maxTerms+1))
	exps := make([]uint32, len(coeffs)*r.Vars)
	for i := range exps {
		exps[i] = rng.Uint32N(3)
	}
	return r.FromTerms(coeffs, exps)
}

func randomResidues(rng *rand.Rand, f modular.Field, n int) []uint32 {
	residues := make([]uint32, n)
	for i := range residues {
		residues[i] = rng.Uint32N(f.P)
	}
	return residues
}

func TestIdentities(t *testing.T) {
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 1))
		f := modular.NewField([]uint32{2, 3, modular.MaxPrime}[seed%3])
		r := Ring{Field: f, Vars: 1 + rng.IntN(4)}
		r.Eliminate = rng.IntN(r.Vars + 1)
		a, b, c := randomPoly(rng, r, 20), randomPoly(rng, r, 20), randomPoly(rng, r, 3)
		same := func(law string, x, y Poly) {
			if !x.Equal(y) || !x.Equal(r.FromTerms(x.Coeffs, x.Exps)) {
				t.Fatalf("seed %d: %s fails: %v and %v", seed, law, x, y)
			}
		}
		same("distributivity", r.Mul(a, r.Sub(b, c)), r.Sub(r.Mul(a, b), r.Mul(c, a)))
		same("the product rule", r.Derivative(r.Mul(a, b), 0), r.Add(r.Mul(r.Derivative(a, 0), b), r.Mul(a, r.Derivative(b, 0))))
		same("making monic", r.Monic(r.Scale(a, f.Random(rng))), r.Monic(a))
		projective := Ring{Field: f, Vars: r.Vars + 1}
		same("dehomogenising", r.Rename(projective.Homogenize(a), append([]int{0, 1, 2, 3}[:r.Vars], -1)), a)

		target := Ring{Field: f, Vars: rng.IntN(3)}
		point, images, values := randomResidues(rng, f, target.Vars), make([]Poly, r.Vars), make([]uint32, r.Vars)
		for v := range images {
			images[v] = target.Add(randomPoly(rng, target, 2), target.Linear(randomResidues(rng, f, target.Vars+1)))
			if rng.IntN(2) == 0 {
				images[v] = randomPoly(rng, target, 1)
			}
			values[v] = target.Eval(images[v], point)
		}
		if image, err := target.Substitute(t.Context(), a, images); err != nil || target.Eval(image, point) != r.Eval(a, values) {
			t.Fatalf("seed %d: substitution does not commute with evaluation: %v", seed, err)
		}
	}
}

func TestSubstituteRefusesHugeDegrees(t *testing.T) {
	r := Ring{Field: modular.NewField(7), Vars: 1}
	power := r.FromTerms([]uint32{1}, []uint32{1 << 16})
	if _, err := r.Substitute(t.Context(), power, []Poly{power}); !errors.Is(err, ErrDegree) {
		t.Errorf("got %v", err)
	}
}

func TestFormatShowsTheOrder(t *testing.T) {
	for eliminate, want := range []string{"-y^2 + 3*x*z - 3*x + 1", "3*x*z - 3*x - y^2 + 1"} {
		r := Ring{Field: modular.NewField(7), Vars: 3, Eliminate: eliminate}
		a := r.FromTerms([]uint32{1, 3, 6, 4}, []uint32{0, 0, 0, 1, 0, 1, 0, 2, 0, 1, 0, 0})
		if got := r.Format(a, []string{"x", "y", "z"}); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
