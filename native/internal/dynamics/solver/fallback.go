package solver

import (
	"context"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/sourcegraph/conc"

	"github.com/zariski/zariski/native/internal/dynamics/system"
)

const (
	// Most searches end within a head start and never pay for a fallback. It is
	// shorter before the first degree, which is cheap, and where time is short.
	linearHeadStart, headStart = 400 * time.Millisecond, 4 * time.Second
	// grace is how long after an interruption the first degree may still take.
	grace = 400 * time.Millisecond

	maxFallbackDegree = 6
	// fallbackWork bounds the cube of the number of monomials, times the number of
	// locations and edges. Parameters multiply the work by about parameterCost.
	fallbackWork, parameterCost = 1 << 30, 32
)

// A Fallback runs the degree-bounded method beside a search, one degree after
// another while that is cheap, so that a sound answer is at hand if the search fails.
type Fallback struct {
	best      atomic.Pointer[Answer]
	hurry     func()
	some, all chan struct{}
	cancel    context.CancelFunc
	worker    conc.WaitGroup
}

// StartFallback begins on the degrees below a bound, or on all if that is 0. The
// caller must call Stop.
func (v Solver) StartFallback(ctx context.Context, s *system.System, below int) *Fallback {
	delay := headStart
	if deadline, limited := ctx.Deadline(); limited {
		delay = min(delay, time.Until(deadline)/4)
	}
	begun := time.Now()
	ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	hurried := make(chan struct{})
	f := &Fallback{some: make(chan struct{}), all: make(chan struct{}), cancel: cancel}
	f.hurry = sync.OnceFunc(func() { close(hurried) })
	f.worker.Go(func() {
		defer close(f.all)
		limit, wait := system.MaxMonomials, min(delay, linearHeadStart)
		for degree := 1; degree <= maxFallbackDegree && degree != below; degree++ {
			select {
			case <-ctx.Done():
				return
			case <-hurried:
			case <-time.After(wait - time.Since(begun)):
			}
			answer, err := v.Bounded(ctx, s, degree, limit)
			if err != nil {
				return
			}
			if f.best.Swap(answer) == nil {
				close(f.some)
			}
			limit, wait = affordableMonomials(s), delay
		}
	})
	return f
}

func affordableMonomials(s *system.System) int {
	work := float64(fallbackWork) / float64(len(s.Locations)+len(s.Edges))
	if s.Domain.Params > 0 {
		work /= parameterCost
	}
	return int(math.Cbrt(work))
}

// Wait returns the answer of the highest affordable degree, or, once ctx has ended,
// the best so far. That is nil if there is none.
func (f *Fallback) Wait(ctx context.Context) *Answer {
	f.hurry()
	select {
	case <-f.all:
	case <-ctx.Done():
		select {
		case <-f.all:
		case <-f.some:
		case <-time.After(grace):
		}
	}
	return f.best.Load()
}

// Stop ends the work and waits for it.
func (f *Fallback) Stop() {
	f.cancel()
	f.worker.Wait()
}
