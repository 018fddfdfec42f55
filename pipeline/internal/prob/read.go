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
	*program
	variables map[string]int
	// starts has the parameter of each variable whose starting value has been needed.
	starts  model.Definitions
	drawing drawing
	// inputs has those made so far for each term and draw. Different paths share them.
	inputs map[occurrence][]int
	// unknowns counts those that stand for terms.
	unknowns int
	// left has, for each loop that is being run, the paths that have met a break, and a continue.
	left     []leaps
	entered  bool // some path has reached a loop
	finished *model.Model
}

// Read returns the automaton of a loop program.
func Read(ctx context.Context, file *source.File, o model.Options) (*model.Model, error) {
	p, err := parse(ctx, file)
	if err != nil {
		return nil, err
	}
	read := func(draws drawing) (*builder, error) {
		b := &builder{
			Builder: model.NewBuilder(ctx, file, o), program: p, drawing: draws,
			variables: map[string]int{}, starts: model.Definitions{}, inputs: map[occurrence][]int{},
		}
		return b, b.build(file)
	}
	b, err := read(byReset)
	switch {
	case err != nil:
		return nil, err
	case b.Doubts.Unbounded && b.HasInequality():
		if b, err = read(byBoundedInput); err != nil {
			return nil, err
		}
	case b.unknowns > 1 && len(b.Automaton.Locations) > b.firstHelper():
		if other, err := read(byInput); err == nil && other.unknowns < b.unknowns {
			b = other
		}
	}
	return b.finished, ctx.Err()
}

// A drawing is a way to give a variable a value from an infinite support. An input
// costs a variable, so a reset is used unless something is gained.
type drawing int

const (
	byReset drawing = iota
	// byInput does not end a path, so equal terms on both sides of the draw share their unknown.
	byInput
	// byBoundedInput also keeps the ends of the support, which an inequality may need.
	byBoundedInput
)

func (b *builder) build(file *source.File) error {
	for _, condition := range b.mixed {
		b.Warn("line %d: `%s` mixes `and` with `or`; `and` binds tighter here, but not in Polar, so add brackets", condition.Line(), condition.Brief())
	}
	if err := b.declare(b.program); err != nil {
		return err
	}
	paths := []path{{from: programStart}}
	if b.Options.Relative {
		if err := b.AddInitial(file, bridge.Region{Location: 0}); err != nil {
			return err
		}
		paths, b.entered = nil, true
	}
	paths, err := b.run(b.statements, paths)
	if err != nil {
		return err
	}
	if err := b.addExit(b.statements[len(b.statements)-1].place(), paths); err != nil {
		return err
	}
	if !b.entered {
		b.Warn("the program never reaches a loop")
	}
	if len(b.Automaton.Initial) == 0 {
		if err := b.AddInitial(file, bridge.Region{Conditions: expr.Never()}); err != nil {
			return err
		}
	}
	b.finished, err = b.Finish()
	return err
}

const exitName = "exit"

// addExit ends paths at the end of the program. That is a location only if some path, or some claim, has a use for it.
func (b *builder) addExit(at source.Span, paths []path) error {
	if len(paths) > 0 || slices.ContainsFunc(b.Options.Claims, func(c model.Claim) bool { return c.Location == exitName }) {
		return b.arrive(at, paths, b.Shown)
	}
	a := b.Automaton
	a.Locations, b.Exit = slices.Delete(a.Locations, b.Shown, b.Shown+1), false
	renumber := func(location *int) {
		if *location > b.Shown {
			*location--
		}
	}
	for i := range a.Edges {
		renumber(&a.Edges[i].From)
		renumber(&a.Edges[i].To)
	}
	for i := range a.Initial {
		renumber(&a.Initial[i].Location)
	}
	return nil
}

func (b *builder) firstHelper() int {
	if b.Exit {
		return b.Shown + 1
	}
	return b.Shown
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
	b.Shown, b.Exit = len(p.loops), true
	_, err = b.AddLocation(p.loops[0].at, bridge.Location{Name: exitName})
	return err
}

// start returns the parameter at which a variable starts if the program gives it no value.
func (b *builder) start(at source.Place, v int) (exact.Poly, error) {
	if value, ok := b.starts[v]; ok {
		return value, nil
	}
	variable := b.Automaton.Ring.Variables[v]
	name := model.StartName(variable, func(name string) bool { _, ok := b.variables[name]; return ok || b.IsMadeUp(name) })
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
			} else if call := b.draws[name]; call != nil {
				read = append(read, b.variablesIn(call)...)
			}
		}
	}
	slices.Sort(read)
	return slices.Compact(read)
}
