package pipeline

import (
	"context"
	"io"
	"path/filepath"
	"strings"

	"github.com/sourcegraph/conc/panics"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/pipeline/internal/gens"
	"github.com/zariski/zariski/pipeline/internal/ha"
	"github.com/zariski/zariski/pipeline/internal/kyx"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/prob"
	"github.com/zariski/zariski/pipeline/internal/source"
	"github.com/zariski/zariski/pipeline/internal/spaceex"
)

// A Model is an automaton that has been read from a file.
type Model struct {
	// Name is the path or name under which it was read.
	Name      string
	Automaton *bridge.Automaton
	// Warnings say what the file has that was dropped or left free.
	Warnings []string

	// shown counts the leading locations that answers show; the rest are helpers. It is 0 if all are shown.
	shown int
	// widened is set if reading dropped a constraint, so that the automaton may have runs that the file does not.
	widened bool
	// doubts say which runs those may be.
	doubts model.Doubts
	// exit is set if the first helper location is the end of a loop program.
	exit bool
	// template, unless nil, is the text of the model with gaps for invariants.
	template *model.Template
}

// LoadOptions say how to read a model. The zero value reads it as it is written.
type LoadOptions struct {
	// Format is "ha", "gens", "prob", "xml" or "kyx". If it is empty the extension
	// decides, and any other extension means "ha".
	Format string
	// Config is the path of a SpaceEx model's .cfg file, if it is not the model's own with that extension.
	Config string
	// Set fixes parameters at values such as "2", "1/3" or "sqrt(2)".
	Set map[string]string
	// Relative ignores the initial values, and starts each variable x at a new parameter x0.
	Relative bool
	// Monoid adds the identity to the semigroup of a .gens file.
	Monoid bool
	// Claims are added after those in the file.
	Claims []ClaimText
	// Vars, unless empty, names the only variables whose equations are wanted.
	Vars []string
	// Entry names an entry of a KeYmaera X archive, in full or by what follows a slash.
	Entry string
}

// A ClaimText is said to hold at a location. Its Equation may be any condition, in the syntax of models.
type ClaimText struct {
	Location, Equation string
}

// An InputError is a fault in a file or in the options for reading it. Its fields
// are File, Line and Column (from 1, or 0 for the whole file), Source (the text of
// the line), Message and Fix. Find one with [errors.As] and a *InputError.
type InputError = source.Error

// Load reads the model in a file. An error is an [*InputError], or else the context's.
func Load(ctx context.Context, path string, o LoadOptions) (*Model, error) {
	return load(ctx, path, func() ([]byte, error) { return source.ReadFile(path) }, o)
}

// Read is [Load] for a stream. The name stands for the path, in messages and in
// choosing the format. If the context ends first, a read of r may still be in progress.
func Read(ctx context.Context, name string, r io.Reader, o LoadOptions) (*Model, error) {
	return load(ctx, name, func() ([]byte, error) { return source.ReadAll(name, r) }, o)
}

func load(ctx context.Context, name string, read func() ([]byte, error), o LoadOptions) (*Model, error) {
	return interruptibly(ctx, func() (*Model, error) {
		data, err := read()
		if err != nil {
			return nil, err
		}
		m, err := parseModel(ctx, name, data, o)
		if err != nil {
			return nil, err
		}
		return newModel(name, m), nil
	})
}

func newModel(name string, m *model.Model) *Model {
	return &Model{
		Name: name, Automaton: m.Automaton, Warnings: m.Warnings,
		shown: m.Shown, exit: m.Exit, widened: m.Widened, doubts: m.Doubts, template: m.Template,
	}
}

// interruptibly works in a goroutine, because neither a blocked read nor one operation on
// large numbers can be interrupted. The goroutine ends at its next check of ctx. A panic is passed on to the caller.
func interruptibly[T any](ctx context.Context, work func() (T, error)) (none T, _ error) {
	var result T
	var err error
	done := make(chan *panics.Recovered, 1)
	go func() { done <- panics.Try(func() { result, err = work() }) }()
	select {
	case <-ctx.Done():
		return none, ctx.Err()
	case recovered := <-done:
		if recovered != nil {
			panic(recovered)
		}
		return result, err
	}
}

func (o LoadOptions) changes() model.Options {
	options := model.Options{Set: o.Set, Relative: o.Relative, Vars: o.Vars}
	for _, claim := range o.Claims {
		options.Claims = append(options.Claims, model.Claim(claim))
	}
	return options
}

func parseModel(ctx context.Context, name string, data []byte, o LoadOptions) (*model.Model, error) {
	options := o.changes()
	format, err := o.formatOf(name)
	if err != nil {
		return nil, err
	}
	if format == "xml" {
		return spaceex.Read(ctx, name, data, o.Config, options)
	}
	file, err := source.NewFile(name, data)
	if err != nil {
		return nil, err
	}
	switch format {
	case "kyx":
		return kyx.Read(ctx, file, o.Entry, options)
	case "gens":
		return gens.Read(ctx, file, o.Monoid, options)
	case "prob":
		return prob.Read(ctx, file, options)
	}
	return ha.Read(ctx, file, options)
}

// formatOf returns the format of a file, having checked that the options suit it.
func (o LoadOptions) formatOf(name string) (string, error) {
	format := o.Format
	if format == "" {
		format = strings.TrimPrefix(strings.ToLower(filepath.Ext(name)), ".")
	}
	refuse := func(message, fix string) (string, error) {
		return "", &InputError{File: name, Message: message, Fix: fix}
	}
	switch known := format == "ha" || format == "gens" || format == "prob" || format == "xml" || format == "kyx"; {
	case !known && o.Format != "":
		return refuse("unknown input format "+o.Format, "the formats are ha, gens, prob, xml and kyx")
	case format == "cfg":
		return refuse("a .cfg file is only the configuration of a SpaceEx model", "give the .xml file, and this one with --config")
	case o.Config != "" && format != "xml":
		return refuse("only a SpaceEx model (.xml) has a configuration file", "leave out --config")
	case o.Entry != "" && format != "kyx":
		return refuse("only a KeYmaera X archive (.kyx) has entries", "leave out --entry")
	case o.Monoid && format != "gens":
		return refuse("only matrix generators (.gens) can generate a monoid", "leave out --monoid")
	}
	return format, nil
}
