package pipeline

import (
	"context"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/resultjson"
)

func (m *Model) subject() resultjson.Subject {
	return resultjson.Subject{Automaton: m.Automaton, Shown: m.shown, Exit: m.exit}
}

// decode reads the JSON of a result of the model, from any release.
func (m *Model) decode(ctx context.Context, data []byte) (*bridge.Result, error) {
	return resultjson.Decode(ctx, data, m.subject(), model.Factor, func() (*bridge.Result, error) { return Solve(ctx, m, SolveOptions{}) })
}
