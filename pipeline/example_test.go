package pipeline_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline"
)

func Example() {
	const circle = `
		var x, y
		location turn { x' = -y; y' = x }
		init turn { x = 3; y = 4 }`

	ctx := context.Background()
	model, err := pipeline.Read(ctx, "circle.ha", strings.NewReader(circle), pipeline.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := pipeline.Solve(ctx, model, pipeline.SolveOptions{})
	if err != nil {
		log.Fatal(err)
	}
	if err := pipeline.Render(ctx, os.Stdout, model, result, pipeline.RenderOptions{}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// location turn (dimension 1 of 2)
	//   x^2 + y^2 = 25
	//
	// exact: every polynomial equation that holds follows from these.
}

// Solves that share an engine share its cache.
func ExampleSolve() {
	ctx := context.Background()
	engine := native.New(native.Options{})
	for _, speed := range []string{"2", "3"} {
		model, err := pipeline.Load(ctx, "../examples/ball.ha", pipeline.LoadOptions{Set: map[string]string{"c": speed}})
		if err != nil {
			log.Fatal(err)
		}
		result, err := pipeline.Solve(ctx, model, pipeline.SolveOptions{Engine: engine})
		if err != nil {
			log.Fatal(err)
		}
		fly := result.Locations[0]
		fmt.Println(result.Status, fly.Name, fly.Dimension)
	}
	// Output:
	// exact fly 2
	// exact fly 2
}
