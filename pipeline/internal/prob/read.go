package prob

import (
	"context"
	"fmt"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/source"
)

type builder struct {
	*model.Builder
	variables map[string]int
	// starts has the parameter of each variable whose starting value has been needed.
	starts model.Definitions
	// droppedBounds is set if a draw from an interval has become a free value.
	droppedBounds bool
}

// Read returns the automaton of a loop program.
func Read(ctx context.Context, file *source.File, o model.Options) (*model.Model, error) {
	p, err := parse(ctx, file)
	if err != nil {
		return nil, err
	}
	b := &builder{Builder: model.NewBuilder(ctx, file, o), variables: map[string]int{}, starts: model.Definitions{}}
	if err := b.declare(p); err != nil {
		return nil, err
	}
	// What follows the last loop cannot change an invariant.
	statements := p.statements
	for last := p.loops[len(p.loops)-1].at.Start; statements[len(statements)-1].place().Start > last; {
		statements = statements[:len(statements)-1]
	}
	paths := []path{{from: programStart}}
	if o.Relative {
		if err := b.AddInitial(file, bridge.Region{Location: 0}); err != nil {
			return nil, err
		}
		paths = nil
	}
	if _, err := b.run(statements, paths); err != nil {
		return nil, err
	}
	if len(b.Automaton.Initial) == 0 {
		b.Warn("the program never reaches a loop")
		if err := b.AddInitial(file, bridge.Region{Conditions: expr.Never()}); err != nil {
			return nil, err
		}
	}
	// An interval is dense in the line, so only a guard can tell the two apart.
	b.Widened = b.droppedBounds && b.Automaton.Guarded()
	return b.Finish()
}

func (b *builder) declare(p *program) (err error) {
	if len(p.targets) == 0 {
		return p.loops[0].at.Errorf("the program assigns no variable")
	}
	for _, name := range p.targets {
		if _, ok := b.variables[name.Text]; !ok {
			if b.variables[name.Text], err = b.AddVariable(name, name.Text); err != nil {
				return err
			}
		}
	}
	for _, name := range p.reads {
		if _, ok := b.Value(name.Text); !ok {
			if _, err := b.AddParameter(name, name.Text); err != nil {
				return err
			}
		}
	}
	for i, l := range p.loops {
		name := "loop"
		if i > 0 {
			name = fmt.Sprint(name, i+1)
		}
		if _, err := b.AddLocation(l.at, bridge.Location{Name: name}); err != nil {
			return err
		}
	}
	b.Shown = len(p.loops)
	return nil
}

// start returns the parameter at which a variable starts if the program gives it no value.
func (b *builder) start(at source.Place, v int) (exact.Poly, error) {
	if value, ok := b.starts[v]; ok {
		return value, nil
	}
	variable := b.Automaton.Ring.Variables[v]
	name := model.StartName(variable, func(name string) bool { _, ok := b.variables[name]; return ok })
	value, ok := b.Value(name)
	if ok {
		b.Warn("%s has no initial value, so it starts at %s, which the program also uses", variable, name)
	} else {
		var err error
		if value, err = b.AddParameter(at, name); err != nil {
			return value, err
		}
	}
	b.starts[v] = value
	return value, nil
}

// variablesIn returns the variables that some expressions read.
func (b *builder) variablesIn(nodes ...*expr.Node) []int {
	var read []int
	for _, n := range nodes {
		for name := range n.All() {
			if v, ok := b.variables[name.Text]; ok && name.Kind == expr.Name {
				read = append(read, v)
			}
		}
	}
	slices.Sort(read)
	return slices.Compact(read)
}
