package sampled

import (
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// A model is a system with a formula for each flow, reset and guard.
type model struct {
	*system.System
	// flows has the formula of each location, or nil where time changes nothing.
	flows  []*formula
	resets []*formula
	// guards has for each edge the equations of its guard, and then the disequations.
	guards []*formula
	// pins has for each edge the values that its guard gives to free variables, and
	// cutting marks the edges whose guards have other equations too.
	pins    []*formula
	cutting []bool
	// bound lists, for each location, the variables that an equation may need.
	bound [][]int
}

func newModel(s *system.System) *model {
	m := &model{System: s}
	shared := map[int]*formula{}
	for _, location := range s.Locations {
		var c *formula
		if len(location.Flows) > len(location.Inputs) {
			own := location.Flows[0]
			if shared[own] == nil {
				shared[own] = flowFormula(s.Flows[own])
			}
			c = shared[own]
		} else if len(location.Inputs) > 0 {
			c = newFormula()
		}
		for _, v := range location.Inputs {
			c.Variable(v)
		}
		m.flows = append(m.flows, c)
	}
	for _, reset := range s.Resets {
		m.resets = append(m.resets, resetFormula(reset))
	}
	for _, edge := range s.Edges {
		c := newFormula()
		for i, f := range slices.Concat(edge.Zero, edge.NonZero) {
			c.add(i, f)
		}
		m.guards = append(m.guards, c)
	}
	m.bound = m.boundVariables()
	for _, edge := range s.Edges {
		pins := pinFormula(edge.Zero, m.bound[edge.From])
		m.pins, m.cutting = append(m.pins, pins), append(m.cutting, len(pins.outputs) < len(edge.Zero))
	}
	return m
}

// pinFormula solves equations for variables that are not bound, each in terms of bound ones alone.
func pinFormula(equations []exact.Poly, bound []int) *formula {
	c := newFormula()
	for _, f := range equations {
		free := slices.DeleteFunc(exact.Variables(f), func(v int) bool { return slices.Contains(bound, v) })
		if len(free) != 1 || slices.ContainsFunc(c.outputs, func(o output) bool { return o.variable == free[0] }) {
			continue
		}
		top := exact.Collect(f, free[0])[0]
		if slope, constant := exact.Constant(top.Coeff); constant && top.Exponent == 1 {
			c.add(free[0], exact.Var(free[0]).Sub(exact.Scale(f, slope.Inv())))
		}
	}
	return c
}

func flowFormula(flow system.Map) *formula {
	c := newFormula()
	for v, value := range flow {
		if !value.IsZero() {
			c.Variable(v)
			c.add(v, value)
		}
	}
	return c
}

func resetFormula(reset system.Map) *formula {
	c := newFormula()
	for v, value := range reset {
		if !value.Equal(exact.Var(v)) {
			c.add(v, value)
		}
	}
	return c
}

// boundVariables leaves out the variables that may have any value whatever the others
// are: the inputs, and those that are free on every way in and that the flow does not read.
func (m *model) boundVariables() [][]int {
	tied := make([][]bool, len(m.Locations))
	for q, flow := range m.flows {
		if tied[q] = make([]bool, m.Vars); flow == nil {
			continue
		}
		for _, g := range flow.Gates[1:] {
			if !g.Product() {
				tied[q][g.Variable] = true
			}
		}
	}
	for _, start := range m.Starts {
		for _, v := range exact.Variables(start.Basis...) {
			tied[start.Location][v] = true
		}
	}
	for _, edge := range m.Edges {
		for v := range m.Vars {
			tied[edge.To][v] = tied[edge.To][v] || !slices.Contains(edge.Free, v)
		}
	}
	bound := make([][]int, len(m.Locations))
	for q, location := range m.Locations {
		for v := range m.Vars {
			if tied[q][v] && !slices.Contains(location.Inputs, v) {
				bound[q] = append(bound[q], v)
			}
		}
	}
	return bound
}

// unguarded returns the model without its guards.
func (m *model) unguarded() *model {
	s := *m.System
	s.Edges = slices.Clone(s.Edges)
	for i := range s.Edges {
		s.Edges[i].Zero, s.Edges[i].NonZero = nil, nil
	}
	return newModel(&s)
}
