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
	// Lemmas, unless nil, is called if a sound result of a polynomial model with
	// guards is not inductive. A stronger result that it returns is checked in its
	// turn, and may then prove the first.
	Lemmas func(context.Context) (*Result, error)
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

// The checks.
const (
	initialCheck     = "initial states"
	flowCheck        = "flow"
	edgeCheck        = "edges"
	dimensionCheck   = "dimension"
	radicalCheck     = "radical"
	eliminationCheck = "elimination"
	degreeCheck      = "degree"
)

// checks gives the order of the findings at a location.
var checks = []string{initialCheck, flowCheck, edgeCheck, dimensionCheck, radicalCheck, eliminationCheck, degreeCheck}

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
		stages = append(stages, c.checkStrength)
	}
	var err error
	for _, stage := range stages {
		if err = stage(ctx); err != nil || c.has(Refuted) {
			break
		}
	}
	for _, findings := range c.findings {
		slices.SortFunc(findings, func(a, b Finding) int { return slices.Index(checks, a.Check) - slices.Index(checks, b.Check) })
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

// defineIdeals puts the ideals of a result into a program.
func defineIdeals(p *query.Program, r *Result) query.List {
	names := make(query.List, len(r.Locations))
	for q, location := range r.Locations {
		equations := make(query.Equations, len(location.Equations))
		for i, equation := range location.Equations {
			equations[i] = query.Equation{Value: equation.Value, Coordinates: equation.Coordinates}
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
