package bridge_test

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/zariski/zariski/bridge"
)

func number(n, d int64) bridge.Scalar { return bridge.Rational(big.NewRat(n, d)) }

func ExampleEvaluate() {
	x, g := bridge.Variable(0), bridge.Parameter(0)
	f := x.Mul(x).Mul(bridge.Constant(g.Inv()))
	ctx, half := context.Background(), []bridge.Scalar{number(1, 2)}
	fmt.Println(bridge.Evaluate(ctx, f, half, []bridge.Scalar{number(3, 1)}))
	fmt.Println(bridge.Evaluate(ctx, f, half, nil))
	fmt.Println(bridge.Evaluate(ctx, f, half, []bridge.Scalar{{}}))
	fmt.Println(bridge.Evaluate(ctx, f, nil, nil))
	fmt.Println(bridge.FloatFunc(f)([]float64{0.5}, []float64{2}), bridge.FloatFunc(f)([]float64{0.5}, nil))
	// Output:
	// 1/12 <nil>
	// 1/(4*p0) <nil>
	// 0 the denominator of 1/p0 is zero at the parameters [0]
	// 0 variable 0 has no value among the 0 given
	// 0.125 NaN
}

func TestAnEquationHasTheValuesOfItsExpansion(t *testing.T) {
	small := rapid.Custom(func(t *rapid.T) bridge.Scalar {
		return number(rapid.Int64Range(-4, 4).Draw(t, "numerator"), rapid.Int64Range(1, 3).Draw(t, "denominator"))
	})
	p := bridge.Parameter(0)
	polynomial := rapid.Custom(func(t *rapid.T) (f bridge.Polynomial) {
		for range 3 {
			coefficient := small.Draw(t, "slope").Mul(p).Add(small.Draw(t, "offset")).Div(p.Mul(p).Add(number(1, 1)))
			f = f.Mul(bridge.Variable(rapid.IntRange(0, 1).Draw(t, "variable"))).Add(bridge.Constant(coefficient))
		}
		return f
	})
	floats := func(values ...bridge.Scalar) (rounded []float64) {
		for _, value := range values {
			r, _ := value.Rat()
			f, _ := r.Float64()
			rounded = append(rounded, f)
		}
		return rounded
	}
	rapid.Check(t, func(t *rapid.T) {
		e := bridge.Equation{Value: polynomial.Draw(t, "value"), Coordinates: rapid.SliceOfN(polynomial, 2, 2).Draw(t, "coordinates")}
		state, parameters := rapid.SliceOfN(small, 2, 2).Draw(t, "state"), []bridge.Scalar{small.Draw(t, "parameter")}
		expanded, err := e.Expand(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		want, _ := bridge.Evaluate(t.Context(), expanded, state, parameters)
		if got, err := e.Evaluate(t.Context(), state, parameters); err != nil || !got.Equal(want) {
			t.Fatalf("the value is %v (%v), want %v", got, err, want)
		}
		if got, want := e.FloatFunc()(floats(state...), floats(parameters...)), floats(want)[0]; !(math.Abs(got-want) <= 1e-9*(1+math.Abs(want))) {
			t.Fatalf("in floating point the value is %v, want %v", got, want)
		}
	})
}
