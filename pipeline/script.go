package pipeline

import (
	"context"

	"github.com/zariski/zariski/backends/macaulay2"
	"github.com/zariski/zariski/backends/singular"
)

func renderSingular(_ context.Context, r rendering) ([]byte, error) {
	return []byte(singular.Script(r.model.visible(r.result))), nil
}

func renderMacaulay2(_ context.Context, r rendering) ([]byte, error) {
	return []byte(macaulay2.Script(r.model.visible(r.result))), nil
}
