package proof

import (
	"encoding/json"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native"
)

const formatVersion = 1

type document struct {
	Format      int        `json:"format"`
	Notes       []string   `json:"notes"`
	Assumptions []string   `json:"assumptions"`
	Interrupted bool       `json:"interrupted,omitempty"`
	Variables   []string   `json:"variables"`
	Parameters  []string   `json:"parameters"`
	Claims      []decision `json:"claims"`
}

type decision struct {
	Location    string         `json:"location,omitempty"`
	Forbidden   bool           `json:"forbidden,omitempty"`
	Claim       string         `json:"claim"`
	Outcome     native.Outcome `json:"outcome"`
	Reason      string         `json:"reason"`
	Run         *run           `json:"run,omitempty"`
	Invariant   []fact         `json:"invariant,omitzero"`
	Assumptions []string       `json:"assumptions,omitempty"`
}

type fact struct {
	// Location is left out of a fact about the parameters alone.
	Location string `json:"location,omitempty"`
	Fact     string `json:"fact"`
	Rule     string `json:"rule"`
}

type run struct {
	Parameters []number `json:"parameters"`
	Steps      []step   `json:"steps"`
	Difference number   `json:"difference,omitzero"`
}

type step struct {
	Kind     native.StepKind `json:"kind"`
	Location string          `json:"location"`
	// Edge counts from 1.
	Edge     int      `json:"edge,omitempty"`
	Duration *number  `json:"duration,omitempty"`
	State    []number `json:"state"`
}

type number struct {
	Value string `json:"value"`
	Exact bool   `json:"exact"`
}

// JSON writes the decisions for programs to read.
func JSON(a *bridge.Automaton, p *native.Proof) ([]byte, error) {
	doc := document{
		Format: formatVersion, Notes: append([]string{}, p.Notes...), Interrupted: p.Interrupted,
		Variables: append([]string{}, a.Ring.Variables...), Parameters: append([]string{}, a.Ring.Parameters...),
		Assumptions: append([]string{}, format(a, p.Assumptions)...),
	}
	for _, d := range p.Decisions {
		doc.Claims = append(doc.Claims, encodeDecision(a, d))
	}
	data, err := json.MarshalIndent(doc, "", "  ")
	return append(data, '\n'), err
}

func encodeDecision(a *bridge.Automaton, d native.Decision) decision {
	encoded := decision{Forbidden: d.Forbidden, Claim: forbiddenClaim, Outcome: d.Outcome, Reason: d.Reason, Run: encodeRun(a, d)}
	if !d.Forbidden {
		encoded.Location, encoded.Claim = a.Locations[d.Claim.Location].Name, d.Claim.Text
	}
	if d.Safety == nil {
		return encoded
	}
	encoded.Invariant, encoded.Assumptions = []fact{}, format(a, d.Safety.Assumptions)
	for _, f := range d.Safety.Invariant {
		entry := fact{Fact: f.Text, Rule: f.Rule}
		if f.Location != native.Everywhere {
			entry.Location = a.Locations[f.Location].Name
		}
		encoded.Invariant = append(encoded.Invariant, entry)
	}
	return encoded
}

func encodeRun(a *bridge.Automaton, d native.Decision) *run {
	if d.Run == nil {
		return nil
	}
	r := &run{Parameters: encodeNumbers(d.Run.Parameters...), Difference: encodeNumbers(d.Difference)[0]}
	for _, s := range d.Run.Steps {
		encoded := step{Kind: s.Kind, Location: a.Locations[s.Location].Name, State: encodeNumbers(s.State...)}
		switch s.Kind {
		case native.Jump:
			encoded.Edge = s.Edge + 1
		case native.Wait:
			encoded.Duration = &encodeNumbers(s.Duration)[0]
		}
		r.Steps = append(r.Steps, encoded)
	}
	return r
}

func encodeNumbers(values ...native.Number) []number {
	numbers := make([]number, len(values))
	for i, value := range values {
		numbers[i] = number{value.Text, value.Exact}
	}
	return numbers
}
