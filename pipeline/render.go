package pipeline

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline/internal/dot"
	"github.com/zariski/zariski/pipeline/internal/html"
	"github.com/zariski/zariski/pipeline/internal/latex"
	"github.com/zariski/zariski/pipeline/internal/resultjson"
	"github.com/zariski/zariski/pipeline/internal/smtlib"
	"github.com/zariski/zariski/pipeline/internal/text"
)

// RenderOptions adjust [Render]. The zero value asks for plain text.
type RenderOptions struct {
	// Format is one of [Formats].
	Format string
	// Forbidden adds to the smtlib format a query for each forbidden region of the model.
	Forbidden bool
	// Full shows in text, latex and html even the equations that are too long to read, and both a union and its components.
	Full bool
}

// A rendering is a result to be written out, with all that a format may need.
type rendering struct {
	model   *Model
	result  *bridge.Result
	options RenderOptions
}

// formats lists the output formats; the first is the default.
var formats = []struct {
	name   string
	render func(context.Context, rendering) ([]byte, error)
}{
	{"text", renderText},
	{"json", renderJSON},
	{"latex", renderLaTeX},
	{"dot", renderDot},
	{"html", renderHTML},
	{"smtlib", renderSMTLIB},
	{"singular", renderSingular},
	{"m2", renderMacaulay2},
	{"kyx", renderEntry},
}

// Formats returns the names of the formats that [Render] writes.
func Formats() []string {
	names := make([]string, len(formats))
	for i, format := range formats {
		names[i] = format.name
	}
	return names
}

// Render writes a result of the model. It writes nothing if the result cannot be
// put in the format asked for.
func Render(ctx context.Context, w io.Writer, m *Model, r *bridge.Result, o RenderOptions) error {
	for _, format := range formats {
		if o.Format != format.name && o.Format != "" {
			continue
		}
		data, err := format.render(ctx, rendering{m, r, o})
		if err == nil {
			_, err = w.Write(data)
		}
		return err
	}
	return fmt.Errorf("unknown format %q; choose from %s", o.Format, strings.Join(Formats(), ", "))
}

func (r rendering) layout() text.Layout {
	return text.Layout{Automaton: r.model.Automaton, Result: r.model.visible(r.result), Full: r.options.Full}
}

func renderText(_ context.Context, r rendering) ([]byte, error) {
	return text.Report(r.layout()), nil
}

func renderJSON(_ context.Context, r rendering) ([]byte, error) {
	return resultjson.Encode(r.model.subject(), r.result)
}

func renderLaTeX(_ context.Context, r rendering) ([]byte, error) {
	return latex.Fragment(r.layout()), nil
}

func renderDot(_ context.Context, r rendering) ([]byte, error) {
	return dot.Graph(text.Layout{Automaton: r.model.Automaton, Result: r.result}), nil
}

func renderHTML(ctx context.Context, r rendering) (page []byte, err error) {
	var runs []*native.Run
	// What cut the search short, such as a hard initial set, would hold up the runs too.
	if !r.result.Interrupted {
		if runs, err = engineOrNew(nil).SampleRuns(ctx, r.model.Automaton); err != nil {
			return nil, err
		}
	}
	return html.Page(html.Document{Layout: r.layout(), File: r.model.Name, Runs: runs})
}

func renderSMTLIB(ctx context.Context, r rendering) ([]byte, error) {
	return smtlib.Script(ctx, r.model.Automaton, r.result, r.options.Forbidden)
}
