package bridge

import (
	"context"
	"fmt"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/query"
)

// An AlgebraSystem is a [Backend] that runs scripts, which lets [CrossCheck] put
// many questions to one process. Only the packages under backends implement it.
type AlgebraSystem interface {
	Backend
	query.Evaluator
}

// CheckOptions adjust [CrossCheck].
type CheckOptions struct {
	// Degree is how far to look for missing equations. Zero chooses a degree
	// beyond the result's own, where that is affordable.
	Degree int
}

// A Finding is the outcome of one check at one location.
type Finding struct {
	Location string `json:"location"`
	// Check is "initial states", "flow", "edges", "dimension", "radical",
	// "elimination" or "degree".
	Check   string  `json:"check"`
	Verdict Verdict `json:"verdict"`
	// Detail says what was confirmed and how far, or what went wrong.
	Detail string `json:"detail"`
	// Witness is the polynomial at fault, if there is one, in the model's syntax.
	Witness string `json:"witness,omitempty"`
}

// A Verdict says how a check ended.
type Verdict string

const (
	// Confirmed checks were proved by the algebra system.
	Confirmed Verdict = "confirmed"
	// Unchecked ones were beyond its reach, which is no evidence against the result.
	Unchecked Verdict = "unchecked"
	// Refuted ones show a disagreement.
	Refuted Verdict = "refuted"
)

// CrossCheck has an algebra system check a result of an automaton: that it holds
// the initial states, that flows and edges keep it, and that it has the stated
// dimensions. If it is exact, the system also checks that each ideal is radical,
// and looks for missing equations in computations that use only the automaton.
//
// The result may leave out trailing locations that have no flow and form no
// cycle; runs are followed through them. The findings are in order of location.
// The checks stop after the first stage that refutes something. With an error,
// the findings are those of the stages that were completed.
func CrossCheck(ctx context.Context, system AlgebraSystem, a *Automaton, r *Result, o CheckOptions) ([]Finding, error) {
	c := newChecker(system, a, r, o)
	stages := []func(context.Context) error{c.validate, c.findStarts, c.checkHolding}
	if r.Status == Exact {
		stages = append(stages, c.checkRadical, c.checkStrength)
	}
	var err error
	for _, stage := range stages {
		if err = stage(ctx); err != nil || c.has(Refuted) {
			break
		}
	}
	return slices.Concat(c.findings...), err
}

// A checker carries what one stage of a cross-check leaves for the next.
type checker struct {
	system    AlgebraSystem
	automaton *Automaton
	result    *Result
	options   CheckOptions
	findings  [][]Finding // by location

	starts []start
	// bases has the system's Gröbner basis of each ideal of the result.
	bases [][]Polynomial
}

func newChecker(system AlgebraSystem, a *Automaton, r *Result, o CheckOptions) *checker {
	return &checker{system: system, automaton: a, result: r, options: o, findings: make([][]Finding, len(r.Locations))}
}

func (c *checker) validate(context.Context) error {
	shown, all := c.result.Locations, c.automaton.Locations
	if len(shown) == 0 || len(shown) > len(all) || len(c.result.Ring.Variables) != len(c.automaton.Ring.Variables) {
		return fmt.Errorf("the result, with %d locations and %d variables, is not one of this model", len(shown), c.variables())
	}
	for q, location := range all {
		if q < len(shown) && shown[q].Name != location.Name || q >= len(shown) && len(location.Flow) > 0 {
			return fmt.Errorf("the result lacks the location %q", location.Name)
		}
	}
	return nil
}

func (c *checker) variables() int { return len(c.result.Ring.Variables) }

// newProgram starts a program whose ring has auxiliary variables after the model's.
func (c *checker) newProgram(title string, auxiliary int) *query.Program {
	p := &query.Program{Title: title, Ring: query.RingOf(c.result.Ring)}
	p.Ring.Variables += auxiliary
	return p
}

// defineIdeals puts the ideals of the result into a program.
func (c *checker) defineIdeals(p *query.Program) query.List {
	names := make(query.List, len(c.result.Locations))
	for q, location := range c.result.Locations {
		equations := make(query.Equations, len(location.Equations))
		for i, equation := range location.Equations {
			equations[i] = query.Equation(equation)
		}
		names[q] = p.Let(fmt.Sprintf("The equations that are claimed at location %d.", q+1), equations)
	}
	return names
}

// record notes a finding at location q, with the first of the witnesses.
func (c *checker) record(q int, check string, verdict Verdict, detail string, witnesses []Polynomial) {
	finding := Finding{Location: c.result.Locations[q].Name, Check: check, Verdict: verdict, Detail: detail}
	if len(witnesses) > 0 {
		finding.Witness = c.result.Ring.Format(exact.Primitive(witnesses[0]))
	}
	c.findings[q] = append(c.findings[q], finding)
}

func (c *checker) has(verdict Verdict) bool {
	return slices.ContainsFunc(slices.Concat(c.findings...), func(f Finding) bool { return f.Verdict == verdict })
}

func (c *checker) checkRadical(ctx context.Context) error {
	p := c.newProgram("radical", 0)
	var answers []*query.Answer
	for q, ideal := range c.defineIdeals(p) {
		answers = append(answers, p.Ask(fmt.Sprintf("A member of the radical that location %d lacks.", q+1),
			query.Apply("firstOutside", query.Apply("radicalOf", ideal), ideal)))
	}
	if err := c.system.Evaluate(ctx, p); err != nil {
		return err
	}
	for q, answer := range answers {
		if witness := answer.Row(); len(witness) > 0 {
			c.record(q, "radical", Refuted, "the ideal has a power of the witness, but not the witness", witness)
		} else {
			c.record(q, "radical", Confirmed, "the ideal is radical", nil)
		}
	}
	return nil
}
