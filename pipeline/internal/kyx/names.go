package kyx

import (
	"slices"
	"strconv"
	"strings"

	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/lazy"
)

var (
	legalName = lazy.Regexp(`^[A-Za-z][A-Za-z0-9]*(_|_0|_[1-9][0-9]*)?$`)
	keywords  = slices.Concat(entryWords, metadataWords, strings.Fields(`Axiom Bool Definitions End Functions HG HP Problem
		ProgramVariables Real SharedDefinitions Tactic Variables else false if implicit import old package sqrt true`))
)

// A namer has the names that are taken.
type namer map[string]bool

// legalise keeps the names that an archive may have, and makes up the others.
func (n namer) legalise(names []string) []string {
	legal := make([]string, len(names))
	for i, name := range names {
		if legalName().MatchString(name) && !slices.Contains(keywords, name) {
			legal[i], n[name] = name, true
		}
	}
	for i, name := range names {
		if legal[i] == "" {
			legal[i] = n.fresh(expr.Unspell(name))
		}
	}
	return legal
}

// fresh returns a new legal name with the ASCII letters and digits of another.
func (n namer) fresh(like string) string {
	stem := strings.Map(func(r rune) rune {
		if r < 128 && (isLetter(byte(r)) || isDigit(byte(r))) {
			return r
		}
		return -1
	}, like)
	if stem == "" || isDigit(stem[0]) {
		stem = "v" + stem
	}
	name := stem
	for i := 1; n[name] || slices.Contains(keywords, name); i++ {
		name = stem + "_" + strconv.Itoa(i)
	}
	n[name] = true
	return name
}
