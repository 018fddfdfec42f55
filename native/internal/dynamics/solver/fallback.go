package solver

import (
	"context"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/sourcegraph/conc"

	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/trace"
)

const (
	// Most searches end within a head start and never pay for a fallback. It is
	// shorter before the first degree, which is cheap, and where time is short.
	linearHeadStart, headStart = 400 * time.Millisecond, 2 * time.Second
	// The degrees after the cheap ones keep a core busy, so they wait longer.
	longHeadStart = 20 * time.Second
	// grace is how long after an interruption the first degree may still take.
	grace = 400 * time.Millisecond

	// The cheap degrees end at maxCheapDegree, or where the cube of the number of
	// monomials, times the number of locations and edges, passes cheapWork.
	// Parameters multiply the work by about parameterCost.
	maxCheapDegree, cheapWork, parameterCost = 6, 1 << 30, 32
	// spareWords bounds the matrices of the degrees after those, to about 100 MB.
	spareWords = 1 << 24
)

// A Fallback runs the degree-bounded method beside a search, one degree after
// another, so that a sound answer is at hand if the search fails. It takes the cheap
// degrees first, and goes on past them for as long as the search does.
type Fallback struct {
	cheap, best atomic.Pointer[Answer]
	hurry       func()
	// some is closed at the first answer, and cheapDone after the last cheap one.
	some, cheapDone chan struct{}
	cancel          context.CancelFunc
	worker          conc.WaitGroup
}

// StartFallback begins on the degrees below a bound, or on all if that is 0. The
// caller must call Stop.
func (v Solver) StartFallback(ctx context.Context, s *system.System, below int) *Fallback {
	delay, longDelay := headStart, longHeadStart
	if deadline, limited := ctx.Deadline(); limited {
		delay, longDelay = min(delay, time.Until(deadline)/8), min(longDelay, time.Until(deadline)/3)
	}
	if below == 0 {
		below = math.MaxInt
	}
	begun := time.Now()
	ctx, cancel := context.WithCancel(trace.With(context.WithoutCancel(ctx), nil))
	hurried := make(chan struct{})
	f := &Fallback{some: make(chan struct{}), cheapDone: make(chan struct{}), cancel: cancel}
	f.hurry = sync.OnceFunc(func() { close(hurried) })
	solve := func(degree, limit int, wait time.Duration) bool {
		select {
		case <-ctx.Done():
			return false
		case <-hurried:
		case <-time.After(wait - time.Since(begun)):
		}
		answer, err := v.Bounded(ctx, s, degree, limit)
		if err == nil && f.best.Swap(answer) == nil {
			close(f.some)
		}
		return err == nil
	}
	f.worker.Go(func() {
		degree := 1
		func() {
			defer close(f.cheapDone)
			limit, wait := system.MaxMonomials, min(delay, linearHeadStart)
			for ; degree <= maxCheapDegree && degree < below && solve(degree, limit, wait); degree++ {
				limit, wait = cheapMonomials(s), delay
			}
			f.cheap.Store(f.best.Load())
		}()
		// The work grows so fast that these steps waste little, and save much.
		limit := int(math.Sqrt(spareWords / float64(len(s.Locations)+1)))
		for degree > 1 && degree < below && solve(degree, limit, longDelay) {
			degree += 1 + degree/12
		}
	})
	return f
}

func cheapMonomials(s *system.System) int {
	work := float64(cheapWork) / float64(len(s.Locations)+len(s.Edges))
	if s.Domain.Params > 0 {
		work /= parameterCost
	}
	return int(math.Cbrt(work))
}

// Cheap returns the answer of the highest cheap degree, which is the same on every
// computer. It is nil if there is none, or if ctx ends first.
func (f *Fallback) Cheap(ctx context.Context) *Answer {
	f.hurry()
	select {
	case <-f.cheapDone:
		return f.cheap.Load()
	case <-ctx.Done():
		return nil
	}
}

// Best waits for the cheap degrees, or briefly for the first once ctx has ended,
// and returns the best answer so far. That is nil if there is none.
func (f *Fallback) Best(ctx context.Context) *Answer {
	if f.Cheap(ctx) == nil {
		select {
		case <-f.cheapDone:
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
