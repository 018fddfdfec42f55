// Package kyx reads and writes the archives of KeYmaera X.
//
// An entry states a formula of differential dynamic logic. Where that is a safety
// problem, its negation says that some run of a hybrid program ends in a bad state,
// and so it is valid exactly if an automaton reaches none of its forbidden states.
package kyx

import (
	"context"
	"slices"

	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// refusal is the error for an entry that is well formed, but asks something else.
func refusal(at source.Place, reason string) error {
	return at.Errorf("no safety problem: %s", reason)
}

// An Entry is one problem of an archive, not yet parsed.
type Entry struct {
	Name string
	// shared are the definitions at the top of the archive.
	shared, tokens []token
}

var (
	entryWords    = []string{"ArchiveEntry", "Lemma", "Theorem", "Exercise"}
	metadataWords = []string{"Description", "Title", "Link", "Author", "See", "Illustration", "Citation"}
)

// Entries returns the entries of an archive that a name picks, or all for an empty name. A
// file with a problem but no heading is one entry, named after the file.
func Entries(ctx context.Context, file *source.File, name string) ([]Entry, error) {
	tokens, err := lex(ctx, file)
	if err != nil {
		return nil, err
	}
	var entries []Entry
	end := len(tokens)
	for i := range slices.Backward(tokens) {
		if length := headingLength(tokens[i:]); length > 0 {
			entries = append(entries, Entry{Name: tokens[i+length-1].text, tokens: tokens[i:max(end, i+length)]})
			end = i
		}
	}
	slices.Reverse(entries)
	for i := range entries {
		entries[i].shared = tokens[:end]
	}
	switch {
	case len(entries) > 0:
		return pick(file, entries, name)
	case slices.ContainsFunc(tokens, func(t token) bool { return t.is("Problem") }):
		return pick(file, []Entry{{Name: file.Name, tokens: tokens}}, name)
	}
	return nil, source.WithFix(file.Errorf("the archive has no entry"), `an entry starts with ArchiveEntry "name"`)
}

// headingLength returns how many tokens make the heading that tokens starts with, or 0 if there is none.
func headingLength(tokens []token) int {
	switch {
	case len(tokens) < 2 || !slices.ContainsFunc(entryWords, tokens[0].is):
	case tokens[1].kind == quoted:
		return 2
	case len(tokens) > 3 && tokens[2].is(":") && tokens[3].kind == quoted:
		return 4
	}
	return 0
}

// pick returns the entries with a name, or else those whose names end with it after a slash.
func pick(file *source.File, entries []Entry, name string) ([]Entry, error) {
	var names []string
	var named, ending []Entry
	for _, e := range entries {
		names = append(names, e.Name)
		if e.Name == name {
			named = append(named, e)
		} else if at := len(e.Name) - len(name) - 1; at >= 0 && e.Name[at:] == "/"+name {
			ending = append(ending, e)
		}
	}
	switch {
	case name == "":
		return entries, nil
	case named != nil:
		return named, nil
	case ending != nil:
		return ending, nil
	}
	return nil, source.Suggest(file.Errorf("there is no entry %q", source.Brief(name)), name, names, "the entries are "+model.List(names))
}

// Read reads the entry that a name picks. The name may be empty if the archive has only one.
func Read(ctx context.Context, file *source.File, name string, o model.Options) (*model.Model, error) {
	entries, err := Entries(ctx, file, name)
	if err != nil {
		return nil, err
	}
	if len(entries) > 1 {
		return nil, source.WithFix(file.Errorf("there are %d entries to choose from", len(entries)),
			"name one with --entry, such as %q", entries[0].Name)
	}
	return entries[0].Read(ctx, o)
}

// Read returns the entry's automaton.
func (e Entry) Read(ctx context.Context, o model.Options) (*model.Model, error) {
	if len(e.tokens) == 0 {
		return nil, &source.Error{Message: "the entry is not from an archive"}
	}
	part := `entry "` + e.Name + `"`
	p, err := e.parse()
	if err != nil {
		return nil, source.Within(part, err)
	}
	m, err := translate(ctx, e, p, o)
	return m, source.Within(part, err)
}

func (e Entry) parse() (*problem, error) {
	result := new(problem)
	p := &parser{tokens: e.shared, previous: e.tokens[0]}
	if p.accept("package") {
		p.skipTo(func() bool { return p.at(";") })
		p.expect(";")
	}
	for len(p.tokens) > 0 {
		p.block(result, "an entry")
	}
	if p.err != nil {
		return nil, p.err
	}
	heading := headingLength(e.tokens)
	p = &parser{tokens: e.tokens[heading:], previous: e.tokens[max(0, heading-1)]}
	for len(p.tokens) > 0 && !p.at("End") {
		p.block(result, "Definitions, ProgramVariables, Problem or Tactic")
	}
	if result.goal == nil {
		p.unexpected("`Problem`")
	}
	if heading > 0 {
		if p.expect("End"); p.peek(0).kind == word {
			p.next()
		}
		p.expect(".")
	}
	if len(p.tokens) > 0 {
		p.unexpected("the next entry")
	}
	return result, p.err
}

func (p *parser) skipTo(stop func() bool) {
	for len(p.tokens) > 0 && !stop() {
		p.next()
	}
}

func (p *parser) block(into *problem, expected string) {
	first := p.peek(0)
	switch {
	case p.at(metadataWords...) && p.peek(1).kind == quoted:
		p.next()
		p.next()
		p.expect(".")
		return
	case p.at("Definitions", "SharedDefinitions", "ProgramVariables"):
		for p.next(); len(p.tokens) > 0 && !p.at("End"); {
			p.declarations(into, first.is("ProgramVariables"))
		}
	case into.goal == nil && p.accept("Problem"):
		into.goal = p.formula()
	case p.accept("Tactic"):
		p.skipTo(func() bool { return p.at("End") && p.peek(1).is(".") })
	default:
		p.unexpected(expected)
	}
	p.expect("End", ".")
}

func (p *parser) declarations(into *problem, variables bool) {
	switch {
	case p.accept("import"):
		p.skipTo(func() bool {
			if p.peek(0).kind == word || p.at("*") {
				into.imports = append(into.imports, p.peek(0).text)
			}
			return p.at(";")
		})
	case p.accept("implicit"):
		// Functions that an ODE defines are read as unknown ones.
		for sort, more := p.name(), true; more; more = p.accept(",") {
			into.declarations = append(into.declarations, p.signature(sort.text))
		}
		p.skipTo(func() bool { return p.at("}") && p.peek(1).is("}") && p.peek(2).is(";") })
		p.expect("}", "}")
	case p.at("Real", "Bool", "HP"):
		for sort, more := p.next(), true; more; more = p.accept(",") {
			d := p.signature(sort.text)
			if d.isVariable = variables; !variables {
				p.body(d)
			}
			into.declarations = append(into.declarations, d)
		}
	default:
		p.unexpected("Real, Bool, HP or End")
	}
	if !p.previous.is("}") || p.at(";") {
		p.expect(";")
	}
}

func (p *parser) signature(sort string) *declaration {
	d := &declaration{name: p.name(), sort: sort}
	if p.at("(") {
		p.list(func() {
			p.expect("Real")
			formal := ""
			if p.peek(0).kind == word {
				formal = p.next().text
			}
			d.formals = append(d.formals, formal)
		})
	}
	return d
}

func (p *parser) body(d *declaration) {
	switch {
	case d.sort == "Real" && p.accept("="):
		d.term = p.term()
	case d.sort == "Bool" && p.accept("<->"):
		d.formula = p.formula()
	case d.sort == "HP" && p.accept("::="):
		d.program = p.braced()
	}
}
