// Package printable makes names from a user's file safe to show: they cannot
// move a terminal's cursor, start a new line or reverse the text around them.
package printable

import (
	"strconv"
	"strings"
	"unicode"
)

// Line replaces every character that is not visible or a space by its Go escape, such as \x1b.
func Line(s string) string {
	var line strings.Builder
	line.Grow(len(s))
	for _, r := range s {
		if unicode.IsGraphic(r) {
			line.WriteRune(r)
		} else {
			line.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return line.String()
}

// Message is like [Line] but keeps line ends and tabs, which lay a message out.
func Message(s string) string {
	var message strings.Builder
	for {
		end := strings.IndexAny(s, "\n\t")
		if end < 0 {
			return message.String() + Line(s)
		}
		message.WriteString(Line(s[:end]))
		message.WriteByte(s[end])
		s = s[end+1:]
	}
}
