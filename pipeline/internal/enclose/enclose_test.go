package enclose

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestEnclosuresHoldTheValuesAndAreNarrow(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, f := range map[string]func(float64) float64{
		"exp": math.Exp, "ln": math.Log, "log2": math.Log2, "log10": math.Log10, "sqrt": math.Sqrt, "sin": math.Sin, "cos": math.Cos,
		"tan": math.Tan, "sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh, "atan": math.Atan, "asin": math.Asin, "acos": math.Acos,
		"abs": math.Abs, "floor": math.Floor, "ceil": math.Ceil, "cot": func(x float64) float64 { return 1 / math.Tan(x) },
	} {
		for range 200 {
			x := random.NormFloat64() * 3
			got, want := Apply(name, []Interval{Point(x)}), f(x)
			if got.Known() == math.IsNaN(want) || got.Lo > want || got.Hi < want || got.Hi-got.Lo > 1e-9*(1+want*want) {
				t.Fatalf("%s(%v) is %v, but is enclosed by %v", name, x, want, got)
			}
		}
	}
}

func TestAnIdentityIsNotShownToFail(t *testing.T) {
	two, four := ln(Point(2)), ln(Point(4))
	if four.add(two.add(two).neg()).NonZero() || !four.add(two.neg()).NonZero() {
		t.Errorf("ln(2) is in %v and ln(4) in %v", two, four)
	}
	if huge := exp(Point(1e300)); huge.Known() || Apply("pow", []Interval{Point(-1), huge}).NonZero() {
		t.Errorf("exp(1e300) is in %v", huge)
	}
}
