// Package latex writes a result as a fragment of a paper. It needs only amsmath.
package latex

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/printable"
	"github.com/zariski/zariski/pipeline/internal/text"
)

// Fragment writes a paragraph and a display for each location, then the status.
func Fragment(r *bridge.Result) []byte {
	var out bytes.Buffer
	out.WriteString("% Needs \\usepackage{amsmath}.\n")
	typesetter := newTypesetter(r.Ring)
	display := func(title string, v bridge.Variety) {
		fmt.Fprintf(&out, "\\noindent %s (%s)", title, text.Size(r, v))
		switch {
		case v.Dimension < 0:
			out.WriteString(".\n\n")
		case len(v.Equations) == 0:
			out.WriteString(": " + text.NoEquation + ".\n\n")
		default:
			rows := make([]string, len(v.Equations))
			for i, equation := range v.Equations {
				rows[i] = typesetter.equation(equation)
			}
			fmt.Fprintf(&out, ":\n\\begin{gather*}\n  %s\n\\end{gather*}\n\n", strings.Join(rows, rowBreak))
		}
	}
	for _, location := range r.Locations {
		display(`Location \texttt{`+escape(location.Name)+`}`, location.Variety)
		for i, component := range location.Components {
			display(fmt.Sprintf("Component %d of %d", i+1, len(location.Components)), component)
		}
	}
	status, meaning, _ := strings.Cut(text.Verdict(r), ":")
	fmt.Fprintf(&out, "\\noindent The result is \\emph{%s}:%s\n", status, meaning)
	for _, note := range r.Notes {
		fmt.Fprintf(&out, "\n\\noindent Note: %s\n", escape(note))
	}
	return out.Bytes()
}

// escape makes any text stand for itself in LaTeX's text mode.
func escape(s string) string {
	var out strings.Builder
	for _, r := range printable.Line(s) {
		if name, ok := textSymbols[r]; ok {
			out.WriteString(`\text` + name + `{}`)
		} else if name, ok := greekName(r); ok {
			out.WriteString(`\ensuremath{\` + name + `}`)
		} else if strings.ContainsRune("#$%&_{}", r) {
			out.WriteString(`\` + string(r))
		} else if r == '-' {
			out.WriteString("-{}") // Two hyphens would join into a dash.
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

var textSymbols = map[rune]string{
	'\\': "backslash", '^': "asciicircum", '~': "asciitilde", '<': "less", '>': "greater", '|': "bar",
}
