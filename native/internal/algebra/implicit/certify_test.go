package implicit

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// monomialSet is the image of a space under monomials, each given by its exponents.
func monomialSet(t *testing.T, exponents ...[]uint32) (Set, []modpoly.Poly) {
	r := modpoly.Ring{Field: field, Vars: len(exponents)}
	images := make([]modpoly.Poly, r.Vars)
	for v, own := range exponents {
		images[v] = modpoly.Monomial(append(own, make([]uint32, r.Vars-len(own))...))
	}
	basis, err := Image(t.Context(), r, nil, images)
	if err != nil {
		t.Fatal(err)
	}
	return imageOf(r, images, len(exponents[0])), basis
}

// Both sets need more generators than their sections have points, so the proof goes on to the torsion.
var (
	quarticCurve = [][]uint32{{1}, {3}, {4}}
	pinchedPlane = [][]uint32{{1, 0}, {1, 1}, {0, 2}, {0, 3}}
)

func proves(t *testing.T, set Set, basis []modpoly.Poly) bool {
	t.Helper()
	point, err := set.Point(0)
	if err != nil {
		t.Fatal(err)
	}
	prime, err := certify(t.Context(), nil, Ideal{Ring: set.Ring, Basis: basis, Degree: Whole}, set.Dimension, point)
	if err != nil {
		t.Fatal(err)
	}
	return prime
}

func TestNothingHidesBesideASet(t *testing.T) {
	for _, exponents := range [][][]uint32{quarticCurve, pinchedPlane} {
		set, basis := monomialSet(t, exponents...)
		r := set.Ring
		var isolated, embedded, shifted []modpoly.Poly
		for v := range r.Vars {
			isolated = append(isolated, r.Sub(r.Var(v), r.Const(uint32(5+v))))
			embedded = append(embedded, r.Mul(r.Var(v), r.Var(v)))
		}
		for _, f := range basis {
			g, err := r.Substitute(t.Context(), f, isolated)
			if err != nil {
				t.Fatal(err)
			}
			shifted = append(shifted, g)
		}
		if !proves(t, set, basis) {
			t.Errorf("%v is not proved prime", exponents)
		}
		for name, extra := range map[string][]modpoly.Poly{"a point": isolated, "an embedded point": embedded, "a copy": shifted} {
			union, err := modideal.Intersect(t.Context(), r, basis, extra)
			if err != nil {
				t.Fatal(err)
			}
			if proves(t, set, union) {
				t.Errorf("%v and %s are proved prime", exponents, name)
			}
		}
	}
}

// The rest may still generate the ideal, but only with a fall in degree.
func TestNoGeneratorCanBeSpared(t *testing.T) {
	for _, exponents := range [][][]uint32{{{1}, {1}, {1}}, quarticCurve, {{1}, {4}, {5}}, pinchedPlane, {{1, 0}, {3, 0}, {4, 0}, {1, 1}}} {
		set, basis := monomialSet(t, exponents...)
		positions, err := Ideal{Ring: set.Ring, Basis: basis, Degree: Whole}.Generators(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for _, spared := range positions {
			var rest []modpoly.Poly
			for _, i := range positions {
				if i != spared {
					rest = append(rest, basis[i])
				}
			}
			if proves(t, set, rest) {
				t.Errorf("%v is proved without generator %d", exponents, spared)
			}
		}
	}
}

func TestEachFactorOfAProductIsProvedPrime(t *testing.T) {
	set, basis := monomialSet(t, []uint32{1, 0}, []uint32{2, 0}, []uint32{0, 1}, []uint32{0, 2})
	if !proves(t, set, basis) {
		t.Error("the product of two parabolas is not proved prime")
	}
	for i, f := range basis {
		doubled := slices.Clone(basis)
		if doubled[i] = set.Ring.Mul(f, set.Ring.Add(f, set.Ring.Const(1))); proves(t, set, doubled) {
			t.Errorf("a product is proved prime whose factor %d is two parabolas", i)
		}
	}
}

// Chance fails many sections at a tiny prime, but lets no reducible curve through.
func TestTheTraceTestIsOneSidedAtTinyPrimes(t *testing.T) {
	rng, proved := rand.New(rand.NewPCG(5, 6)), 0
	const rounds = 200
	for round := range rounds {
		r := modpoly.Ring{Field: modular.NewField([]uint32{11, 13, 31, 101}[round%4]), Vars: 2}
		graph := func(degree int) modpoly.Poly {
			f := modpoly.Poly{}
			for range degree {
				f = r.Mul(r.Add(f, r.Const(r.Field.Random(rng))), r.Var(0))
			}
			return r.Sub(f, r.Var(1))
		}
		set := Set{Ring: r, Dimension: 1, Point: func(int) ([]uint32, error) { return []uint32{0, 0}, nil }}
		f := graph(2 + rng.IntN(3))
		if proves(t, set, []modpoly.Poly{r.Monic(r.Mul(f, r.Add(graph(1+rng.IntN(3)), r.Const(1))))}) {
			t.Fatalf("round %d: two curves are proved to be one", round)
		}
		if proves(t, set, []modpoly.Poly{r.Monic(f)}) {
			proved++
		}
	}
	if proved < rounds*9/10 {
		t.Errorf("only %d of %d curves are proved prime", proved, rounds)
	}
}
