package squares

import (
	"testing"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/written"
)

func TestRefute(t *testing.T) {
	for text, want := range map[string]bool{
		"x^4 + y^4 + z^4 + 1 <= x*y*z":                              true,
		"x^2 + y^2 + z^2 = 1, x*y*z > 0.2":                          true,
		"x^2 + y^2 + z^2 = 1, x*y*z > 0.19":                         false,
		"99 <= x, x <= 101, 0 <= y, y <= 1, x*y - y^3 > 101":        true,
		"x^2 + y^2 + z^2 < x*y + y*z + z*x":                         true,
		"x^2 + y^2 + z^2 <= x*y + y*z + z*x":                        false,
		"x^4 + y^4 + z^4 + u^4 < 4*x*y*z*u":                         true,
		"x^4 + y^4 + z^4 + u^4 < (4 + 1/10^20)*x*y*z*u":             false,
		"(x - y)^2 + (z^2 - 1/3)^2 < 1/10^20":                       false,
		"x^2 + 2*y^4 = 1, 2*x*(y^3 - x) - 2*y^3*(x + y + y^3) >= 0": true,
	} {
		written.WithAtoms(t.Context(), text, func(table *formula.Table, atoms []formula.Atom) {
			if got := Refute(table, atoms, LeastDegree(atoms)); got != want {
				t.Errorf("%s: got %v", text, got)
			}
		})
	}
}

func TestOnlyAValidCertificateIsAccepted(t *testing.T) {
	one, x := written.Poly("1"), written.Poly("x")
	for name, c := range map[string]struct {
		// The certificate is the sum of [1 x]·gram·[1 x]ᵀ and of an atom.
		gram   [3]int64
		basis  []exact.Poly
		atom   string
		strict bool
		want   bool
	}{
		"valid":                  {[3]int64{2, 1, 1}, []exact.Poly{one, x}, "-2 - 2*x - x^2", false, true},
		"no identity":            {[3]int64{2, 1, 1}, []exact.Poly{one, x}, "2 - 2*x - x^2", false, false},
		"indefinite":             {[3]int64{1, 2, 1}, []exact.Poly{one, x}, "-1 - 4*x - x^2", false, false},
		"singular":               {[3]int64{1, 1, 1}, []exact.Poly{one, x}, "-1 - 2*x - x^2", false, false},
		"no positive term":       {[3]int64{1, 0, 1}, []exact.Poly{x, x}, "-2*x^2", false, false},
		"a strict atom is taken": {[3]int64{1, 0, 1}, []exact.Poly{x, x}, "-2*x^2", true, true},
	} {
		proof := certificate{
			sums:  []Sum{{Weight: one, Strict: true, Basis: c.basis}, {Weight: written.Poly(c.atom), Strict: c.strict, Basis: []exact.Poly{one}}},
			grams: [][][]exact.Scalar{{{exact.Int(c.gram[0])}, {exact.Int(c.gram[1]), exact.Int(c.gram[2])}}, {{exact.Int(1)}}},
		}
		written.WithAtoms(t.Context(), "", func(table *formula.Table, _ []formula.Atom) {
			if got := proof.refutes(table); got != c.want {
				t.Errorf("%s: got %v", name, got)
			}
		})
	}
}
