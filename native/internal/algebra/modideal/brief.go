package modideal

import (
	"context"
	"fmt"

	"github.com/zariski/zariski/internal/exact"
)

// ErrLong says that a brief context has met equations that could perhaps be found, but
// have thousands of terms and would take long.
var ErrLong = fmt.Errorf("%w: thousands of terms", exact.ErrTooLarge)

var errLongUnion = fmt.Errorf("%w in the equations of a union", ErrLong)

// In a brief context, an intersection may take briefColumns in dense linear algebra, or
// briefEntries in the matrices of an elimination. Either is a few seconds' work.
const briefColumns, briefEntries = 4000, 1 << 26

type briefKey struct{}

// Briefly returns a context for a caller that has a better use for its time than very
// long equations. Work on those may then fail with [ErrLong].
func Briefly(ctx context.Context) context.Context {
	return context.WithValue(ctx, briefKey{}, true)
}

// IsBrief reports whether a context is from [Briefly].
func IsBrief(ctx context.Context) bool { return ctx.Value(briefKey{}) != nil }
