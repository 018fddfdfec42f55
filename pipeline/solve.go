package pipeline

import (
	"context"
	"fmt"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native"
)

// SolveOptions adjust [Solve]. The zero value asks for every equation.
type SolveOptions struct {
	// Degree, if positive, asks only for the equations up to that degree.
	Degree int
	// Engine, unless nil, lets several calls share one cache of closures.
	Engine *native.Engine
}

// Solve finds the polynomial equations that hold at each location of the model's
// automaton. If ctx ends first, the result is the best sound one so far and has
// Interrupted set; that is not an error.
//
// The automaton of a loop program may end with the location exit, and with auxiliary locations
// that are no loop heads. The result covers those, since a proof needs them, and [Render]
// leaves them out of what is meant for reading.
func Solve(ctx context.Context, m *Model, o SolveOptions) (*bridge.Result, error) {
	if o.Degree < 0 {
		return nil, fmt.Errorf("the degree bound %d is negative", o.Degree)
	}
	engine := engineOrNew(o.Engine)
	result, err := engine.Solve(ctx, m.Automaton, native.SolveOptions{Degree: o.Degree})
	return m.sharpenLoops(ctx, engine, m.qualifyResult(result), o.Degree), err
}

func engineOrNew(engine *native.Engine) *native.Engine {
	if engine == nil {
		return native.New(native.Options{})
	}
	return engine
}

// visible returns a result of the model without its auxiliary locations.
func (m *Model) visible(r *bridge.Result) *bridge.Result {
	shown := m.shown
	if m.exit {
		shown++
	}
	if shown == 0 || shown >= len(r.Locations) {
		return r
	}
	trimmed := *r
	trimmed.Locations = r.Locations[:shown]
	return &trimmed
}
