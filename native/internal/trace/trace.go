// Package trace reports what the engine does, and why, to the logger that a context carries.
//
// There are four messages. "phase" and "done" bracket a stretch of work, "route" is
// a choice among methods, and "degree" is a step of a search that rises by degree.
package trace

import (
	"context"
	"fmt"
	"log/slog"
	"time"
)

type loggerKey struct{}

// With returns a context whose work is reported to a logger. A nil logger silences it.
func With(ctx context.Context, logger *slog.Logger) context.Context {
	return context.WithValue(ctx, loggerKey{}, logger)
}

// listener returns the context's logger, or nil if nobody listens at that level.
func listener(ctx context.Context, level slog.Level) *slog.Logger {
	logger, _ := ctx.Value(loggerKey{}).(*slog.Logger)
	if logger == nil || !logger.Enabled(ctx, level) {
		return nil
	}
	return logger
}

// Phase reports that a stretch of work begins. The caller calls done at its end.
func Phase(ctx context.Context, name string) (done func()) {
	logger := listener(ctx, slog.LevelInfo)
	if logger == nil {
		return func() {}
	}
	begun := time.Now()
	logger.LogAttrs(ctx, slog.LevelInfo, "phase", slog.String("name", name))
	return func() {
		logger.LogAttrs(ctx, slog.LevelInfo, "done", slog.String("name", name), slog.Duration("time", time.Since(begun)))
	}
}

// Route reports that a method was chosen. The reason is formatted as by [fmt.Sprintf].
func Route(ctx context.Context, name, reason string, arguments ...any) {
	if logger := listener(ctx, slog.LevelInfo); logger != nil {
		logger.LogAttrs(ctx, slog.LevelInfo, "route", slog.String("name", name), slog.String("reason", fmt.Sprintf(reason, arguments...)))
	}
}

// Degree reports the degree that a search has come to.
func Degree(ctx context.Context, degree int) {
	if logger := listener(ctx, slog.LevelDebug); logger != nil {
		logger.LogAttrs(ctx, slog.LevelDebug, "degree", slog.Int("degree", degree))
	}
}
