package pipeline

import (
	"context"
	"fmt"
	"io"

	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline/internal/proof"
)

// ProveOptions adjust [Prove].
type ProveOptions struct {
	// Engine, unless nil, lets several calls share one cache of closures.
	Engine *native.Engine
}

// Prove decides the model's claims, to which [LoadOptions] may have added. It is an
// error if there are none. If ctx ends first, the proof has Interrupted set.
func Prove(ctx context.Context, m *Model, o ProveOptions) (*native.Proof, error) {
	if len(m.Automaton.Claims) == 0 {
		return nil, &InputError{
			File: m.Name, Message: "there is no claim to prove",
			Fix: "add a line such as `claim LOCATION: x = y`, or give one with --at LOCATION 'x = y'",
		}
	}
	p, err := engineOrNew(o.Engine).Prove(ctx, m.Automaton)
	return m.qualifyProof(p), err
}

// RenderProof writes a proof of the model's claims as "text", which is the default, or "json".
func RenderProof(w io.Writer, m *Model, p *native.Proof, format string) (err error) {
	var data []byte
	switch format {
	case "", "text":
		data = proof.Text(m.Automaton, p)
	case "json":
		data, err = proof.JSON(m.Automaton, p)
	default:
		err = fmt.Errorf("unknown format %q; choose from text, json", format)
	}
	if err == nil {
		_, err = w.Write(data)
	}
	return err
}
