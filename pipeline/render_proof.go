package pipeline

import (
	"context"
	"fmt"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline/internal/html"
	"github.com/zariski/zariski/pipeline/internal/text"
)

// renderProofAs writes a proof in a format that shows the model too.
func renderProofAs(m *Model, p *native.Proof, format string) ([]byte, error) {
	switch format {
	case "kyx":
		return annotatedEntry(m, p)
	case "html":
		return proofPage(m, p)
	}
	return nil, fmt.Errorf("unknown format %q; choose from text, json, smtlib, html, kyx", format)
}

// proofPage needs no context: the sample runs have a fixed budget of work, and the proof has been through the initial sets.
func proofPage(m *Model, p *native.Proof) (_ []byte, err error) {
	notes := &bridge.Result{Ring: m.Automaton.Ring, Notes: p.Notes, Assumptions: p.Assumptions}
	page := html.Document{Layout: text.Layout{Automaton: m.Automaton, Result: notes}, File: m.Name, Proof: p}
	if !p.Interrupted {
		if page.Runs, err = engineOrNew(nil).SampleRuns(context.Background(), m.Automaton); err != nil {
			return nil, err
		}
	}
	return html.Page(page)
}
