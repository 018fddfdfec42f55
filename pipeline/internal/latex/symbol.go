package latex

import (
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// The Greek letters that LaTeX has commands for, and the commands in the same order.
const greekLetters = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"

var greekNames = []string{
	"alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu",
	"nu", "xi", "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
	"Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Phi", "Psi", "Omega",
}

func greekName(r rune) (string, bool) {
	before, _, ok := strings.Cut(greekLetters, string(r))
	if !ok {
		return "", false
	}
	return greekNames[utf8.RuneCountInString(before)], true
}

// symbols typesets names. Two that would look alike, as x1 and x_1 do, are set verbatim,
// and primed if they look alike even so.
func symbols(names []string) []string {
	typeset := make([]string, len(names))
	uses := map[string]int{}
	for i, name := range names {
		typeset[i] = symbol(name)
		uses[typeset[i]]++
	}
	for i, name := range names {
		if uses[typeset[i]] > 1 {
			typeset[i] = verbatim(name)
		}
	}
	clear(uses)
	for i, alike := range typeset {
		if uses[alike]++; uses[alike] > 1 {
			typeset[i] = "{" + alike + strings.Repeat("'", uses[alike]-1) + "}"
		}
	}
	return typeset
}

// symbol sets digits and whatever follows an underscore as a subscript: x1_2 is x_{1,2}.
func symbol(name string) string {
	parts := strings.Split(norm.NFKC.String(name), "_")
	if base := strings.TrimRight(parts[0], "0123456789"); base != parts[0] {
		parts = slices.Insert(parts[1:], 0, base, parts[0][len(base):])
	}
	for i, part := range parts {
		var ok bool
		if parts[i], ok = word(part); !ok {
			return verbatim(name)
		}
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return parts[0] + "_{" + strings.Join(parts[1:], ",") + "}"
}

// word typesets a Greek letter or a run of ASCII letters and digits.
func word(s string) (string, bool) {
	first, size := utf8.DecodeRuneInString(s)
	if name, ok := greekName(first); ok && size == len(s) {
		return `\` + name, true
	}
	letters := strings.Trim(s, "0123456789")
	switch {
	case s == "" || strings.ContainsFunc(s, notAlphanumeric):
		return "", false
	case slices.Contains(greekNames, s):
		return `\` + s, true
	case len(s) == 1 || letters == "":
		return s, true
	}
	return `\mathit{` + s + `}`, true
}

func notAlphanumeric(r rune) bool {
	return (r < '0' || r > '9') && (r < 'a' || r > 'z') && (r < 'A' || r > 'Z')
}

func verbatim(name string) string {
	return `\texttt{` + escape(name) + `}`
}
