package model

import (
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
)

// StartName returns the name of a variable's starting value: its own with 0, and
// then with _ until taken says no.
func StartName(variable string, taken func(name string) bool) string {
	name := expr.Unspell(variable) + "0"
	for taken(expr.Spell(name)) {
		name += "_"
	}
	return expr.Spell(name)
}

// startRelative, if the options ask for it, replaces the initial states of each
// location that has any by one symbolic state.
func (b *Builder) startRelative() error {
	if !b.Options.Relative {
		return nil
	}
	a := b.Automaton
	starts := make([]exact.Poly, len(a.Ring.Variables))
	for v, variable := range a.Ring.Variables {
		name := StartName(variable, func(name string) bool { _, ok := b.values[name]; return ok })
		var err error
		if starts[v], err = b.AddParameter(b.file, name); err != nil {
			return err
		}
	}
	replaced, done := a.Initial, map[int]bool{}
	a.Initial = nil
	for _, region := range replaced {
		if done[region.Location] {
			continue
		}
		done[region.Location] = true
		conditions, err := b.symbolicStart(a.Locations[region.Location].While, starts)
		if err != nil {
			return err
		}
		if err := b.AddInitial(b.file, bridge.Region{Location: region.Location, Conditions: conditions}); err != nil {
			return err
		}
	}
	return nil
}

// symbolicStart sets the variables to their starts. Generic starts would break any
// equality in the staying condition, so each of those decides one variable instead.
func (b *Builder) symbolicStart(while []bridge.Condition, starts []exact.Poly) ([]bridge.Condition, error) {
	if len(while) == 1 && while[0].Value.Degree() == 0 {
		return while, nil // it is false, and so is any list that it joins
	}
	while = WithPinned(while)
	decided, unsolved, err := b.Solve(b.file, while, func(v int) int {
		if slices.Contains(b.Outputs, v) {
			return 2
		}
		return 1
	})
	if err != nil {
		return nil, err
	}
	for _, f := range unsolved {
		for _, v := range slices.Backward(exact.Variables(f)) {
			if _, ok := decided[v]; !ok {
				decided[v] = f
				break
			}
		}
	}
	var conditions []bridge.Condition
	for v, start := range starts {
		if _, ok := decided[v]; !ok {
			conditions = append(conditions, bridge.Condition{Value: exact.Var(v).Sub(start)})
		}
	}
	for _, c := range while {
		if c.Relation == bridge.Zero {
			conditions = append(conditions, c)
		}
	}
	return conditions, nil
}
