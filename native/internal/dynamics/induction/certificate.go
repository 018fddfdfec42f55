// Package induction checks that an invariant of equations and inequalities holds on every
// run of an automaton and excludes some bad states. It alone decides what is proved safe;
// it does not matter where a certificate comes from. docs/safety.md proves each rule.
//
// The proof is by induction on the number of jumps. At a cut location all that is known of
// a state is the location's facts. Any other location is followed symbolically from each way
// of arriving there, so every cycle must have a cut. A fact may assume all that is known of
// the states before a jump, but under its own flow only the facts that are listed before it.
package induction

import "github.com/zariski/zariski/internal/exact"

// A Certificate is an invariant, with the reason why each of its facts holds.
type Certificate struct {
	// Cut marks the locations at which symbolic runs start afresh.
	Cut []bool
	// Facts lists each location's facts in the order in which they are proved.
	Facts [][]*Fact
}

// A Fact is a clause that holds in every reachable state of a location.
type Fact struct {
	*Clause
	Rule Rule
	// Cofactors are for the rule [Comparison].
	Cofactors []Cofactor
	// Joined puts the fact in one group with the fact before it.
	Joined bool
}

// A Cofactor multiplies the polynomial of a fact: the one being proved, or an equation of its group.
type Cofactor struct {
	Of *Fact
	By exact.Poly
}

// A Rule says why a flow keeps a fact. All but [Follows] need the fact to hold on arrival,
// to mention no input, and to have just one atom that the flow changes; p is its polynomial.
type Rule int

const (
	// Follows is for a consequence of the staying condition, the earlier facts, and the
	// state on arrival as far as the flow's solution is a polynomial in time.
	Follows Rule = iota
	// Comparison needs p' ≥ g·p for an inequality. For a group of equations it needs
	// each derivative to be a combination of the group, and for p ≠ 0 it needs p' = g·p.
	Comparison
	// Boundary needs p' > 0 wherever p = 0.
	Boundary
	// Face is for a group of facts that describe a closed polyhedron. It needs p' ≥ 0 on the face p = 0.
	Face
)

// A Hypothesis is a clause that may be assumed.
type Hypothesis struct {
	*Clause
	// Source is the fact that it is an instance of, or nil if it comes from the model.
	Source *Fact
}

// A Duty is a kind of [Obligation].
type Duty int

// The duties.
const (
	// Allowed says that the initial states imply a condition on the parameters.
	Allowed Duty = iota
	// Enters says that a fact holds on arrival.
	Enters
	// Holds is the premise of [Follows].
	Holds
	// Kept is the premise of any other rule.
	Kept
	// Excludes says that no state of a location is in a bad region.
	Excludes
)

// An Obligation says that some hypotheses imply a goal.
type Obligation struct {
	Duty     Duty
	Location int
	// Subject is the clause that is being proved.
	Subject *Clause
	// Path describes the runs that are covered. It is empty for all runs.
	Path string
	// Ghosts names the symbols beyond the model's.
	Ghosts []string
	// Hypotheses are those that were used, if the goal was shown.
	Hypotheses []Hypothesis
	Goal       *Clause
}

// A Verdict is the outcome of some obligations.
type Verdict struct {
	Shown []Obligation
	// Failed, unless nil, was not shown, and those after it were not tried.
	Failed *Obligation
}

// OK reports whether every obligation was shown.
func (v Verdict) OK() bool { return v.Failed == nil }

// and adds the outcome of more obligations, and reports whether they were shown.
func (v *Verdict) and(w Verdict) bool {
	v.Shown, v.Failed = append(v.Shown, w.Shown...), w.Failed
	return v.OK()
}
