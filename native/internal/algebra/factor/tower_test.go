package factor_test

import (
	"errors"
	"math/big"
	"testing"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/factor"
)

// A growingField adjoins numbers to a tower, which takes a real factoriser.
type growingField struct {
	*testing.T
	tower *exact.Tower
}

func (f *growingField) keep(tower *exact.Tower, s exact.Scalar, err error) exact.Scalar {
	if err != nil {
		f.Fatal(err)
	}
	f.tower = tower
	return s
}

func (f *growingField) sqrt(s exact.Scalar) exact.Scalar {
	return f.keep(exact.Sqrt(f.Context(), f.tower, s, factor.Rational))
}

func (f *growingField) root(hundredths int64, falling ...int64) exact.Scalar {
	return f.keep(exact.Root(f.Context(), f.tower, fromFalling(falling...), big.NewRat(hundredths, 100), factor.Rational))
}

func (f *growingField) expect(s exact.Scalar, text string, degree int) {
	f.Helper()
	if got := (exact.Ring{}).Format(exact.Const(s)); got != text || f.tower.Degree() != degree {
		f.Errorf("got %s in degree %d, want %s in degree %d", got, f.tower.Degree(), text, degree)
	}
}

func fromFalling(coeffs ...int64) (f exact.Poly) {
	for _, c := range coeffs {
		f = f.Mul(exact.Var(0)).Add(exact.Const(exact.Int(c)))
	}
	return f
}

func TestSquareRootsShareAField(t *testing.T) {
	f := growingField{T: t}
	f.expect(f.sqrt(exact.Frac(9, 4)), "3/2", 1)
	f.expect(f.sqrt(exact.Int(8)), "2*sqrt(2)", 2)
	f.expect(f.sqrt(exact.Frac(1, 2)), "1/2*sqrt(2)", 2)
	f.expect(f.sqrt(exact.Int(3)), "sqrt(3)", 4)
	six := f.sqrt(exact.Int(6))
	f.expect(six, "sqrt(2)*sqrt(3)", 4)
	f.expect(f.sqrt(exact.Int(5).Sub(six.Add(six))), "-sqrt(2) + sqrt(3)", 4)
	f.expect(f.root(-300, 1, 0, -10, 0, 1), "-sqrt(2) - sqrt(3)", 4)
	f.expect(f.root(-100, 1, -1, -1), "-1/2*sqrt(5) + 1/2", 8)
}

func TestNestedAndHigherRoots(t *testing.T) {
	f := growingField{T: t}
	f.expect(f.root(100, 1, 0, 0, -2), "root(x^3 - 2, 1.26)", 3)
	f.expect(f.root(100, 1, 0, 0, -4), "root(x^3 - 2, 1.26)^2", 3)
	sixth := f.root(100, 1, 0, 0, 0, 0, 0, -2)
	f.expect(sixth, "sqrt(root(x^3 - 2, 1.26))", 6)
	f.expect(f.sqrt(exact.Int(2)).Div(sixth.Pow(3)), "1", 6)

	f = growingField{T: t}
	f.expect(f.root(153, 1, 0, -3, 1).Add(f.root(35, 1, 0, -3, 1)).Add(f.root(-188, 1, 0, -3, 1)), "0", 3)

	f = growingField{T: t}
	nested := exact.Int(0)
	for range 4 {
		nested = f.sqrt(nested.Add(exact.Int(2)))
	}
	f.expect(nested, "sqrt(sqrt(sqrt(sqrt(2) + 2) + 2) + 2)", 16)
}

func TestImpossibleRoots(t *testing.T) {
	for name, p := range map[string]exact.Poly{
		"no real root": fromFalling(1, 0, 1),
		"a tie":        fromFalling(1, 0, -2),
		"zero":         {},
		"a constant":   fromFalling(5),
		"a parameter":  exact.Var(0).Add(exact.Const(exact.Param(0))),
	} {
		if _, _, err := exact.Root(t.Context(), nil, p, new(big.Rat), factor.Rational); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	f := growingField{T: t}
	for _, p := range []int64{2, 3, 5, 7, 11, 13, 17, 19} {
		f.sqrt(exact.Int(p))
	}
	if _, _, err := exact.Sqrt(t.Context(), f.tower, exact.Int(23), factor.Rational); !errors.Is(err, exact.ErrTooLarge) {
		t.Errorf("a ninth square root gave %v", err)
	}
}
