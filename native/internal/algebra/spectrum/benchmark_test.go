package spectrum

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/zariski/zariski/native/internal/arithmetic/intpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
)

func BenchmarkDense(b *testing.B) {
	for _, n := range []int{48, 100} {
		m := randomMatrix(rand.New(rand.NewPCG(1, 1)), n, 9)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				tori(b, Additive, must(CharPoly(b.Context(), m)), 1)
			}
		})
	}
}

func BenchmarkTorus(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	squared := func(kind Kind, n int) intpoly.Poly {
		m := randomMatrix(random, n, 3)
		return product(must(CharPoly(b.Context(), m)), must(CharPoly(b.Context(), tensor(kind, m))))
	}
	for _, c := range []struct {
		name string
		kind Kind
		f    intpoly.Poly
	}{
		{"harmonics", Additive, harmonics},
		{"hidden-sum", Additive, hiddenSum},
		{"135-quadratics", Additive, manyQuadratics()},
		{"135-decimal-quadratics", Additive, series(135, func(int64) intpoly.Poly {
			return poly(random.Int64N(1e18), random.Int64N(1e15), 1e15)
		})},
		{"fibonacci-cubed", Multiplicative, product(fibonacci, poly(-1, -4, 1))},
		{"sums-of-3", Additive, squared(Additive, 3)},
		{"sums-of-6", Additive, squared(Additive, 6)},
		{"products-of-3", Multiplicative, squared(Multiplicative, 3)},
		{"products-of-4", Multiplicative, squared(Multiplicative, 4)},
		{"products-of-5", Multiplicative, squared(Multiplicative, 5)},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				tori(b, c.kind, c.f, 1)
			}
		})
		b.Run(c.name+"/sample", func(b *testing.B) {
			torus := tori(b, c.kind, c.f, 1)[0]
			for b.Loop() {
				torus.Sample(random)
			}
			b.ReportMetric(float64(len(torus.Lie())), "rank")
		})
	}
}

func BenchmarkParameters(b *testing.B) {
	ring := modunivariate.Ring{Field: modular.NewField(modular.MaxPrime)}
	for _, c := range parametricRanks {
		random := rand.New(rand.NewPCG(1, 1))
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				fs := specialise(random, ring.Field, c.family)
				must(must(Analyse(b.Context(), Additive, fs)).Torus(b.Context(), ring.Field, ring.FromBig(fs[0])))
			}
		})
	}
}
