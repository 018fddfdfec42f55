package budget_test

import (
	"errors"
	"testing"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/budget"
)

func TestASubstitutionPaysForTheLengthOfCoefficients(t *testing.T) {
	square := exact.Var(0).Mul(exact.Var(0))
	for digits, want := range map[int]error{1: nil, 10_000: budget.ErrSpent} {
		image := exact.Scale(exact.Var(0).Add(exact.Var(1)), exact.Int(10).Pow(digits))
		if _, err := budget.New(1_000_000).Substitute(t.Context(), square, []exact.Poly{image}); !errors.Is(err, want) {
			t.Errorf("with %d digits the error is %v, want %v", digits, err, want)
		}
	}
}
