package smtlib

import (
	"context"
	"fmt"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native"
)

const safetyArgument = `; Each query asks for a state that meets some hypotheses and breaks a goal. The rules
; by which these goals add up to a proof are in docs/safety.md.
`

// Proof writes the obligations of the decisions that are proved. For each of the
// others the script makes the solver print a line, so that no gap goes unseen.
func Proof(ctx context.Context, a *bridge.Automaton, p *native.Proof) ([]byte, error) {
	var s script
	s.comment("The statements below are proved if every check-sat answers unsat.")
	claimed := &bridge.Result{Ring: a.Ring, Status: bridge.Sound, Assumptions: p.Assumptions, Locations: make([]bridge.Invariant, len(a.Locations))}
	var equations []string
	for i, d := range p.Decisions {
		switch statement := statement(a, d); {
		case d.Outcome != native.Proved:
			s.WriteString("\n")
			s.comment("Statement %d, %s: %s", i+1, d.Outcome, statement)
			fmt.Fprintf(&s.Buffer, "(echo \"statement %d: %s\")\n", i+1, d.Outcome)
		case d.Safety != nil:
			s.WriteString("\n")
			s.comment("Statement %d: %s", i+1, statement)
			if err := s.safety(ctx, a, d.Safety); err != nil {
				return nil, err
			}
		default:
			at := &claimed.Locations[d.Claim.Location]
			at.Name = a.Locations[d.Claim.Location].Name
			at.Equations = append(at.Equations, bridge.Equation{Value: d.Claim.Value, Coordinates: d.Claim.Coordinates})
			equations = append(equations, fmt.Sprintf("Statement %d: %s", i+1, statement))
		}
	}
	if len(equations) == 0 {
		return s.Bytes(), nil
	}
	w, err := inductive(ctx, a, claimed)
	if err != nil {
		return nil, err
	}
	s.WriteString("\n")
	for _, line := range equations {
		s.comment("%s", line)
	}
	s.WriteString("; These are the first equations of an inductive invariant.\n;\n")
	err = w.writeTo(ctx, &s)
	return s.Bytes(), err
}

func statement(a *bridge.Automaton, d native.Decision) string {
	if d.Forbidden {
		return "no forbidden state is reached"
	}
	return fmt.Sprintf("at %s, %s", a.Locations[d.Claim.Location].Name, d.Claim.Text)
}

func (s *script) safety(ctx context.Context, a *bridge.Automaton, proof *native.SafetyProof) error {
	s.WriteString(safetyArgument)
	for _, fact := range proof.Invariant {
		place := "everywhere"
		if fact.Location != native.Everywhere {
			place = "at " + a.Locations[fact.Location].Name
		}
		s.comment("  %s: %s (%s)", place, fact.Text, fact.Rule)
	}
	if err := s.initialStates(ctx, a, proof); err != nil {
		return err
	}
	for _, o := range proof.Obligations {
		speller := newSpeller(o.Ring)
		var assertions []string
		for _, hypothesis := range o.Hypotheses {
			assertions = append(assertions, speller.anyOf(hypothesis))
		}
		s.ask(&speller.glossary, o.Label, append(assertions, call("not", speller.anyOf(o.Goal)))...)
	}
	if len(proof.Obligations) == 0 {
		s.ask(&glossary{}, "nothing is left to show", "false")
	}
	return ctx.Err()
}

// initialStates asks, from the automaton as it was read, whether the invariant holds at the start.
// These queries owe nothing to the prover's own account of the model.
func (s *script) initialStates(ctx context.Context, a *bridge.Automaton, proof *native.SafetyProof) error {
	for _, region := range a.Initial {
		at := a.Locations[region.Location]
		for _, fact := range proof.Invariant {
			if fact.Location != region.Location {
				continue
			}
			speller := newSpeller(a.Ring)
			speller.assume(proof.Assumptions)
			assertions := append(speller.conditions(slices.Concat(region.Conditions, at.While)), call("not", speller.anyOf(fact.AnyOf)))
			given, err := speller.defineGiven(ctx)
			if err != nil {
				return err
			}
			s.ask(&speller.glossary, fmt.Sprintf("the model's initial states at %s satisfy %s", at.Name, fact.Text), append(given, assertions...)...)
		}
	}
	return nil
}
