package native

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/induction"
	"github.com/zariski/zariski/native/internal/dynamics/safety"
)

// ProveSafe is [Engine.Prove] with one more decision, at the end: that no forbidden state is reached.
func (e *Engine) ProveSafe(ctx context.Context, a *bridge.Automaton) (*Proof, error) {
	proof := &Proof{}
	if len(a.Claims) > 0 {
		var err error
		if proof, err = e.Prove(ctx, a); err != nil {
			return nil, err
		}
	}
	decision, err := e.decideSafety(e.traced(ctx), a, a.Forbidden)
	if err != nil {
		return nil, err
	}
	if decision.Outcome == "" {
		decision, proof.Interrupted = Decision{Outcome: NotProved, Reason: "A limit was reached first."}, true
	}
	decision.Forbidden = true
	proof.Decisions = append(proof.Decisions, decision)
	return proof, nil
}

// decideConditions decides a claim for all the parameter values that the model allows. It returns the zero Decision if ctx ends first.
func (e *Engine) decideConditions(ctx context.Context, a *bridge.Automaton, c bridge.Claim) (Decision, error) {
	conditions := c.Conditions
	if conditions == nil {
		conditions = []bridge.Condition{{Value: c.Value}}
	}
	var bad []bridge.Region
	for _, condition := range conditions {
		bad = append(bad, bridge.Region{Location: c.Location, Conditions: []bridge.Condition{induction.Not(condition)}})
	}
	return e.decideSafety(ctx, a, bad)
}

// decideSafety decides whether some bad states are reached. It returns the zero Decision if ctx ends first.
func (e *Engine) decideSafety(ctx context.Context, a *bridge.Automaton, bad []bridge.Region) (Decision, error) {
	if len(bad) == 0 {
		return Decision{Outcome: Proved, Reason: "There is no state to exclude.", Safety: &SafetyProof{}}, nil
	}
	decision, err := e.alternate(ctx, a, bad)
	if err != nil && ctx.Err() != nil {
		return Decision{}, nil
	}
	return decision, err
}

// alternate looks for a run and for a proof by turns, harder each time.
func (e *Engine) alternate(ctx context.Context, a *bridge.Automaton, bad []bridge.Region) (Decision, error) {
	search, err := safety.NewSearch(ctx, safety.Question{Automaton: a, Bad: bad, Equations: e.suggester(a)})
	var rounds []func(context.Context) (*safety.Answer, error)
	var reason string
	switch {
	case errors.Is(err, exact.ErrTooLarge):
		reason = fmt.Sprintf("No invariant was sought, since %v", err)
	case err != nil:
		return Decision{}, err
	default:
		rounds = append(rounds, search.Quick, search.Thorough)
	}
	for i, work := range []int{quickRefutation, longRefutation / 20, longRefutation} {
		if run, err := e.refute(ctx, a, bad, work); run != nil {
			return Decision{Outcome: Refuted, Reason: "This run breaks it.", Run: run}, nil
		} else if err != nil {
			return Decision{}, err
		}
		if i >= len(rounds) {
			continue
		}
		answer, err := rounds[i](ctx)
		if err != nil {
			return Decision{}, err
		}
		if answer.Verdict.OK() {
			return proved(answer), nil
		}
		reason = "It was not shown that " + safety.Statement(answer.Model, answer.Verdict.Failed)
	}
	return Decision{Outcome: NotProved, Reason: reason + ", and no run was found that breaks the claim."}, ctx.Err()
}

// suggester returns the source of equations for a search. One that fails only suggests none.
func (e *Engine) suggester(a *bridge.Automaton) func(context.Context, int) [][]bridge.Polynomial {
	whole := *a
	whole.Observed = nil
	return func(ctx context.Context, degree int) [][]bridge.Polynomial {
		result, err := e.Solve(ctx, &whole, SolveOptions{Degree: degree})
		if err != nil {
			return nil
		}
		equations := make([][]bridge.Polynomial, len(a.Locations))
		for i := range equations {
			for _, equation := range result.Locations[i].Equations {
				if equation.Coordinates == nil {
					equations[i] = append(equations[i], equation.Value)
				}
			}
		}
		return equations
	}
}

// proved publishes a checked certificate.
func proved(answer *safety.Answer) Decision {
	m := answer.Model
	proof := &SafetyProof{Assumptions: m.Assumed}
	publish := func(location int, c *induction.Clause, rule string) {
		fact := Fact{Location: location, Text: safety.Text(m, c), Rule: rule}
		for _, atom := range c.Atoms {
			fact.AnyOf = append(fact.AnyOf, bridge.Condition{Value: m.Unflatten(atom.Value), Relation: atom.Relation})
		}
		proof.Invariant = append(proof.Invariant, fact)
	}
	for _, c := range m.Given {
		if slices.ContainsFunc(c.Symbols, func(symbol int) bool { return symbol < m.Variables+len(m.Ring.Parameters) }) {
			publish(Everywhere, c, "allowed by the model")
		}
	}
	reason := "It follows from the model's conditions and the polynomial solutions of its flows."
	for location, facts := range answer.Certificate.Facts {
		for _, f := range facts {
			publish(location, f.Clause, safety.RuleText(m, location, f))
			reason = "It follows from an inductive invariant."
		}
	}
	for _, o := range answer.Verdict.Shown {
		obligation := Obligation{Label: safety.Statement(m, &o), Ring: bridge.Ring{Variables: distinct(slices.Concat(m.Names, o.Ghosts))}, Goal: o.Goal.Atoms}
		for _, h := range o.Hypotheses {
			obligation.Hypotheses = append(obligation.Hypotheses, h.Atoms)
		}
		proof.Obligations = append(proof.Obligations, obligation)
	}
	return Decision{Outcome: Proved, Reason: reason, Safety: proof}
}

// distinct numbers the later uses of each name.
func distinct(names []string) []string {
	taken := map[string]bool{}
	for i, name := range names {
		for k := 1; taken[names[i]]; k++ {
			names[i] = fmt.Sprintf("%s_%d", name, k)
		}
		taken[names[i]] = true
	}
	return names
}
