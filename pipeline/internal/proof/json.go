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
	Interrupted bool       `json:"interrupted,omitempty"`
	Variables   []string   `json:"variables"`
	Parameters  []string   `json:"parameters"`
	Claims      []decision `json:"claims"`
}

type decision struct {
	Location string         `json:"location"`
	Claim    string         `json:"claim"`
	Outcome  native.Outcome `json:"outcome"`
	Reason   string         `json:"reason"`
	Run      *run           `json:"run,omitempty"`
}

type run struct {
	Parameters []number `json:"parameters"`
	Steps      []step   `json:"steps"`
	Difference number   `json:"difference"`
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
	}
	for _, d := range p.Decisions {
		doc.Claims = append(doc.Claims, decision{a.Locations[d.Claim.Location].Name, d.Claim.Text, d.Outcome, d.Reason, encodeRun(a, d)})
	}
	data, err := json.MarshalIndent(doc, "", "  ")
	return append(data, '\n'), err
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
