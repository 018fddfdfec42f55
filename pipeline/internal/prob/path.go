package prob

import (
	"fmt"
	"maps"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// The program is run symbolically. Each way through the code since the last
// location is a path, which becomes one edge when it reaches a loop head. Paths
// are ended early, at a helper location, in two cases: when the code reads a
// value chosen by *, which one reset cannot both choose and use; and when branches
// have made too many of them, so that the automaton stays linear in the program.

const (
	// programStart stands for the location of a path that has not yet met one.
	programStart = -1
	// mostPaths is how many paths may go on past a statement without being joined.
	mostPaths = 32
)

// A path's guard and values are in terms of the state at its location. Copies
// share storage, so it is copied before it is changed.
type path struct {
	from   int
	guard  []bridge.Condition
	values map[int]value
}

// A value is what a variable was last assigned, and where.
type value struct {
	bridge.Update
	at source.Span
}

// scope gives the values that names have at the end of a path.
func (b *builder) scope(p path) expr.Scope {
	return func(name *expr.Node) (exact.Poly, error) {
		if v, ok := b.variables[name.Text]; ok && name.Kind == expr.Name {
			if assigned, ok := p.values[v]; ok {
				return assigned.Value, nil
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
	var ready, blocked []path
	for _, p := range paths {
		if len(paths) > mostPaths || slices.ContainsFunc(read, func(v int) bool { return p.values[v].Free }) {
			blocked = append(blocked, p)
		} else {
			ready = append(ready, p)
		}
	}
	if len(blocked) == 0 {
		return paths, nil
	}
	helper, err := b.addHelper(at)
	if err != nil {
		return nil, err
	}
	return append(ready, path{from: helper}), b.arrive(at, blocked, helper)
}

func (b *builder) addHelper(at source.Span) (int, error) {
	return b.AddLocation(at, bridge.Location{Name: fmt.Sprint("step", len(b.Automaton.Locations)-b.Shown+1)})
}

// arrive ends paths at a location.
func (b *builder) arrive(at source.Span, paths []path, to int) error {
	for _, p := range paths {
		end := b.addEdge
		if p.from == programStart {
			end = b.addStart
		}
		if err := end(at, p, to); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) addEdge(at source.Span, p path, to int) error {
	edge := bridge.Edge{From: p.from, To: to, Guard: p.guard}
	for _, v := range slices.Sorted(maps.Keys(p.values)) {
		if assigned := p.values[v]; assigned.Free || !assigned.Value.Equal(exact.Var(v)) {
			edge.Reset = append(edge.Reset, assigned.Update)
		}
	}
	return b.AddEdge(at, edge)
}

// addStart makes initial states of a path from the start. Its guard, which is
// about parameters, goes on an edge, where the engine treats it as a guard.
func (b *builder) addStart(at source.Span, p path, to int) error {
	region := bridge.Region{Location: to}
	for v, name := range b.Automaton.Ring.Variables {
		if p.values[v].Free {
			continue
		}
		start, err := b.scope(p)(&expr.Node{Span: at, Kind: expr.Name, Text: name})
		if err != nil {
			return err
		}
		region.Conditions = append(region.Conditions, bridge.Condition{Value: exact.Var(v).Sub(start)})
	}
	if len(p.guard) > 0 {
		var err error
		if region.Location, err = b.addHelper(at); err != nil {
			return err
		}
		if err := b.AddEdge(at, bridge.Edge{From: region.Location, To: to, Guard: p.guard}); err != nil {
			return err
		}
	}
	return b.AddInitial(at, region)
}
