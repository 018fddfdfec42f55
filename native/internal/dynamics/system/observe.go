package system

import (
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/graph"
)

// Observe returns an automaton with a view of each location of a, in the same order,
// after a's own. The edge into a view sets the variables that are not observed to zero.
// So the view reaches the projection of what its location does, and whatever a method
// proves of the view, it proves of the observed variables.
//
// A variable that cannot influence an observed one is held still.
func Observe(a *bridge.Automaton) *bridge.Automaton {
	relevant := influences(a)
	moving := func(updates []bridge.Update) []bridge.Update {
		return slices.DeleteFunc(slices.Clone(updates), func(u bridge.Update) bool { return !relevant[u.Variable] })
	}
	viewed := &bridge.Automaton{Ring: a.Ring, Initial: a.Initial}
	for _, location := range a.Locations {
		location.Flow = moving(location.Flow)
		viewed.Locations = append(viewed.Locations, location)
	}
	for _, edge := range a.Edges {
		edge.Reset = moving(edge.Reset)
		viewed.Edges = append(viewed.Edges, edge)
	}
	var hide []bridge.Update
	for v := range a.Ring.Variables {
		if !slices.Contains(a.Observed, v) {
			hide = append(hide, bridge.Update{Variable: v})
		}
	}
	for q, location := range a.Locations {
		viewed.Edges = append(viewed.Edges, bridge.Edge{From: q, To: len(viewed.Locations), Reset: hide})
		viewed.Locations = append(viewed.Locations, bridge.Location{Name: location.Name})
	}
	return viewed
}

// influences marks the observed variables, those that decide which runs there are,
// and all that their updates read.
func influences(a *bridge.Automaton) []bool {
	reads, waiting := make([][]int, len(a.Ring.Variables)), slices.Clone(a.Observed)
	note := func(conditions []bridge.Condition, updates []bridge.Update) {
		for _, condition := range conditions {
			waiting = append(waiting, exact.Variables(condition.Value)...)
		}
		for _, update := range updates {
			reads[update.Variable] = append(reads[update.Variable], exact.Variables(update.Value)...)
		}
	}
	for _, location := range a.Locations {
		note(location.While, location.Flow)
	}
	for _, edge := range a.Edges {
		note(edge.Guard, edge.Reset)
	}
	relevant := make([]bool, len(reads))
	for v := range graph.Graph(reads).Distances(waiting...) {
		relevant[v] = true
	}
	return relevant
}

// Unview returns the variety of the observed ones among some variables, given that of a view.
func Unview(view bridge.Variety, vars int, observed []int) bridge.Variety {
	hidden := func(v int) bool { return v < vars && !slices.Contains(observed, v) }
	atZero := func(value exact.Poly, coordinates []exact.Poly) (exact.Poly, []exact.Poly) {
		if coordinates == nil {
			return without(value, hidden), nil
		}
		coordinates = slices.Clone(coordinates)
		for v, coordinate := range coordinates {
			coordinates[v] = without(coordinate, hidden)
		}
		return without(value, func(v int) bool { return coordinates[v].IsZero() }), coordinates
	}
	projection, shared := bridge.Variety{Dimension: view.Dimension}, map[*bridge.ComplexEquation]*bridge.ComplexEquation{}
	for _, equation := range view.Equations {
		if pair := equation.Complex; pair != nil && shared[pair] == nil {
			own := *pair
			own.Value, own.Coordinates = atZero(pair.Value, pair.Coordinates)
			shared[pair] = &own
		}
		equation.Complex = shared[equation.Complex]
		if equation.Value, equation.Coordinates = atZero(equation.Value, equation.Coordinates); !equation.Value.IsZero() {
			projection.Equations = append(projection.Equations, equation)
		}
	}
	return projection
}

// without sets some variables of f to zero.
func without(f exact.Poly, zero func(v int) bool) exact.Poly {
	return exact.FromTerms(slices.DeleteFunc(slices.Clone(exact.Terms(f)), func(term exact.Term) bool {
		for v := range term.Monomial.All() {
			if zero(v) {
				return true
			}
		}
		return false
	}))
}
