package native_test

import (
	"context"
	"flag"
	"fmt"
	"math"
	"sync/atomic"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/plants"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/native/internal/trace"
)

var interruptedCount = flag.Uint64("interrupted", 4, "how many random models of each kind to interrupt at many moments")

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

// atManyMoments does some work whole, and then again and again with a context that ends first.
// The moments crowd towards the end, where an answer is half built.
func atManyMoments(ctx context.Context, work func(context.Context)) {
	within := func(polls int64) (used int64) {
		c := newCountdown(ctx, polls)
		defer c.cancel()
		work(c)
		return polls - c.left.Load()
	}
	for early, polls := int64(1), within(math.MaxInt64); early <= polls; early += 1 + early/2 {
		within(polls - early)
	}
}

// interruptOften requires that each answer holds, and is the whole one if it is called exact.
func interruptOften(ctx context.Context, t *testing.T, text, state string, seed uint64) {
	t.Helper()
	a, start := readWithState(t, text, state)
	whole := solve(t.Context(), t, a, 0)
	atManyMoments(ctx, func(ctx context.Context) {
		result := solve(ctx, t, a, 0)
		requireHoldsOnRuns(t, a, start, result, seed)
		if result.Status == bridge.Exact {
			requireSameAnswer(t, result, whole)
		}
	})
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

func forEachInterrupted(t *testing.T, test func(t *testing.T, seed uint64)) {
	for seed := *randomFirst; seed < *randomFirst+*interruptedCount; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			test(t, seed)
		})
	}
}

func TestAnInterruptedSolveShowsNothingFalse(t *testing.T) {
	forEachInterrupted(t, func(t *testing.T, seed uint64) {
		text, state := randomModelAndState(seed, mixedFlavour(seed, 0))
		interruptOften(t.Context(), t, text, state, seed)
	})
}

func TestAnInterruptedPlantShowsNothingFalse(t *testing.T) {
	forEachInterrupted(t, func(t *testing.T, seed uint64) {
		a := read(t, plants.Draw(seed).Text)
		atManyMoments(t.Context(), func(ctx context.Context) {
			if fault := faultOnRuns(t, a, solve(ctx, t, a, 0), seed); fault != "" {
				t.Fatal(fault)
			}
		})
	})
}

func TestAnInterruptedSamplingShowsNothingFalse(t *testing.T) {
	forEachInterrupted(t, func(t *testing.T, seed uint64) {
		p := plantInvariant(t, seed)
		atManyMoments(t.Context(), func(ctx context.Context) {
			p.requireHolds(t, solve(ctx, t, p.automaton, p.hidden[0].Degree()))
		})
	})
}

func TestAnInterruptedProofProvesNothingFalse(t *testing.T) {
	forEachInterrupted(t, func(t *testing.T, seed uint64) {
		inequality, _ := falseClaim(seed)
		for _, text := range []string{inequality, plants.Draw(seed).Text + "\nclaim m0: 1 = 0"} {
			a := read(t, text)
			atManyMoments(t.Context(), func(ctx context.Context) {
				if proof, err := native.New(native.Options{}).Prove(ctx, a); err == nil && proof.Decisions[0].Outcome == native.Proved {
					t.Fatalf("proved:\n%s", text)
				}
			})
		}
	})
}
