package closure

import (
	"math/bits"
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// A walk is closed. Its word spells one affine map that it may apply.
type walk struct {
	edges []int
	word  []letter
}

// A letter is one step of a closed walk.
type letter struct {
	kind letterKind
	// index is that of a reset, a flow or an edge.
	index int
}

type letterKind uint8

const (
	resetLetter letterKind = iota
	// A dwellLetter is one exact element of a flow's closure.
	dwellLetter
	// A guardLetter changes nothing, but an edge's guard must hold.
	guardLetter
)

// recentCycles is how many of the closed walks that end a piece's history are tried.
const recentCycles = 6

// accelerates reports whether cycles are tried at a location. Every cycle passes a
// head, so trying them there alone keeps a long ring linear.
func (s *search) accelerates(location int) bool {
	return s.problem.heads[location] && len(s.Resets) > 0
}

// pastCycles returns the closed walks that end a piece's history, shortest first.
func (s *search) pastCycles(v *visit) []walk {
	if !s.accelerates(v.location) {
		return nil
	}
	var walks []walk
	var backwards []int
	home := s.problem.component[v.location]
	for at := v; at.previous != nil && s.problem.component[at.location] == home && len(walks) < recentCycles; at = at.previous {
		backwards = append(backwards, at.edge)
		if at.previous.location == v.location {
			edges := slices.Clone(backwards)
			slices.Reverse(edges)
			walks = append(walks, s.spell(edges, false))
		}
	}
	return walks
}

// randomCycles returns closed walks for a location where some pieces of one
// dimension have gathered. The more there are, the longer the walks may be, so every
// closed walk gets its turn. Some of them spend time in the flows: with none, a
// singular reset may wipe out what a flow would have passed on.
func (s *search) randomCycles(location, gathered int) []walk {
	if gathered == 0 || !s.accelerates(location) {
		return nil
	}
	longest := 3 * bits.Len(uint(gathered))
	walks := []walk{s.spell(s.closedWalk(location, 1+s.dice.IntN(longest)), false)}
	if gathered > 1 && len(s.Flows) > 0 && !s.problem.guarded && s.someResetSingular() {
		walks = append(walks, s.spell(s.closedWalk(location, 1+s.dice.IntN(longest)), true))
	}
	return walks
}

func (s *search) someResetSingular() bool {
	return slices.ContainsFunc(s.Resets, func(reset system.Operator) bool {
		_, invertible := modlinalg.Inverse(s.field, reset.Dense())
		return !invertible
	})
}

// closedWalk takes some random edges and then a shortest way home.
func (s *search) closedWalk(home, steps int) []int {
	at := &s.sites[home]
	if at.distances == nil {
		at.distances = s.problem.reversed.Distances(home)
	}
	var edges []int
	for location := home; len(edges) < steps || location != home; {
		choices := s.returningEdges(location)
		if len(edges) >= steps {
			choices = slices.DeleteFunc(choices, func(e int) bool { return at.distances[s.System.Edges[e].To] >= at.distances[location] })
		}
		e := choices[s.dice.IntN(len(choices))]
		edges, location = append(edges, e), s.System.Edges[e].To
	}
	return edges
}

// returningEdges leave a location for one from which it can be reached again.
func (s *search) returningEdges(location int) []int {
	return slices.DeleteFunc(slices.Clone(s.System.Locations[location].Out), func(e int) bool {
		return s.problem.component[s.System.Edges[e].To] != s.problem.component[location]
	})
}

func (s *search) randomEdge(location int) (e int, ok bool) {
	choices := s.returningEdges(location)
	if len(choices) == 0 {
		return 0, false
	}
	return choices[s.dice.IntN(len(choices))], true
}

// spell writes a walk as letters, with small random values for free variables and,
// if asked, small random times in the flows.
func (s *search) spell(edges []int, dwelling bool) walk {
	var word []letter
	dwell := func(flows []int) {
		for _, flow := range flows {
			word = append(word, slices.Repeat([]letter{{dwellLetter, flow}}, 1+s.dice.IntN(2))...)
		}
	}
	for _, e := range edges {
		edge := s.System.Edges[e]
		if edge.Guarded() {
			word = append(word, letter{guardLetter, e})
		}
		if edge.Reset != system.Unchanged {
			word = append(word, letter{resetLetter, edge.Reset})
		}
		dwell(edge.Translations)
		if location := s.System.Locations[edge.To]; dwelling {
			// Each further round lets the inputs reach one step deeper into the flow.
			for range 1 + min(len(location.Inputs), 1)*s.dice.IntN(s.System.Vars+1) {
				dwell(location.Flows)
			}
		}
	}
	return walk{edges, word}
}
