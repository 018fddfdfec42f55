package native

import (
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/factor"
)

func TestPrimesAreOverTheRingsField(t *testing.T) {
	tower, _, err := exact.Sqrt(t.Context(), nil, exact.Int(2), factor.Rational)
	if err != nil {
		t.Fatal(err)
	}
	f := exact.Var(0).Mul(exact.Var(0)).Sub(exact.Const(exact.Int(2)))
	for _, numbers := range []*exact.Tower{nil, tower} {
		ring := bridge.Ring{Variables: []string{"x"}, Numbers: numbers}
		primes, err := New(Options{}).Primes(t.Context(), bridge.Ideal{Ring: ring, Generators: []bridge.Polynomial{f}})
		if err != nil || len(primes) != numbers.Degree() {
			t.Errorf("x^2 - 2 has %d primes in degree %d: %v", len(primes), numbers.Degree(), err)
		}
	}
}

func TestBackendRefusesVariablesOutsideTheRing(t *testing.T) {
	engine, line := New(Options{}), bridge.Ideal{Ring: bridge.Ring{Variables: []string{"x"}}}
	if _, err := engine.Eliminate(t.Context(), line, []int{-1}); err == nil {
		t.Error("eliminated variable -1")
	}
	line.Generators = []bridge.Polynomial{exact.Var(1)}
	if _, err := engine.Radical(t.Context(), line); err == nil {
		t.Error("took a generator in a second variable")
	}
}
