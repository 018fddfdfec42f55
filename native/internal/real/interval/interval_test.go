package interval

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/zariski/zariski/internal/exact"
)

func TestResultsEncloseTheTrueValue(t *testing.T) {
	const coarse Precision = 8
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		truth := exact.Int(1)
		value := coarse.Widen(Exactly(truth), new(big.Float))
		for range 6 {
			operand := exact.Frac(random.Int64N(2001)-1000, 1+random.Int64N(999))
			switch random.IntN(5) {
			case 0:
				truth, value = truth.Add(operand), coarse.Add(value, Exactly(operand))
			case 1:
				truth, value = truth.Mul(operand), coarse.Mul(Exactly(operand), value)
			case 2:
				truth = truth.Mul(truth.Add(operand)).Add(operand.Mul(operand))
				value = coarse.Convolve([]*Value{value, Exactly(operand)}, []*Value{coarse.Round(Exactly(operand)), coarse.Add(value, Exactly(operand))})
			case 3:
				if inverse := coarse.Inverse(value); !inverse.Unknown() {
					truth, value = truth.Inv(), inverse
				}
			default:
				truth, value = truth.Pow(3), coarse.pow(value, 3)
			}
		}
		mid, radius := value.enclose(coarse)
		centre, _ := mid.Rat(nil)
		bound, _ := radius.Rat(nil)
		distance, _ := truth.Sub(exact.FromRat(centre)).Rat()
		if distance.Abs(distance).Cmp(bound) > 0 {
			t.Fatalf("%v ± %v misses the value by %v", mid, radius, distance)
		}
	}
}

func TestValuesPastEveryEnclosureHaveNoSign(t *testing.T) {
	const p Precision = 64
	for _, base := range []exact.Scalar{exact.Int(3), exact.Frac(1, 3)} {
		value := Exactly(base)
		for range 80 {
			value = p.Mul(value, value)
		}
		if _, known := p.Add(value, p.Mul(value, Exactly(exact.Int(-1)))).Sign(); known || value.Exact() {
			t.Errorf("a power of %v has a difference of known sign from itself", base)
		}
	}
}

func TestOnlyKnownDigitsAndSignsAreGiven(t *testing.T) {
	const p Precision = 128
	third := Exactly(exact.Frac(1, 3))
	for radius, want := range map[float64]string{0: "0.3333333333", 1e-5: "0.3333", 1: "0"} {
		value := p.Widen(third, big.NewFloat(radius))
		if _, known := value.Sign(); value.Decimal(10) != want || known != (want != "0") {
			t.Errorf("1/3 ± %g is %s, with its sign known: %v; want %s", radius, value.Decimal(10), known, want)
		}
	}
}
