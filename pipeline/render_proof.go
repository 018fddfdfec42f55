package pipeline

import (
	"context"
	"fmt"
	"io"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline/internal/html"
	"github.com/zariski/zariski/pipeline/internal/proof"
	"github.com/zariski/zariski/pipeline/internal/smtlib"
	"github.com/zariski/zariski/pipeline/internal/text"
)

// RenderProof is [RenderProofContext] with no way to stop it, which "text" and "json" do not need.
func RenderProof(w io.Writer, m *Model, p *native.Proof, format string) error {
	return RenderProofContext(context.Background(), w, m, p, format)
}

// RenderProofContext writes a proof of the model's claims as "text", which is the default, "json", "smtlib", "html" or "kyx".
func RenderProofContext(ctx context.Context, w io.Writer, m *Model, p *native.Proof, format string) (err error) {
	var data []byte
	switch format {
	case "", "text":
		data = proof.Text(m.Automaton, p)
	case "json":
		data, err = proof.JSON(m.Automaton, p)
	case "smtlib":
		data, err = smtlib.Proof(ctx, m.Automaton, p)
	case "html":
		data, err = proofPage(ctx, m, p)
	case "kyx":
		data, err = annotatedEntry(m, p)
	default:
		err = fmt.Errorf("unknown format %q; choose from text, json, smtlib, html, kyx", format)
	}
	if err == nil {
		_, err = w.Write(data)
	}
	return err
}

func proofPage(ctx context.Context, m *Model, p *native.Proof) (_ []byte, err error) {
	notes := &bridge.Result{Ring: m.Automaton.Ring, Notes: p.Notes, Assumptions: p.Assumptions}
	page := html.Document{Layout: text.Layout{Automaton: m.Automaton, Result: notes}, File: m.Name, Proof: p}
	if !p.Interrupted {
		if page.Runs, err = engineOrNew(nil).SampleRuns(ctx, m.Automaton); err != nil {
			return nil, err
		}
	}
	return html.Page(page)
}
