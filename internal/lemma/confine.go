package lemma

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/chart"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/query"
)

// A Confined flow is one that stays on the zeros of some equations.
type Confined struct {
	// Field has the flow's rates, and zero for its inputs.
	Field []exact.Poly
	// Staying has the equations, and Moving those that hold too if any time passes: their
	// successive derivatives, as long as these have no input.
	Staying, Moving []exact.Poly
	// Values has each variable, or its value if it is an input that the equations determine.
	Values []exact.Poly
	// Inputs are the others.
	Inputs []int
	// steady has the staying equations that no change of those inputs can break.
	steady []exact.Poly
}

// Confine works out what some equations say of a flow that must keep them.
func (s Search) Confine(ctx context.Context, field []exact.Poly, inputs []int, staying []exact.Poly) (Confined, error) {
	c := Confined{Field: field, Staying: staying, Values: query.Variables(0, s.Variables), Inputs: slices.Clone(inputs)}
	for _, f := range staying {
		if err := c.determine(ctx, f); err != nil {
			return c, err
		}
	}
	for waiting := slices.Clone(staying); len(waiting) > 0; waiting = waiting[1:] {
		f, err := exact.Substitute(ctx, waiting[0], c.Values)
		if err != nil {
			return c, err
		}
		if c.hasInput(f) {
			continue
		}
		if slices.ContainsFunc(staying, waiting[0].Equal) {
			c.steady = append(c.steady, waiting[0])
		}
		derivative := chart.Derivative(f, field)
		known := premises{search: &s, generators: slices.Concat(staying, c.Moving)}
		remainder, err := known.remainder(ctx, derivative, nil)
		if err != nil {
			return c, err
		}
		if !remainder.IsZero() && !c.hasInput(derivative) {
			c.Moving, waiting = append(c.Moving, derivative), append(waiting, derivative)
		}
	}
	return c, nil
}

// determine solves an equation for an input, if it is linear in one.
func (c *Confined) determine(ctx context.Context, f exact.Poly) error {
	f, err := exact.Substitute(ctx, f, c.Values)
	if err != nil {
		return err
	}
	for i, u := range c.Inputs {
		slope, linear := exact.Constant(exact.Derivative(f, u))
		if !linear || slope.IsZero() {
			continue
		}
		images := query.Variables(0, len(c.Values))
		images[u] = images[u].Sub(exact.Scale(f, slope.Inv()))
		for v := range c.Values {
			if c.Values[v], err = exact.Substitute(ctx, c.Values[v], images); err != nil {
				return err
			}
		}
		c.Inputs = slices.Delete(c.Inputs, i, i+1)
		break
	}
	return nil
}

func (c Confined) hasInput(f exact.Poly) bool {
	return slices.ContainsFunc(c.Inputs, func(u int) bool { return exact.DegreeIn(f, u) > 0 })
}

// Steps returns the flow, and then each of Inputs, as steps of a location. A determined input moves with its value.
func (c Confined) Steps(location int) []Step {
	step := func(rates, known []exact.Poly) Step {
		field := make([]exact.Poly, len(c.Values))
		for v, value := range c.Values {
			field[v] = chart.Derivative(value, rates)
		}
		return Step{From: location, To: location, Field: field, Zero: known}
	}
	steps := []Step{step(c.Field, slices.Concat(c.Staying, c.Moving))}
	for _, u := range c.Inputs {
		translation := make([]exact.Poly, len(c.Values))
		translation[u] = exact.Const(exact.Int(1))
		steps = append(steps, step(translation, c.steady))
	}
	return steps
}
