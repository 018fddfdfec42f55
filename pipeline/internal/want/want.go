// Package want reads and writes .want files, which record the expected answer
// for a model: a status, and generators for each location.
package want

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

type reader struct {
	ctx       context.Context
	factor    exact.Factorer
	result    bridge.Result
	locations map[string]bool
}

// Parse reads a .want file in the names of a ring. The result has that ring with
// any further algebraic numbers, the status, and the name and equations of each
// location in the order of the file. A file gives no dimensions.
func Parse(ctx context.Context, name string, data []byte, ring exact.Ring, factor exact.Factorer) (*bridge.Result, error) {
	file, err := source.NewFile(name, data)
	if err != nil {
		return nil, err
	}
	r := reader{ctx: ctx, factor: factor, result: bridge.Result{Ring: ring}, locations: map[string]bool{}}
	offset := 0
	for line := range strings.Lines(file.Text) {
		if err := r.line(file.Slice(offset, offset+len(strings.TrimSuffix(line, "\n")))); err != nil {
			return nil, err
		}
		offset += len(line)
	}
	if len(r.result.Locations) == 0 {
		return nil, source.WithFix(file.At(0).Errorf("the file names no location"), "write `location NAME`, and then its generators, indented")
	}
	if r.result.Status == "" {
		r.result.Status = bridge.Exact
	}
	return &r.result, nil
}

func (r *reader) line(line *source.File) error {
	p := expr.NewParser(r.ctx, line, expr.Dialect{})
	if p.Token.Kind == expr.EOF {
		return p.Err()
	}
	keyword := p.Token
	rest := line.Text[keyword.End:]
	// An indented keyword is one only where it cannot be a variable that starts an equation.
	isKeyword := p.Is("location") || p.Is("status")
	if p.Next(); keyword.Start > 0 && p.Token.Kind < expr.Number {
		isKeyword = false
	}
	switch {
	case isKeyword && keyword.Text == "location":
		return r.location(keyword, rest)
	case isKeyword:
		return r.status(keyword, rest)
	case len(r.result.Locations) == 0:
		return source.Suggest(keyword.Errorf("expected `status` or `location`, found `%s`", keyword.Brief()),
			keyword.Text, []string{"status", "location"}, "write `location NAME` before its generators")
	}
	equation, err := expr.ReadEquation(r.ctx, &r.result.Ring, line, r.factor)
	last := &r.result.Locations[len(r.result.Locations)-1]
	last.Equations = append(last.Equations, equation)
	return err
}

func (r *reader) status(keyword expr.Token, rest string) error {
	status := bridge.Status(argument(rest))
	if status != bridge.Exact && status != bridge.Sound {
		return source.WithFix(keyword.Errorf("unknown status `%s`", source.Brief(rest)), "write `status exact` or `status sound`")
	}
	if r.result.Status != "" {
		return keyword.Errorf("the status is given twice")
	}
	r.result.Status = status
	return nil
}

func (r *reader) location(keyword expr.Token, rest string) error {
	if argument(rest) == "" {
		return keyword.Errorf("expected a name after `location`")
	}
	name := expr.Unspell(argument(rest))
	if r.locations[name] {
		return source.WithFix(keyword.Errorf("location %s is given twice", source.Brief(name)), "put all its generators under one line")
	}
	r.locations[name] = true
	r.result.Locations = append(r.result.Locations, bridge.Invariant{Name: name})
	return source.Locations.Check(keyword, len(r.locations))
}

// argument returns the rest of a line, less its comment and the spaces round it.
func argument(rest string) string {
	rest = strings.TrimSpace(rest)
	if quoted, err := strconv.QuotedPrefix(rest); err == nil && rest[0] == '"' {
		return quoted
	}
	rest, _, _ = strings.Cut(rest, "#")
	rest, _, _ = strings.Cut(rest, "//")
	return strings.TrimSpace(rest)
}

// Format writes a result as a .want file.
func Format(result *bridge.Result) string {
	var b strings.Builder
	if result.Status == bridge.Sound {
		b.WriteString("status sound\n")
	}
	for _, location := range result.Locations {
		name := location.Name
		if name == "" || strings.ContainsFunc(name, needsQuotes) {
			name = expr.Spell(name)
		}
		fmt.Fprintf(&b, "location %s\n", name)
		for _, equation := range location.Equations {
			fmt.Fprintf(&b, "  %s\n", exact.FormatIn(result.Ring, equation.Value, equation.Coordinates))
		}
	}
	return b.String()
}

func needsQuotes(r rune) bool {
	return !unicode.IsPrint(r) || strings.ContainsRune(` "#/`, r)
}
