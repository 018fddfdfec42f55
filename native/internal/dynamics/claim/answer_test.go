package claim

import (
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

func TestClaimsShareABasisOnlyIfTheyShareEquations(t *testing.T) {
	x, y, z := exact.Var(0), exact.Var(1), exact.Var(2)
	power := func(v, e int) exact.Poly {
		return exact.FromTerms([]exact.Term{{Monomial: exact.Power(v, e), Coeff: exact.Int(1)}})
	}
	at := func(equations ...exact.Poly) (location bridge.Invariant) {
		for _, f := range equations {
			location.Equations = append(location.Equations, bridge.Equation{Value: f})
		}
		return location
	}
	high := power(2, 40).Sub(y)
	answer := NewAnswer(&bridge.Result{
		Ring: bridge.Ring{Variables: []string{"x", "y", "z"}}, Status: bridge.Sound,
		Locations: []bridge.Invariant{at(power(0, 2).Sub(y), power(0, 2).Sub(z), high), at(power(0, 2), power(2, 2))},
	})
	for _, c := range []struct {
		location int
		value    exact.Poly
		want     bool
	}{
		{0, y.Sub(z), true},
		{0, x, false},
		{0, power(1, 40).Sub(z), true},
		{1, x.Add(z), true},
		{1, y.Sub(z), false},
	} {
		got, err := answer.Implies(t.Context(), bridge.Claim{Location: c.location, Value: c.value})
		if got != c.want || err != nil {
			t.Errorf("%s at %d: got %t, %v", answer.Ring.Format(c.value), c.location, got, err)
		}
	}
	if len(answer.premises) != 3 {
		t.Errorf("%d sets of premises were built, want 3", len(answer.premises))
	}
}
