package pipeline_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/pipeline"
)

// This builds a spring in code, and uses its invariant to tell a good integrator from a bad one.
func Example_simulation() {
	ctx := context.Background()
	ring := bridge.Ring{Variables: []string{"x", "v"}, Parameters: []string{"k"}}
	x, v, k := bridge.Variable(0), bridge.Variable(1), bridge.Constant(bridge.Parameter(0))
	start, err := pipeline.ParseConditions(ctx, &ring, "x = 1 and v = 0")
	if err != nil {
		log.Fatal(err)
	}
	model := &pipeline.Model{Name: "spring", Automaton: &bridge.Automaton{
		Ring: ring,
		Locations: []bridge.Location{{Name: "swing", Flow: []bridge.Update{
			{Variable: 0, Value: v},
			{Variable: 1, Value: k.Mul(x).Neg()},
		}}},
		Initial: []bridge.Region{{Location: 0, Conditions: start}},
	}}
	result, err := pipeline.Solve(ctx, model, pipeline.SolveOptions{})
	if err != nil {
		log.Fatal(err)
	}
	energy := result.Locations[0].Equations[0]
	fmt.Println(result.Status, energy.Format(result.Ring))

	const stiffness, step = 4.0, 0.01
	residual := energy.FloatFunc()
	drift := func(advance func(x, v float64) (float64, float64)) (worst float64) {
		x, v := 1.0, 0.0
		for range 1000 {
			x, v = advance(x, v)
			worst = max(worst, math.Abs(residual([]float64{x, v}, []float64{stiffness})))
		}
		return worst
	}
	fmt.Printf("Euler drifts by %.2f\n", drift(func(x, v float64) (float64, float64) {
		return x + step*v, v - step*stiffness*x
	}))
	fmt.Printf("leapfrog drifts by %.2f\n", drift(func(x, v float64) (float64, float64) {
		x += step / 2 * v
		v -= step * stiffness * x
		return x + step/2*v, v
	}))
	// Output:
	// exact k*x^2 + v^2 - k
	// Euler drifts by 1.97
	// leapfrog drifts by 0.00
}
