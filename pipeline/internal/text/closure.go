package text

import (
	"fmt"
	"slices"
	"strings"

	"github.com/zariski/zariski/bridge"
)

// describe gives a block to each part of a closure.
func (l Layout) describe(c *bridge.Closure) []Block {
	blocks := make([]Block, len(c.Parts))
	for i, part := range c.Parts {
		block := Block{Title: "closure"}
		if len(c.Parts) > 1 {
			block.Title = fmt.Sprintf("closure, part %d of %d", i+1, len(c.Parts))
		}
		if part.Path != nil {
			block.Size, block.Lines = "of the runs along a path", []Line{{Before: path(l.Automaton, part.Path)}}
		} else {
			block.Size, block.Lines = "one state", l.state(part)
		}
		if len(part.Symbols) > 0 && part.Path == nil {
			block.Size = "for all " + strings.Join(part.Symbols, ", ")
		}
		blocks[i] = block
	}
	return blocks
}

func (l Layout) state(part bridge.Part) []Line {
	ring := l.ring()
	names := ring.Variables
	ring.Variables = part.Symbols
	var lines []Line
	for v, value := range part.State {
		if l.Result.Observed == nil || slices.Contains(l.Result.Observed, v) {
			lines = append(lines, l.define(names[v], ring, value))
		}
	}
	return lines
}

// path writes the locations on a path, with a star after each cycle: A -> B (-> A -> B)*.
// An edge has its number where another joins the same locations.
func path(a *bridge.Automaton, p *bridge.Path) string {
	parallel := map[[2]int]int{}
	for _, edge := range a.Edges {
		parallel[[2]int{edge.From, edge.To}]++
	}
	words := []string{"start in " + a.Locations[p.Start].Name}
	for _, leg := range p.Legs {
		var steps []string
		for _, position := range leg.Edges {
			edge := a.Edges[position]
			step := "-> " + a.Locations[edge.To].Name
			if parallel[[2]int{edge.From, edge.To}] > 1 {
				step += fmt.Sprintf(" by edge %d", position+1)
			}
			steps = append(steps, step)
		}
		if leg.Repeated {
			steps = []string{"(" + strings.Join(steps, " ") + ")*"}
		}
		words = append(words, steps...)
	}
	return strings.Join(words, " ")
}
