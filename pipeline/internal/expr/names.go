package expr

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Spell returns a name as expressions write it: as it is if it reads as one word,
// and otherwise in double quotes. Rings hold names in this form, so that no name
// can change the meaning of a printed polynomial.
func Spell(name string) string {
	if name != "" && nameLength(name) == len(name) {
		return name
	}
	return strconv.Quote(name)
}

// Unspell undoes [Spell].
func Unspell(spelt string) string {
	if strings.HasPrefix(spelt, `"`) {
		if name, err := strconv.Unquote(spelt); err == nil {
			return name
		}
	}
	return spelt
}

// nameLength returns the length in bytes of the name that starts text, or 0. A
// name may have dots inside it.
func nameLength(text string) int {
	for i, r := range text {
		switch {
		case isLetter(r), i > 0 && continuesName(r):
		case i > 0 && r == '.' && continuesName(firstRune(text[i+1:])):
		default:
			return i
		}
	}
	return len(text)
}

// indicesLength returns the length of the indices, such as [1][2] or [1,2], that start text.
func indicesLength(text string) int {
	n := 0
	for strings.HasPrefix(text[n:], "[") {
		end := len(text) - len(strings.TrimLeft(text[n+1:], "0123456789,"))
		if end == n+1 || !strings.HasPrefix(text[end:], "]") {
			break
		}
		n = end + 1
	}
	return n
}

func isLetter(r rune) bool {
	return r == '_' || unicode.IsLetter(r) && r != 'ʹ' && r != 'ʼ' // these two are typed for primes
}

func continuesName(r rune) bool {
	return isLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) || '₀' <= r && r <= '₉'
}

func firstRune(text string) rune {
	r, _ := utf8.DecodeRuneInString(text)
	return r
}
