// Package native computes polynomial invariants in pure Go. An [Engine] solves
// automata, decides claims about them, and is a [bridge.Backend] for ideals.
package native

import (
	"context"
	"log/slog"

	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/trace"
)

// ErrUnsupported is wrapped by the error for a model that a method cannot take.
var ErrUnsupported = system.ErrUnsupported

const defaultCacheBytes = 64 << 20

// An Engine remembers the closures and ideals that it has computed. It is safe
// for concurrent use, and its answers do not depend on what it remembers.
type Engine struct {
	cache  *cache.Cache
	logger *slog.Logger
}

// Options configure an [Engine].
type Options struct {
	// CacheBytes bounds the cache. Zero means 64 MiB; a negative value turns it off.
	CacheBytes int64
	// Logger, unless nil, is told of each phase and of each choice of route, with
	// its reason, at level Info, and of each degree that a search comes to at level Debug.
	Logger *slog.Logger
}

// Stats describe an engine's cache.
type Stats struct {
	Hits, Misses, Evictions int64
	// Bytes estimates what the cache holds now.
	Bytes int64
}

// New returns an engine with an empty cache.
func New(options Options) *Engine {
	if options.CacheBytes == 0 {
		options.CacheBytes = defaultCacheBytes
	}
	return &Engine{cache: cache.New(options.CacheBytes), logger: options.Logger}
}

// traced returns a context whose work is reported to the engine's logger, if it has one.
func (e *Engine) traced(ctx context.Context) context.Context {
	if e.logger == nil {
		return ctx
	}
	return trace.With(ctx, e.logger)
}

// Stats reports on the cache since the engine was made.
func (e *Engine) Stats() Stats {
	return Stats(e.cache.Stats())
}
