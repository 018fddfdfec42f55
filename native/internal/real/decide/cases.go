package decide

import (
	"cmp"
	"maps"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/linear"
)

// An outcome is a verdict on a formula. Its point may be nil, and is never changed.
type outcome struct {
	verdict Verdict
	point   formula.Point
	// rough is set if the point is only near a solution.
	rough  bool
	method Method
}

// A strategy says how a formula's cases are decided.
type strategy struct {
	// conjunction takes simplified atoms, none of which says NonZero.
	conjunction func([]formula.Atom) outcome
	// lazy decides the atoms outside all disjunctions first, and splits only a disjunction that their solution breaks.
	lazy bool
}

// cases decides a formula by reducing it to conjunctions.
func (s *Solver) cases(f formula.Formula, how strategy) outcome {
	t := s.table
	switch f = t.Simplify(f); {
	case f.IsFalse():
		return outcome{verdict: Unsatisfiable, method: Signs}
	case f.IsTrue():
		return outcome{Satisfiable, formula.Point{}, false, Signs}
	}
	if v, image, found := definition(f); found {
		o := s.cases(t.Substitute(f, v, image), how)
		if o.point != nil {
			o.point = maps.Clone(o.point)
			o.point[v] = o.point.Value(image)
		}
		return o
	}
	if blocks := independent(f); len(blocks) > 1 {
		return s.every(blocks, how)
	}
	var atoms []formula.Atom
	var open []formula.Formula
	for _, part := range f.Conjuncts() {
		if part.IsAtom() && part.Signs != formula.NonZero {
			atoms = append(atoms, part.Atom)
		} else {
			open = append(open, part)
		}
	}
	point, refuted := linear.Relax(t, atoms)
	switch {
	case refuted:
		return outcome{verdict: Unsatisfiable, method: Simplex}
	case t.Holds(f, point):
		return outcome{Satisfiable, point, false, Simplex}
	case len(open) == 0:
		return how.conjunction(atoms)
	}
	if how.lazy && !t.Holds(formula.All(atoms), point) {
		switch o := s.cases(formula.All(atoms), how); {
		case o.verdict == Unsatisfiable || o.point != nil && t.Holds(f, o.point):
			return o
		case o.point != nil:
			point = o.point
		}
	}
	return s.split(atoms, open, point, how)
}

// split takes apart the shortest of some disjunctions, preferring one that a point breaks.
func (s *Solver) split(atoms []formula.Atom, open []formula.Formula, point formula.Point, how strategy) outcome {
	best, broken := 0, false
	for i, part := range open {
		if breaks := !s.table.Holds(part, point); breaks && !broken || breaks == broken && len(part.Parts) < len(open[best].Parts) {
			best, broken = i, breaks
		}
	}
	choices := open[best].Parts
	if p := open[best].Poly; p != nil {
		choices = []formula.Formula{
			{Atom: formula.Atom{Poly: p, Signs: formula.Positive}},
			{Atom: formula.Atom{Poly: p, Signs: formula.Negative}},
		}
	}
	rest := formula.And(formula.All(atoms), formula.And(slices.Delete(open, best, best+1)...))
	result := outcome{verdict: Unsatisfiable}
	for _, choice := range choices {
		o := s.cases(formula.And(rest, choice), how)
		if o.verdict == Satisfiable {
			return o
		}
		if result.verdict == Unsatisfiable {
			result = o
		}
		if o.verdict == Unsatisfiable && choice.IsAtom() && choice.Poly.Degree() == 1 && choice.Signs != formula.Zero {
			rest = formula.And(rest, choice.Not())
		}
	}
	return result
}

// every decides the conjunction of formulas that share no variable.
func (s *Solver) every(blocks []formula.Formula, how strategy) outcome {
	result := outcome{verdict: Satisfiable, point: formula.Point{}}
	for _, block := range blocks {
		o := s.cases(block, how)
		switch {
		case o.verdict == Unsatisfiable:
			return o
		case o.verdict == Unknown || result.verdict == Unknown:
			result = outcome{}
			continue
		case o.point == nil:
			result.point = nil
		case result.point != nil:
			for _, v := range block.Variables() {
				result.point[v] = o.point[v]
			}
		}
		result.method, result.rough = o.method, result.rough || o.rough
	}
	return result
}

// independent groups the conjuncts of f into formulas that share no variable, the smallest first.
func independent(f formula.Formula) []formula.Formula {
	type block struct {
		parts     []formula.Formula
		variables []int
	}
	var blocks []block
	for _, part := range f.Conjuncts() {
		variables := part.Variables()
		var merged block
		blocks = slices.DeleteFunc(blocks, func(b block) bool {
			meets := slices.ContainsFunc(variables, func(v int) bool { return slices.Contains(b.variables, v) })
			if meets {
				merged = block{append(merged.parts, b.parts...), append(merged.variables, b.variables...)}
			}
			return meets
		})
		merged.variables = append(merged.variables, variables...)
		slices.Sort(merged.variables)
		blocks = append(blocks, block{append(merged.parts, part), slices.Compact(merged.variables)})
	}
	slices.SortStableFunc(blocks, func(a, b block) int { return cmp.Compare(len(a.variables), len(b.variables)) })
	formulas := make([]formula.Formula, len(blocks))
	for i, b := range blocks {
		formulas[i] = formula.And(b.parts...)
	}
	return formulas
}

// definition finds the simplest equation of f that gives a variable as a polynomial in the others.
func definition(f formula.Formula) (v int, image exact.Poly, found bool) {
	var best *formula.Poly
	for _, part := range f.Conjuncts() {
		p := part.Poly
		if p == nil || part.Signs != formula.Zero || best != nil && cmp.Or(p.Degree()-best.Degree(), p.Size-best.Size) >= 0 {
			continue
		}
		for _, u := range p.Variables {
			powers := exact.Collect(p.Poly, u)
			if c, constant := exact.Constant(powers[0].Coeff); constant && powers[0].Exponent == 1 {
				best, v, image = p, u, exact.Var(u).Sub(exact.Scale(p.Poly, c.Inv()))
				break
			}
		}
	}
	return v, image, best != nil
}
