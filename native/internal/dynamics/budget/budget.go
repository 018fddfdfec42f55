// Package budget counts work and not time, so that a search ends at the same place
// on any computer. A unit is about one multiplication of machine words.
package budget

import (
	"context"
	"fmt"
	"math"
	"sync/atomic"

	"github.com/zariski/zariski/internal/exact"
)

// Unlimited is more work than can be done.
const Unlimited = math.MaxInt64 / 2

// ErrSpent says that a budget has run out.
var ErrSpent = fmt.Errorf("%w: it takes more work than is allowed", exact.ErrTooLarge)

// A Budget is safe for concurrent use.
type Budget struct {
	left   atomic.Int64
	parent *Budget
}

// New returns a budget of some work.
func New(work int64) *Budget {
	b := new(Budget)
	b.left.Store(work)
	return b
}

// AtMost returns a budget of some work, or of what is left if that is less. What it spends, b spends too.
func (b *Budget) AtMost(work int64) *Budget {
	part := New(min(work, b.left.Load()))
	part.parent = b
	return part
}

// Half returns a budget of at most half of what is left.
func (b *Budget) Half() *Budget { return b.AtMost(b.left.Load() / 2) }

// Affords reports whether some work is left.
func (b *Budget) Affords(work float64) bool { return work <= float64(b.left.Load()) }

// Spend pays for work that is about to be done. If that is more than is left, it
// fails with [ErrSpent], as do all later calls.
func (b *Budget) Spend(work float64) error {
	if !b.Affords(work) {
		b.left.Store(-1)
		return ErrSpent
	}
	for ; b != nil; b = b.parent {
		b.left.Add(-int64(work))
	}
	return nil
}

// Meter returns a context that pays a price each time its Err is asked, and has
// [ErrSpent] for that once the budget is spent. This bounds any loop that heeds a context.
func (b *Budget) Meter(ctx context.Context, price float64) context.Context {
	return metered{ctx, b, price}
}

type metered struct {
	context.Context
	budget *Budget
	price  float64
}

func (m metered) Err() error {
	if err := m.Context.Err(); err != nil {
		return err
	}
	return m.budget.Spend(m.price)
}
