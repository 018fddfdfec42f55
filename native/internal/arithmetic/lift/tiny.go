package lift

import (
	"context"
	"iter"

	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

type tinyKey struct{}

// After tinyPrimes come the usual ones, or a lifting might never meet a run of good luck.
const tinyPrimes = 16

// WithTinyPrimes returns a context in which [Domain.Points] first takes the primes that
// rise from a number. Bad luck is common at those, so a test can show that no
// answer rests on good luck.
func WithTinyPrimes(ctx context.Context, from uint32) context.Context {
	return context.WithValue(ctx, tinyKey{}, from)
}

// primes yields the fields that a context asks for, which as a rule are the largest.
func primes(ctx context.Context) iter.Seq[modular.Field] {
	from, tiny := ctx.Value(tinyKey{}).(uint32)
	if !tiny {
		return modular.Primes()
	}
	return func(yield func(modular.Field) bool) {
		for p, count := from|1, 0; count < tinyPrimes; p += 2 {
			if !modular.IsPrime(p) {
				continue
			}
			if count++; !yield(modular.NewField(p)) {
				return
			}
		}
		modular.Primes()(yield)
	}
}
