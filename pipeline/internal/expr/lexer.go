package expr

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/zariski/zariski/pipeline/internal/source"
)

// A Token is a word, number or symbol. Its Text is the clean form of what was typed.
type Token struct {
	source.Span
	Kind Kind
	Text string
	// Quoted marks a name in double quotes, which is never a keyword.
	Quoted bool
}

// pairs gives the clean form of each symbol of two characters.
var pairs = map[[2]rune]string{
	{'*', '*'}: "^", {'=', '='}: "=", {'&', '&'}: "&", {'|', '|'}: "|", {'-', '>'}: "->", {':', '='}: ":=",
	{'<', '='}: "<=", {'>', '='}: ">=", {'!', '='}: "!=", {'/', '='}: "!=", {'<', '>'}: "!=",
}

// lookalikes gives the clean form of what word processors and papers put for symbols.
var lookalikes = map[rune]string{
	'′': "'", '’': "'", '‘': "'", '´': "'", 'ʹ': "'", 'ʼ': "'",
	'−': "-", '–': "-", '—': "-", '‐': "-", '‑': "-", '‒': "-",
	'·': "*", '⋅': "*", '×': "*", '∗': "*", '∙': "*", '÷': "/", '∕': "/", '⁄': "/",
	'≤': "<=", '⩽': "<=", '≦': "<=", '≥': ">=", '⩾': ">=", '≧': ">=", '≠': "!=",
	'→': "->", '⟶': "->", '≔': ":=", '∧': "&", '∨': "|", '¬': "!",
}

const (
	singles      = "+-*/%^()[]{},;:=<>'&|!"
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
)

type lexer struct {
	file   *source.File
	offset int
	// indexed is [Dialect.Indexed].
	indexed bool
	// queued, if set, has been read already and is the next token.
	queued *Token
}

func (l *lexer) rest() string { return l.file.Text[l.offset:] }

// take makes a token of the next n bytes.
func (l *lexer) take(kind Kind, n int, text string) Token {
	l.offset += n
	return Token{Span: source.Span{File: l.file, Start: l.offset - n, End: l.offset}, Kind: kind, Text: text}
}

// skipBlanks moves past spaces, and then past a comment up to the end of its line.
func (l *lexer) skipBlanks() (comment source.Span) {
	rest := strings.TrimLeftFunc(l.rest(), func(r rune) bool {
		return r != '\n' && unicode.IsSpace(r) || r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r)
	})
	l.offset = len(l.file.Text) - len(rest)
	if !strings.HasPrefix(rest, "#") && !strings.HasPrefix(rest, "//") {
		return l.file.At(l.offset)
	}
	line, _, _ := strings.Cut(rest, "\n")
	return l.take(Symbol, len(line), "").Span
}

func (l *lexer) next() (Token, error) {
	if t := l.queued; t != nil {
		l.queued = nil
		return *t, nil
	}
	l.skipBlanks()
	rest := l.rest()
	if rest == "" {
		return l.take(EOF, 0, ""), nil
	}
	if n := numberLength(rest); n > 0 {
		return l.take(Number, n, strings.Replace(rest[:n], "−", "-", 1)), nil
	}
	if n := nameLength(rest); n > 0 {
		if l.indexed {
			n += indicesLength(rest[n:])
		}
		return l.take(Name, n, rest[:n]), nil
	}
	switch r := firstRune(rest); {
	case r == '\n':
		return l.take(LineEnd, 1, ""), nil
	case r == '"':
		return l.quotedName()
	case r >= utf8.RuneSelf && strings.ContainsRune(superscripts, r):
		return l.superscript(), nil
	}
	return l.symbol()
}

func (l *lexer) quotedName() (Token, error) {
	quoted, err := strconv.QuotedPrefix(l.rest())
	if err != nil {
		return Token{}, source.WithFix(l.file.At(l.offset).Errorf("this quoted name is not closed, or has a bad escape"),
			`end it with " on the same line, and write \\ for a backslash`)
	}
	t := l.take(Name, len(quoted), Spell(Unspell(quoted)))
	t.Quoted = true
	return t, nil
}

// superscript reads ² as ^ and then 2.
func (l *lexer) superscript() Token {
	rest := l.rest()
	raised := rest[:len(rest)-len(strings.TrimLeft(rest, superscripts))]
	lowered := []byte{}
	for _, r := range raised {
		lowered = append(lowered, "0123456789-"[utf8.RuneCountInString(superscripts[:strings.IndexRune(superscripts, r)])])
	}
	caret := l.take(Symbol, 0, "^")
	exponent := l.take(Number, len(raised), string(lowered))
	l.queued = &exponent
	return caret
}

// queueLocation reads the name of a SpaceEx location, which may have nearly any character.
func (l *lexer) queueLocation() {
	l.skipBlanks()
	name := l.rest()
	if end := strings.IndexAny(name, "&|∧∨)#\n"); end >= 0 {
		name = name[:end]
	}
	if name = strings.TrimSpace(name); name != "" {
		t := l.take(Name, len(name), name)
		l.queued = &t
	}
}

func (l *lexer) symbol() (Token, error) {
	first, size := cleanSymbol(l.rest())
	if first == "" {
		r := firstRune(l.rest())
		return Token{}, source.WithFix(l.file.At(l.offset).Errorf("unexpected character %q (%U)", r, r), "%s", characterFix(r))
	}
	if second, more := cleanSymbol(l.rest()[size:]); len(first) == 1 && len(second) == 1 {
		if pair, ok := pairs[[2]rune{rune(first[0]), rune(second[0])}]; ok {
			return l.take(Symbol, size+more, pair), nil
		}
	}
	return l.take(Symbol, size, first), nil
}

// cleanSymbol returns the symbol that the first character of text stands for, or
// "", and the size of that character.
func cleanSymbol(text string) (string, int) {
	r, size := utf8.DecodeRuneInString(text)
	if r >= utf8.RuneSelf {
		if clean, ok := lookalikes[r]; ok {
			return clean, size
		}
		r = width.LookupRune(r).Narrow()
	}
	if i := strings.IndexRune(singles, r); i >= 0 {
		return singles[i : i+1], size
	}
	return "", size
}

func characterFix(r rune) string {
	switch r {
	case '√':
		return "write sqrt(...)"
	case '.':
		return "a number has one decimal point, with a digit beside it"
	case '~':
		return `put a name with this character in double quotes, as in "a~b"`
	case unicode.ReplacementChar:
		return "the file was damaged by a change of encoding; type this character again"
	}
	return "remove it, or start a comment with #"
}

// numberLength returns the length of the decimal number that starts text, or 0.
func numberLength(text string) int {
	n := digitsLength(text)
	if strings.HasPrefix(text[n:], ".") {
		if fraction := digitsLength(text[n+1:]); n+fraction > 0 {
			n += 1 + fraction
		}
	}
	if n == 0 || n == len(text) || text[n] != 'e' && text[n] != 'E' {
		return n
	}
	for _, sign := range []string{"", "+", "-", "−"} {
		if exponent, ok := strings.CutPrefix(text[n+1:], sign); ok && digitsLength(exponent) > 0 {
			return n + 1 + len(sign) + digitsLength(exponent)
		}
	}
	return n
}

func digitsLength(text string) int {
	n := 0
	for n < len(text) && '0' <= text[n] && text[n] <= '9' {
		n++
	}
	return n
}
