package induction

import (
	"context"
	"slices"
	"strings"

	"github.com/zariski/zariski/native/internal/real/decide"
)

const (
	// hypothesisWork and substitutionWork are for carrying a hypothesis and for substituting in a term, in the steps of package decide.
	hypothesisWork, substitutionWork = 60, 300
	// insistence is how many times as much effort a question gets when it is asked again.
	insistence = 12
	// recentPoints is how many counterexamples are kept to try on later goals.
	recentPoints = 24
)

// A Prover shows that hypotheses imply a goal. Most hypotheses are beside the point, and
// each makes real arithmetic slower, so it adds only those that a counterexample breaks.
// Floating point picks the hypotheses, and may fail a goal; only package decide shows one.
type Prover struct {
	// Effort is the work that one question of real arithmetic may take.
	Effort int
	// Reserve is work that is set aside for asking again, with more effort, what was left undecided.
	Reserve int
	// Limit is the total work after which nothing new is shown.
	Limit int
	spent int

	solver *decide.Solver
	// cores has, by the key of a goal, sets of hypotheses that imply it.
	cores map[string][][]*Clause
	// failures has the questions that were not answered by Unsatisfiable.
	failures map[string]failure
	points   [][]float64
}

type failure struct {
	decide.Answer
	effort int
}

// NewProver returns a prover with a limit on its total work.
func NewProver(limit int) *Prover {
	return &Prover{Effort: decide.Quick, Limit: limit, solver: decide.NewSolver(), cores: map[string][][]*Clause{}, failures: map[string]failure{}}
}

// Spend counts work towards the limit.
func (p *Prover) Spend(work int) { p.spent += work }

// Spent returns the work so far.
func (p *Prover) Spent() int { return p.spent }

// Exhausted reports whether the limit is reached or the context has ended.
func (p *Prover) Exhausted(ctx context.Context) bool { return p.spent >= p.Limit || ctx.Err() != nil }

// Entails reports whether it was shown that some hypotheses imply a goal, and returns those that it used.
func (p *Prover) Entails(ctx context.Context, hypotheses []Hypothesis, goal *Clause) ([]Hypothesis, bool) {
	p.Spend(hypothesisWork * (len(hypotheses) + 1))
	if used, ok := p.recall(hypotheses, goal); ok {
		return used, true
	}
	point, refutes := p.nearest(hypotheses, goal)
	if refutes {
		return nil, false
	}
	s := selection{rest: slices.Clone(hypotheses), symbols: map[int]bool{}}
	s.mention(goal)
	s.take(func(h Hypothesis) bool { return h.Linear() && s.covers(h) })
	for doubts := 0; !p.Exhausted(ctx); {
		answer := p.ask(ctx, s.taken, goal, p.Effort)
		if answer.Verdict == decide.Unknown && doubts == 0 && p.Reserve > 0 {
			before := p.spent
			answer = p.ask(ctx, s.taken, goal, insistence*p.Effort)
			p.Reserve -= p.spent - before
		}
		if answer.Verdict == decide.Unsatisfiable {
			var core []*Clause
			for _, h := range s.taken {
				core = append(core, h.Clause)
			}
			p.cores[goal.Key] = append(p.cores[goal.Key], core)
			return s.taken, true
		}
		if answer.Near == nil {
			if answer.Verdict == decide.Unknown {
				doubts++
			}
			if doubts > 1 || !s.take(s.covers) && !s.take(s.touches) {
				break
			}
			continue
		}
		point = s.overlay(point, answer.Near)
		narrowlyBroken := func(h Hypothesis) bool {
			return s.covers(h) && (answer.Point == nil || !slices.ContainsFunc(h.Atoms, answer.Point.Holds))
		}
		if !s.takeBroken(point) && !s.take(narrowlyBroken) {
			p.points = append(p.points[max(0, len(p.points)+1-recentPoints):], point)
			break
		}
	}
	return nil, false
}

// recall finds the goal among the hypotheses, or a set of them that has implied it before.
func (p *Prover) recall(hypotheses []Hypothesis, goal *Clause) (used []Hypothesis, ok bool) {
	for _, core := range slices.Concat([][]*Clause{{goal}, {newClause()}}, p.cores[goal.Key]) {
		used = nil
		for _, c := range core {
			i := slices.IndexFunc(hypotheses, func(h Hypothesis) bool { return h.Key == c.Key })
			if i < 0 {
				break
			}
			used = append(used, hypotheses[i])
		}
		if len(used) == len(core) {
			return used, true
		}
	}
	return nil, goal.Valid
}

// nearest returns the recent point that meets the most hypotheses, and whether it is a counterexample.
func (p *Prover) nearest(hypotheses []Hypothesis, goal *Clause) (best []float64, refutes bool) {
	fewest := len(hypotheses) + 1
	for _, point := range slices.Backward(p.points) {
		if fewest == 0 && goal.seemsTrue(point) {
			continue
		}
		broken := 0
		for _, h := range hypotheses {
			if !h.seemsTrue(point) {
				if broken++; broken >= fewest {
					break
				}
			}
		}
		if broken == 0 && goal.seemsFalse(point) {
			return point, true
		}
		if broken < fewest {
			best, fewest = point, broken
		}
	}
	return best, false
}

// ask looks for a point that meets some hypotheses and not the goal.
func (p *Prover) ask(ctx context.Context, hypotheses []Hypothesis, goal *Clause, effort int) decide.Answer {
	var query decide.Query
	for _, atom := range goal.Atoms {
		query.Conditions = append(query.Conditions, Not(atom))
	}
	var keys []string
	for _, h := range hypotheses {
		query.Clauses, keys = append(query.Clauses, h.Atoms), append(keys, h.Key)
	}
	slices.Sort(keys)
	key := strings.Join(append(keys, goal.Key), "&")
	if known, ok := p.failures[key]; ok && (known.Verdict != decide.Unknown || known.effort >= effort) {
		return known.Answer
	}
	answer, err := p.solver.Solve(ctx, query, effort)
	if err != nil {
		return decide.Answer{Verdict: decide.Unknown}
	}
	p.Spend(answer.Work + hypothesisWork*len(keys))
	if answer.Verdict != decide.Unsatisfiable {
		p.failures[key] = failure{answer, effort}
	}
	return answer
}
