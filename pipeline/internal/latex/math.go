package latex

import (
	"slices"
	"strconv"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/text"
)

const (
	rowBreak = " \\\\\n  "
	// rowLength is about how many tokens of an equation fit on a line of a page.
	rowLength = 56
	// placeholder starts a stand-in name. No syntax of an equation uses it.
	placeholder = "@"
)

// A typesetter turns the model syntax into LaTeX. It formats equations with
// numbered stand-ins for the names, so that a user's name is never read as syntax.
type typesetter struct {
	ring    bridge.Ring
	symbols []string
}

func newTypesetter(ring bridge.Ring) typesetter {
	names := slices.Concat(ring.Variables, ring.Parameters)
	standIns := make([]string, len(names))
	for i, name := range names {
		names[i] = expr.Unspell(name)
		standIns[i] = placeholder + strconv.Itoa(i)
	}
	ring.Variables, ring.Parameters = standIns[:len(ring.Variables)], standIns[len(ring.Variables):]
	return typesetter{ring, symbols(names)}
}

// equation typesets an equation, on several rows if it is long.
func (t typesetter) equation(e bridge.Equation) string {
	var out strings.Builder
	var closers []string
	tokens := tokenize(text.Equation(t.ring, e))
	for i, rowStart := 0, 0; i < len(tokens); i++ {
		switch token := tokens[i]; token {
		case "^":
			i++
			out.WriteString("^{" + tokens[i] + "}")
		case "*":
			out.WriteString(`\,`)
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
		default:
			if strings.Contains("+-=", token) && i-rowStart > rowLength && !slices.Contains(closers, "}") {
				out.WriteString(rowBreak + `\qquad {}`)
				rowStart = i
			}
			out.WriteString(t.atom(token))
		}
	}
	return out.String()
}

func (t typesetter) atom(token string) string {
	if digits, ok := strings.CutPrefix(token, placeholder); ok {
		i, _ := strconv.Atoi(digits)
		return t.symbols[i]
	}
	return token
}

// tokenize cuts a formatted equation into words, numbers and single other characters.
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
