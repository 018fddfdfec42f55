package main

import (
	"context"
	"fmt"
	"log/slog"
	"time"

	"github.com/zariski/zariski/internal/printable"
)

// A traceHandler takes the engine's trace to the progress line and, with --verbose, to standard error.
type traceHandler struct {
	app     *app
	started time.Time
}

func (h traceHandler) Enabled(context.Context, slog.Level) bool {
	return h.app.verbose || h.app.stderr.columns > 0
}

func (h traceHandler) Handle(_ context.Context, record slog.Record) error {
	values := map[string]slog.Value{}
	for attribute := range record.Attrs {
		values[attribute.Key] = attribute.Value
	}
	name, line := values["name"].String(), ""
	switch record.Message {
	case "phase":
		h.app.stderr.beginPhase(name)
		line = name
	case "done":
		h.app.stderr.endPhase(name)
		line = fmt.Sprintf("%s: done in %.3f s", name, values["time"].Duration().Seconds())
	case "route":
		line = fmt.Sprintf("route %s: %s", name, values["reason"])
	case "degree":
		line = "degree " + values["degree"].String()
		h.app.stderr.setDegree(line)
	}
	if h.app.verbose {
		h.app.stderr.println(fmt.Sprintf("[%7.3f s] %s", record.Time.Sub(h.started).Seconds(), printable.Line(line)))
	}
	return nil
}

func (h traceHandler) WithAttrs([]slog.Attr) slog.Handler { return h }

func (h traceHandler) WithGroup(string) slog.Handler { return h }
