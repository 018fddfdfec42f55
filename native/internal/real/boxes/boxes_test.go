package boxes

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/written"
)

func TestOperationsRoundOutwards(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, y := rapid.Float64().Draw(t, "x"), rapid.Float64().Draw(t, "y")
		a, b := Interval{x, x}, Interval{min(y, 0), max(y, 0)}
		p, q := new(big.Rat).SetFloat64(x), new(big.Rat).SetFloat64(y)
		holds := func(name string, i Interval, r *big.Rat) {
			if !math.IsInf(i.Lo, -1) && new(big.Rat).SetFloat64(i.Lo).Cmp(r) > 0 || !math.IsInf(i.Hi, 1) && new(big.Rat).SetFloat64(i.Hi).Cmp(r) < 0 {
				t.Fatalf("%s: %v misses the value", name, i)
			}
		}
		holds("sum", a.add(b), new(big.Rat).Add(p, q))
		holds("product", a.mul(b), new(big.Rat).Mul(p, q))
		square := new(big.Rat).Mul(q, q)
		holds("square", b.pow(2), square)
		holds("cube", b.pow(3), square.Mul(square, q))
		if x != 0 {
			holds("inverse", a.inverse(), p.Inv(p))
		}
	})
}

func TestRefute(t *testing.T) {
	const cube = "-1 <= x, x <= 1, -1 <= y, y <= 1, -1 <= z, z <= 1, "
	for text, want := range map[string]bool{
		cube + "x*y*z + x^5 - y^3 > 2.9":                 false,
		cube + "x*y*z + x^5 - y^3 > 3.01":                true,
		cube + "x*y*z + x^5 - y^3 >= 3":                  false,
		cube + "x^3 + y = 0, x*z > 1/2":                  false,
		"x^2 + x*y + y^2 <= 3, x^3 + y^3 > 8":            true,
		"x^2 + x*y + y^2 <= 3, x^3 + y^3 > 7":            false,
		"x^2 + y^2 <= 1, x^3*y = 1/3":                    true,
		"x^2 + y^2 <= 1, x^3*y = 0.32":                   false,
		"x^2 - y^2 <= 1, x > 5":                          false,
		"x^2 - y^2 <= 1, x^2 > 5, 0 <= x, x <= 9":        false,
		"0.1 <= x, x <= 0.1, y = 0.2, (x + y)^2 >= 0.09": false,
	} {
		written.WithAtoms(t.Context(), text, func(table *formula.Table, atoms []formula.Atom) {
			if got := Refute(table, atoms); got != want {
				t.Errorf("%s: got %v", text, got)
			}
		})
	}
}
