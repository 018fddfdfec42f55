// Package chart finds coordinates in which short equations are sparse, so that they
// can be checked and compared without being expanded.
//
// An equation such as (x + y)^4970 = x^267 is a binomial in x and x + y. Each sum that
// is raised to a high power takes the place of a variable in which it is linear,
// which is a change of coordinates with a polynomial inverse. One that cannot, such as
// x^2 + y^2, becomes a further coordinate, tied to the others by a relation. Either way
// the space of states is mapped isomorphically, so ideals keep their dimensions,
// radicals and containments.
package chart

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/query"
)

// A Chart is a system of coordinates on the states.
type Chart struct {
	// Coordinates gives each variable of the chart in those of the model, and Inverse the converse.
	Coordinates, Inverse []exact.Poly
	// Relations generate the equations between the chart's variables, unless Loose is set.
	Relations []exact.Poly
	// Loose says that a relation was left out because using it would expand a high power. The
	// chart then has points that are no states, so what fails in it may be true of the states.
	Loose bool
	// Changed is unset if the first coordinates are the model's variables and any others are zero.
	Changed bool
}

// Plain returns the chart of the model's own variables.
func Plain(variables int) Chart {
	return Chart{Coordinates: query.Variables(0, variables), Inverse: query.Variables(0, variables)}
}

// Padded returns c with coordinates that are always zero, up to a width.
func (c Chart) Padded(width int) Chart {
	extra := width - len(c.Coordinates)
	c.Relations = slices.Concat(c.Relations, query.Variables(len(c.Coordinates), extra))
	c.Coordinates = slices.Concat(c.Coordinates, make([]exact.Poly, extra))
	return c
}

// Express writes a polynomial in the chart. Variables past the model's come after the chart's.
func (c Chart) Express(ctx context.Context, f exact.Poly) (exact.Poly, error) {
	variables, width := len(c.Inverse), len(c.Coordinates)
	if f.Degree() < 1 || !c.Changed && variables == width {
		return f, nil
	}
	for v, coordinate := range c.Coordinates {
		if lead := exact.Lead(coordinate); lead.Monomial == exact.Lead(f).Monomial {
			if ratio := exact.Lead(f).Coeff.Div(lead.Coeff); exact.Scale(coordinate, ratio).Equal(f) {
				return exact.Scale(exact.Var(v), ratio), nil
			}
		}
	}
	further := max(slices.Max(exact.Variables(f))+1-variables, 0)
	return exact.Substitute(ctx, f, slices.Concat(c.Inverse, query.Variables(width, further)))
}

// ExpressAll applies [Chart.Express] to each polynomial.
func (c Chart) ExpressAll(ctx context.Context, fs []exact.Poly) (query.Polys, error) {
	expressed := make(query.Polys, len(fs))
	for i, f := range fs {
		var err error
		if expressed[i], err = c.Express(ctx, f); err != nil {
			return nil, err
		}
	}
	return expressed, nil
}

// Ideal writes equations in the chart, in their order, and adds its relations.
func (c Chart) Ideal(ctx context.Context, equations []query.Equation) (query.Polys, error) {
	ideal := make(query.Polys, len(equations))
	for i, e := range equations {
		if e.Coordinates == nil {
			e.Coordinates = query.Variables(0, len(c.Inverse))
		}
		images, err := c.ExpressAll(ctx, e.Coordinates)
		if err != nil {
			return nil, err
		}
		if ideal[i], err = exact.Substitute(ctx, e.Value, images); err != nil {
			return nil, err
		}
	}
	return append(ideal, c.Relations...), nil
}

// Field writes a vector field in the chart.
func (c Chart) Field(ctx context.Context, rates []exact.Poly) (query.Polys, error) {
	field := make([]exact.Poly, len(c.Coordinates))
	for v, coordinate := range c.Coordinates {
		field[v] = Derivative(coordinate, rates)
	}
	return c.ExpressAll(ctx, field)
}

// Map writes a polynomial map as one from this chart to another.
func (c Chart) Map(ctx context.Context, images []exact.Poly, target Chart) (query.Polys, error) {
	composed := make([]exact.Poly, len(target.Coordinates))
	for v, coordinate := range target.Coordinates {
		var err error
		if composed[v], err = exact.Substitute(ctx, coordinate, images); err != nil {
			return nil, err
		}
	}
	return c.ExpressAll(ctx, composed)
}

// Derivative returns that of f along a vector field, which leaves any further variables alone.
func Derivative(f exact.Poly, rates []exact.Poly) exact.Poly {
	var derivative exact.Poly
	for _, v := range exact.Variables(f) {
		if v < len(rates) && !rates[v].IsZero() {
			derivative = derivative.Add(exact.Derivative(f, v).Mul(rates[v]))
		}
	}
	return derivative
}
