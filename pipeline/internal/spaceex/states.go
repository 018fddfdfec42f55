package spaceex

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// A stateSet is one case of `initially` or `forbidden`.
type stateSet struct {
	// excluded has, by base instance, the locations that loc() rules out.
	excluded   map[int][]bool
	conditions []bridge.Condition
}

func (s stateSet) allows(base, location int) bool {
	return s.excluded[base] == nil || !s.excluded[base][location]
}

func (s stateSet) covers(p *product) bool {
	for base := range s.excluded {
		if !s.allows(base, p.locations[base]) {
			return false
		}
	}
	return true
}

func isLocationTest(n *expr.Node) bool { return n.Args[0].Kind == expr.Call && n.Args[0].Text == "loc" }

func (r *reader) stateSets(conjuncts []*expr.Node, where string) ([]stateSet, error) {
	cases, err := casesOf(conjuncts)
	if err != nil {
		return nil, err
	}
	sets := make([]stateSet, len(cases))
	for i, literals := range cases {
		set := stateSet{excluded: map[int][]bool{}}
		var comparisons []expr.Literal
		for _, literal := range literals {
			if !isLocationTest(literal.Node) {
				comparisons = append(comparisons, literal)
			} else if err := r.restrict(set, literal); err != nil {
				return nil, err
			}
		}
		var possible bool
		if set.conditions, possible, err = r.conjunction(comparisons, r.configScope, where); err != nil {
			return nil, err
		}
		if !possible {
			set.conditions = expr.Never()
		}
		sets[i] = set
	}
	return sets, nil
}

// restrict applies loc(instance) == location, or !=, to a set.
func (r *reader) restrict(set stateSet, test expr.Literal) error {
	if test.Text != "=" && test.Text != "!=" {
		return test.Errorf("a location can only be compared by == or !=")
	}
	base, err := r.testedInstance(test.Args[0])
	if err != nil {
		return err
	}
	var names []string
	for _, l := range r.bases[base].locations {
		names = append(names, l.name)
	}
	name := test.Args[1].Text
	if !slices.Contains(names, name) {
		return source.Suggest(test.Args[1].Errorf("component %s has no location %s", r.bases[base].id, test.Args[1].Brief()),
			name, names, "it has "+model.List(names))
	}
	if set.excluded[base] == nil {
		set.excluded[base] = make([]bool, len(names))
	}
	for i := range names {
		if wanted := (test.Text == "=") != test.Negated; (names[i] == name) != wanted {
			set.excluded[base][i] = true
		}
	}
	return r.Spend(test, len(names))
}

func (r *reader) testedInstance(call *expr.Node) (int, error) {
	name := ""
	if len(call.Args) > 0 {
		name = strings.TrimSpace(call.Args[0].To(call.Args[len(call.Args)-1].Span).Text())
	}
	if only := r.bases[0]; len(r.bases) == 1 && (name == "" || name == only.id) {
		return 0, nil
	}
	return byPath(call, "instance with locations named", name, r.bases, func(in *instance) string { return cmp.Or(in.path, in.id) })
}

func (r *reader) addInitial(starts []stateSet) error {
	for _, start := range starts {
		conditions := r.withGenericParameters(start.conditions)
		for i, p := range r.products {
			if !start.covers(p) {
				continue
			}
			region := bridge.Region{Location: i, Conditions: slices.Clip(conditions)}
			for _, c := range r.Automaton.Locations[i].While {
				if c.Relation == bridge.Zero || !exact.HasParams(c.Value) {
					region.Conditions = append(region.Conditions, c)
				}
			}
			empty, err := r.plainlyEmpty(region.Conditions)
			if err == nil && (!empty || r.Options.Relative) {
				err = r.AddInitial(r.file, region)
			}
			if err != nil {
				return err
			}
		}
	}
	if len(r.Automaton.Initial) > 0 {
		return nil
	}
	r.Warn("the initial set is empty: no state meets both `initially` and the invariant of its location; --relative ignores the initial values")
	return r.AddInitial(r.file, bridge.Region{Conditions: expr.Never()})
}

// withGenericParameters drops the equations among parameters, which generic values would not meet.
func (r *reader) withGenericParameters(conditions []bridge.Condition) []bridge.Condition {
	return slices.DeleteFunc(slices.Clone(conditions), func(c bridge.Condition) bool {
		if c.Value.Degree() > 0 || !exact.HasParams(c.Value) {
			return false
		}
		for _, p := range exact.Parameters(c.Value) {
			if name := r.Automaton.Ring.Parameters[p]; !r.IsMadeUp(name) {
				r.WarnOf(name, "limited but not fixed by `initially`, so taken as a parameter (see --set)")
			}
		}
		if c.Relation == bridge.Zero {
			r.Widen("in `initially`, %s = 0 is dropped, because it fixes no constant", source.Brief(r.Automaton.Ring.Format(c.Value)))
		}
		return c.Relation == bridge.Zero
	})
}

// addForbidden only warns of a fault, since the invariants do not depend on the
// forbidden states. Every state is then forbidden, so that nothing is proved by mistake.
func (r *reader) addForbidden(text *source.File) error {
	r.drop = r.ForbidMore
	conjuncts, err := r.predicate(text, dialect)
	if err == nil && len(conjuncts) == 0 {
		return nil
	}
	var sets []stateSet
	if err == nil {
		sets, err = r.stateSets(conjuncts, "`forbidden`")
	}
	if fault, ok := errors.AsType[*source.Error](err); ok {
		r.ForbidMore("`forbidden` cannot be read, so no state counts as safe: %s:%d:%d: %s", fault.File, fault.Line, fault.Column, fault.Message)
		sets, err = []stateSet{{}}, nil
	}
	for _, set := range sets {
		for i, p := range r.products {
			if err == nil && set.covers(p) {
				err = r.AddForbidden(r.file, bridge.Region{Location: i, Conditions: set.conditions})
			}
		}
	}
	if err == nil && len(r.Automaton.Forbidden) == 0 { // there is a claim all the same, and it holds
		return r.AddForbidden(r.file, bridge.Region{Conditions: expr.Never()})
	}
	return err
}
