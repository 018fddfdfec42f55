package native_test

import (
	"context"
	"flag"
	"fmt"
	"math"
	"sync/atomic"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native/internal/trace"
)

var interruptedCount = flag.Uint64("interrupted", 6, "how many random automata to interrupt at many moments")

// A countdown ends once it has been asked often enough whether it has, so a test can choose the moment without a clock.
type countdown struct {
	context.Context
	cancel context.CancelFunc
	left   *atomic.Int64
}

func newCountdown(ctx context.Context, polls int64) countdown {
	c := countdown{left: new(atomic.Int64)}
	c.Context, c.cancel = context.WithCancel(ctx)
	c.left.Store(polls)
	return c
}

func (c countdown) Err() error {
	if c.left.Add(-1) < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

// interruptOften solves a model whole, and then stops the solve at moments that crowd towards its end,
// where an answer is half built. What is returned must hold, and be whole if it is called exact.
func interruptOften(ctx context.Context, t *testing.T, text, state string, seed uint64) {
	t.Helper()
	a, start := readWithState(t, text, state)
	counting := newCountdown(ctx, math.MaxInt64)
	defer counting.cancel()
	whole := solve(counting, t, a, 0)
	polls := math.MaxInt64 - counting.left.Load()
	for early := int64(1); early <= polls; early += 1 + early/2 {
		stopped := newCountdown(t.Context(), polls-early)
		result := solve(stopped, t, a, 0)
		stopped.cancel()
		requireHoldsOnRuns(t, a, start, result, seed)
		if result.Status == bridge.Exact {
			requireSameAnswer(t, result, whole)
		}
	}
}

// Until its last step, the answer in block coordinates speaks of other variables.
func TestAnInterruptedChangeOfCoordinatesShowsNothingFalse(t *testing.T) {
	const state = "x = 2; y = 14; z = 3; t = 1"
	ctx, routes := trace.Record(t.Context())
	interruptOften(ctx, t, "var x, y, z, t\nlocation q0 { x' = 4 - 12*x; y' = x - 14*y; z' = y - 5*z }\ninit q0 { 1 <= x <= 2; y = 14; z = 3; t = 1 }\n", state, 0)
	if !routes.Took("block coordinates") {
		t.Errorf("the routes were %q", routes.Routes())
	}
}

func TestAnInterruptedSolveShowsNothingFalse(t *testing.T) {
	for seed := *randomFirst; seed < *randomFirst+*interruptedCount; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			text, state := randomModelAndState(seed, mixedFlavour(seed, 0))
			interruptOften(t.Context(), t, text, state, seed)
		})
	}
}
