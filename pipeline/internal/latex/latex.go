// Package latex writes a result as a fragment of a paper. It needs only amsmath, and
// is all ASCII, so that any engine takes it.
package latex

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/zariski/zariski/pipeline/internal/text"
)

// Fragment writes a heading and the equations of each location, then the status. An equation
// is a paragraph and not a display, so that TeX breaks it at the margin and at the end of a page.
func Fragment(l text.Layout) []byte {
	var out bytes.Buffer
	out.WriteString("% Needs \\usepackage{amsmath}.\n")
	l.StandIns = true
	typesetter := newTypesetter(l.Result.Ring)
	for _, location := range l.Result.Locations {
		for _, block := range l.Blocks(location) {
			title := strings.ToUpper(block.Title[:1]) + block.Title[1:]
			if block.Name != "" {
				title += " " + verbatim(block.Name)
			}
			fmt.Fprintf(&out, "\\noindent %s (%s)", title, escape(block.Size))
			if len(block.Lines) == 0 {
				out.WriteString(".\n\n")
				continue
			}
			out.WriteString(":\n\\begin{verse}\\raggedright\n")
			for _, line := range block.Lines {
				typeset := text.Line{Before: escape(line.Before), After: escape(line.After)}
				if line.Formula != "" {
					typeset.Formula = "$" + typesetter.formula(line.Formula) + "$"
				}
				fmt.Fprintf(&out, "  %s\\par\n", typeset)
			}
			out.WriteString("\\end{verse}\n\n")
		}
	}
	status, meaning, _ := strings.Cut(text.Verdict(l.Result), ":")
	fmt.Fprintf(&out, "\\noindent The result is \\emph{%s}:%s\n", status, escape(meaning))
	for _, note := range text.Notes(l.Result) {
		fmt.Fprintf(&out, "\n\\noindent Note: %s\n", escape(note))
	}
	return out.Bytes()
}
