// This program stands for a user's module: it sees only the public API.
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline"
)

func main() {
	ctx := context.Background()
	model, err := pipeline.Load(ctx, os.Args[1], pipeline.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := pipeline.Solve(ctx, model, pipeline.SolveOptions{Engine: native.New(native.Options{})})
	if err != nil {
		log.Fatal(err)
	}
	for _, location := range result.Locations {
		fmt.Println(result.Status, location.Name, location.Dimension, len(location.Equations))
	}
}
