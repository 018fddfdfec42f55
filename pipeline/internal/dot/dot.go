// Package dot draws an automaton with its invariants, in the language of Graphviz.
package dot

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/printable"
	"github.com/zariski/zariski/pipeline/internal/ha"
	"github.com/zariski/zariski/pipeline/internal/text"
)

// Graphviz cannot lay out a label of any size, and nobody could read it.
const (
	maxLines      = 24
	maxLineLength = 120
)

// Graph writes a box for each location, with its equations, and an arrow for each edge.
// Nodes are numbered, so that a user's names appear only inside quoted labels.
func Graph(l text.Layout) []byte {
	a, r := l.Automaton, l.Result
	var out bytes.Buffer
	fmt.Fprintf(&out, "digraph automaton {\n  label=%s;\n  node [shape=box, style=rounded];\n",
		label(append([]string{text.Verdict(r)}, text.Notes(r)...)))
	for i, location := range r.Locations {
		style := ""
		if location.Dimension < 0 {
			style = `, style="rounded,dashed"`
		}
		fmt.Fprintf(&out, "  n%d [label=%s%s];\n", i, label(locationLines(l, location)), style)
	}
	for i, region := range a.Initial {
		fmt.Fprintf(&out, "  start%d [shape=point];\n  start%d -> n%d;\n", i, i, region.Location)
	}
	for _, edge := range a.Edges {
		fmt.Fprintf(&out, "  n%d -> n%d [label=%s];\n", edge.From, edge.To, label(ha.DescribeEdge(a.Ring, edge)))
	}
	out.WriteString("}\n")
	return out.Bytes()
}

func locationLines(l text.Layout, location bridge.Invariant) (lines []string) {
	for _, block := range l.Blocks(location) {
		lines = append(lines, fmt.Sprintf("%s (%s)", cmp.Or(block.Name, block.Title), block.Size))
		for _, line := range block.Lines {
			lines = append(lines, line.String())
		}
	}
	return lines
}

// Graphviz reads entities such as &lt; even in plain labels.
var escaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

// label quotes lines, flush left.
func label(lines []string) string {
	var out strings.Builder
	for i, line := range lines {
		if i == maxLines {
			fmt.Fprintf(&out, `... and %d more\l`, len(lines)-i)
			break
		}
		if runes := []rune(line); len(runes) > maxLineLength {
			line = string(runes[:maxLineLength]) + "..."
		}
		out.WriteString(escaper.Replace(printable.Line(line)) + `\l`)
	}
	return `"` + out.String() + `"`
}
