package pipeline_test

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"log/slog"
	"math/big"
	"os"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline"
)

func ExampleParsePolynomial() {
	ring := bridge.Ring{Variables: []string{"x", "y"}, Parameters: []string{"g"}}
	f, err := pipeline.ParsePolynomial(context.Background(), &ring, "(x - g*y)^2 + 0.5")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(ring.Format(f))
	for term := range bridge.Terms(f) {
		fmt.Println(ring.Format(bridge.Constant(term.Coefficient)), term.Powers)
	}
	// Output:
	// x^2 - 2*g*x*y + g^2*y^2 + 1/2
	// 1 [{0 2}]
	// -2*g [{0 1} {1 1}]
	// g^2 [{1 2}]
	// 1/2 []
}

// A polynomial marshals by the positions of its names, and a ring with no names reads it back.
func ExampleParsePolynomial_json() {
	f := bridge.Variable(1).Mul(bridge.Constant(bridge.Parameter(0))).Sub(bridge.Variable(0))
	data, err := json.Marshal(f)
	if err != nil {
		log.Fatal(err)
	}
	var text string
	if err := json.Unmarshal(data, &text); err != nil {
		log.Fatal(err)
	}
	g, err := pipeline.ParsePolynomial(context.Background(), new(bridge.Ring), text)
	fmt.Println(string(data), g.Equal(f), err)
	// Output: "-x0 + p0*x1" true <nil>
}

// An equation of high degree is in other coordinates. Its own methods allow for that.
func ExampleSolve_shortForm() {
	const tanks = `
		var a, b
		location drain { a' = -0.37*a; b' = 0.37*a - 1.25*b }
		init drain { a = 1; b = 0 }`

	ctx := context.Background()
	model, err := pipeline.Read(ctx, "tanks.ha", strings.NewReader(tanks), pipeline.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := pipeline.Solve(ctx, model, pipeline.SolveOptions{})
	if err != nil {
		log.Fatal(err)
	}
	equation := result.Locations[0].Equations[0]
	expanded, err := equation.Expand(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(equation.Format(result.Ring)) < 50, expanded.Degree())

	start := []bridge.Scalar{bridge.Rational(big.NewRat(1, 1)), {}}
	fmt.Println(equation.Evaluate(ctx, start, nil))
	// Output:
	// true 125
	// 0 <nil>
}

// A logger is told of each phase and each choice of route.
func ExampleSolve_trace() {
	ctx := context.Background()
	model, err := pipeline.Load(ctx, "../examples/ball.ha", pipeline.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	var trace strings.Builder
	engine := native.New(native.Options{Logger: slog.New(slog.NewTextHandler(&trace, nil))})
	if _, err := pipeline.Solve(ctx, model, pipeline.SolveOptions{Engine: engine, Degree: 2}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Contains(trace.String(), "msg=route"))
	// Output: true
}

func ExampleProve() {
	ctx := context.Background()
	claims := []pipeline.ClaimText{{Location: "fly", Equation: "x = c*t"}, {Location: "fly", Equation: "y = h"}}
	model, err := pipeline.Load(ctx, "../examples/ball.ha", pipeline.LoadOptions{Claims: claims})
	if err != nil {
		log.Fatal(err)
	}
	proof, err := pipeline.Prove(ctx, model, pipeline.ProveOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, decision := range proof.Decisions {
		fmt.Printf("%s: %s; a run is given: %v\n", decision.Claim.Text, decision.Outcome, decision.Run != nil)
	}
	// Output:
	// vy^2 = 2*g*(h - y): proved; a run is given: false
	// x = c*t: proved; a run is given: false
	// y = h: false; a run is given: true
}

func ExampleReadArchive() {
	const archive = `
		ArchiveEntry "Decay" Problem x > 0 -> [{x' = -x}]x > 0 End. End.
		ArchiveEntry "Arrival" Problem <{x' = 1}>x > 0 End. End.`

	ctx := context.Background()
	entries, err := pipeline.ReadArchive(ctx, "two.kyx", strings.NewReader(archive), pipeline.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, entry := range entries {
		model, err := entry.Load(ctx)
		if err != nil {
			fmt.Println(entry.Name, "is refused")
		} else if err := pipeline.Convert(os.Stdout, model); err != nil {
			log.Fatal(err)
		}
	}
	// Output:
	// var x
	//
	// location flow { x' = -x }
	//
	// init flow { x > 0 }
	//
	// forbid flow { x <= 0 }
	// Arrival is refused
}
