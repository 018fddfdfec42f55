package prob

import (
	"maps"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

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
			edge.Reset = append(edge.Reset, assigned)
		}
	}
	return b.AddEdge(at, edge)
}

// addStart makes initial states of a path from the start. Its guard, which is
// about parameters, goes on an edge, where the engine treats it as a guard.
func (b *builder) addStart(at source.Span, p path, to int) error {
	region := bridge.Region{Location: to}
	for v, name := range b.Automaton.Ring.Variables[:len(b.variables)] {
		if p.values[v].Free {
			continue
		}
		start, err := b.focus(&p)(&expr.Node{Span: at, Kind: expr.Name, Text: name})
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
