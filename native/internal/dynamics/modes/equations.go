package modes

import (
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/toric"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// Equations up to expandedDegree are written out if that is no longer, and quadrics always.
const expandedDegree = 4

// A generator is an equation in modes, which may have roots, with the real equations that it stands for.
type generator struct {
	short bridge.Equation
	real  []bridge.Equation
}

// equations returns generators of an envelope's ideal, the linear ones first. It leaves out
// any whose real form is too long to write, and then reports that they are not whole.
func (w *worker) equations(e *envelope) (generators []generator, whole bool) {
	var linear, curved []exact.Poly
	for _, f := range e.zero {
		for _, part := range w.realParts(f) {
			if part.Degree() == 1 {
				linear = append(linear, part)
			} else {
				curved = append(curved, part)
			}
		}
	}
	linear = w.echelon(linear)
	slices.SortFunc(linear, func(a, b exact.Poly) int { return exact.Lead(a).Monomial.Compare(exact.Lead(b).Monomial) })
	whole = true
	for _, f := range slices.Concat(linear, curved) {
		generators = append(generators, plain(f))
	}
	relations, twins := w.generators(e), w.twins(e.modes)
	for i, u := range relations {
		if slices.ContainsFunc(relations[:i], func(v toric.Relation) bool { return conjugates(u, v, twins) }) {
			continue
		}
		g := w.realise(bridge.Equation{Value: binomial(u), Coordinates: e.modes}, twins)
		whole = whole && len(g.real) > 0
		if g.real = slices.DeleteFunc(g.real, func(f bridge.Equation) bool { return repeats(generators, f) }); len(g.real) > 0 {
			generators = append(generators, g)
		}
	}
	return generators, whole
}

func plain(f exact.Poly) generator {
	equation := bridge.Equation{Value: exact.Primitive(f)}
	return generator{equation, []bridge.Equation{equation}}
}

// repeats reports whether an equation is among some generators, up to a factor.
func repeats(generators []generator, e bridge.Equation) bool {
	return slices.ContainsFunc(flatten(generators), func(other bridge.Equation) bool {
		return slices.EqualFunc(e.Coordinates, other.Coordinates, exact.Poly.Equal) &&
			exact.Lead(e.Value).Monomial == exact.Lead(other.Value).Monomial && exact.Monic(e.Value).Equal(exact.Monic(other.Value))
	})
}

func flatten(generators []generator) []bridge.Equation {
	var equations []bridge.Equation
	for _, g := range generators {
		equations = append(equations, g.real...)
	}
	return equations
}

// degree is at least that of an equation in the variables.
func degree(e bridge.Equation) int {
	if e.Coordinates == nil {
		return e.Value.Degree()
	}
	weights := make([]int, len(e.Coordinates))
	for v, coordinate := range e.Coordinates {
		weights[v] = coordinate.Degree()
	}
	return system.Weight(e.Value, weights)
}

// tidy drops the coordinates that an equation does not use, and all of them if it is about as short without.
func (w *worker) tidy(e bridge.Equation) bridge.Equation {
	e = compact(e)
	renamed := !slices.ContainsFunc(e.Coordinates, func(f exact.Poly) bool { return f.Degree() != 1 || !f.Equal(monic(exact.Lead(f).Monomial)) })
	if !renamed && degree(e) > expandedDegree {
		return e
	}
	expanded := bridge.Equation{Value: exact.Primitive(w.substitute(e.Value, e.Coordinates))}
	if degree(e) > 2 && len(expanded.Format(exact.Ring{})) > len(e.Format(exact.Ring{})) {
		return e
	}
	return expanded
}

func compact(e bridge.Equation) bridge.Equation {
	used := exact.Variables(e.Value)
	coordinates := make([]exact.Poly, len(used))
	for i, v := range used {
		coordinates[i] = e.Coordinates[v]
	}
	return bridge.Equation{Value: exact.Rename(e.Value, func(v int) int { return slices.Index(used, v) }), Coordinates: coordinates}
}

// multiply returns the product of two equations, unexpanded.
func (w *worker) multiply(a, b bridge.Equation) bridge.Equation {
	var product bridge.Equation
	product.Value = one
	for _, e := range []bridge.Equation{a, b} {
		if e.Coordinates == nil {
			e = bridge.Equation{Value: exact.Var(0), Coordinates: []exact.Poly{e.Value}}
		}
		offset := len(product.Coordinates)
		product.Value = w.product(product.Value, exact.Rename(e.Value, func(v int) int { return offset + v }))
		product.Coordinates = append(product.Coordinates, e.Coordinates...)
	}
	return product
}
