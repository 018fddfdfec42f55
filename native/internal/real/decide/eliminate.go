package decide

import (
	"maps"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/cells"
	"github.com/zariski/zariski/native/internal/real/formula"
)

// Virtual substitution eliminates a variable x of degree at most two. For fixed
// values of the others, the solutions in x are a union of intervals. If there is
// one, then the first starts at minus infinity, at a root where an atom that
// allows zero becomes true, or just after a root where a strict atom does. So the
// conjunction is satisfiable if and only if it holds at one of those test points,
// and that can be said without x. The same goes from the right. With an equation
// in x, its roots are enough, whatever the degree of the other atoms, unless all
// its coefficients vanish.

// A testPoint is (a + b·sqrt(d))/c, where its guard holds. The guard makes c positive and d not negative.
type testPoint struct {
	guard      formula.Formula
	a, b, c, d exact.Poly
	// beside moves the point by an infinitesimal, in the direction of the sweep.
	beside bool
}

// An elimination lists the test points for one variable.
type elimination struct {
	variable int
	points   []testPoint
	// direction is Positive for a sweep from minus infinity, and Negative for one from plus infinity.
	direction formula.Signs
	// equation is the index of the atom whose roots the points are, or -1.
	equation int
	cost     int
}

// eliminate decides a conjunction by virtual substitution, and what that leaves by a covering.
func (s *Solver) eliminate(atoms []formula.Atom) outcome {
	f := formula.All(atoms)
	e, found := s.cheapestElimination(atoms)
	if !found || len(f.Variables()) == 1 {
		return s.cover(f, cells.Orders(f)[0])
	}
	how := strategy{conjunction: s.eliminate}
	result := outcome{verdict: Unsatisfiable, method: Substitution}
	for i := range len(e.points) + 1 {
		var branch formula.Formula
		switch {
		case i > 0:
			p := e.points[i-1]
			branch = formula.And(p.guard, f.Map(func(a formula.Atom) formula.Formula { return s.at(a, e, p) }))
		case e.equation >= 0:
			branch = formula.All(slices.Delete(slices.Clone(atoms), e.equation, e.equation+1))
			for _, c := range s.table.Coefficients(atoms[e.equation].Poly.Poly, e.variable) {
				branch = formula.And(branch, s.table.Atom(c, formula.Zero))
			}
		default:
			branch = f.Map(func(a formula.Atom) formula.Formula { return s.atInfinity(a, e) })
		}
		switch o := s.cases(branch, how); o.verdict {
		case Satisfiable:
			return s.extend(atoms, o, e.variable)
		case Unknown:
			result = outcome{}
		}
	}
	return result
}

// extend gives a value to the variable that was eliminated from a satisfiable conjunction.
func (s *Solver) extend(atoms []formula.Atom, o outcome, v int) outcome {
	extended := outcome{verdict: Satisfiable, method: Substitution}
	if o.point == nil {
		return extended
	}
	atoms = slices.DeleteFunc(slices.Clone(atoms), func(a formula.Atom) bool { return !slices.Contains(a.Poly.Variables, v) })
	line := s.cover(s.table.Fix(formula.All(atoms), o.point, func(u int) bool { return u != v }), []int{v})
	if line.point != nil {
		extended.point, extended.rough = maps.Clone(o.point), o.rough || line.rough
		extended.point[v] = line.point[v]
	}
	return extended
}

func (s *Solver) cheapestElimination(atoms []formula.Atom) (best elimination, found bool) {
	consider := func(e elimination, degree int) {
		e.cost = degree
		for _, p := range e.points {
			size := formula.Size(p.a) + formula.Size(p.c) + 4*formula.Size(p.d)
			e.cost += degree * (4 + size) * (1 + max(p.a.Degree(), p.c.Degree(), p.d.Degree()))
		}
		if !found || e.cost < best.cost {
			best, found = e, true
		}
	}
	for _, v := range formula.All(atoms).Variables() {
		highest, total := 0, 0
		for _, a := range atoms {
			degree := exact.DegreeIn(a.Poly.Poly, v)
			highest, total = max(highest, degree), total+degree*degree
		}
		up := elimination{variable: v, direction: formula.Positive, equation: -1}
		down := elimination{variable: v, direction: formula.Negative, equation: -1}
		for i, a := range atoms {
			if degree := exact.DegreeIn(a.Poly.Poly, v); degree == 0 || degree > 2 || highest > 2 && a.Signs != formula.Zero {
				continue
			}
			rising, falling := s.roots(a.Poly.Poly, v, a.Signs&formula.Zero == 0, atoms)
			switch a.Signs & formula.NonZero {
			case formula.Positive:
				up.points, down.points = append(up.points, rising...), append(down.points, falling...)
			case formula.Negative:
				up.points, down.points = append(up.points, falling...), append(down.points, rising...)
			default:
				both := slices.Concat(rising, falling)
				up.points, down.points = append(up.points, both...), append(down.points, both...)
				consider(elimination{variable: v, points: both, equation: i}, total)
			}
		}
		if highest <= 2 {
			consider(up, total)
			consider(down, total)
		}
	}
	return best, found
}

// roots returns those of f, of degree one or two in v, at which its slope is not
// negative, and those at which it is not positive. It leaves out those that some known atoms rule out.
func (s *Solver) roots(f exact.Poly, v int, beside bool, known []formula.Atom) (rising, falling []testPoint) {
	t := s.table
	coefficients := append(t.Coefficients(f, v), exact.Poly{})
	c, b, a := coefficients[0], coefficients[1], coefficients[2]
	add := func(list *[]testPoint, p testPoint) {
		p.beside = beside
		if !s.ruledOut(p.guard, known) {
			*list = append(*list, p)
		}
	}
	flat := t.Atom(a, formula.Zero)
	add(&rising, testPoint{guard: formula.And(flat, t.Atom(b, formula.Positive)), a: c.Neg(), c: b})
	add(&falling, testPoint{guard: formula.And(flat, t.Atom(b, formula.Negative)), a: c, c: b.Neg()})
	if a.IsZero() {
		return rising, falling
	}
	d := t.Mul(b, b).Sub(exact.Scale(t.Mul(a, c), exact.Int(4)))
	for _, sign := range []int64{1, -1} {
		unit := exact.Const(exact.Int(sign))
		p := testPoint{a: b.Mul(unit).Neg(), b: unit, c: exact.Scale(a, exact.Int(2*sign)), d: d}
		p.guard = formula.And(t.Atom(p.c, formula.Positive), t.Atom(d, formula.NonNegative))
		add(&rising, p)
		p.b = unit.Neg()
		add(&falling, p)
	}
	return rising, falling
}

// ruledOut reports whether the signs of terms show a conjunction to be false where some atoms hold.
func (s *Solver) ruledOut(guard formula.Formula, known []formula.Atom) bool {
	return guard.IsFalse() || slices.ContainsFunc(guard.Atoms(), func(a formula.Atom) bool {
		return s.table.PossibleSigns(a.Poly, known)&a.Signs == 0
	})
}

// atInfinity says that an atom holds where the sweep starts.
func (s *Solver) atInfinity(a formula.Atom, e elimination) formula.Formula {
	t := s.table
	coefficients := t.Coefficients(a.Poly.Poly, e.variable)
	f := t.Atom(coefficients[0], a.Signs)
	signs := a.Signs &^ formula.Zero
	for _, c := range coefficients[1:] {
		if e.direction == formula.Positive {
			signs = signs.Neg()
		}
		f = formula.Or(t.Atom(c, signs), formula.And(t.Atom(c, formula.Zero), f))
	}
	return f
}

// at says that an atom holds at a test point.
func (s *Solver) at(a formula.Atom, e elimination, p testPoint) formula.Formula {
	if !slices.Contains(a.Poly.Variables, e.variable) {
		return formula.Formula{Atom: a}
	}
	return s.signAt(a.Poly.Poly, a.Signs, e, p)
}

func (s *Solver) signAt(f exact.Poly, signs formula.Signs, e elimination, p testPoint) formula.Formula {
	t := s.table
	coefficients := t.Coefficients(f, e.variable)
	// By Horner's rule, f at the point is u + w·sqrt(d) over a power of c.
	u, w, scale := coefficients[len(coefficients)-1], exact.Poly{}, exact.Const(exact.Int(1))
	for _, c := range slices.Backward(coefficients[:len(coefficients)-1]) {
		scale = t.Mul(scale, p.c)
		u, w = t.Mul(u, p.a).Add(t.Mul(t.Mul(w, p.b), p.d)).Add(t.Mul(c, scale)), t.Mul(u, p.b).Add(t.Mul(w, p.a))
	}
	if !p.beside || len(coefficients) == 1 {
		return s.surdHas(u, w, p.d, signs)
	}
	slope := exact.Derivative(f, e.variable)
	if e.direction == formula.Negative {
		slope = slope.Neg()
	}
	// Beside the point f has its sign there or, if that is zero, the sign of its slope beside the point.
	after := s.signAt(slope, signs, e, p)
	weak := signs | formula.Zero
	if signs == formula.Zero {
		return formula.And(s.surdHas(u, w, p.d, weak), after)
	}
	return formula.And(s.surdHas(u, w, p.d, weak), formula.Or(s.surdHas(u, w, p.d, signs&^formula.Zero), after))
}

// surdHas says that u + w·sqrt(d) has one of some signs, for d not negative. They are not NonZero.
func (s *Solver) surdHas(u, w, d exact.Poly, signs formula.Signs) formula.Formula {
	t := s.table
	if w.IsZero() {
		return t.Atom(u, signs)
	}
	if signs&formula.Zero == 0 {
		return s.surdHas(u, w, d, signs.Not()).Not()
	}
	norm := t.Mul(u, u).Sub(t.Mul(t.Mul(w, w), d))
	if signs == formula.Zero {
		return formula.And(t.Atom(norm, formula.Zero), t.Atom(t.Mul(u, w), formula.NonPositive))
	}
	return formula.Or(
		formula.And(t.Atom(u, signs), t.Atom(norm, formula.NonNegative)),
		formula.And(t.Atom(w, signs), t.Atom(norm, formula.NonPositive)))
}
