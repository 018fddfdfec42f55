package groebner

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// At a small prime some members stray from the trace, and must be solved afresh.
func TestAFamilyStaysInsideEachIdeal(t *testing.T) {
	for _, p := range []uint32{13, 2147483629} {
		r, rng := modpoly.Ring{Field: modular.NewField(p), Vars: 3}, rand.New(rand.NewPCG(5, 6))
		linear := func() modpoly.Poly {
			return r.Linear([]uint32{r.Field.Random(rng), r.Field.Random(rng), r.Field.Random(rng), r.Field.Random(rng)})
		}
		family := Family{Ring: r}
		for range 40 {
			gens := []modpoly.Poly{r.Mul(linear(), linear()), r.Mul(linear(), linear()), r.Mul(linear(), linear())}
			got, err := family.Basis(t.Context(), gens)
			if err != nil {
				t.Fatal(err)
			}
			want, err := Basis(t.Context(), r, gens)
			if err != nil {
				t.Fatal(err)
			}
			forms, err := NormalForms(t.Context(), r, want, got)
			if err != nil || slices.ContainsFunc(forms, func(f modpoly.Poly) bool { return !f.IsZero() }) {
				t.Fatalf("mod %d: an element is outside the ideal (%v)", p, err)
			}
			if p > 13 && !slices.EqualFunc(got, want, modpoly.Poly.Equal) {
				t.Fatalf("mod %d: the replay is not the basis", p)
			}
		}
	}
}
