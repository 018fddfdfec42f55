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

// A Decision is the outcome of one claim.
type Decision struct {
	Claim   bridge.Claim
	Outcome Outcome
	// Reason says in a sentence how the outcome was reached.
	Reason string
	// Run, unless nil, ends in a state that breaks the claim.
	Run *Run
	// Difference is the value of the claim's polynomial at the end of Run.
	Difference Number
}

// A Proof decides the claims of an automaton, for generic values of its parameters.
type Proof struct {
	// Decisions are in the order of the claims.
	Decisions []Decision
	// Notes say what is assumed of the parameters and the initial states.
	Notes []string
	// Assumptions are polynomials in the parameters. The claims that are one
	// equation are proved for the values at which none of these is zero.
	Assumptions []bridge.Polynomial
	// Interrupted is set if the context ended with some claim undecided.
	Interrupted bool
}
