package sampled

// A quantity that no flow and no reset changes is in the kernel of a linear map, so it
// needs no runs. Sought with coefficients free of the parameters, it needs no
// interpolation either, however many of them its initial value has.

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/algebra/implicit"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/dynamics/budget"
	"github.com/zariski/zariski/native/internal/dynamics/system"
	"github.com/zariski/zariski/native/internal/trace"
)

// conserve adds the equations that conserved quantities of the degree sought give.
func (f *search) conserve(ctx context.Context, b *budget.Budget, point lift.Point) error {
	quantities, err := f.conserved(ctx, b, point)
	if err != nil || len(quantities) == 0 {
		return err
	}
	trace.Route(ctx, "conserved quantities", "no flow or reset changes %d new polynomials of degree %d", len(quantities), f.sought)
	f.quantities = append(f.quantities, quantities...)
	equations, err := f.model.onStarts(ctx, b, quantities)
	if err != nil {
		return err
	}
	images, err := residues(point, modpoly.Ring{Field: point.Field, Vars: f.model.Vars}, equations)
	fresh := make([][]exact.Poly, len(f.Equations))
	for q := 0; q < len(fresh) && err == nil; q++ {
		var positions []int
		positions, err = f.independent(ctx, b, point, images, f.Equations[q])
		for _, i := range positions {
			fresh[q] = append(fresh[q], equations[i])
		}
	}
	if err == nil {
		_, err = f.prove(ctx, b, fresh)
	}
	return err
}

// conserved returns quantities of the degree sought that are no polynomials in the earlier ones. They are yet to be checked.
func (f *search) conserved(ctx context.Context, b *budget.Budget, point lift.Point) ([]exact.Poly, error) {
	m, degree := f.model, f.sought
	variables := slices.DeleteFunc(slices.Clone(m.bound[0]), func(v int) bool {
		return slices.ContainsFunc(m.Edges, func(edge system.Edge) bool { return slices.Contains(edge.Free, v) })
	})
	if !b.Affords(2 * eliminationWork(budget.Monomials(len(variables), degree))) {
		return nil, nil
	}
	monomials, err := standard(variables, degree, nil)
	if err != nil {
		return nil, err
	}
	all, err := m.unchanged(ctx, b, point, newColumns(m.Vars, monomials[1:]))
	if all = slices.DeleteFunc(all, func(g modpoly.Poly) bool { return g.Degree() < degree }); err != nil || len(all) == 0 {
		return nil, err
	}
	positions, err := f.independent(ctx, b, point, all, f.quantities)
	if err != nil || len(positions) == 0 {
		return nil, err
	}
	var first []modpoly.Poly
	for _, i := range positions {
		first = append(first, all[i])
	}
	few := newColumns(m.Vars, support(first))
	image := func(ctx context.Context, other lift.Point) ([]modpoly.Poly, error) {
		found, err := m.unchanged(ctx, b, other, few)
		return slices.DeleteFunc(found, func(g modpoly.Poly) bool {
			return !slices.ContainsFunc(first, func(h modpoly.Poly) bool { return slices.Equal(g.Exp(0), h.Exp(0)) })
		}), err
	}
	point.Params = nil
	return lift.Polys(ctx, lift.Domain{Numbers: m.Domain.Numbers}, m.Vars, point, first, image, func([]exact.Poly) (bool, error) { return true, nil })
}

// independent returns the positions of polynomials that the multiples of some equations and the polynomials before them do not give.
func (f *search) independent(ctx context.Context, b *budget.Budget, point lift.Point, fs []modpoly.Poly, equations []exact.Poly) ([]int, error) {
	basis, err := f.multiples(ctx, b, point, equations)
	if err != nil {
		return nil, err
	}
	r := modpoly.Ring{Field: point.Field, Vars: f.model.Vars}
	if fs, err = groebner.NormalForms(b.Meter(ctx, basisWork), r, basis, fs); err != nil {
		return nil, err
	}
	monomials := support(fs)
	slices.Sort(monomials)
	monomials = slices.Compact(monomials)
	var positions []int
	span := modlinalg.NewSpan(point.Field, len(monomials))
	for i, g := range fs {
		row := make([]uint32, len(monomials))
		for k, m := range support(fs[i : i+1]) {
			column, _ := slices.BinarySearch(monomials, m)
			row[column] = g.Coeffs[k]
		}
		if span.Add(row) {
			positions = append(positions, i)
		}
	}
	return positions, nil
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
	return implicit.Annihilator(ctx, modpoly.Ring{Field: f, Vars: m.Vars}, c.exponents, span)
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
