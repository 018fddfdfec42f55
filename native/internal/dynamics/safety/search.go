// Package safety looks for an inductive invariant that excludes some bad states.
//
// It offers candidate facts in stages, the cheapest first, and after each stage keeps the
// largest set of them that is inductive. Nothing here is trusted: a proof is a certificate
// that package induction has checked from the beginning.
package safety

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native/internal/dynamics/darboux"
	"github.com/zariski/zariski/native/internal/dynamics/induction"
	"github.com/zariski/zariski/native/internal/real/decide"
	"github.com/zariski/zariski/native/internal/trace"
)

// Work is counted in the steps of package decide, of which about 10^8 take a second.
const (
	// searchWork is what the search for one proof may take.
	searchWork = 500_000_000
	// stageWork is what one stage may take of that.
	stageWork = 100_000_000
	// reserveWork is the part of a stage's work that may go on obligations that are not decided at once.
	reserveWork = 15_000_000
	// tidyWork is what may be spent on making a proof shorter.
	tidyWork = 30_000_000
	// termWork is the work of handling one term of a polynomial.
	termWork = 40
)

// A Question asks whether an automaton reaches some bad states.
type Question struct {
	Automaton *bridge.Automaton
	Bad       []bridge.Region
	// Equations, unless nil, suggests for each location the equations up to a degree.
	Equations func(ctx context.Context, degree int) [][]bridge.Polynomial
}

// An Answer is a certificate and the checker's verdict on it.
type Answer struct {
	Model       *induction.Model
	Certificate induction.Certificate
	Verdict     induction.Verdict
}

// A stage offers candidates.
type stage struct {
	name, reason string
	offer        func(*search, context.Context)
}

var quickStages = []stage{
	{"own conditions", "the claim or a hint may be inductive with the model's other conditions", (*search).offerConditions},
	{"signs and integrals", "signs of Darboux polynomials and bounds on first integrals may be enough", (*search).offerStructure},
	{"preconditions", "a fact may have to foresee the end of a flow", (*search).offerPreconditions},
	{"bounds", "variables, integrals and norms may stay within their ranges", (*search).offerBounds},
}

var thoroughStages = []stage{
	{"drifts", "a quantity may move only so far before a clock runs out", (*search).offerDrifts},
	{"linear templates", "a linear function in each location may separate the bad states", (*search).offerLinear},
	{"longer paths", "with fewer cuts, less is forgotten between locations", (*search).cutLess},
	{"quotients", "quotients of Darboux polynomials may stay within their ranges", (*search).offerConics},
	{"equations", "the model's equations may be needed", (*search).offerEquations},
	{"barriers", "a Lyapunov or barrier function may separate the bad states", (*search).offerBarriers},
	{"bounds again", "the facts that are now known may give tighter bounds", (*search).offerBoundsAgain},
	{"more effort", "real arithmetic left some candidates undecided", (*search).tryHarder},
}

// A search holds the facts that are proved so far, and the candidates that are not.
type search struct {
	Question
	model  *induction.Model
	prover *induction.Prover
	cut    []bool
	// order lists the locations that a path reaches, the nearest first.
	order []int
	known [][]*induction.Fact
	// pending has the candidates that have not been proved, and fresh is set if any has not been tried.
	pending [][]*candidate
	fresh   bool
	offered []map[string]*candidate
	// wanted has, by location, the claim and what it requires of earlier states.
	wanted [][]*induction.Clause
	// templates has, by location, polynomials whose bounds may be invariant.
	templates [][]bridge.Polynomial
	darboux   [][]darboux.Polynomial
	// estimator finds numerical maxima, and solves linear programs.
	estimator *decide.Solver
	// samples has, by location, states that seem to be reachable.
	samples [][][]float64
	// measured is how many facts were known when bounds were last sought.
	measured int
	// fixed has the value of each symbol, with the parameters that the initial states decide put in.
	fixed []bridge.Polynomial
}

// A Search looks for a proof in two rounds, within a fixed amount of work.
type Search struct {
	search *search
	answer Answer
}

// NewSearch prepares a search.
func NewSearch(ctx context.Context, q Question) (*Search, error) {
	prover := induction.NewProver(searchWork)
	model, err := induction.NewModel(ctx, q.Automaton, q.Bad, prover)
	if err != nil {
		return nil, err
	}
	n := len(model.Locations)
	s := &search{
		Question: q, model: model, prover: prover, estimator: decide.NewSolver(), samples: make([][][]float64, n),
		known: make([][]*induction.Fact, n), pending: make([][]*candidate, n), offered: make([]map[string]*candidate, n),
		wanted: make([][]*induction.Clause, n), templates: make([][]bridge.Polynomial, n), darboux: make([][]darboux.Polynomial, n),
	}
	s.chooseCuts(false)
	return &Search{s, Answer{Model: model}}, nil
}

// Quick tries the stages that cost little. The verdict of its answer says whether it found a proof.
func (s *Search) Quick(ctx context.Context) (*Answer, error) {
	trace.Route(ctx, "symbolic runs", "the claim may follow from the guards and the polynomial solutions")
	if s.conclude(ctx) {
		return &s.answer, nil
	}
	s.search.simulate(ctx)
	return s.run(ctx, quickStages)
}

// Thorough tries the other stages, after Quick has failed.
func (s *Search) Thorough(ctx context.Context) (*Answer, error) { return s.run(ctx, thoroughStages) }

func (s *Search) run(ctx context.Context, stages []stage) (*Answer, error) {
	defer trace.Phase(ctx, "search for an invariant")()
	state, prover := s.search, s.search.prover
	for _, stage := range stages {
		if prover.Limit = min(searchWork, prover.Spent()+stageWork); prover.Exhausted(ctx) {
			break
		}
		trace.Route(ctx, stage.name, "%s", stage.reason)
		prover.Reserve = reserveWork
		known, cut, effort := state.countKnown(), state.cut, prover.Effort
		stage.offer(state, ctx)
		state.establish(ctx)
		if changed := state.countKnown() > known || !slices.Equal(cut, state.cut) || prover.Effort > effort; changed && s.conclude(ctx) {
			return &s.answer, nil
		}
	}
	s.answer.Verdict.Failed = state.culprit(s.answer.Verdict.Failed)
	return &s.answer, ctx.Err()
}

// conclude reports whether the known facts give a certificate that the checker accepts.
func (s *Search) conclude(ctx context.Context) bool {
	if s.answer.Verdict = s.search.excludeAll(ctx); s.answer.Verdict.OK() {
		s.answer.Certificate, s.answer.Verdict = s.search.shorten(ctx, s.answer.Verdict)
	}
	return s.answer.Verdict.OK()
}

func (s *search) checker(facts [][]*induction.Fact) *induction.Checker {
	return induction.NewChecker(s.model, s.prover, induction.Certificate{Cut: s.cut, Facts: facts})
}

func (s *search) countKnown() (count int) {
	for _, facts := range s.known {
		count += len(facts)
	}
	return count
}

// excludeAll tries to show the claim from the known facts. That is worth more effort than a candidate is.
func (s *search) excludeAll(ctx context.Context) (verdict induction.Verdict) {
	defer func(effort int) { s.prover.Effort = effort }(s.prover.Effort)
	s.prover.Effort, s.prover.Reserve = max(s.prover.Effort, 4*decide.Quick), 0
	s.prover.Limit = max(s.prover.Limit, s.prover.Spent()+tidyWork)
	checker := s.checker(s.known)
	for _, bad := range s.model.Bad {
		v := checker.Excludes(ctx, bad)
		if !v.OK() {
			return v
		}
		verdict.Shown = append(verdict.Shown, v.Shown...)
	}
	return verdict
}

func (s *search) tryHarder(context.Context) { s.prover.Effort, s.fresh = decide.Usual, true }

// culprit explains a failed obligation by the one that failed when its subject was tried as a fact, if it was.
func (s *search) culprit(failed *induction.Obligation) *induction.Obligation {
	for _, location := range append([]int{failed.Location}, s.order...) {
		if c := s.offered[location][failed.Subject.Key]; c != nil && c.failed != nil && len(c.Atoms) > 0 {
			return c.failed
		}
	}
	return failed
}
