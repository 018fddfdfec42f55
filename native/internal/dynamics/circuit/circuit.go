// Package circuit computes monomials with one product each, in whatever numbers or
// series its user has, so that a polynomial of any degree is evaluated without expanding anything.
package circuit

import "github.com/zariski/zariski/internal/exact"

// lowExponent is the highest power that is built one factor at a time, from monomials that are likely to be needed anyway.
const lowExponent = 16

// A Circuit grows as monomials are asked for.
type Circuit struct {
	// Gates begin with the constant 1, and follow those that they use.
	Gates []Gate
	index map[exact.Monomial]int
}

// A Gate is the product of two earlier gates, a variable, or the constant 1.
type Gate struct {
	// Left and Right are both 0 unless it is a product.
	Left, Right int
	// Variable is negative unless it is one.
	Variable int
}

// Product reports whether the gate multiplies two others.
func (g Gate) Product() bool { return g.Left > 0 }

// New returns a circuit that has only the constant.
func New() *Circuit {
	return &Circuit{Gates: []Gate{{Variable: -1}}, index: map[exact.Monomial]int{"": 0}}
}

// Variable returns the gate of a variable, which it adds if need be.
func (c *Circuit) Variable(v int) int { return c.Gate(exact.Power(v, 1)) }

// Gate returns the gate of a monomial, which it adds if need be.
func (c *Circuit) Gate(m exact.Monomial) int {
	if g, known := c.index[m]; known {
		return g
	}
	var last, exponent int
	for v, e := range m.All() {
		last, exponent = v, e
	}
	g := Gate{Variable: last}
	if m.Degree() > 1 {
		factor := exact.Power(last, 1)
		if exponent > lowExponent {
			factor = exact.Power(last, exponent/2)
		}
		g = Gate{Left: c.Gate(m.Div(factor)), Right: c.Gate(factor), Variable: -1}
	}
	c.index[m], c.Gates = len(c.Gates), append(c.Gates, g)
	return c.index[m]
}
