package native

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/claim"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// Prove decides each claim of an automaton, whatever its degree. An equation is left
// [NotProved] only if the automaton has guards, if the real points of an initial set
// were not shown to be dense, if nonlinear updates make its proof too large, or if ctx
// ends, which is not an error.
func (e *Engine) Prove(ctx context.Context, a *bridge.Automaton) (*Proof, error) {
	ctx = e.traced(ctx)
	proof := &Proof{Decisions: make([]Decision, len(a.Claims))}
	whole := *a
	if slices.ContainsFunc(a.Claims, func(c bridge.Claim) bool {
		return slices.ContainsFunc(exact.Variables(append(slices.Clone(c.Coordinates), c.Value)...), func(v int) bool { return !slices.Contains(a.Observed, v) })
	}) {
		whole.Observed = nil
	}
	p := &prover{engine: e, automaton: &whole, answers: map[int]*claim.Answer{}}
	var err error
	if slices.ContainsFunc(a.Claims, func(c bridge.Claim) bool { return c.Conditions == nil }) {
		if p.system, proof.Notes, err = system.Build(ctx, &whole); err == nil {
			err = p.decideEquations(ctx, proof.Decisions)
		}
	}
	for i, c := range a.Claims {
		if c.Conditions != nil && err == nil {
			proof.Decisions[i], err = e.decideConditions(ctx, &whole, c)
		}
	}
	for _, factor := range system.Factors(ctx, p.assumed) {
		proof.Assumptions = append(proof.Assumptions, exact.Const(factor))
	}
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	for i, c := range a.Claims {
		if proof.Decisions[i].Outcome == "" {
			proof.Decisions[i], proof.Interrupted = Decision{Outcome: NotProved, Reason: "A limit was reached first."}, true
		}
		proof.Decisions[i].Claim = c
	}
	return proof, nil
}
