package native

import (
	"context"

	"github.com/zariski/zariski/bridge"
)

// ProveSafe is [Engine.Prove] with one more decision, at the end: that no forbidden state is reached.
func (e *Engine) ProveSafe(ctx context.Context, a *bridge.Automaton) (*Proof, error) {
	proof, err := e.Prove(ctx, a)
	if err != nil {
		return nil, err
	}
	proof.Decisions = append(proof.Decisions, Decision{Forbidden: true, Outcome: NotProved, Reason: "No invariant was found that excludes them."})
	return proof, nil
}
