package bridge

import (
	"context"
	"fmt"
	"slices"

	"github.com/zariski/zariski/internal/query"
)

// An obligation is one step of the proof by induction that a result holds. Its
// answer is a polynomial that breaks it, if there is one.
type obligation struct {
	location int
	check    string
	answer   *query.Answer
	// verdict and failure are what such a polynomial would mean.
	verdict Verdict
	failure string
}

func (o obligation) failed() bool { return len(o.answer.Row()) > 0 }

// holdingChecks gives what each of those checks says if it is confirmed.
var holdingChecks = []struct{ name, success string }{
	{initialCheck, "they satisfy the equations"},
	{flowCheck, "it keeps the equations"},
	{edgeCheck, "those that lead here keep the equations"},
}

// checkHolding checks, in one run, that the result is inductive and has its dimensions.
func (c *checker) checkHolding(ctx context.Context) error {
	passages, err := c.passages(ctx)
	if err != nil {
		return err
	}
	auxiliary := 1 // the spare variable, after the choices
	for _, passage := range passages {
		auxiliary = max(auxiliary, passage.choices+1)
	}
	p := c.newProgram("holding", auxiliary)
	ideals := defineIdeals(p, c.result)
	obligations := make([][]obligation, len(ideals))
	for _, passage := range passages {
		obligations[passage.to] = append(obligations[passage.to], c.askPassage(p, ideals, passage))
	}
	var bases, dimensions []*query.Answer
	for q, ideal := range ideals {
		for _, field := range c.fields(c.automaton.Locations[q].Flow) {
			answer := p.Ask(fmt.Sprintf("An equation of location %d that its flow breaks.", q+1),
				query.Apply("firstNotTangent", ideal, field))
			obligations[q] = append(obligations[q], obligation{q, flowCheck, answer, Refuted, "the flow does not keep the witness zero"})
		}
		bases = append(bases, p.Ask(fmt.Sprintf("The basis at location %d.", q+1), query.Apply("reducedBasis", ideal)))
		dimensions = append(dimensions, p.Ask(fmt.Sprintf("Its dimension, with %d auxiliary variables.", auxiliary),
			query.Apply("dimensionOf", ideal)))
	}
	if err := c.system.Evaluate(ctx, p); err != nil {
		return err
	}

	direct, err := c.provesDirectly(ctx, slices.Concat(obligations...))
	if err != nil {
		return err
	}
	for q := range ideals {
		c.recordObligations(obligations[q], direct)
		c.bases = append(c.bases, bases[q].Row())
		dimension, err := dimensions[q].Int()
		if err != nil {
			return err
		}
		c.recordDimension(q, max(dimension-auxiliary, -1))
	}
	return nil
}

func (c *checker) askPassage(p *query.Program, ideals query.List, passage passage) obligation {
	o := obligation{location: passage.to, check: initialCheck, verdict: Refuted}
	var source query.Expr
	var comment string
	if passage.start == nil {
		source, comment = ideals[passage.from], fmt.Sprintf("an edge from location %d", passage.from+1)
		o.check = edgeCheck
		o.failure = "an edge from " + c.result.Locations[passage.from].Name + " does not keep the witness zero"
	} else {
		source, comment = query.Polys(passage.start.basis), "an initial set"
		o.failure = "the witness is not zero at some initial state"
		if !passage.start.dense {
			o.verdict = Unchecked
			o.failure = "the witness is not zero at some complex solution of the initial conditions; the real ones were not determined"
		}
	}
	o.answer = p.Ask(fmt.Sprintf("An equation of location %d that %s breaks.", passage.to+1, comment),
		query.Apply("firstNotImplied", ideals[passage.to], passage.images, query.Apply("joined", source, passage.zero),
			passage.nonZero, query.Variables(p.Ring.Variables-1, 1)))
	return o
}

// provesDirectly rescues a sound result that is true but not inductive. Under a
// polynomial flow or reset, an invariant of low degree may rest on higher ones
// that a degree bound has cut off. Without guards the system can find those.
func (c *checker) provesDirectly(ctx context.Context, obligations []obligation) (bool, error) {
	if c.result.Status == Exact || !slices.ContainsFunc(obligations, obligation.failed) {
		return false, nil
	}
	d := c.newDynamics()
	if d.isAffine() {
		return false, nil
	}
	if c.automaton.Guarded() && c.options.Lemmas != nil {
		return c.followsFromLemmas(ctx)
	}
	words, ok := d.words(ctx, c.resultDegree(), mostWords)
	if !ok {
		return false, ctx.Err()
	}
	p := c.newProgram("implication", 0)
	return c.followsFrom(ctx, p, d.invariants(p, words))
}

func (c *checker) followsFromLemmas(ctx context.Context) (bool, error) {
	found, err := c.options.Lemmas(ctx)
	// Numbers that two results have added to the model's cannot be mixed.
	if err != nil || found.Ring.Numbers.Len() > c.automaton.Ring.Numbers.Len() || len(found.Locations) < len(c.result.Locations) {
		return false, err
	}
	lemmas := &Result{Ring: c.result.Ring, Locations: found.Locations}
	if holds, err := c.holds(ctx, lemmas); !holds {
		return false, err
	}
	p := c.newProgram("implication", 0)
	return c.followsFrom(ctx, p, defineIdeals(p, lemmas))
}

// followsFrom reports whether a list of ideals, one a location, holds the result's.
func (c *checker) followsFrom(ctx context.Context, p *query.Program, stronger query.Expr) (bool, error) {
	answer := p.AskRows("For each location, an equation that stronger invariants do not imply.",
		query.Apply("firstOutsideEach", defineIdeals(p, c.result), stronger), len(c.result.Locations))
	err := c.system.Evaluate(ctx, p)
	return err == nil && len(slices.Concat(answer.Rows...)) == 0, err
}

// holds reports whether the system proves another result inductive, whatever its dimensions.
func (c *checker) holds(ctx context.Context, r *Result) (bool, error) {
	// The status leaves no way round the induction.
	other := newChecker(c.system, c.automaton, &Result{Ring: r.Ring, Status: Exact, Locations: r.Locations}, c.options)
	other.starts = c.starts
	if err := other.checkHolding(ctx); err != nil {
		return false, err
	}
	return !slices.ContainsFunc(slices.Concat(other.findings...), func(f Finding) bool {
		return f.Verdict != Confirmed && f.Check != dimensionCheck
	}), nil
}

// recordObligations notes, for each kind of check at one location, its worst outcome.
func (c *checker) recordObligations(obligations []obligation, provedDirectly bool) {
	for _, check := range holdingChecks {
		var worst *obligation
		for _, o := range obligations {
			if o.check == check.name && (worst == nil || o.failed() && (!worst.failed() || worst.verdict == Unchecked)) {
				worst = &o
			}
		}
		switch {
		case worst == nil:
		case !worst.failed():
			c.record(worst.location, check.name, Confirmed, check.success, nil)
		case provedDirectly:
			c.record(worst.location, check.name, Confirmed, "the equations follow from invariants of higher degree", nil)
		default:
			c.record(worst.location, check.name, worst.verdict, worst.failure, worst.answer.Row())
		}
	}
}

func (c *checker) recordDimension(q, dimension int) {
	if stated := c.result.Locations[q].Dimension; stated != dimension {
		c.record(q, dimensionCheck, Refuted, fmt.Sprintf("it is %d, not %d", dimension, stated), nil)
	} else {
		c.record(q, dimensionCheck, Confirmed, fmt.Sprintf("it is %d", dimension), nil)
	}
}
