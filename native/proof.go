package native

import "github.com/zariski/zariski/bridge"

// An Outcome is what became of a claim.
type Outcome string

// The outcomes.
const (
	Proved    Outcome = "proved"
	Refuted   Outcome = "false"
	NotProved Outcome = "not proved"
)

// A Decision is the outcome of one claim, or of the claim that no forbidden state is reached.
type Decision struct {
	// Claim is unset if Forbidden is set.
	Claim bridge.Claim
	// Forbidden is set if the decision is about all of the automaton's forbidden states.
	Forbidden bool
	Outcome   Outcome
	// Reason says in a sentence how the outcome was reached.
	Reason string
	// Run, unless nil, ends in a state that breaks the claim.
	Run *Run
	// Difference is the value of the claim's polynomial at the end of Run, if the claim is one equation.
	Difference Number
	// Safety, unless nil, is the proof of a claim that is not one equation, or of the forbidden states.
	Safety *SafetyProof
}

// A SafetyProof is an inductive invariant, with all that was checked of it.
type SafetyProof struct {
	// Invariant lists the facts by location. Under a flow, each may rest on those before it.
	Invariant []Fact
	// Obligations together show that the facts hold in every reachable state, and imply the claim.
	Obligations []Obligation
	// Assumptions are denominators of the model that its initial states allow to be zero. They are taken not to be.
	Assumptions []bridge.Polynomial
}

// Everywhere is the location of a [Fact] that is about the parameters alone.
const Everywhere = -1

// A Fact holds in every reachable state of a location.
type Fact struct {
	Location int
	// AnyOf lists conditions of which at least one holds. With none, the location is never reached.
	AnyOf []bridge.Condition
	// Text is the fact in the model syntax, with "or" between its conditions.
	Text string
	// Rule says in a few words why the location's flow keeps the fact.
	Rule string
}

// An Obligation is a statement of real arithmetic: where all its hypotheses hold, so does its goal.
// The hypotheses and the goal are disjunctions, and an empty one is false. All coefficients are integers.
type Obligation struct {
	// Label says what the statement shows.
	Label string
	// Ring has a variable for each of the automaton's variables, parameters and algebraic numbers, and for other states and times.
	Ring       bridge.Ring
	Hypotheses [][]bridge.Condition
	Goal       []bridge.Condition
}

// A Proof decides the claims of an automaton. A claim that is one equation is decided for generic
// values of the parameters, and any other for all the values that the model allows.
type Proof struct {
	// Decisions are in the order of the claims. One about the forbidden states comes last.
	Decisions []Decision
	// Notes say what is assumed of the parameters and the initial states.
	Notes []string
	// Assumptions are polynomials in the parameters. The claims that are one
	// equation are proved for the values at which none of these is zero.
	Assumptions []bridge.Polynomial
	// Interrupted is set if the context ended with some claim undecided.
	Interrupted bool
}
