package formula_test

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/written"
)

func TestSimplifyingKeepsTheSolutions(t *testing.T) {
	// All the roots that matter are on the grid, so a slip at a boundary shows.
	pool := []string{"x", "y", "x - 1", "2*x + 2", "x - y", "y - x + 1", "x*y", "x^2*y", "x^2 - y^2", "x^2 + y^2", "x^3 - x", "x*y^2 + y", "(x - 1)^2*(y + 1)^3"}
	written.WithAtoms(t.Context(), strings.Join(pool, " = 0, ")+" = 0", func(table *formula.Table, atoms []formula.Atom) {
		var draw func(t *rapid.T, depth int) formula.Formula
		draw = func(t *rapid.T, depth int) formula.Formula {
			if rapid.IntRange(0, depth).Draw(t, "kind") == 0 {
				return table.Atom(rapid.SampledFrom(atoms).Draw(t, "atom").Poly.Poly, formula.Signs(rapid.IntRange(1, 6).Draw(t, "signs")))
			}
			return formula.And(draw(t, depth-1), draw(t, depth-1), draw(t, 0)).Not()
		}
		rapid.Check(t, func(t *rapid.T) {
			f := draw(t, 3)
			simpler := table.Simplify(f)
			for i := range int64(25) {
				point := formula.Point{0: exact.Int(i%5 - 2), 1: exact.Int(i/5 - 2)}
				sign := func(p *formula.Poly) formula.Signs { return formula.SignOf(point.Value(p.Poly)) }
				if f.Holds(sign) != simpler.Holds(sign) {
					t.Fatalf("the value changes at (%d, %d)", i%5-2, i/5-2)
				}
			}
		})
	})
}

func TestSignsAloneRefute(t *testing.T) {
	for _, text := range []string{"x > 0, y > 0, x*y + x^3 <= 0", "x + y >= 2, 2*x + 2*y < 3", "x^2*y < 0, y >= 0", "x^2 + y^2 <= 0, x != 0", "x^2 <= 1, x > 1"} {
		written.WithAtoms(t.Context(), text, func(table *formula.Table, atoms []formula.Atom) {
			if !table.Simplify(formula.All(atoms)).IsFalse() {
				t.Errorf("%s is not refuted", text)
			}
		})
	}
}
