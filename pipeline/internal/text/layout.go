package text

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/zariski/zariski/bridge"
)

// A Layout decides what is shown of a result, for any format that people read.
type Layout struct {
	Automaton *bridge.Automaton
	Result    *bridge.Result
	// Full shows what is otherwise left out as too long, or as said already.
	Full bool
	// StandIns writes formulas in the names that [StandIns] gives.
	StandIns bool
}

// A Block is a heading and its lines. The first block of a location has its name, and the others none.
type Block struct {
	Title, Name, Size string
	Lines             []Line
}

// A Line is a formula in the model syntax, with words before and after it. Any part may be empty.
type Line struct{ Before, Formula, After string }

func (l Line) String() string {
	return strings.Join(slices.DeleteFunc([]string{l.Before, l.Formula, l.After}, func(s string) bool { return s == "" }), " ")
}

func (l Layout) ring() bridge.Ring {
	if l.StandIns {
		return StandIns(l.Result.Ring)
	}
	return l.Result.Ring
}

// StandIns renames the variables, and then the parameters, @0, @1 and so on, so that a
// typesetter can take a formula apart and never read a user's name as syntax.
func StandIns(ring bridge.Ring) bridge.Ring {
	names := make([]string, len(ring.Variables)+len(ring.Parameters))
	for i := range names {
		names[i] = "@" + strconv.Itoa(i)
	}
	variables := len(ring.Variables)
	return bridge.Ring{Variables: names[:variables:variables], Parameters: names[variables:], Numbers: ring.Numbers}
}

// Blocks lays out a location. A union is shown by its components, after what they
// share, unless they are far longer than its own equations.
func (l Layout) Blocks(location bridge.Invariant) []Block {
	head := Block{Title: "location", Name: location.Name, Size: Size(l.Result, location.Dimension)}
	if location.Closure != nil {
		head.Size = Size(l.Result, location.Closure.Dimension)
	}
	if location.Dimension < 0 {
		return []Block{head}
	}
	head.Lines = l.lines(location.Equations)
	switch {
	case location.Closure != nil:
		return append([]Block{head}, l.describe(location.Closure)...)
	case len(location.Components) == 0:
		return []Block{head.orNoEquation()}
	case l.Full:
		return append([]Block{head}, l.components(location.Components, nil)...)
	}
	shared := slices.DeleteFunc(slices.Clone(location.Components[0].Equations), func(e bridge.Equation) bool {
		return slices.ContainsFunc(location.Components, func(v bridge.Variety) bool { return !includes(v.Equations, e) })
	})
	parts := l.components(location.Components, shared)
	const fewLines, farLonger = 8, 3
	if lines, letters := length(parts...); lines > fewLines {
		if _, own := length(head); letters > farLonger*own && head.Lines[len(head.Lines)-1].After != leftOut {
			head.Lines = append(head.Lines, Line{Before: fmt.Sprintf("%d components", len(parts)), After: leftOut})
			return []Block{head}
		}
	}
	head.Lines = l.lines(shared)
	return append([]Block{head}, parts...)
}

func (l Layout) components(components []bridge.Variety, shown []bridge.Equation) []Block {
	blocks := make([]Block, len(components))
	for i, component := range components {
		own := slices.DeleteFunc(slices.Clone(component.Equations), func(e bridge.Equation) bool { return includes(shown, e) })
		title := fmt.Sprintf("component %d of %d", i+1, len(components))
		blocks[i] = Block{Title: title, Size: Size(l.Result, component.Dimension), Lines: l.lines(own)}.orNoEquation()
	}
	return blocks
}

func (b Block) orNoEquation() Block {
	if len(b.Lines) == 0 {
		b.Lines = []Line{{Before: NoEquation}}
	}
	return b
}

func includes(equations []bridge.Equation, e bridge.Equation) bool {
	return slices.ContainsFunc(equations, func(f bridge.Equation) bool {
		return e.Value.Equal(f.Value) && slices.EqualFunc(e.Coordinates, f.Coordinates, bridge.Polynomial.Equal)
	})
}

func length(blocks ...Block) (lines, letters int) {
	for _, block := range blocks {
		lines += 1 + len(block.Lines)
		letters += len(block.Title) + len(block.Size)
		for _, line := range block.Lines {
			letters += len(line.String())
		}
	}
	return lines, letters
}
