package trace

import (
	"context"
	"log/slog"
	"slices"
	"sync"
)

// A Recorder is a [slog.Handler] that keeps the names of the routes taken, for tests to assert.
type Recorder struct {
	mu     sync.Mutex
	routes []string
}

// Record returns a context whose routes go to a new recorder.
func Record(ctx context.Context) (context.Context, *Recorder) {
	r := new(Recorder)
	return With(ctx, slog.New(r)), r
}

// Routes lists the routes taken so far, in order.
func (r *Recorder) Routes() []string {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.routes)
}

// Took reports whether a route was taken.
func (r *Recorder) Took(name string) bool { return slices.Contains(r.Routes(), name) }

// Handle keeps the name of a route, and drops any other record.
func (r *Recorder) Handle(_ context.Context, record slog.Record) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	for attribute := range record.Attrs {
		if record.Message == "route" && attribute.Key == "name" {
			r.routes = append(r.routes, attribute.Value.String())
		}
	}
	return nil
}

// Enabled is true at every level.
func (r *Recorder) Enabled(context.Context, slog.Level) bool { return true }

// WithAttrs ignores the attributes.
func (r *Recorder) WithAttrs([]slog.Attr) slog.Handler { return r }

// WithGroup ignores the group.
func (r *Recorder) WithGroup(string) slog.Handler { return r }
