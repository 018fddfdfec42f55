package text

import (
	"strings"
	"unicode/utf8"
)

const (
	lineWidth = 100
	// hangingIndent sets the later lines of an equation apart from the next equation.
	hangingIndent = "    "
)

// fold indents an equation and breaks it between terms. Each line but the last ends
// with a sign, after which a statement of a model may go on.
func fold(equation, indent string) string {
	var out strings.Builder
	out.WriteString(indent)
	column := len(indent)
	for i, term := range splitAfterSigns(equation) {
		width := utf8.RuneCountInString(term)
		switch {
		case i == 0:
		case column+1+width > lineWidth:
			out.WriteString("\n" + indent + hangingIndent)
			column = len(indent) + len(hangingIndent)
		default:
			out.WriteByte(' ')
			column++
		}
		out.WriteString(term)
		column += width
	}
	return out.String()
}

// splitAfterSigns cuts at the space after each + or - that is outside brackets and quoted names.
func splitAfterSigns(equation string) (terms []string) {
	start, depth, quoted := 0, 0, false
	for i := 0; i < len(equation); i++ {
		switch c := equation[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '(':
			depth++
		case c == ')':
			depth--
		case c == ' ' && depth == 0 && i > 0 && (equation[i-1] == '+' || equation[i-1] == '-'):
			terms, start = append(terms, equation[start:i]), i+1
		}
	}
	return append(terms, equation[start:])
}
