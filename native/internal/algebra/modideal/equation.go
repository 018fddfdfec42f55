package modideal

import (
	"slices"

	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// An equation is a polynomial laid out for repeated evaluation: its cost
// depends on the variables that occur in it, not on the size of the ring.
type equation []term

type term struct {
	coeff  uint32
	powers []power
}

type power struct {
	variable int
	exponent uint32
}

func compile(f modpoly.Poly) equation {
	e := make(equation, f.Len())
	for i := range e {
		e[i].coeff = f.Coeffs[i]
		for v, exponent := range f.Exp(i) {
			if exponent > 0 {
				e[i].powers = append(e[i].powers, power{v, exponent})
			}
		}
	}
	return e
}

// degrees returns the variables of e, rising, each with its highest exponent.
func (e equation) degrees(vars int) []power {
	highest := make([]power, vars)
	for _, t := range e {
		for _, p := range t.powers {
			if p.exponent > highest[p.variable].exponent {
				highest[p.variable] = p
			}
		}
	}
	return slices.DeleteFunc(highest, func(p power) bool { return p.exponent == 0 })
}

// without evaluates t at the point but for the variable v, whose exponent it
// returns.
func (t term) without(f modular.Field, point []uint32, v int) (value, exponent uint32) {
	value = t.coeff
	for _, p := range t.powers {
		switch {
		case p.variable == v:
			exponent = p.exponent
		case p.exponent == 1:
			value = f.Mul(value, point[p.variable])
		default:
			value = f.Mul(value, f.Pow(point[p.variable], uint64(p.exponent)))
		}
	}
	return value, exponent
}

// solveFor sets the coordinate v, in which e is linear, so that e vanishes at
// the point. It fails if the coefficient of v vanishes there.
func (e equation) solveFor(f modular.Field, point []uint32, v int) bool {
	var coeffs [2]uint32
	for _, t := range e {
		value, exponent := t.without(f, point, v)
		coeffs[exponent] = f.Add(coeffs[exponent], value)
	}
	if coeffs[1] == 0 {
		return false
	}
	point[v] = f.Neg(f.Mul(coeffs[0], f.Inv(coeffs[1])))
	return true
}

// addGradient adds the gradient of e at the point to row.
func (e equation) addGradient(f modular.Field, point, row []uint32) {
	for _, t := range e {
		for _, p := range t.powers {
			slope, _ := t.without(f, point, p.variable)
			if p.exponent > 1 {
				slope = f.Mul(slope, f.Pow(point[p.variable], uint64(p.exponent-1)))
				slope = f.Mul(slope, f.FromInt(int64(p.exponent)))
			}
			row[p.variable] = f.Add(row[p.variable], slope)
		}
	}
}
