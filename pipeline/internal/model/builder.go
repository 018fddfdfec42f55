// Package model is the part of loading that does not depend on the language: it
// keeps the names, fixes parameters, enforces the limits, and adds relative
// starts and claims.
package model

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// Options are the user's changes to a model.
type Options struct {
	// Set gives values, as expressions, to parameters.
	Set map[string]string
	// Relative replaces the initial values by parameters.
	Relative bool
	// Claims come after those of the file.
	Claims []Claim
	// Vars, unless empty, names the only variables whose equations are wanted.
	Vars []string
}

// A Claim is a condition at a location, both as the user typed them.
type Claim struct {
	Location, Equation string
}

// A Model is an automaton that has been read.
type Model struct {
	Automaton *bridge.Automaton
	// Shown counts the leading locations that are the user's; the rest are helpers. It is 0 if all are.
	Shown    int
	Warnings []string
	// Widened is set if the automaton may have runs that the file does not.
	Widened bool
	// Exit is set if the first helper location is the end of a program.
	Exit bool
	// Doubts say which runs of the automaton the file may not have.
	Doubts Doubts
	// Template is set by the languages that have a place for invariants.
	Template *Template
}

// A Builder assembles a [Model]. Names are given to it as [expr.Spell] writes
// them, except those of locations.
type Builder struct {
	Model
	*expr.Evaluator
	Options Options
	// Outputs are the variables that staying conditions define from the others.
	Outputs []int

	ctx       context.Context
	file      *source.File
	values    map[string]exact.Poly
	locations map[string]int
	settings  map[string]string // those of Options.Set that no parameter has taken yet
	claims    []pendingClaim
	warned    map[string]bool
	listed    map[string][]string // the names for each text of WarnOf
	terms     terms
	hidden    map[int]bool
	// starts are the parameters that Options.Relative adds.
	starts Definitions
	size   int
}

// NewBuilder returns a builder of the model in a file.
func NewBuilder(ctx context.Context, file *source.File, o Options) *Builder {
	a := &bridge.Automaton{}
	b := &Builder{
		Model: Model{Automaton: a}, Evaluator: expr.NewEvaluator(ctx, &a.Ring, Factor), Options: o,
		ctx: ctx, file: file,
		values: map[string]exact.Poly{}, locations: map[string]int{}, settings: map[string]string{},
		warned: map[string]bool{}, listed: map[string][]string{},
	}
	b.terms, b.hidden, b.Constant = newTerms(), map[int]bool{}, b.constant
	for name, value := range o.Set {
		b.settings[expr.Spell(expr.Unspell(name))] = value
	}
	return b
}

// Warn adds a warning, unless it has been given already.
func (b *Builder) Warn(format string, args ...any) {
	if warning := source.Printable(fmt.Sprintf(format, args...)); !b.warned[warning] {
		b.warned[warning] = true
		b.Warnings = append(b.Warnings, warning)
	}
}

// WarnOf adds a name to the one warning that lists all those of which the same is to be said.
func (b *Builder) WarnOf(name, text string) {
	if key := text + "\x00" + name; !b.warned[key] {
		b.warned[key] = true
		b.listed[text] = append(b.listed[text], name)
	}
}

// Widen warns of something dropped that may have ruled out runs.
func (b *Builder) Widen(format string, args ...any) {
	b.Widened = true
	b.Warn(format, args...)
}

// AddLocation appends a location and returns its position.
func (b *Builder) AddLocation(at source.Place, location bridge.Location) (int, error) {
	a := b.Automaton
	position := len(a.Locations)
	a.Locations = append(a.Locations, location)
	b.locations[location.Name] = position
	if err := source.Locations.Check(at, position+1); err != nil {
		return position, err
	}
	return position, b.grow(at, len(location.While)+len(location.Flow))
}

// Location returns the position of the location with a name.
func (b *Builder) Location(at source.Place, name string) (int, error) {
	position, ok := b.locations[name]
	named := cmp.Or(b.Shown, len(b.Automaton.Locations))
	if b.Exit {
		named++
	}
	if ok && position < named {
		return position, nil
	}
	var names []string
	for _, location := range b.Automaton.Locations[:named] {
		names = append(names, location.Name)
	}
	fix := "declare it with `location`"
	if len(names) > 0 {
		fix = "the locations are " + List(names)
	}
	return 0, source.Suggest(at.Errorf("there is no location %s", source.Brief(name)), name, names, fix)
}

// AddEdge appends an edge.
func (b *Builder) AddEdge(at source.Place, edge bridge.Edge) error {
	b.Automaton.Edges = append(b.Automaton.Edges, edge)
	if err := source.Edges.Check(at, len(b.Automaton.Edges)); err != nil {
		return err
	}
	return b.grow(at, len(edge.Guard)+len(edge.Reset))
}

// AddInitial appends a region of initial states.
func (b *Builder) AddInitial(at source.Place, region bridge.Region) error {
	b.Automaton.Initial = append(b.Automaton.Initial, region)
	return b.grow(at, 1+len(region.Conditions))
}

// AddForbidden appends a region of forbidden states.
func (b *Builder) AddForbidden(at source.Place, region bridge.Region) error {
	b.Automaton.Forbidden = append(b.Automaton.Forbidden, region)
	return b.grow(at, 1+len(region.Conditions))
}

func (b *Builder) grow(at source.Place, n int) error {
	b.size += n
	if err := source.ModelSize.Check(at, b.size); err != nil {
		return err
	}
	return b.ctx.Err()
}

// Finish checks the model as a whole, applies the options and returns it.
func (b *Builder) Finish() (*Model, error) {
	for _, step := range []func() error{b.startRelative, b.evaluateClaims, b.connectInputs, b.weighDoubts, b.checkSettings, b.boundConstants, b.observe} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	for _, text := range slices.Sorted(maps.Keys(b.listed)) {
		b.Warn("%s: %s", List(b.listed[text]), text)
	}
	if b.Shown == len(b.Automaton.Locations) {
		b.Shown = 0
	}
	model := b.Model
	return &model, nil
}
