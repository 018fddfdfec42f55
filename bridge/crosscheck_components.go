package bridge

import (
	"context"
	"fmt"
	"slices"

	"github.com/zariski/zariski/internal/query"
)

// checkComponents checks that those which are listed are the irreducible parts of the variety.
func (c *checker) checkComponents(ctx context.Context) error {
	for q, location := range c.result.Locations {
		if len(location.Components) == 0 {
			continue
		}
		finished, err := attempt(ctx, c.patience(longTime), func(ctx context.Context) error {
			verdict, detail, err := c.judgeComponents(ctx, location, c.sites[q])
			if err == nil {
				c.record(q, componentCheck, verdict, detail, nil)
			}
			return err
		})
		if err != nil {
			return err
		}
		if !finished {
			c.record(q, componentCheck, Unchecked, outOfTime, nil)
		}
	}
	return nil
}

// componentAnswers are what the system says of one component.
type componentAnswers struct {
	dimension, outside, primes *query.Answer
	// apart has, for each other component, an equation of that one that fails on this.
	apart map[int]*query.Answer
}

func (c *checker) judgeComponents(ctx context.Context, location Invariant, at site) (Verdict, string, error) {
	all := queriesOf(location.Equations)
	for _, component := range location.Components {
		all = append(all, queriesOf(component.Equations)...)
	}
	shared, err := c.chartOf(ctx, all)
	if err != nil {
		return "", "", err
	}
	whole := site{Chart: shared, dimension: at.dimension}
	if whole.ideal, err = shared.Ideal(ctx, all); err != nil || whole.isBeyondDecomposition() {
		return Unchecked, tooHigh, err
	}
	width := len(shared.Coordinates)
	p := c.newProgram("components", width-c.variables()+1)
	var ideals []query.Expr // the components, and then the variety
	for _, variety := range append(slices.Clip(location.Components), location.Variety) {
		ideal, err := shared.Ideal(ctx, queriesOf(variety.Equations))
		if err != nil {
			return "", "", err
		}
		ideals = append(ideals, p.Let("The equations of a component or, last, of the location.", ideal))
	}
	components, variety := ideals[:len(ideals)-1], ideals[len(ideals)-1]
	failing := func(equations, zeros query.Expr) *query.Answer {
		return p.Ask("An equation of one ideal that fails on the zeros of another.",
			query.Apply("firstNotImplied", equations, query.Variables(0, width), zeros, query.Polys{}, spareVariable(p)))
	}
	answers, union := make([]componentAnswers, len(components)), components[0]
	for i, ideal := range components {
		answers[i] = componentAnswers{
			dimension: p.Ask("The dimension of a component, with one auxiliary variable.", query.Apply("dimensionOf", ideal)),
			outside:   failing(variety, ideal),
			primes:    p.AskRows("Its primes.", query.Apply("primesOf", ideal, query.Polys{}), query.AnyCount),
			apart:     map[int]*query.Answer{},
		}
		for j, other := range components {
			if j != i {
				answers[i].apart[j] = failing(other, ideal)
			}
		}
		union = query.Apply("commonPart", union, ideal)
	}
	uncovered := failing(union, variety)
	if err := c.system.Evaluate(ctx, p); err != nil {
		return "", "", err
	}
	for i, component := range location.Components {
		if fault, err := answers[i].fault(component, 1+len(c.hidden())); fault != "" || err != nil {
			return Refuted, fmt.Sprintf("component %d %s", i+1, fault), err
		}
	}
	if len(uncovered.Row()) > 0 {
		return Refuted, "they leave out some zeros of the equations", nil
	}
	return Confirmed, "they are the irreducible parts, and have their dimensions", nil
}

// fault says what is wrong with a component, in a ring with some variables that are not the result's.
func (a componentAnswers) fault(component Variety, others int) (string, error) {
	dimension, err := a.dimension.Int()
	switch dimension = max(dimension-others, -1); {
	case err != nil:
		return "", err
	case len(a.outside.Row()) > 0:
		return "does not satisfy the equations", nil
	case dimension != component.Dimension:
		return fmt.Sprintf("has dimension %d, not %d", dimension, component.Dimension), nil
	case len(a.primes.Rows) != 1:
		return "is not irreducible", nil
	}
	for j := range len(a.apart) + 1 {
		if apart, other := a.apart[j]; other && len(apart.Row()) == 0 {
			return fmt.Sprintf("lies on component %d", j+1), nil
		}
	}
	return "", nil
}
