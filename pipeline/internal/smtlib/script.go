package smtlib

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/zariski/zariski/internal/printable"
)

// A script is a numbered list of queries. Each stands alone, with the definitions that it needs
// and a reset after it. That is the one form in which z3 uses its complete method for the reals,
// and in which cvc5 takes several queries with no option.
type script struct {
	bytes.Buffer
	queries int
}

func (s *script) comment(format string, arguments ...any) {
	fmt.Fprintf(&s.Buffer, "; %s\n", printable.Line(fmt.Sprintf(format, arguments...)))
}

func (s *script) ask(g *glossary, label string, assertions ...string) {
	s.queries++
	s.WriteString("\n")
	s.comment("Query %d: %s", s.queries, label)
	s.define(g, g.needed(assertions))
	for _, assertion := range assertions {
		fmt.Fprintf(&s.Buffer, "(assert %s)\n", assertion)
	}
	s.WriteString("(check-sat)\n(reset)\n")
}

func (s *script) define(g *glossary, symbols []string) {
	s.WriteString("(set-logic QF_NRA)\n")
	for _, symbol := range symbols {
		s.WriteString(g.entries[symbol].line + "\n")
	}
}

// A glossary has the declaration or definition of each symbol.
type glossary struct {
	entries map[string]entry
}

type entry struct {
	line string
	// uses lists the symbols in its body, which have earlier places.
	uses  []string
	place int
}

func (g *glossary) add(symbol, line string, body ...string) {
	if g.entries == nil {
		g.entries = map[string]entry{}
	}
	if _, known := g.entries[symbol]; !known {
		g.entries[symbol] = entry{line, g.mentioned(body), len(g.entries)}
	}
}

func (g *glossary) declare(symbol, meaning string) {
	g.add(symbol, fmt.Sprintf("(declare-const %s Real) ; %s", symbol, printable.Line(meaning)))
}

func (g *glossary) define(symbol string, formals []string, sort, body string) {
	typed := make([]string, len(formals))
	for i, formal := range formals {
		typed[i] = call(formal, "Real")
	}
	g.add(symbol, fmt.Sprintf("(define-fun %s (%s) %s %s)", symbol, strings.Join(typed, " "), sort, body), body)
}

func (g *glossary) mentioned(terms []string) []string {
	found := map[string]bool{}
	for _, term := range terms {
		for word := range strings.FieldsFuncSeq(term, func(r rune) bool { return r == ' ' || r == '(' || r == ')' }) {
			if _, known := g.entries[word]; known {
				found[word] = true
			}
		}
	}
	return slices.Collect(maps.Keys(found))
}

// needed returns, in order, the symbols on which some terms depend.
func (g *glossary) needed(terms []string) []string {
	found := map[string]bool{}
	for waiting := g.mentioned(terms); len(waiting) > 0; waiting = waiting[1:] {
		if !found[waiting[0]] {
			found[waiting[0]], waiting = true, append(waiting, g.entries[waiting[0]].uses...)
		}
	}
	return slices.SortedFunc(maps.Keys(found), func(a, b string) int { return g.entries[a].place - g.entries[b].place })
}

func (g *glossary) all() []string { return g.needed(slices.Collect(maps.Keys(g.entries))) }
