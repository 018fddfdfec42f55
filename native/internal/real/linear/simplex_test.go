package linear

import (
	"testing"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/written"
)

func TestOnlyAContradictionIsAccepted(t *testing.T) {
	rows := []row{{written.Poly("x"), false}, {written.Poly("-x"), false}, {written.Poly("-x"), true}, {written.Poly("x + 1"), false}, {written.Poly("y - 1"), false}}
	for _, c := range []struct {
		multipliers []int64
		want        bool
	}{
		{[]int64{1, 0, 1}, true},
		{[]int64{1, 1}, false},
		{[]int64{0, 0, 1, 1}, false},
		{[]int64{1, 0, 0, -1}, false},
		{[]int64{0, 0, 0, 0, 1}, false},
		{[]int64{0, 1}, false},
		{[]int64{0, 0, 1}, false},
	} {
		var y []exact.Scalar
		for _, n := range c.multipliers {
			y = append(y, exact.Int(n))
		}
		if got := contradictory(rows, y); got != c.want {
			t.Errorf("%v: got %v", c.multipliers, got)
		}
	}
}

func TestMultiply(t *testing.T) {
	for text, want := range map[string]bool{
		"x > 1, y > 1, x*y <= 1":             true,
		"x >= 1, y >= 1, x*y <= 1":           false,
		"x >= y, z >= 0, x*z < y*z":          true,
		"x >= y, x*z < y*z":                  false,
		"x*y = z, x*y*u > z*u":               true,
		"0 <= x, x <= 1, x*y^2 > y^2":        true,
		"0 <= x, x < 1, x*y^2 >= y^2, z > y": false,
	} {
		written.WithAtoms(t.Context(), text, func(table *formula.Table, atoms []formula.Atom) {
			if got := Multiply(table, atoms); got != want {
				t.Errorf("%s: got %v", text, got)
			}
		})
	}
}
