package bridge

import (
	"context"
	"fmt"
	"slices"

	"github.com/zariski/zariski/internal/exact"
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
	// start is the initial set that it is about, if that is in the location itself.
	start *start
}

func (o obligation) failed() bool { return len(o.answer.Row()) > 0 }

// inconclusive marks an obligation whose failure would refute nothing.
func (o obligation) inconclusive() obligation {
	o.verdict, o.failure = Unchecked, "the witness was not shown to stay zero without being expanded"
	return o
}

// holdingChecks gives what each of those checks says if it is confirmed.
var holdingChecks = []struct{ name, success string }{
	{initialCheck, "they satisfy the equations"},
	{flowCheck, "it keeps the equations"},
	{edgeCheck, "those that lead here keep the equations"},
}

// checkHolding checks that the result holds.
func (c *checker) checkHolding(ctx context.Context) error {
	obligations, err := c.askObligations(ctx)
	if err != nil {
		return err
	}
	for i := range obligations {
		c.refuteAtPoint(ctx, &obligations[i])
	}
	if !slices.ContainsFunc(obligations, obligation.failed) {
		c.proof = c
	} else if c.mayRestOnOthers(obligations) {
		if c.proof, err = c.strengthen(ctx); err != nil {
			return err
		}
	}
	for q := range c.sites {
		c.recordObligations(q, obligations)
	}
	return nil
}

// askObligations has the system decide them all in one run. It also finds the bases and, unless they may take long, the dimensions.
func (c *checker) askObligations(ctx context.Context) (obligations []obligation, err error) {
	passages, err := c.passages(ctx)
	if err == nil {
		err = c.chooseCharts(ctx)
	}
	if err != nil {
		return nil, err
	}
	auxiliary := 1 // the spare variable, after the choices
	for _, passage := range passages {
		auxiliary = max(auxiliary, passage.choices+1)
	}
	p := c.chartProgram("holding", auxiliary)
	ideals := c.defineIdeals(p)
	for _, passage := range passages {
		o, err := c.askPassage(ctx, p, ideals, passage)
		if err != nil {
			return nil, err
		}
		obligations = append(obligations, o)
	}
	var bases []*query.Answer
	for q, ideal := range ideals {
		flows, err := c.askFlow(ctx, p, q, ideal)
		if err != nil {
			return nil, err
		}
		obligations = append(obligations, flows...)
		if !c.sites[q].isHigh() {
			c.sites[q].askDimension(p, ideal)
		}
		if c.sites[q].isHigh() || c.width > c.variables() {
			if ideal, err = c.sites[q].lowEquations(ctx); err != nil {
				return nil, err
			}
		}
		bases = append(bases, p.Ask(fmt.Sprintf("The basis at location %d.", q+1), query.Apply("reducedBasis", ideal)))
	}
	if err := c.system.Evaluate(ctx, p); err != nil {
		return nil, err
	}
	for _, basis := range bases {
		c.bases = append(c.bases, basis.Row())
	}
	return obligations, nil
}

func spareVariable(p *query.Program) query.Polys { return query.Variables(p.Ring.Variables-1, 1) }

func (c *checker) askPassage(ctx context.Context, p *query.Program, ideals query.List, passage passage) (obligation, error) {
	o := obligation{location: passage.to, check: initialCheck, verdict: Refuted, failure: "the witness is not zero at some initial state"}
	from, comment := c.plainChart(), "an initial set"
	var source query.Expr
	if s := passage.start; s == nil {
		from, source, comment = c.sites[passage.from].Chart, ideals[passage.from], fmt.Sprintf("an edge from location %d", passage.from+1)
		o.check, o.failure = edgeCheck, "an edge from "+c.result.Locations[passage.from].Name+" does not keep the witness zero"
	} else {
		if source = query.Polys(s.basis); s.location == passage.to {
			o.start = s
		}
		if !s.dense {
			o.verdict = Unchecked
			o.failure = "the witness is not zero at some complex solution of the initial conditions, and no real one was found"
		}
	}
	if from.Loose {
		o = o.inconclusive()
	}
	images, err := from.Map(ctx, passage.images, c.sites[passage.to].Chart)
	if err != nil {
		return o, err
	}
	guards, err := from.ExpressAll(ctx, slices.Concat(passage.zero, passage.nonZero))
	if err != nil {
		return o, err
	}
	zero, nonZero := guards[:len(passage.zero)], guards[len(passage.zero):]
	o.answer = p.Ask(fmt.Sprintf("An equation of location %d that %s breaks.", passage.to+1, comment),
		query.Apply("firstNotImplied", ideals[passage.to], images, query.Apply("joined", source, zero), nonZero, spareVariable(p)))
	return o, nil
}

func (c *checker) askFlow(ctx context.Context, p *query.Program, q int, ideal query.Expr) ([]obligation, error) {
	s, flow := c.sites[q], c.automaton.Locations[q].Flow
	o := obligation{location: q, check: flowCheck, verdict: Refuted, failure: "the flow does not keep the witness zero"}
	comment := fmt.Sprintf("An equation of location %d that its flow breaks.", q+1)
	fields := c.fields(flow)
	confinement, err := c.confinement(ctx, q)
	if err != nil || len(fields) == 0 {
		return nil, err
	}
	confined := len(confinement) > 0
	if s.Loose || s.Changed && confined && len(inputs(flow)) > 0 {
		o = o.inconclusive()
	}
	if confined {
		fields = []query.Polys{c.ownField(flow)}
	}
	var obligations []obligation
	for _, field := range fields {
		if field, err = s.Field(ctx, field); err != nil {
			return nil, err
		}
		question := query.Apply("firstNotTangent", ideal, field, spareVariable(p))
		if confined {
			if confinement, err = s.ExpressAll(ctx, confinement); err != nil {
				return nil, err
			}
			question = query.Apply("firstNotKept", ideal, field, s.dependingOn(inputs(flow)), query.Polys(slices.Concat(confinement, s.Relations)), spareVariable(p))
		}
		o.answer = p.Ask(comment, question)
		obligations = append(obligations, o)
	}
	return obligations, nil
}

// dependingOn returns the variables of the chart that change with some of the model's.
func (s site) dependingOn(variables []int) query.Polys {
	var depending query.Polys
	for v, coordinate := range s.Coordinates {
		if slices.ContainsFunc(variables, func(u int) bool { return exact.DegreeIn(coordinate, u) > 0 }) {
			depending = append(depending, exact.Var(v))
		}
	}
	return depending
}

// refuteAtPoint sharpens a failure on an initial set, if a real state shows it.
func (c *checker) refuteAtPoint(ctx context.Context, o *obligation) {
	if o.start == nil || !o.failed() {
		return
	}
	if i, state := c.breach(ctx, o.start); i >= 0 {
		o.verdict, o.failure = Refuted, "the witness is not zero at "+state
		o.answer.Rows[0] = c.sites[o.location].ideal[i : i+1]
	}
}

// recordObligations notes, for each kind of check at one location, its worst outcome.
func (c *checker) recordObligations(q int, obligations []obligation) {
	for _, check := range holdingChecks {
		var worst *obligation
		for _, o := range obligations {
			if o.location == q && o.check == check.name && (worst == nil || o.failed() && (!worst.failed() || worst.verdict == Unchecked)) {
				worst = &o
			}
		}
		switch {
		case worst == nil:
		case !worst.failed():
			c.record(q, check.name, Confirmed, check.success, nil)
		case c.proof != nil:
			c.record(q, check.name, Confirmed, "the equations follow from a stronger invariant, which is inductive", nil)
		default:
			c.record(q, check.name, worst.verdict, worst.failure, worst.answer.Row())
		}
	}
}
