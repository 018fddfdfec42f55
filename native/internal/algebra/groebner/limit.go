package groebner

import "context"

type limitKey struct{}

type limit struct {
	entries int
	err     error
}

// WithLimit returns a context in which a basis fails with err once its matrices have had more than some entries.
func WithLimit(ctx context.Context, entries int, err error) context.Context {
	return context.WithValue(ctx, limitKey{}, limit{entries, err})
}
