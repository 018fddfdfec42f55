package latex

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/zariski/zariski/internal/printable"
)

var textCommands = map[rune]string{
	'\\': `\textbackslash{}`, '^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`,
	'|': `\textbar{}`, '-': `-{}`, // two hyphens would join into a dash
	'ß': `\ss{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'œ': `\oe{}`, 'ł': `\l{}`, 'Ł': `\L{}`,
}

var accents = map[rune]string{
	'\u0300': "`", '\u0301': "'", '\u0302': "^", '\u0303': "~", '\u0304': "=", '\u0306': "u", '\u0307': ".",
	'\u0308': `"`, '\u030a': "r", '\u030b': "H", '\u030c': "v", '\u0327': "c",
}

// romanised spells the Cyrillic letters from а to я, for which plain LaTeX has no font.
var romanised = strings.Fields(`a b v g d e zh z i j k l m n o p r s t u f kh ts ch sh shch '' y ' eh yu ya`)

// escape makes any text stand for itself in LaTeX's text mode. A character that
// has no command is spelt in Latin letters, or else given by its code point.
func escape(s string) string {
	var pieces []string
	for _, r := range norm.NFKD.String(printable.Line(s)) {
		if last := len(pieces) - 1; accents[r] != "" && last >= 0 {
			pieces[last] = `\` + accents[r] + "{" + pieces[last] + "}"
		} else {
			pieces = append(pieces, character(r))
		}
	}
	return strings.Join(pieces, "")
}

func character(r rune) string {
	name, greek := greekName(r)
	switch {
	case textCommands[r] != "":
		return textCommands[r]
	case greek:
		return `\ensuremath{\` + name + `}`
	case strings.ContainsRune("#$%&_{}", r):
		return `\` + string(r)
	case r <= unicode.MaxASCII:
		return string(r)
	case 'а' <= r && r <= 'я':
		return romanised[r-'а']
	case 'А' <= r && r <= 'Я':
		return strings.ToUpper(romanised[r-'А'][:1]) + romanised[r-'А'][1:]
	}
	return fmt.Sprintf("{[U+%04X]}", r)
}
