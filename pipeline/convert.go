package pipeline

import (
	"context"
	"io"

	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline/internal/ha"
)

// Convert writes a model in the .ha language, whatever it was read from.
func Convert(w io.Writer, m *Model) error {
	_, err := io.WriteString(w, ha.Print(m.Automaton))
	return err
}

// Discretise returns a model with no flows and the same invariants: each flow
// becomes edges whose powers have the same closure. The engine may be nil.
func Discretise(ctx context.Context, m *Model, engine *native.Engine) (*Model, error) {
	automaton, err := engineOrNew(engine).Discretise(ctx, m.Automaton)
	if err != nil {
		return nil, err
	}
	discrete := *m
	discrete.Automaton = automaton
	return &discrete, nil
}
