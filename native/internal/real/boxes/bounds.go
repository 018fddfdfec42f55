package boxes

import (
	"math"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/formula"
)

// Bounds returns, for each of some variables, an interval that holds its values
// on a conjunction. It reads them from atoms in that variable alone and from ellipsoids.
func Bounds(t *formula.Table, atoms []formula.Atom, variables []int) []Interval {
	box := make([]Interval, len(variables))
	for i, v := range variables {
		box[i] = whole()
		for _, a := range atoms {
			if a.Poly.Degree() > 2 || exact.DegreeIn(a.Poly.Poly, v) == 0 {
				continue
			}
			if a.Signs.Within(formula.NonNegative) {
				box[i] = box[i].meet(shadow(t, a.Poly.Poly, v))
			}
			if a.Signs.Within(formula.NonPositive) {
				box[i] = box[i].meet(shadow(t, a.Poly.Neg(), v))
			}
		}
	}
	return box
}

// shadow bounds variable v where f, of degree at most two, is not negative. It maximises f over each other variable, exactly.
func shadow(t *formula.Table, f exact.Poly, v int) Interval {
	for _, u := range exact.Variables(f) {
		if u == v {
			continue
		}
		c := t.Coefficients(f, u)
		if len(c) == 1 {
			continue
		}
		if len(c) == 2 || formula.SignOf(exact.Lead(c[2]).Coeff) != formula.Negative {
			return whole()
		}
		f = c[0].Sub(exact.Scale(t.Mul(c[1], c[1]), exact.Frac(1, 4).Div(exact.Lead(c[2]).Coeff)))
	}
	c, b, a := exact.Coefficient(f, ""), exact.Coefficient(f, exact.Power(v, 1)), exact.Coefficient(f, exact.Power(v, 2))
	switch {
	case formula.SignOf(a) == formula.Negative:
		centre := b.Div(a).Mul(exact.Frac(-1, 2))
		radius := up(math.Sqrt(max(0, enclose(centre.Mul(centre).Sub(c.Div(a))).Hi)))
		return enclose(centre).add(Interval{-radius, radius})
	case !a.IsZero() || b.IsZero():
		return whole()
	case formula.SignOf(b) == formula.Positive:
		return Interval{enclose(c.Div(b).Neg()).Lo, math.Inf(1)}
	}
	return Interval{math.Inf(-1), enclose(c.Div(b).Neg()).Hi}
}
