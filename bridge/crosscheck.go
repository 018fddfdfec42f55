package bridge

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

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
	// Lemmas, unless nil, may be called if a result is not inductive by itself. It
	// returns more equations, among all the variables. They are checked together with
	// the result's, and never trusted.
	Lemmas func(context.Context) (*Result, error)
}

// A Finding is the outcome of one check at one location.
type Finding struct {
	Location string `json:"location"`
	// Check is "initial states", "flow", "edges", "assumptions", "dimension",
	// "components", "closure", "radical", "elimination" or "degree".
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
	assumptionCheck  = "assumptions"
	dimensionCheck   = "dimension"
	componentCheck   = "components"
	closureCheck     = "closure"
	radicalCheck     = "radical"
	eliminationCheck = "elimination"
	degreeCheck      = "degree"
)

// checks gives the order of the findings at a location.
var checks = []string{
	initialCheck, flowCheck, edgeCheck, assumptionCheck, dimensionCheck, componentCheck, closureCheck, radicalCheck, eliminationCheck, degreeCheck,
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
// dimensions and components. If it is exact, the system also checks that each ideal is radical,
// and looks for missing equations in computations that use only the automaton.
//
// The result may leave out trailing locations that have no flow and form no
// cycle; runs are followed through them. The findings are in order of location.
// The checks stop after the first stage that refutes something. With an error,
// the findings are those of the stages that were completed.
func CrossCheck(ctx context.Context, system AlgebraSystem, a *Automaton, r *Result, o CheckOptions) ([]Finding, error) {
	c := newChecker(system, a, r, o)
	stages := []func(context.Context) error{
		c.validate, c.findStarts, c.findPoints, c.checkHolding, c.checkDimensions, c.checkAssumptions, c.checkComponents, c.checkClosures,
	}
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
	// sites has the result's ideals, and width the number of variables in their charts.
	sites []site
	width int
	// bases has the system's Gröbner basis, in the model's variables, of each location's equations but the short ones.
	bases [][]Polynomial
	// proof has inductive ideals that hold the result's, if any were found: this checker's, or a stronger result's.
	proof *checker
}

func newChecker(system AlgebraSystem, a *Automaton, r *Result, o CheckOptions) *checker {
	return &checker{system: system, automaton: a, result: r, options: o, findings: make([][]Finding, len(r.Locations))}
}

func (c *checker) validate(context.Context) error {
	shown, all := c.result.Locations, c.automaton.Locations
	if len(shown) == 0 || len(shown) > len(all) || len(c.result.Ring.Variables) != len(c.automaton.Ring.Variables) {
		return fmt.Errorf("the result, with %d locations and %d variables, is not one of this model", len(shown), c.variables())
	}
	if len(c.result.Ring.Parameters) != len(c.automaton.Ring.Parameters) {
		return fmt.Errorf("the result, with %d parameters, is not one of this model", len(c.result.Ring.Parameters))
	}
	for _, location := range shown {
		for _, equation := range location.Equations {
			if v := slices.IndexFunc(c.hidden(), queryOf(equation).Mentions); v >= 0 {
				return fmt.Errorf("an equation at %q has %s, which the result says that it leaves out", location.Name, c.result.Ring.Variables[c.hidden()[v]])
			}
		}
	}
	for q, location := range all {
		if q < len(shown) && shown[q].Name != location.Name || q >= len(shown) && len(location.Flow) > 0 {
			return fmt.Errorf("the result lacks the location %q", location.Name)
		}
	}
	return nil
}

func (c *checker) variables() int { return len(c.result.Ring.Variables) }

// hidden lists the variables of which the result does not speak.
func (c *checker) hidden() []int {
	var hidden []int
	for v := range c.variables() {
		if c.result.Observed != nil && !slices.Contains(c.result.Observed, v) {
			hidden = append(hidden, v)
		}
	}
	return hidden
}

// newProgram starts a program whose ring has auxiliary variables after the model's.
func (c *checker) newProgram(title string, auxiliary int) *query.Program {
	p := &query.Program{Title: title, Ring: query.RingOf(c.result.Ring)}
	p.Ring.Variables += auxiliary
	return p
}

// record notes a finding at location q, with the first of the witnesses, which are in its chart.
func (c *checker) record(q int, check string, verdict Verdict, detail string, witnesses []Polynomial) {
	finding := Finding{Location: c.result.Locations[q].Name, Check: check, Verdict: verdict, Detail: detail}
	if len(witnesses) > 0 {
		finding.Witness = c.sites[q].spell(c.result.Ring, witnesses[0])
	}
	c.findings[q] = append(c.findings[q], finding)
}

func (c *checker) has(verdict Verdict) bool {
	return slices.ContainsFunc(slices.Concat(c.findings...), func(f Finding) bool { return f.Verdict == verdict })
}

// Limits on work without which a check is only left open. The longer is for work that is sure to end.
const (
	shortTime = 10 * time.Second
	longTime  = time.Minute
)

// attempt gives optional work at most half of the time that is left, up to a limit.
func attempt(ctx context.Context, limit time.Duration, work func(context.Context) error) (finished bool, err error) {
	if deadline, ok := ctx.Deadline(); ok {
		limit = min(limit, time.Until(deadline)/2)
	}
	bounded, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	if err = work(bounded); errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		return false, nil
	}
	return err == nil, err
}
