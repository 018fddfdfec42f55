package native_test

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/trace"
)

var (
	tinyCount    = flag.Uint64("tiny-automata", 100, "how many random automata to solve at tiny primes")
	tinyPatience = flag.Duration("tiny-patience", 3*time.Second, "the time after which one of those is skipped")
)

var tinyPrimes = []uint32{11, 17, 29, 53, 101, 211, 1009}

// mixedFlavour has each feature now and then, and initial values that vanish mod a prime.
func mixedFlavour(seed uint64, prime uint32) flavour {
	rng := rand.New(rand.NewPCG(seed, 2))
	f := flavour{free: rng.IntN(4) == 0, curved: rng.IntN(4) == 0, guarded: rng.IntN(4) == 0, large: int(prime) * rng.IntN(2)}
	f.small = seed%10 > 0
	switch rng.IntN(8) {
	case 0:
		f.declaration = "param k"
	case 1, 2:
		f.start = "a"
	}
	return f
}

// Bad luck may cost an answer at tiny primes, but it must never change one.
func TestTinyPrimesChangeNoAnswer(t *testing.T) {
	var retried, gaveUp, hard, bothExact atomic.Int64
	t.Cleanup(func() {
		t.Logf("%d automata: %d exact both ways, %d needed another prime, %d stopped at tiny primes only, %d at the usual ones too",
			*tinyCount, bothExact.Load(), retried.Load(), gaveUp.Load(), hard.Load())
	})
	for seed := *randomFirst; seed < *randomFirst+*tinyCount; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			prime := tinyPrimes[seed%uint64(len(tinyPrimes))]
			text, state := randomModelAndState(seed, mixedFlavour(seed, prime))
			defer func() {
				if t.Failed() {
					t.Logf("from the prime %d:\n%s", prime, text)
				}
			}()
			a, start := readWithState(t, text, state)
			patiently := func(ctx context.Context) *bridge.Result {
				ctx, cancel := context.WithTimeout(ctx, *tinyPatience)
				defer cancel()
				result := solve(ctx, t, a, 0)
				requireHoldsOnRuns(t, a, start, result, seed)
				return result
			}
			usual := patiently(t.Context())
			if usual.Interrupted {
				hard.Add(1)
				t.Skip(usual.Notes)
			}
			ctx, routes := trace.Record(lift.WithTinyPrimes(t.Context(), prime))
			tiny := patiently(ctx)
			if routes.Took("another prime") {
				retried.Add(1)
			}
			if tiny.Interrupted {
				gaveUp.Add(1)
				t.Skip(tiny.Notes, routes.Routes()[max(0, len(routes.Routes())-5):])
			}
			if tiny.Status == bridge.Exact && usual.Status == bridge.Exact {
				bothExact.Add(1)
				requireSameAnswer(t, tiny, usual)
			}
		})
	}
}

func requireSameAnswer(t *testing.T, got, want *bridge.Result) {
	t.Helper()
	alike := slices.Equal(written(got), written(want))
	for q, invariant := range want.Locations {
		if got.Locations[q].Dimension != invariant.Dimension {
			t.Errorf("%s: dimension %d, want %d", invariant.Name, got.Locations[q].Dimension, invariant.Dimension)
		}
		if !alike {
			requireSameIdeal(t, invariant.Name, expand(t, got.Ring, got.Locations[q].Variety), expand(t, want.Ring, invariant.Variety))
		}
	}
}
