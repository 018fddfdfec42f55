package bridge

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/query"
	"github.com/zariski/zariski/internal/realset"
)

// checkAssumptions checks that the equations also hold at special values of the parameters,
// unless an assumption or a denominator of the model is zero there.
//
// The other checks work over the field of the parameters. What they prove carries over to
// special values by continuity, unless a guard or an initial set has more solutions there.
// If one may, the induction is repeated with the parameters as variables.
func (c *checker) checkAssumptions(ctx context.Context) error {
	if needed, err := c.mayHaveSpecialValues(ctx); !needed || c.proof == nil {
		return err
	}
	if c.proof.isHigh() {
		c.recordEverywhere(assumptionCheck, tooHigh)
		return nil
	}
	var obligations []obligation
	finished, err := attempt(ctx, longTime, func(ctx context.Context) error {
		special, err := c.proof.withParametersAsVariables(ctx, c.result.Assumptions)
		if err == nil {
			err = special.findStarts(ctx)
		}
		if err == nil {
			obligations, err = special.askObligations(ctx)
		}
		return err
	})
	switch failure := slices.IndexFunc(obligations, obligation.failed); {
	case err != nil:
		return err
	case !finished:
		c.recordEverywhere(assumptionCheck, outOfTime)
	case failure >= 0:
		o := obligations[failure]
		c.record(o.location, assumptionCheck, Unchecked, "the check of the "+o.check+" fails at some special values of the parameters that no assumption excludes", nil)
	default:
		for q := range c.result.Locations {
			c.record(q, assumptionCheck, Confirmed, "the equations hold at all the values of the parameters that they allow", nil)
		}
	}
	return nil
}

func (c *checker) mayHaveSpecialValues(ctx context.Context) (bool, error) {
	if len(c.result.Ring.Parameters) == 0 {
		return false, nil
	}
	for _, region := range c.automaton.Initial {
		set := realSet(region.Conditions, c.automaton.Locations[region.Location].While)
		hull, err := realset.Relax(ctx, set)
		if err != nil || slices.ContainsFunc(slices.Concat(set.Zero, set.NonZero, set.Positive, set.NonNegative), exact.HasParams) && !isTriangular(set.Zero, hull) {
			return err == nil, err
		}
	}
	return c.automaton.Guarded(), nil
}

// isTriangular reports whether a hull just gives some variables their values, with no division by a parameter.
func isTriangular(equations []Polynomial, hull realset.Hull) bool {
	leaders := map[exact.Monomial]bool{}
	for _, f := range equations {
		if lead := exact.Lead(f); f.Degree() == 1 && !lead.Coeff.HasParams() {
			leaders[lead.Monomial] = true
		}
	}
	return !hull.Empty && len(leaders) == len(equations) && len(hull.Zero()) == len(equations)
}

// A lowering turns parameters into variables, after the model's. One more stands for 1/divisor.
type lowering struct {
	symbols []Polynomial
	divisor exact.Scalar
	inverse Polynomial
	ctx     context.Context
	err     error
}

func (l *lowering) poly(f Polynomial) Polynomial {
	factor := exact.Const(exact.Int(1))
	if exact.Denominator(f).HasParams() {
		f, factor = exact.Scale(f, l.divisor), l.inverse
	}
	var lowered Polynomial
	for _, term := range exact.Terms(f) {
		num, den := exact.Parts(term.Coeff)
		coefficient, err := exact.Substitute(l.ctx, num, l.symbols)
		if err != nil {
			l.err = err
		}
		lowered = lowered.Add(exact.MulTerm(coefficient, exact.Term{Monomial: term.Monomial, Coeff: exact.Lead(den).Coeff.Inv()}))
	}
	return lowered.Mul(factor)
}

// mapPolynomials returns the dynamics and initial states of a with each polynomial changed.
func mapPolynomials(a *Automaton, change func(Polynomial) Polynomial) *Automaton {
	conditions := func(list []Condition) (changed []Condition) {
		for _, condition := range list {
			changed = append(changed, Condition{change(condition.Value), condition.Relation})
		}
		return changed
	}
	updates := func(list []Update) (changed []Update) {
		for _, update := range list {
			changed = append(changed, Update{update.Variable, change(update.Value), update.Free})
		}
		return changed
	}
	mapped := &Automaton{Ring: a.Ring}
	for _, l := range a.Locations {
		mapped.Locations = append(mapped.Locations, Location{Name: l.Name, While: conditions(l.While), Flow: updates(l.Flow)})
	}
	for _, e := range a.Edges {
		mapped.Edges = append(mapped.Edges, Edge{From: e.From, To: e.To, Guard: conditions(e.Guard), Reset: updates(e.Reset)})
	}
	for _, r := range a.Initial {
		mapped.Initial = append(mapped.Initial, Region{Location: r.Location, Conditions: conditions(r.Conditions)})
	}
	return mapped
}

// withParametersAsVariables returns a checker of the same ideals for all the values at which no assumption is zero.
func (c *checker) withParametersAsVariables(ctx context.Context, assumptions []Polynomial) (*checker, error) {
	ring := c.result.Ring
	l := &lowering{ctx: ctx, symbols: make([]Polynomial, exact.MaxNumbers), inverse: exact.Var(c.variables() + len(ring.Parameters))}
	for j := range ring.Numbers.Len() {
		l.symbols[j] = exact.Const(ring.Numbers.Number(j))
	}
	l.symbols = append(l.symbols, query.Variables(c.variables(), len(ring.Parameters))...)
	var all []Polynomial
	mapPolynomials(c.automaton, func(f Polynomial) Polynomial { all = append(all, f); return f })
	l.divisor = exact.Denominator(all...)
	for _, assumption := range assumptions {
		if value, _ := exact.Constant(assumption); value.HasParams() {
			l.divisor = l.divisor.Mul(value).Mul(exact.Denominator(assumption))
		}
	}
	a := mapPolynomials(c.automaton, l.poly)
	a.Ring = Ring{Variables: slices.Concat(ring.Variables, ring.Parameters, []string{"inverse"}), Numbers: ring.Numbers}
	if l.divisor.HasParams() {
		allowed := Condition{Value: l.poly(exact.Const(l.divisor)).Mul(l.inverse).Sub(exact.Const(exact.Int(1)))}
		for q := range a.Locations {
			a.Locations[q].While = append(a.Locations[q].While, allowed)
		}
	}
	special := newChecker(c.system, a, &Result{Ring: a.Ring, Locations: make([]Invariant, len(c.bases))}, c.options)
	return special, special.contract(ctx, l, c.bases)
}

// contract gives the result all the members of some ideals that have no denominator. Those are the
// saturation of a Gröbner basis by its leading coefficients.
func (c *checker) contract(ctx context.Context, l *lowering, bases [][]Polynomial) error {
	p := c.newProgram("special-values", 1)
	answers := make([]*query.Answer, len(bases))
	for q, basis := range bases {
		var lowered query.Polys
		var leading []Polynomial
		for _, f := range basis {
			f = exact.Primitive(f)
			lowered, leading = append(lowered, l.poly(f)), append(leading, exact.Const(exact.Lead(f).Coeff.Inv()))
		}
		inversion := l.poly(exact.Const(exact.Denominator(leading...))).Mul(spareVariable(p)[0]).Sub(exact.Const(exact.Int(1)))
		answers[q] = p.Ask("The ideal of a location, with the parameters as variables.", query.Apply("eliminated", append(lowered, inversion), spareVariable(p)))
	}
	if l.err != nil {
		return l.err
	}
	if err := c.system.Evaluate(ctx, p); err != nil {
		return err
	}
	for q, answer := range answers {
		c.result.Locations[q].Name = c.automaton.Locations[q].Name
		for _, f := range answer.Row() {
			c.result.Locations[q].Equations = append(c.result.Locations[q].Equations, Equation{Value: f})
		}
	}
	return nil
}
