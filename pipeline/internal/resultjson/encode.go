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

// Encode writes a result. Locations after the first shown go under "auxiliary".
func Encode(a *bridge.Automaton, r *bridge.Result, shown int) ([]byte, error) {
	locations := make([]location, len(r.Locations))
	for i, invariant := range r.Locations {
		locations[i] = location{Name: invariant.Name, variety: encodeVariety(r.Ring, invariant.Variety), Closure: encodeClosure(a, r, invariant.Closure)}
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
