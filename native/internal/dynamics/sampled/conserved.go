package sampled

// A quantity that no flow and no reset changes is in the kernel of a linear map, so it
// needs no runs. Sought with coefficients free of the parameters, it needs no
// interpolation either, however many of them its initial value has.

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/dynamics/budget"
)

// conserved returns conserved quantities of a degree, in some variables, without those
// whose leading monomial is a multiple of another's. They are yet to be checked.
func (m *model) conserved(ctx context.Context, b *budget.Budget, variables []int, degree int) ([]exact.Poly, error) {
	monomials, err := standard(variables, degree, nil)
	if err != nil {
		return nil, err
	}
	domain := lift.Domain{Numbers: m.Domain.Numbers}
	for point := range domain.Points(ctx, 0) {
		first, err := m.unchanged(ctx, b, point, newColumns(m.Vars, monomials[1:]))
		first = slices.DeleteFunc(first, func(f modpoly.Poly) bool { return f.Degree() < degree })
		if err != nil || len(first) == 0 {
			return nil, err
		}
		few := newColumns(m.Vars, support(first))
		return lift.Polys(ctx, domain, m.Vars, point, first,
			func(ctx context.Context, other lift.Point) ([]modpoly.Poly, error) {
				return m.unchanged(ctx, b, other, few)
			},
			func([]exact.Poly) (bool, error) { return true, nil })
	}
	return nil, ctx.Err()
}

// unchanged returns the combinations of some columns that every flow and reset keeps, at random states and parameters.
func (m *model) unchanged(ctx context.Context, b *budget.Budget, point lift.Point, c *columns) ([]modpoly.Poly, error) {
	f, random := point.Field, rand.New(rand.NewPCG(uint64(point.Field.P), 0xc0))
	draw := func(count int) []uint32 {
		values := make([]uint32, count)
		for i := range values {
			values[i] = f.Random(random)
		}
		return values
	}
	span := modlinalg.NewSpan(f, len(c.gates))
	actions := slices.Clone(m.resets)
	for _, flow := range m.Flows {
		actions = append(actions, flowFormula(flow))
	}
	for i, action := range actions {
		for novel := true; novel && span.Rank() < len(c.gates); {
			work := (4*callWork+entryWork*float64(span.Rank())/2)*float64(len(c.gates)) + 4*callWork*float64(action.terms()+m.Vars)
			if err := b.Meter(ctx, work).Err(); err != nil {
				return nil, err
			}
			point.Params = draw(m.Domain.Params)
			p, err := action.at(point)
			if err != nil {
				return nil, err
			}
			novel = span.Add(change(c, p, pointAt(algebra{field: f}, draw(m.Vars)), i >= len(m.resets)))
		}
	}
	return c.relations(ctx, modpoly.Ring{Field: f, Vars: m.Vars}, span)
}

// change returns the derivative of each column along a flow, or what a reset adds to it.
func change(c *columns, p program, at jet, flow bool) []uint32 {
	values, after, row := p.evaluate(at), at.truncated(1), make([]uint32, len(c.gates))
	if flow {
		after.order = 2
		for v, value := range at.values {
			after.values[v] = after.constant(value[0])
		}
	}
	for i, o := range p.outputs {
		after.values[o.variable] = append(slices.Clone(after.values[o.variable][:after.order-1]), values.At(i, 0))
	}
	old, changed := c.formula.monomials(at), c.formula.monomials(after)
	for i, g := range c.gates {
		if row[i] = changed.At(g, after.order-1); !flow {
			row[i] = at.field.Sub(row[i], old.At(g, 0))
		}
	}
	return row
}

// onStarts returns the combinations of some polynomials and 1 that vanish on all initial states.
func (m *model) onStarts(ctx context.Context, b *budget.Budget, quantities []exact.Poly) ([]exact.Poly, error) {
	type row struct{ value, remainder exact.Poly }
	quantities = slices.Insert(quantities, 0, exact.Const(exact.Int(1)))
	for _, start := range m.Starts {
		var vanishing []exact.Poly
		pivots := map[exact.Monomial]row{}
		for _, f := range quantities {
			remainder, err := b.Reduce(ctx, f, start.Basis)
			if err != nil {
				return nil, err
			}
			for !remainder.IsZero() {
				lead := exact.Lead(remainder)
				pivot, known := pivots[lead.Monomial]
				if !known {
					pivots[lead.Monomial] = row{f, remainder}
					break
				}
				ratio := lead.Coeff.Div(exact.Lead(pivot.remainder).Coeff)
				multiple, err := b.Product(ctx, pivot.value, exact.Const(ratio))
				if err != nil {
					return nil, err
				}
				f, remainder = f.Sub(multiple), remainder.Sub(exact.Scale(pivot.remainder, ratio))
			}
			if remainder.IsZero() {
				vanishing = append(vanishing, f)
			}
		}
		quantities = vanishing
	}
	return quantities, nil
}
