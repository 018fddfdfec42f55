package kyx

import (
	"context"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/zariski/zariski/pipeline/internal/source"
)

type tokenKind uint8

const (
	endOfInput tokenKind = iota
	word
	number
	quoted
	symbol
)

// A token has the clean form of what was typed: a string without its quotes, a symbol in ASCII.
type token struct {
	source.Span
	kind tokenKind
	text string
	// closer is how many tokens after an opening round bracket its partner stands, or 0.
	closer int
}

func (t token) is(text string) bool { return t.kind != quoted && t.text == text }

// longSymbols come before their own prefixes.
var longSymbols = []string{"<->", "::=", "->", "<-", "<=", ">=", "!=", ":=", "++", "^@", `\forall`, `\exists`}

var unicodeSymbols = map[rune]string{
	'∧': "&", '∨': "|", '¬': "!", '→': "->", '←': "<-", '↔': "<->", '≤': "<=", '≥': ">=", '≠': "!=",
	'∀': `\forall`, '∃': `\exists`, '∪': "++",
}

// lex splits a whole archive. Any character is some symbol, since tactics are in
// another language and a slip in one entry must not stop the others.
func lex(ctx context.Context, file *source.File) ([]token, error) {
	var tokens []token
	var open []int
	for at := 0; at < len(file.Text); {
		rest := file.Text[at:]
		if r, size := utf8.DecodeRuneInString(rest); unicode.IsSpace(r) {
			at += size
			continue
		}
		if strings.HasPrefix(rest, "/*") {
			length := strings.Index(rest[2:], "*/")
			if length < 0 {
				return nil, source.WithFix(file.At(at).Errorf("this comment never ends"), "close it with */")
			}
			at += length + 4
			continue
		}
		kind, text, length := scan(rest)
		if length == 0 {
			return nil, source.WithFix(file.At(at).Errorf("this string never ends"), `close it with "`)
		}
		t := token{Span: source.Span{File: file, Start: at, End: at + length}, kind: kind, text: text}
		if t.is("(") {
			open = append(open, len(tokens))
		} else if last := len(open) - 1; t.is(")") && last >= 0 {
			tokens[open[last]].closer, open = len(tokens)-open[last], open[:last]
		}
		tokens, at = append(tokens, t), t.End
		if err := source.Tokens.Check(t, len(tokens)); err != nil {
			return nil, err
		}
	}
	return tokens, ctx.Err()
}

// scan reads the token that text starts with. The length is 0 for a string with no end.
func scan(text string) (kind tokenKind, clean string, length int) {
	switch first := text[0]; {
	case isLetter(first):
		length = span(text, func(c byte) bool { return isLetter(c) || isDigit(c) || c == '_' })
		return word, text[:length], length
	case isDigit(first):
		length = span(text, isDigit)
		if rest := text[length:]; len(rest) > 1 && rest[0] == '.' && isDigit(rest[1]) {
			length += 1 + span(rest[1:], isDigit)
		}
		return number, text[:length], length
	case first == '"':
		for i := 1; i < len(text); i++ {
			if strings.HasPrefix(text[i:], `\"`) {
				i++
			} else if text[i] == '"' {
				return quoted, strings.ReplaceAll(text[1:i], `\"`, `"`), i + 1
			}
		}
		return quoted, "", 0
	}
	for _, long := range longSymbols {
		if strings.HasPrefix(text, long) {
			return symbol, long, len(long)
		}
	}
	r, length := utf8.DecodeRuneInString(text)
	if ascii, known := unicodeSymbols[r]; known {
		return symbol, ascii, length
	}
	return symbol, text[:length], length
}

// span returns how many of the first bytes of text pass a test.
func span(text string, test func(byte) bool) int {
	n := 0
	for n < len(text) && test(text[n]) {
		n++
	}
	return n
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
