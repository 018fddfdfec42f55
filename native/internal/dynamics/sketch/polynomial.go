package sketch

import (
	"math"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// maxLineDegree is the highest degree in one unknown for which the roots of a condition are found.
const maxLineDegree = 24

// A layout gives the slots of a state: the variables, the parameters, and then one
// over each polynomial in the parameters that something is divided by.
type layout struct {
	vars, params int
	denominators []polynomial
	slots        map[string]int
}

// A polynomial is in the slots of a state.
type polynomial []term

type term struct {
	coeff float64
	// moving has the powers of variables, which make up monomial, and fixed those of other slots.
	moving, fixed []power
	monomial      exact.Monomial
}

type power struct{ slot, exponent int }

func float(s exact.Scalar) float64 {
	const bits = 53
	wide, _ := exact.Float(s, bits)
	f, _ := wide.Float64()
	return f
}

// compile takes a polynomial in which the parameters may also stand as the variables after the model's.
func (l *layout) compile(f exact.Poly) (p polynomial) {
	for _, t := range exact.Terms(f) {
		var moving []power
		for v, e := range t.Monomial.All() {
			moving = append(moving, power{v, e})
		}
		if !t.Coeff.HasParams() {
			p = append(p, term{coeff: float(t.Coeff), moving: moving, monomial: t.Monomial})
			continue
		}
		var inverse []power
		denominator := exact.Denominator(exact.Const(t.Coeff))
		scale := 1.0
		if denominator.HasParams() {
			inverse = []power{{l.inverse(denominator), 1}}
		} else {
			scale = 1 / float(denominator)
		}
		for _, part := range l.compile(exact.Raise(exact.Const(t.Coeff.Mul(denominator)), l.vars)) {
			p = append(p, term{scale * part.coeff, moving, slices.Concat(part.moving, inverse), t.Monomial})
		}
	}
	return p
}

func (l *layout) inverse(denominator exact.Scalar) int {
	key := denominator.Key()
	if _, known := l.slots[key]; !known {
		l.slots[key] = l.vars + l.params + len(l.denominators)
		l.denominators = append(l.denominators, l.compile(exact.Const(denominator)))
	}
	return l.slots[key]
}

// complete returns a state with its inverses, or nil if one of them is undefined.
func (l *layout) complete(start []float64) []float64 {
	state := append(make([]float64, 0, len(start)+len(l.denominators)), start...)
	for _, d := range l.denominators {
		value, size := d.at(start)
		if sign(value, size) == 0 {
			return nil
		}
		state = append(state, 1/value)
	}
	return state
}

func product(value float64, powers []power, state []float64) float64 {
	for _, p := range powers {
		switch x := state[p.slot]; p.exponent {
		case 1:
			value *= x
		case 2:
			value *= x * x
		default:
			value *= math.Pow(x, float64(p.exponent))
		}
	}
	return value
}

// at returns the value at a state, and the size of its terms.
func (p polynomial) at(state []float64) (value, size float64) {
	for i := range p {
		t := product(product(p[i].coeff, p[i].fixed, state), p[i].moving, state)
		value, size = value+t, size+math.Abs(t)
	}
	return value, size
}

// A condition is one of the model's, with the variables that it has.
type condition struct {
	bridge.Condition
	value     polynomial
	variables []int
}

func (l *layout) conditions(all []bridge.Condition) []condition {
	compiled := make([]condition, len(all))
	for i, c := range all {
		compiled[i] = condition{c, l.compile(c.Value), exact.Variables(c.Value)}
	}
	return compiled
}

func (c *condition) holds(state []float64) bool {
	value, size := c.value.at(state)
	return holds(c.Relation, value, size)
}

// along returns the solved course of a condition as one variable ranges over all the reals.
func (c *condition) along(state []float64, v int) course {
	old := state[v]
	state[v] = 1
	line := course{coeffs: []float64{0}, relation: c.Relation}
	for _, t := range c.value {
		e := t.monomial.Exponent(v)
		if e > maxLineDegree {
			state[v] = old
			return course{coeffs: []float64{0}, relation: bridge.Zero}
		}
		for len(line.coeffs) <= e {
			line.coeffs = append(line.coeffs, 0)
		}
		value := product(product(t.coeff, t.fixed, state), t.moving, state)
		if line.coeffs[e] += value; e == 0 {
			line.size += math.Abs(value)
		}
	}
	state[v] = old
	top := len(line.coeffs) - 1
	for top > 0 && line.coeffs[top] == 0 {
		top--
	}
	if line.coeffs = line.coeffs[:top+1]; top == 1 {
		line.roots = []float64{-line.coeffs[0] / line.coeffs[1]}
	} else if top > 1 {
		// Fujiwara's bound holds all roots.
		bound := math.SmallestNonzeroFloat64
		for i, c := range line.coeffs[:top] {
			bound = max(bound, math.Pow(math.Abs(c/line.coeffs[top]), 1/float64(top-i)))
		}
		line.solve(-1-3*bound, 1+3*bound)
	}
	return line
}

// allowed lists the windows of a variable in which some conditions hold, the other slots being as they are.
// An end that has no short exact value counts as open.
func allowed(conditions []*condition, state []float64, v int) []window {
	courses, positions := make([]course, len(conditions)), make([]int, len(conditions))
	for i, c := range conditions {
		courses[i], positions[i] = c.along(state, v), i
	}
	found := windows(courses, positions, math.Inf(-1), math.Inf(1))
	for i := range found {
		for _, e := range []*end{&found[i].from, &found[i].to} {
			e.open = e.open || len(courses[e.condition].coeffs) > 2
		}
	}
	return found
}

// choose gives a variable a value for which some conditions hold, and reports whether there is one.
func choose(conditions []*condition, state []float64, v int, gene float64, digits int) bool {
	found := allowed(conditions, state, v)
	if len(found) == 0 {
		return false
	}
	i, gene := share(gene, len(found))
	if state[v] = found[i].place(gene); gene > 0 && gene < 1 || found[i].from.open || found[i].to.open {
		state[v] = rounded(state[v], digits, found[i].from.at, found[i].to.at)
	}
	return true
}

// decidedAt lists, for each of some unknowns, the conditions that have it and no later one.
func decidedAt(conditions []condition, unknowns []int) [][]*condition {
	position := make(map[int]int, len(unknowns))
	for i, v := range unknowns {
		position[v] = i + 1
	}
	decided := make([][]*condition, len(unknowns))
	for i := range conditions {
		last := 0
		for _, v := range conditions[i].variables {
			last = max(last, position[v])
		}
		if last > 0 {
			decided[last-1] = append(decided[last-1], &conditions[i])
		}
	}
	return decided
}

func allHold(conditions []condition, state []float64) bool {
	for i := range conditions {
		if !conditions[i].holds(state) {
			return false
		}
	}
	return true
}
