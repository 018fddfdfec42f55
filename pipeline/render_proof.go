package pipeline

import (
	"fmt"

	"github.com/zariski/zariski/native"
)

// renderProofAs writes a proof in a format that shows the model too.
func renderProofAs(m *Model, p *native.Proof, format string) ([]byte, error) {
	if format == "kyx" {
		return annotatedEntry(m, p)
	}
	return nil, fmt.Errorf("unknown format %q; choose from text, json, smtlib, html, kyx", format)
}
