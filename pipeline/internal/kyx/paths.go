package kyx

import (
	"maps"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// A path is discrete code that has run since a location. It is never changed once built.
type path struct {
	from int
	// guard and images are in terms of the state at that location.
	guard  []bridge.Condition
	images map[int]exact.Poly
}

// nowhere is where paths come from before the first location. They have no images, and their guards are initial conditions.
const nowhere = -1

// Past maxPaths, paths meet in a location of their own, so that choices in a row do not multiply.
const maxPaths = 16

// enter ends the paths at a location, with any values for some variables.
func (t *translator) enter(at source.Place, location int, paths []path, free ...int) (_ []path, err error) {
	for i := 0; i < len(paths) && err == nil; i++ {
		p := paths[i]
		if p.from == nowhere {
			err = t.AddInitial(at, bridge.Region{Location: location, Conditions: p.guard})
			continue
		}
		edge := bridge.Edge{From: p.from, To: location, Guard: p.guard}
		assigned := slices.Sorted(slices.Values(slices.AppendSeq(slices.Clone(free), maps.Keys(p.images))))
		for _, v := range slices.Compact(assigned) {
			if slices.Contains(free, v) {
				edge.Reset = append(edge.Reset, bridge.Update{Variable: v, Free: true})
			} else if !p.images[v].Equal(exact.Var(v)) {
				edge.Reset = append(edge.Reset, bridge.Update{Variable: v, Value: p.images[v]})
			}
		}
		err = t.AddEdge(at, edge)
	}
	return []path{{from: location}}, err
}

// gather ends the paths at a new location with no flow.
func (t *translator) gather(at source.Place, kind string, paths []path, free ...int) ([]path, error) {
	location, err := t.newLocation(at, kind, bridge.Location{})
	if err != nil {
		return nil, err
	}
	return t.enter(at, location, paths, free...)
}

func unstarted(paths []path) bool { return len(paths) > 0 && paths[0].from == nowhere }

// start gives paths a location to come from.
func (t *translator) start(at source.Place, paths []path) ([]path, error) {
	if !unstarted(paths) {
		return paths, nil
	}
	return t.gather(at, "start", paths)
}

// assume continues the paths on which all of some literals hold.
func (t *translator) assume(at source.Place, parts []literal, paths []path) ([]path, error) {
	cases, err := t.join(at, parts, true)
	if err != nil {
		return nil, err
	}
	if paths, err = t.chooseFresh(at, paths); err != nil {
		return nil, err
	}
	return t.restrict(at, paths, cases)
}

// chooseFresh gives the statement's new variables any values that fit what is known of them.
func (t *translator) chooseFresh(at source.Place, paths []path) (_ []path, err error) {
	fresh, facts := t.fresh, t.facts
	t.fresh, t.facts = nil, nil
	if len(fresh) > 0 && !unstarted(paths) {
		paths, err = t.gather(at, "choose", paths, fresh...)
	}
	for i := 0; i < len(facts) && err == nil; i++ {
		paths, err = t.restrict(at, paths, facts[i])
	}
	return paths, err
}

// restrict continues each path in each case.
func (t *translator) restrict(at source.Place, paths []path, cases union) (result []path, err error) {
	if cases, err = t.splitAll(at, cases); err != nil {
		return nil, err
	}
	if err := source.Cases.Check(at, len(paths)*len(cases)); err != nil {
		return nil, err
	}
	for _, p := range paths {
		for _, conditions := range cases {
			guard := slices.Clone(p.guard)
			for _, c := range conditions {
				if c.Value, err = t.Compose(at, c.Value, p.images); err != nil {
					return nil, err
				}
				guard = append(guard, c)
			}
			if err := t.Spend(at, 1+len(guard)/8); err != nil {
				return nil, err
			}
			if guard, possible := expr.Simplify(guard); possible {
				result = append(result, path{p.from, guard, p.images})
			}
		}
	}
	return result, nil
}

// assign continues the paths with a new value for a variable.
func (t *translator) assign(at source.Place, paths []path, v int, value exact.Poly) (result []path, err error) {
	sides, _, err := t.branches(at, value)
	if err != nil {
		return nil, err
	}
	for _, side := range sides {
		more, err := t.restrict(at, paths, union{{side.when}})
		if err == nil && len(more) > 0 {
			more, err = t.assign(at, more, v, side.value)
		}
		if err != nil {
			return nil, err
		}
		result = append(result, more...)
	}
	if sides != nil {
		return result, source.Cases.Check(at, len(result))
	}
	for _, p := range paths {
		images := map[int]exact.Poly{}
		maps.Copy(images, p.images)
		if images[v], err = t.Compose(at, value, p.images); err != nil {
			return nil, err
		}
		if err := t.Spend(at, 1+len(images)/8); err != nil {
			return nil, err
		}
		result = append(result, path{p.from, p.guard, images})
	}
	return result, nil
}
