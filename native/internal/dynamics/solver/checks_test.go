package solver

import (
	"errors"
	"testing"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

func TestABasisStandsOnlyForItsOwnIdeal(t *testing.T) {
	r := modpoly.Ring{Field: modular.NewField(101), Vars: 2}
	x, y := r.Var(0), r.Var(1)
	reduced := []modpoly.Poly{y, r.Mul(x, x)}
	if err := requireSameIdeal(t.Context(), r, reduced, []modpoly.Poly{y, r.Mul(x, r.Add(x, y))}); err != nil {
		t.Error(err)
	}
	if err := requireSameIdeal(t.Context(), r, reduced, []modpoly.Poly{y, r.Mul(x, r.Add(x, r.Const(1)))}); !errors.Is(err, lift.ErrUnlucky) {
		t.Errorf("another ideal with the same leading monomials: %v", err)
	}
}

func TestAComponentIsABasisInsideTheWhole(t *testing.T) {
	x, y, one := exact.Var(0), exact.Var(1), exact.Const(exact.Int(1))
	whole := []exact.Poly{x.Mul(y)}
	for name, c := range map[string]struct {
		basis []exact.Poly
		want  bool
	}{
		"an axis":          {[]exact.Poly{x}, true},
		"outside":          {[]exact.Poly{x.Sub(one)}, false},
		"no Gröbner basis": {[]exact.Poly{x.Mul(y), x.Mul(x).Sub(one)}, false},
	} {
		if got, err := isComponent(t.Context(), 2, c.basis, whole); err != nil || got != c.want {
			t.Errorf("%s: isComponent = %v, %v", name, got, err)
		}
	}
}

// Mod 101 the last generator follows from the others.
func TestThinningIsCheckedExactly(t *testing.T) {
	x, y, z := exact.Var(0), exact.Var(1), exact.Var(2)
	point := lift.Point{Field: modular.NewField(101)}
	p := presentation{ring: modpoly.Ring{Field: point.Field, Vars: 3}, dimension: 1}
	p.basis = []exact.Poly{x.Mul(x).Sub(y), x.Mul(y).Sub(z), y.Mul(y).Sub(x.Mul(z)).Add(exact.Const(exact.Int(101)))}
	for _, f := range p.basis {
		residue, _ := point.Poly(p.ring, f)
		p.residues = append(p.residues, residue)
	}
	if kept, err := p.thin(t.Context(), []int{0, 1, 2}); err != nil || len(kept) != 3 {
		t.Errorf("thin = %v, %v", kept, err)
	}
}
