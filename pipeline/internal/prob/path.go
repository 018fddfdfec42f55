package prob

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// The program is run symbolically. Each way through the code since the last
// location is a path, which becomes one edge when it reaches a loop head. Paths
// are ended early, at a helper location, in three cases: when the code reads a
// value chosen by *, which one reset cannot both choose and use; when branches
// have made too many of them, so that the automaton stays linear in the program;
// and when their values have grown too long to compose with one more statement.

const (
	// programStart stands for the location of a path that has not yet met one.
	programStart = -1
	// mostPaths is how many paths may go on past a statement without being joined.
	mostPaths = 32
	// composingParts is how many steps like one could follow it within the limit on expansion.
	composingParts = 16
)

// A path's guard and values are in terms of the state at its location. Copies
// share storage, so it is copied before it is changed.
type path struct {
	from  int
	guard []bridge.Condition
	// values has what each variable was last assigned.
	values map[int]bridge.Update
	// constants has the variables that have one value, with no variable in it, whenever a run is at the location.
	constants model.Definitions
	// terms has the unknown terms and the draws inside expressions that have been met.
	terms *term
}

// known returns the value of a variable, if the path has assigned it or it is a constant.
func (p *path) known(v int) (bridge.Update, bool) {
	if assigned, ok := p.values[v]; ok {
		return assigned, true
	}
	value, ok := p.constants[v]
	return bridge.Update{Variable: v, Value: value}, ok
}

// focus returns the values that names have at the end of a path. Until the next call, the unknown terms that are met join that path.
func (b *builder) focus(p *path) expr.Scope {
	b.Input = func(u expr.Unknown) (exact.Poly, error) { return b.unknown(p, u) }
	return func(name *expr.Node) (exact.Poly, error) {
		if b.draws[name] != nil {
			value, _ := p.terms.find(name.Text)
			return value, nil
		}
		if v, ok := b.variables[name.Text]; ok && name.Kind == expr.Name {
			if known, ok := p.known(v); ok {
				return known.Value, nil
			}
			if p.from == programStart {
				return b.start(name, v)
			}
		}
		return b.Scope(name)
	}
}

// prepare returns paths on which some expressions can be evaluated.
func (b *builder) prepare(at source.Span, paths []path, nodes ...*expr.Node) ([]path, error) {
	read := b.variablesIn(nodes...)
	needsInput := b.drawsInput(nodes)
	var ready, blocked []path
	for _, p := range paths {
		if len(paths) > mostPaths || needsInput && p.from == programStart || slices.ContainsFunc(read, func(v int) bool { return p.values[v].Free }) {
			blocked = append(blocked, p)
		} else {
			ready = append(ready, p)
		}
	}
	joined, err := b.join(at, blocked)
	return append(ready, joined...), err
}

// join ends paths at a new helper location, and returns the one path that starts there, if there are any.
func (b *builder) join(at source.Span, paths []path) ([]path, error) {
	if len(paths) == 0 {
		return nil, nil
	}
	helper, err := b.addHelper(at)
	if err != nil {
		return nil, err
	}
	return []path{{from: helper, constants: constantsOf(paths)}}, b.arrive(at, paths, helper)
}

// constantsOf returns the variables that have the same short value, with no variable in it, at the end of every path.
func constantsOf(paths []path) model.Definitions {
	const longest = 2000 // characters
	constants := model.Definitions{}
	if len(paths) == 0 {
		return constants
	}
	for _, v := range slices.AppendSeq(paths[0].constants.Variables(), maps.Keys(paths[0].values)) {
		first, _ := paths[0].known(v)
		differs := func(p path) bool {
			u, ok := p.known(v)
			return !ok || u.Free || !u.Value.Equal(first.Value)
		}
		if first.Value.Degree() < 1 && !slices.ContainsFunc(paths, differs) && len(exact.Key(first.Value)) <= longest {
			constants[v] = first.Value
		}
	}
	return constants
}

// extend applies a step to each path. Those on which it would pass a limit
// are joined first, so that it meets plain variables in place of their values.
func (b *builder) extend(at source.Span, paths []path, step func(p path, last bool) ([]path, error)) ([]path, error) {
	var result, long []path
	for _, p := range paths {
		var more []path
		var err error
		if len(p.values) == 0 && p.from != programStart {
			more, err = step(p, true)
		} else if err = b.Attempt(composingParts, func() (err error) {
			more, err = step(p, false)
			return err
		}); errors.Is(err, source.ErrLimit) {
			long = append(long, p)
			continue
		}
		if err != nil {
			return nil, err
		}
		result = append(result, more...)
	}
	if len(long) == 0 {
		return result, nil
	}
	joined, err := b.join(at, long)
	if err == nil {
		joined, err = step(joined[0], true)
	}
	return append(result, joined...), err
}

func (b *builder) addHelper(at source.Span) (int, error) {
	return b.AddLocation(at, bridge.Location{Name: fmt.Sprint("step", len(b.Automaton.Locations)-b.firstHelper()+1)})
}
