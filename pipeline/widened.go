package pipeline

import (
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native"
)

// Reading may drop a constraint that an automaton cannot express, such as a bound
// on a derivative, or put an unknown for a term that is no polynomial. What holds
// of the automaton then holds of the file, but the file may have more equations
// and fewer runs. And a parameter that stands for a constant such as ln(2) is not
// generic, so what the engine assumed of it must be checked.

const (
	droppedNote = "a constraint in the file was dropped when it was read (see the warnings)"
	unknownNote = "a term that is no polynomial was read as an unknown (see the warnings)"
)

// qualifyResult withdraws the promise that no equation is missing, and the equations if they rest on a doubtful assumption.
func (m *Model) qualifyResult(r *bridge.Result) *bridge.Result {
	if r == nil || !m.widened {
		return r
	}
	qualified, note := *r, unknownNote
	if m.doubts.Dropped || m.doubts.Unbounded && m.Automaton.Guarded() {
		note = droppedNote
	}
	qualified.Status = bridge.Sound
	qualified.Notes = append(slices.Clip(r.Notes), note+", so more equations may hold")
	qualified.Locations = slices.Clone(r.Locations)
	for i := range qualified.Locations {
		qualified.Locations[i].Closure = nil // it is the automaton's
	}
	var doubtful []bridge.Polynomial
	if qualified.Assumptions, doubtful = m.doubts.CheckAssumptions(r.Ring, r.Assumptions); len(doubtful) == 0 {
		return &qualified
	}
	everything := bridge.Variety{Dimension: len(r.Ring.Variables)}
	if r.Observed != nil {
		everything.Dimension = len(r.Observed)
	}
	for i, l := range r.Locations {
		qualified.Locations[i] = bridge.Invariant{Name: l.Name, Variety: everything}
	}
	qualified.Assumptions = nil
	qualified.Notes = []string{"the equations are withheld, because " + mayBeZero(r.Ring, doubtful)}
	return &qualified
}

func mayBeZero(ring bridge.Ring, doubtful []bridge.Polynomial) string {
	return ring.Format(doubtful[0]) + " must not be zero, and may be for the true values of its constants"
}

// qualifyProof withdraws the refutations whose runs the file may not have, and the proofs that rest on a doubtful assumption.
func (m *Model) qualifyProof(p *native.Proof) *native.Proof {
	if p == nil {
		return p
	}
	var doubtful []bridge.Polynomial
	p.Assumptions, doubtful = m.doubts.CheckAssumptions(m.Automaton.Ring, p.Assumptions)
	for i, d := range p.Decisions {
		reason := ""
		if d.Outcome == native.Proved && len(doubtful) > 0 && !d.Forbidden && d.Claim.Conditions == nil {
			reason = "For the proof, " + mayBeZero(m.Automaton.Ring, doubtful) + "."
		} else if doubt := m.doubt(d); d.Outcome == native.Refuted && doubt != "" {
			reason = "A run seems to break it, but " + doubt + "."
		}
		if reason != "" {
			p.Decisions[i] = native.Decision{Claim: d.Claim, Forbidden: d.Forbidden, Outcome: native.NotProved, Reason: reason}
		}
	}
	return p
}

// doubt says why a refutation may not be one of the file, or returns "".
func (m *Model) doubt(d native.Decision) string {
	broken := append(slices.Clip(d.Claim.Conditions), bridge.Condition{Value: d.Claim.Value})
	for _, coordinate := range d.Claim.Coordinates {
		broken = append(broken, bridge.Condition{Value: coordinate})
	}
	for _, region := range m.Automaton.Forbidden {
		if d.Forbidden {
			broken = append(broken, region.Conditions...)
		}
	}
	switch inequality := d.Forbidden || d.Claim.Conditions != nil; {
	case m.doubts.Dropped, m.doubts.Unbounded && (inequality || m.Automaton.Guarded()), m.doubts.ForbidsMore && d.Forbidden:
		return droppedNote
	case m.doubts.Reads(broken, nil), m.widened && (d.Run == nil || m.readsUnknown(d.Run)):
		return unknownNote
	}
	return ""
}

// readsUnknown reports whether some step of a run depends on the value of a term that is no polynomial.
func (m *Model) readsUnknown(run *native.Run) bool {
	a, reads := m.Automaton, m.doubts.Reads
	return slices.ContainsFunc(run.Steps, func(step native.Step) bool {
		if reads(a.Locations[step.Location].While, nil) {
			return true
		}
		switch step.Kind {
		case native.Start:
			return slices.ContainsFunc(a.Initial, func(r bridge.Region) bool { return r.Location == step.Location && reads(r.Conditions, nil) })
		case native.Wait:
			return reads(nil, a.Locations[step.Location].Flow)
		case native.Jump:
			return reads(a.Edges[step.Edge].Guard, a.Edges[step.Edge].Reset)
		}
		return false
	})
}
