package model

import (
	"iter"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// Doubts are the ways in which an automaton says less than its file.
type Doubts struct {
	// Dropped is set if a constraint on runs was dropped, so that any run is in doubt.
	Dropped bool
	// Unbounded is set if a draw from an interval may take any value. No equation can tell the two apart.
	Unbounded bool
	// ForbidsMore is set if a constraint on the forbidden states was dropped.
	ForbidsMore bool

	// unknowns are the inputs that stand for terms, and ranges the keys of the conditions that were added for them.
	unknowns  []int
	ranges    map[string]bool
	constants []constant
}

// ForbidMore warns of something dropped from the forbidden states.
func (b *Builder) ForbidMore(format string, args ...any) {
	b.Doubts.ForbidsMore = true
	b.Warn(format, args...)
}

// fact records conditions that hold of the true values in every state, and returns them.
func (d *Doubts) fact(conditions []bridge.Condition) []bridge.Condition {
	if d.ranges == nil {
		d.ranges = map[string]bool{}
	}
	for _, c := range conditions {
		d.ranges[conditionKey(c)] = true
	}
	return conditions
}

func conditionKey(c bridge.Condition) string {
	return string(rune('0'+c.Relation)) + exact.Key(c.Value)
}

// Reads reports whether some conditions or updates depend on the value of a term that is no polynomial.
func (d *Doubts) Reads(conditions []bridge.Condition, updates []bridge.Update) bool {
	if len(d.unknowns)+len(d.constants) == 0 {
		return false
	}
	own := slices.DeleteFunc(slices.Clone(conditions), func(c bridge.Condition) bool { return d.ranges[conditionKey(c)] })
	all := values(own, updates)
	return slices.ContainsFunc(exact.Variables(all...), func(v int) bool { return slices.Contains(d.unknowns, v) }) ||
		slices.ContainsFunc(exact.Parameters(all...), d.isConstant)
}

// Affect reports whether the runs of an automaton depend on a term that is no polynomial, or on
// the bounds of a draw. An interval is dense in the line, so only a guard can tell the two apart.
func (d *Doubts) Affect(a *bridge.Automaton) bool {
	for conditions, updates := range dynamics(a) {
		if d.Reads(conditions, updates) {
			return true
		}
	}
	return d.Unbounded && a.Guarded()
}

// dynamics yields each location, edge and initial region of an automaton.
func dynamics(a *bridge.Automaton) iter.Seq2[[]bridge.Condition, []bridge.Update] {
	return func(yield func([]bridge.Condition, []bridge.Update) bool) {
		_ = slices.ContainsFunc(a.Locations, func(l bridge.Location) bool { return !yield(l.While, l.Flow) }) ||
			slices.ContainsFunc(a.Edges, func(e bridge.Edge) bool { return !yield(e.Guard, e.Reset) }) ||
			slices.ContainsFunc(a.Initial, func(r bridge.Region) bool { return !yield(r.Conditions, nil) })
	}
}

// weighDoubts tells a dropped constraint, which readers mark by Widened, from an unknown term, which widens the model too.
func (b *Builder) weighDoubts() error {
	b.Doubts.Dropped = b.Widened
	b.Widened = b.Widened || b.Doubts.Affect(b.Automaton)
	b.warnOfConstants()
	return b.ctx.Err()
}
