package latex

import (
	"slices"
	"strconv"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/pipeline/internal/expr"
)

// A number may be broken after each digitGroup of digits, and a product after sourceWidth bytes, as the source is.
const digitGroup, sourceWidth = 20, 72

// A typesetter turns formulas in stand-in names into LaTeX.
type typesetter struct{ symbols []string }

func newTypesetter(ring bridge.Ring) typesetter {
	names := slices.Concat(ring.Variables, ring.Parameters)
	for i, name := range names {
		names[i] = expr.Unspell(name)
	}
	return typesetter{symbols(names)}
}

func (t typesetter) formula(source string) string {
	var out strings.Builder
	var closers []string
	tokens := tokenize(source)
	for i, lineStart := 0, 0; i < len(tokens); i++ {
		switch token := tokens[i]; token {
		case "^":
			i++
			out.WriteString("^{" + tokens[i] + "}")
		case "*":
			out.WriteString(`\,`)
			if out.Len()-lineStart > sourceWidth {
				out.WriteString("\\allowbreak\n    ")
				lineStart = out.Len()
			}
		case "sqrt":
			i++
			out.WriteString(`\sqrt{`)
			closers = append(closers, "}")
		case "root":
			out.WriteString(`\operatorname{root}`)
		case "(":
			out.WriteString("(")
			closers = append(closers, ")")
		case ")":
			out.WriteString(closers[len(closers)-1])
			closers = closers[:len(closers)-1]
		case " ":
			if out.Len()-lineStart > sourceWidth {
				out.WriteString("\n   ")
				lineStart = out.Len()
			}
			out.WriteString(" ")
		default:
			out.WriteString(t.atom(token))
		}
	}
	return out.String()
}

func (t typesetter) atom(token string) string {
	switch first := token[0]; {
	case first == '@':
		i, _ := strconv.Atoi(token[1:])
		return t.symbols[i]
	case '0' <= first && first <= '9':
		var groups []string
		for group := range slices.Chunk([]byte(token), digitGroup) {
			groups = append(groups, string(group))
		}
		return strings.Join(groups, "\\allowbreak\n    ")
	case notAlphanumeric(rune(first)):
		return token
	}
	return symbol(token)
}

// tokenize cuts a formula into words, numbers and single other characters.
func tokenize(s string) []string {
	var tokens []string
	for s != "" {
		end := strings.IndexAny(s, " +-*/^=(),")
		if end < 0 {
			end = len(s)
		}
		end = max(end, 1)
		tokens, s = append(tokens, s[:end]), s[end:]
	}
	return tokens
}
