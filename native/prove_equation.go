package native

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/budget"
	"github.com/zariski/zariski/native/internal/dynamics/claim"
	"github.com/zariski/zariski/native/internal/dynamics/simulate"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// Budgets count work and not time, so that a claim has the same outcome on any computer.
const (
	// inductionWork and shortWalkWork are what a claim may spend before the automaton is solved instead.
	inductionWork = 30_000_000
	shortWalkWork = 30_000
	// longInductionWork bounds the obligations of a model that is not affine, whose degrees may rise.
	longInductionWork = 3_000_000_000
	longWalkWork      = 1_000_000
	// deducedMonomials bounds the sampling that is done for the sake of one claim.
	deducedMonomials = 2000
)

// A prover decides claims about one automaton.
type prover struct {
	engine    *Engine
	automaton *bridge.Automaton
	system    *system.System
	simulator *simulate.Simulator
	// assumed has what the proofs so far need not to be zero.
	assumed []exact.Scalar
	// answers holds what Solve found, by degree bound.
	answers map[int]*claim.Answer
}

// An inquiry is the state of the work on one claim.
type inquiry struct {
	*prover
	claim bridge.Claim
	// search is nil for a claim that is too large to expand.
	search *claim.Search
	// failed is set once induction without the guards cannot succeed, and certain if that is because the claim is false without them.
	failed, certain bool
}

// methods are ordered by cost. Each returns the zero Decision to pass.
var methods = []func(*inquiry, context.Context) (Decision, error){
	(*inquiry).inModes,
	(*inquiry).expand,
	func(q *inquiry, ctx context.Context) (Decision, error) { return q.induct(ctx, inductionWork) },
	func(q *inquiry, ctx context.Context) (Decision, error) { return q.walk(ctx, shortWalkWork) },
	(*inquiry).deduce,
	func(q *inquiry, ctx context.Context) (Decision, error) { return q.steer(ctx, quickRefutation) },
	(*inquiry).inductAtLength,
	(*inquiry).useInequalities,
	func(q *inquiry, ctx context.Context) (Decision, error) { return q.walk(ctx, longWalkWork) },
	(*inquiry).concede,
}

// decideEquations gives each method all the open equations in turn, so that a hard claim holds up no easy one.
func (p *prover) decideEquations(ctx context.Context, decisions []Decision) (err error) {
	if p.simulator, err = simulate.New(ctx, p.automaton); err != nil {
		return err
	}
	inquiries := make([]*inquiry, len(decisions))
	for i, c := range p.automaton.Claims {
		if c.Conditions == nil {
			inquiries[i] = &inquiry{prover: p, claim: c}
		}
	}
	for _, method := range methods {
		for i, q := range inquiries {
			if q == nil || decisions[i].Outcome != "" {
				continue
			}
			if decisions[i], err = method(q, ctx); err != nil {
				return err
			}
		}
	}
	return nil
}

// expand begins the search for obligations, unless the claim is too large to be written out.
func (q *inquiry) expand(ctx context.Context) (Decision, error) {
	if q.claim.Coordinates != nil {
		value, err := budget.New(longInductionWork).Substitute(ctx, q.claim.Value, q.claim.Coordinates)
		if err != nil {
			return Decision{}, ctx.Err()
		}
		q.claim.Value, q.claim.Coordinates = value, nil
	}
	q.search = claim.NewSearch(q.system, nil)
	q.search.Claim(q.claim.Location, q.claim.Value)
	return Decision{}, nil
}

// useInequalities treats an equation as any other condition, since the methods for equations drop what inequalities say.
func (q *inquiry) useInequalities(ctx context.Context) (Decision, error) {
	if q.search == nil || !q.failed || q.certain && !q.automaton.Guarded() {
		return Decision{}, nil
	}
	decision, err := q.engine.decideConditions(ctx, q.automaton, q.claim)
	switch decision.Outcome {
	case Proved:
		return decision, nil
	case Refuted:
		// The same search gives the run again, with the difference of the two sides.
		return q.steer(ctx, longRefutation)
	}
	return Decision{}, cmp.Or(err, ctx.Err())
}

// steer searches in floating point, which meets guards that a random walk does not.
func (q *inquiry) steer(ctx context.Context, work int) (Decision, error) {
	if q.search == nil {
		return Decision{}, nil
	}
	broken := bridge.Region{Location: q.claim.Location, Conditions: []bridge.Condition{{Value: q.claim.Value, Relation: bridge.NonZero}}}
	refutation, err := simulate.Refute(ctx, q.automaton, []bridge.Region{broken}, work)
	if errors.Is(err, exact.ErrTooLarge) {
		err = nil
	}
	return q.refuted(refutation), err
}

// concede says why no method settled a claim.
func (q *inquiry) concede(context.Context) (Decision, error) {
	switch {
	case q.automaton.Guarded():
		return Decision{Outcome: NotProved, Reason: "It does not follow from the equations found, and no run was found that respects the guards and breaks it."}, nil
	case !q.failed:
		return Decision{Outcome: NotProved, Reason: "The equations that it requires grow too large, and no run was found that breaks it."}, nil
	case q.certain:
		return Decision{Outcome: Refuted, Reason: "It requires an equation that fails on the initial states, though no run was found to show it."}, nil
	}
	return Decision{Outcome: NotProved, Reason: "It fails from complex initial states, and no real run was found that breaks it."}, nil
}

// induct collects what the claim requires of the initial states, and follows the first failure to a run.
func (q *inquiry) induct(ctx context.Context, work int64) (Decision, error) {
	for b := budget.New(work); q.search != nil && !q.certain; {
		failure, err := q.search.Next(ctx, b)
		if errors.Is(err, exact.ErrTooLarge) {
			return Decision{}, nil
		} else if err != nil {
			return Decision{}, err
		}
		if failure == nil {
			break
		}
		q.failed, q.certain = true, failure.Certain
		if refutation, err := q.follow(ctx, failure); refutation != nil || err != nil {
			return q.refuted(refutation), err
		}
	}
	if q.failed || q.search == nil {
		return Decision{}, nil
	}
	q.assumed = append(q.assumed, q.system.Assumed...)
	if divisors, matter := q.search.Divisors(); matter {
		q.assumed = append(q.assumed, divisors...)
	}
	return Decision{Outcome: Proved, Reason: "It is part of an inductive invariant."}, nil
}

func (q *inquiry) inductAtLength(ctx context.Context) (Decision, error) {
	if q.system.Affine() {
		return q.induct(ctx, budget.Unlimited)
	}
	return q.induct(ctx, longInductionWork)
}

// follow looks for a run along the moves of a failure. Successive derivatives along one flow need only one wait.
func (q *inquiry) follow(ctx context.Context, failure *claim.Failure) (*simulate.Refutation, error) {
	moves := slices.CompactFunc(failure.Moves, func(a, b simulate.Move) bool { return a == b && a.Kind != simulate.Jump })
	for i, move := range moves {
		if move.Kind == simulate.Jump {
			moves[i].Edge = q.system.Edges[move.Edge].Origin
		}
	}
	return q.simulator.Follow(ctx, q.claim, q.system.Starts[failure.Start].Origin, moves)
}

func (q *inquiry) walk(ctx context.Context, work int) (Decision, error) {
	refutation, err := q.simulator.Search(ctx, q.claim, work)
	return q.refuted(refutation), err
}

func (q *inquiry) refuted(refutation *simulate.Refutation) Decision {
	if refutation == nil {
		return Decision{}
	}
	ring := q.automaton.Ring
	ring.Numbers = refutation.Numbers
	return Decision{
		Outcome: Refuted, Reason: "This run breaks it.",
		Run: publishRun(ring, refutation.Run), Difference: publishNumber(ring, refutation.Value),
	}
}

// deduce looks for the claim among the consequences of the solved automaton. Where
// the answer is only sound, all equations up to the claim's own degree may say more.
func (q *inquiry) deduce(ctx context.Context) (Decision, error) {
	if q.search == nil || q.certain && !q.automaton.Guarded() {
		return Decision{}, nil
	}
	for _, degree := range []int{0, max(1, q.claim.Value.Degree())} {
		if !q.system.Liftable() && budget.Monomials(q.system.Vars, degree) > deducedMonomials {
			break
		}
		answer, err := q.solve(ctx, degree)
		if errors.Is(err, exact.ErrTooLarge) {
			continue
		} else if err != nil {
			return Decision{}, err
		}
		follows, err := q.followsFrom(ctx, answer)
		if follows {
			for _, assumption := range answer.Assumptions {
				q.assumed = append(q.assumed, exact.Lead(assumption).Coeff)
			}
			return Decision{Outcome: Proved, Reason: "It follows from the equations that solve finds."}, nil
		}
		if err != nil && !errors.Is(err, exact.ErrTooLarge) {
			return Decision{}, err
		}
		if answer.Status == bridge.Exact {
			break
		}
	}
	return Decision{}, ctx.Err()
}

// followsFrom reports whether an answer implies the claim, or lets a short induction prove it.
func (q *inquiry) followsFrom(ctx context.Context, answer *claim.Answer) (bool, error) {
	if answer.Status != bridge.Exact && answer.Ring.Numbers.Len() == q.system.Domain.Numbers.Len() {
		search := claim.NewSearch(q.system, answer.Known())
		search.Claim(q.claim.Location, q.claim.Value)
		if failure, err := search.Next(ctx, budget.New(inductionWork)); failure == nil && err == nil {
			if divisors, _ := search.Divisors(); q.system.Guarded() {
				q.assumed = append(q.assumed, divisors...)
			}
			return true, nil
		}
	}
	return answer.Implies(ctx, q.claim)
}

func (p *prover) solve(ctx context.Context, degree int) (*claim.Answer, error) {
	if p.answers[degree] == nil {
		result, err := p.engine.Solve(ctx, p.automaton, SolveOptions{Degree: degree})
		if err != nil {
			return nil, err
		}
		p.answers[degree] = claim.NewAnswer(result)
	}
	return p.answers[degree], nil
}
