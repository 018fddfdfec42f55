// Package spaceex reads SpaceEx models: an XML network of components, and a .cfg
// file with the root, the initial states and the forbidden ones. docs/spaceex.md
// gives the meaning of each construct.
//
// Reading has four stages. The network is expanded into instances that share
// symbols. The constants that the files fix get their values. The product
// locations that transitions can reach are found, from the graph alone. Only then
// are flows and jumps evaluated and composed.
package spaceex

import (
	"context"
	"strings"

	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/source"
)

type reader struct {
	*model.Builder
	ctx  context.Context
	file *source.File

	elements map[string]*element // components, by id
	parsed   map[*element]*component
	paths    map[string]bool // of instances
	expanded int             // bytes of XML in the instances so far

	// bases are the instances that have locations, in bind order.
	bases []*instance
	// symbols are the variables and constants; variables has those of the automaton.
	symbols, variables []*symbol

	products []*product
	names    map[string]int // how many products have wanted each name
	// evaluated has the predicates of each location and transition of each instance.
	evaluated map[part]*predicates
	// proving is set if there is more than equations to prove, and inputs has those that were made for that.
	proving bool
	inputs  map[choice]int
	// drop warns of a comparison that is left out of the set being read.
	drop func(format string, args ...any)
}

// Read returns the model in an XML file. If configPath is empty, the configuration
// is the file with the model's name and the extension .cfg.
func Read(ctx context.Context, name string, data []byte, configPath string, o model.Options) (*model.Model, error) {
	c, err := findConfig(name, configPath)
	if err != nil {
		return nil, err
	}
	return read(ctx, name, data, c, o)
}

func read(ctx context.Context, name string, data []byte, c config, o model.Options) (*model.Model, error) {
	file, err := decodeXML(name, data)
	if err != nil {
		return nil, err
	}
	r := &reader{
		Builder: model.NewBuilder(ctx, file, o), ctx: ctx, file: file,
		elements: map[string]*element{}, parsed: map[*element]*component{}, paths: map[string]bool{},
		names: map[string]int{}, evaluated: map[part]*predicates{}, inputs: map[choice]int{},
	}
	r.drop = r.Widen
	r.proving = r.IsAskedInequality() || c["forbidden"] != nil && strings.TrimSpace(c["forbidden"].Text) != ""
	if err := r.expand(c["system"]); err != nil {
		return nil, err
	}
	initially, err := r.predicate(c["initially"], dialect)
	if err != nil {
		return nil, err
	}
	if c == nil {
		r.Warn("there is no .cfg file, so every state is initial; name one with --config")
	} else if len(initially) == 0 {
		r.Warn("the .cfg file does not set `initially`, so every state is initial")
	}
	if err := r.build(initially); err != nil {
		return nil, err
	}
	if err := r.addForbidden(c["forbidden"]); err != nil {
		return nil, err
	}
	return r.Finish()
}

// expand instantiates the network.
func (r *reader) expand(system *source.File) error {
	document, err := parseXML(r.ctx, r.file)
	if err != nil {
		return err
	}
	root, err := r.chooseRoot(document, system)
	if err != nil {
		return err
	}
	if err := r.instantiate(root, nil, nil); err != nil {
		return err
	}
	if len(r.bases) == 0 {
		return root.Errorf("the system %s has no location", root.attribute("id"))
	}
	return nil
}

func (r *reader) build(initially []*expr.Node) error {
	if err := r.assignValues(initially); err != nil {
		return err
	}
	starts, err := r.stateSets(r.withoutOverridden(initially), "`initially`")
	if err != nil {
		return err
	}
	if err := r.explore(starts); err != nil {
		return err
	}
	for _, add := range []func(*product) error{r.addLocation, r.addEdges} {
		for _, p := range r.products {
			if err := add(p); err != nil {
				return err
			}
		}
	}
	return r.addInitial(starts)
}
