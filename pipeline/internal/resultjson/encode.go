// Package resultjson writes a result as JSON and reads it back.
package resultjson

import (
	"encoding/json"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// version is the value of the field "format". It changes only if a field changes its meaning.
const version = 1

type document struct {
	Format      int           `json:"format"`
	Status      bridge.Status `json:"status"`
	Interrupted bool          `json:"interrupted,omitempty"`
	Notes       []string      `json:"notes"`
	Variables   []string      `json:"variables"`
	Parameters  []string      `json:"parameters"`
	// Assumptions is left out by the earliest results, and the two after it where they do not apply.
	Assumptions []string   `json:"assumptions"`
	Degree      int        `json:"degree,omitempty"`
	Observed    []string   `json:"observed,omitempty"`
	Locations   []location `json:"locations"`
	Exit        *location  `json:"exit,omitempty"`
	Auxiliary   []location `json:"auxiliary,omitempty"`
}

type location struct {
	Name string `json:"name"`
	variety
	Components []variety `json:"components,omitempty"`
	Closure    *closure  `json:"closure,omitempty"`
}

// The fields are nil in a document that leaves them out.
type variety struct {
	Dimension *int     `json:"dimension"`
	Equations []string `json:"equations"`
}

// A Subject is the model that a result is about.
type Subject struct {
	*bridge.Automaton
	// Shown, unless 0, counts the leading locations that go under "locations". The
	// next goes under "exit" if Exit is set, and the rest under "auxiliary".
	Shown int
	Exit  bool
}

// Encode writes a result.
func Encode(s Subject, r *bridge.Result) ([]byte, error) {
	shown := len(r.Locations)
	if s.Shown > 0 {
		shown = min(shown, s.Shown)
	}
	locations := make([]location, len(r.Locations))
	for i, invariant := range r.Locations {
		locations[i] = location{Name: invariant.Name, variety: encodeVariety(r.Ring, invariant.Variety), Closure: encodeClosure(s.Automaton, r, invariant.Closure)}
		for _, component := range invariant.Components {
			locations[i].Components = append(locations[i].Components, encodeVariety(r.Ring, component))
		}
	}
	doc := document{
		Format:      version,
		Status:      r.Status,
		Interrupted: r.Interrupted,
		Notes:       neverNull(r.Notes),
		Variables:   neverNull(r.Ring.Variables),
		Parameters:  neverNull(r.Ring.Parameters),
		Locations:   locations[:shown],
		Auxiliary:   locations[shown:],
		Assumptions: []string{},
		Degree:      r.Degree,
	}
	if s.Exit && len(doc.Auxiliary) > 0 {
		doc.Exit, doc.Auxiliary = &doc.Auxiliary[0], doc.Auxiliary[1:]
	}
	for _, f := range r.Assumptions {
		doc.Assumptions = append(doc.Assumptions, r.Ring.Format(f))
	}
	for _, v := range r.Observed {
		doc.Observed = append(doc.Observed, r.Ring.Variables[v])
	}
	data, err := json.MarshalIndent(doc, "", "  ")
	return append(data, '\n'), err
}

func encodeVariety(ring bridge.Ring, v bridge.Variety) variety {
	equations := make([]string, len(v.Equations))
	for i, e := range v.Equations {
		equations[i] = exact.FormatIn(ring, exact.Primitive(e.Value), e.Coordinates)
	}
	return variety{Dimension: &v.Dimension, Equations: equations}
}

func neverNull(list []string) []string {
	return append([]string{}, list...)
}
