package pipeline

import (
	"context"

	"github.com/zariski/zariski/native"
)

// ProveOptions adjust [Prove].
type ProveOptions struct {
	// Engine, unless nil, lets several calls share one cache of closures.
	Engine *native.Engine
	// Forbidden also asks whether a forbidden state is reached. It is implied if the model has no claim.
	Forbidden bool
}

// Prove decides the model's claims, to which [LoadOptions] may have added. It is an
// error if there are neither claims nor forbidden states. If ctx ends first, the proof has Interrupted set.
func Prove(ctx context.Context, m *Model, o ProveOptions) (*native.Proof, error) {
	if len(m.Automaton.Claims) == 0 && len(m.Automaton.Forbidden) == 0 && !o.Forbidden {
		return nil, &InputError{
			File: m.Name, Message: "there is no claim to prove",
			Fix: "add a line such as `claim LOCATION: x = y`, or give one with --at LOCATION 'x = y'",
		}
	}
	prove := engineOrNew(o.Engine).Prove
	if o.Forbidden || len(m.Automaton.Claims) == 0 {
		prove = engineOrNew(o.Engine).ProveSafe
	}
	p, err := prove(ctx, m.Automaton)
	return m.qualifyProof(p), err
}
