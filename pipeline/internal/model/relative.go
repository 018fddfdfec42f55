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

// RelativeStarts returns the parameter at which [Options.Relative] starts each variable, unless it is hidden.
func (b *Builder) RelativeStarts() (Definitions, error) {
	if b.starts != nil {
		return b.starts, nil
	}
	b.starts = Definitions{}
	for v, variable := range b.Automaton.Ring.Variables {
		if b.hidden[v] {
			continue
		}
		name := StartName(variable, func(name string) bool { _, ok := b.values[name]; return ok })
		var err error
		if b.starts[v], err = b.AddParameter(b.file, name); err != nil {
			return nil, err
		}
	}
	return b.starts, nil
}

// startRelative, if the options ask for it, replaces the initial states of each
// location that has any by one symbolic state.
func (b *Builder) startRelative() error {
	if !b.Options.Relative {
		return nil
	}
	a := b.Automaton
	starts, err := b.RelativeStarts()
	if err != nil {
		return err
	}
	ranges := parameterRanges(a.Initial)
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
		if err := b.AddInitial(b.file, bridge.Region{Location: region.Location, Conditions: slices.Concat(conditions, ranges)}); err != nil {
			return err
		}
	}
	return nil
}

// parameterRanges returns the inequalities on parameters alone that every region has. They are no initial values.
func parameterRanges(regions []bridge.Region) []bridge.Condition {
	if len(regions) == 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(regions[0].Conditions), func(c bridge.Condition) bool {
		same := func(d bridge.Condition) bool { return d.Relation == c.Relation && d.Value.Equal(c.Value) }
		return c.Value.Degree() > 0 || c.Relation == bridge.Zero ||
			slices.ContainsFunc(regions, func(r bridge.Region) bool { return !slices.ContainsFunc(r.Conditions, same) })
	})
}

// symbolicStart sets the variables to their starts. Generic starts would break any
// equality in the staying condition, so each of those decides one variable instead.
func (b *Builder) symbolicStart(while []bridge.Condition, starts Definitions) ([]bridge.Condition, error) {
	if len(while) == 1 && while[0].Value.Degree() == 0 {
		return while, nil // it is false, and so is any list that it joins
	}
	while = WithPinned(while)
	decided, unsolved, err := b.Solve(b.file, while, func(v int) int {
		switch {
		case slices.Contains(b.Outputs, v):
			return 3
		case b.hidden[v]:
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
	for _, v := range starts.Variables() {
		if _, ok := decided[v]; !ok {
			conditions = append(conditions, bridge.Condition{Value: exact.Var(v).Sub(starts[v])})
		}
	}
	for _, c := range while {
		if c.Relation == bridge.Zero {
			conditions = append(conditions, c)
		}
	}
	return conditions, nil
}
