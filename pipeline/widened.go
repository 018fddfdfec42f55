package pipeline

import (
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native"
)

// Reading may drop a constraint that an automaton cannot express, such as a bound
// on a derivative. What holds of the automaton then holds of the file, but the
// file may have more equations and fewer runs.

const widenedNote = "a constraint in the file was dropped when it was read (see the warnings)"

// qualifyResult withdraws the promise that no equation is missing.
func (m *Model) qualifyResult(r *bridge.Result) *bridge.Result {
	if r == nil || !m.widened {
		return r
	}
	qualified := *r
	qualified.Status = bridge.Sound
	qualified.Notes = append(slices.Clip(r.Notes), widenedNote+", so more equations may hold")
	return &qualified
}

// qualifyProof withdraws refutations, whose runs the file may not have.
func (m *Model) qualifyProof(p *native.Proof) *native.Proof {
	if p == nil || !m.widened {
		return p
	}
	for i, d := range p.Decisions {
		if d.Outcome == native.Refuted {
			p.Decisions[i] = native.Decision{Claim: d.Claim, Outcome: native.NotProved, Reason: "a run seems to break it, but " + widenedNote}
		}
	}
	return p
}
