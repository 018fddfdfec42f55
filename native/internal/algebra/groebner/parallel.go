package groebner

import (
	"context"
	"sync/atomic"

	"github.com/sourcegraph/conc"
)

// parallelTerms is the number of matrix entries that repays starting goroutines.
const parallelTerms = 1 << 15

// share runs job(worker, i) for each i below n, on at most the given number of
// workers, unless ctx ends first. Worker 0 is the calling goroutine.
func share(ctx context.Context, workers, n int, job func(worker, i int)) error {
	if workers = min(workers, n); workers <= 1 {
		for i := 0; i < n && ctx.Err() == nil; i++ {
			job(0, i)
		}
		return ctx.Err()
	}
	var taken atomic.Int64
	batch := max(1, n/(32*workers))
	work := func(worker int) {
		for {
			end := int(taken.Add(int64(batch)))
			for i := end - batch; i < end; i++ {
				if i >= n || ctx.Err() != nil {
					return
				}
				job(worker, i)
			}
		}
	}
	var group conc.WaitGroup
	for worker := 1; worker < workers; worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
	return ctx.Err()
}

// workersFor returns how many of the available workers so many entries deserve.
func workersFor(entries, available int) int { return min(available, 1+entries/parallelTerms) }
