// Package boxes refutes conjunctions by interval arithmetic and bisection.
//
// A box is dropped when an atom is false on all of it. Values are bounded term by
// term and by the mean value theorem, which also narrows the box. A variable in
// which every atom that is still open improves the same way is fixed at that end.
package boxes

import (
	"math"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/work"
)

// maxDepth is how often a box is halved, for each variable, before the search gives up.
const maxDepth = 24

type power struct{ variable, exponent int }

type term struct {
	coefficient Interval
	powers      []power
}

type poly []term

// A constraint is an atom that does not ask for Negative alone, with its partial derivatives.
type constraint struct {
	value  poly
	slopes []poly
	signs  formula.Signs
}

type search struct{ *work.Meter }

// Refute reports whether it shows a conjunction to have no solution.
func Refute(t *formula.Table, atoms []formula.Atom) bool {
	variables := formula.All(atoms).Variables()
	compile := func(f exact.Poly) poly {
		t.Meter.Spend(50 * formula.Size(f))
		var p poly
		for _, each := range exact.Terms(f) {
			next := term{coefficient: enclose(each.Coeff)}
			for v, e := range each.Monomial.All() {
				next.powers = append(next.powers, power{slices.Index(variables, v), e})
			}
			p = append(p, next)
		}
		return p
	}
	var open []*constraint
	for _, a := range atoms {
		// The bounds on variables are in the box already.
		if a.Signs == formula.NonZero || a.Poly.Degree() == 1 && len(a.Poly.Variables) == 1 {
			continue
		}
		f, signs := a.Oriented()
		c := &constraint{value: compile(f), signs: signs}
		for _, v := range variables {
			c.slopes = append(c.slopes, compile(exact.Derivative(f, v)))
		}
		open = append(open, c)
	}
	return search{t.Meter}.refute(Bounds(t, atoms, variables), open, maxDepth*len(variables))
}

func (s search) evaluate(p poly, box []Interval) Interval {
	var sum Interval
	for _, t := range p {
		s.Spend(1 + 2*len(t.powers))
		product := t.coefficient
		for _, f := range t.powers {
			product = product.mul(box[f.variable].pow(f.exponent))
		}
		sum = sum.add(product)
	}
	return sum
}

// refute may overwrite the box.
func (s search) refute(box []Interval, constraints []*constraint, depth int) bool {
	var open []*constraint
	smear, trends := make([]float64, len(box)), make([]formula.Signs, len(box))
	for _, c := range constraints {
		signs := s.evaluate(c.value, box).signs()
		if signs&c.signs == 0 {
			return true
		}
		if signs.Within(c.signs) {
			continue
		}
		slopes := make([]Interval, len(box))
		for i, slope := range c.slopes {
			slopes[i] = s.evaluate(slope, box)
		}
		if !s.narrow(box, c, slopes) {
			return true
		}
		open = append(open, c)
		total := 0.0
		for i, slope := range slopes {
			if c.slopes[i] != nil && box[i].Bounded() {
				total += slope.magnitude() * (box[i].Hi - box[i].Lo)
			}
		}
		for i, slope := range slopes {
			if c.slopes[i] == nil {
				continue
			}
			if trends[i] |= slope.signs(); c.signs == formula.Zero {
				trends[i] = formula.Any
			}
			if box[i].Bounded() && total < math.MaxFloat64 {
				smear[i] += slope.magnitude() * (box[i].Hi - box[i].Lo) / total
			}
		}
	}
	widest, fixed := 0, false
	for i, side := range box {
		if side.Bounded() && side.Lo < side.Hi && trends[i]&formula.NonZero != formula.NonZero {
			if box[i], fixed = (Interval{side.Hi, side.Hi}), true; trends[i]&formula.Negative != 0 {
				box[i] = Interval{side.Lo, side.Lo}
			}
		}
		if smear[i] > smear[widest] {
			widest = i
		}
	}
	switch {
	case depth == 0 || open == nil:
		return false
	case fixed:
		return s.refute(box, open, depth-1)
	case !(smear[widest] > 0):
		return false
	}
	upper, middle := slices.Clone(box), box[widest].Middle()
	box[widest].Hi, upper[widest].Lo = middle, middle
	return s.refute(box, open, depth-1) && s.refute(upper, open, depth-1)
}

// narrow shrinks a box by the mean value form of a constraint, and reports false if nothing is left.
func (s search) narrow(box []Interval, c *constraint, slopes []Interval) bool {
	centre, changes := make([]Interval, len(box)), make([]Interval, len(box))
	for i, side := range box {
		middle := min(side.Hi, max(side.Lo, 0))
		if side.Bounded() {
			middle = side.Middle()
		}
		if centre[i] = (Interval{middle, middle}); c.slopes[i] != nil {
			changes[i] = slopes[i].mul(side.add(centre[i].neg()))
		}
	}
	// The changes must add up to something in needed.
	needed := s.evaluate(c.value, centre).neg()
	if c.signs != formula.Zero {
		needed.Hi = math.Inf(1)
	}
	s.Spend(30 + len(box)*(4+len(box)/2))
	all := needed
	for i := range box {
		all = all.add(changes[i].neg())
		if c.slopes[i] == nil || slopes[i].signs()&formula.Zero != 0 {
			continue
		}
		own := needed
		for j, change := range changes {
			if j != i && c.slopes[j] != nil {
				own = own.add(change.neg())
			}
		}
		if box[i] = box[i].meet(centre[i].add(own.mul(slopes[i].inverse()))); box[i].Lo > box[i].Hi {
			return false
		}
	}
	return all.signs()&formula.Zero != 0
}
