package kyx

import (
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// A union is the states that meet all the conditions of one of its cases.
type union [][]bridge.Condition

func everything() union { return union{nil} }

func only(f exact.Poly, relation bridge.Relation) union {
	return union{{{Value: f, Relation: relation}}}
}

// A literal is a formula that is wanted to hold, or to fail.
type literal struct {
	*formula
	holds bool
	local arguments
}

// unfold strips negations and expands predicates. It returns the parts of a
// conjunction or a disjunction, and whether all of them are wanted or any one.
// For any other formula the parts are nil.
func (t *translator) unfold(l *literal) (parts []literal, all bool, err error) {
	if err := t.Spend(l, 1); err != nil {
		return nil, false, err
	}
	switch l.kind {
	case negation:
		l.formula, l.holds = l.parts[0], !l.holds
		return t.unfold(l)
	case conjunction, disjunction:
		for _, part := range l.parts {
			parts = append(parts, literal{part, l.holds, l.local})
		}
		return parts, l.holds == (l.kind == conjunction), nil
	case predicate:
		if name := l.term.Text; name == "true" || name == "false" {
			return []literal{}, l.holds == (name == "true"), nil
		}
		if err := t.expandPredicate(l); err != nil {
			return nil, false, err
		}
		return t.unfold(l)
	}
	return nil, false, nil
}

func (t *translator) expandPredicate(l *literal) error {
	values, err := t.terms(l.term.Args, l.local)
	if err != nil {
		return err
	}
	d, local, err := t.definition(l.term, "Bool", values)
	switch {
	case err != nil:
		return err
	case d.formula == nil:
		return refusal(l, "the predicate "+l.term.Text+" has no definition")
	case t.modal[d.formula]:
		// A value taken before a program would be stale after it, so the names must stand for themselves.
		for i, formal := range d.formals {
			if own, known := t.values[formal]; !known || !own.Equal(values[i]) {
				return refusal(l, "the predicate "+l.term.Text+" passes arguments into a program")
			}
		}
		local = nil
	}
	l.formula, l.local = d.formula, local
	return nil
}

// cases writes a literal with no program in it as a union.
func (t *translator) cases(l literal) (union, error) {
	parts, all, err := t.unfold(&l)
	switch {
	case err != nil:
		return nil, err
	case parts != nil:
		return t.join(l, parts, all)
	}
	switch l.kind {
	case comparison:
		c, err := t.Condition(expr.Literal{Node: l.term, Negated: !l.holds}, t.scope(l.local))
		if err != nil {
			return nil, err
		}
		return t.split(l, c)
	case equivalence:
		left, right := l.parts[0], l.parts[1]
		if !l.holds {
			right = not(right)
		}
		return t.join(l, []literal{
			{&formula{Span: l.Span, kind: conjunction, parts: []*formula{left, right}}, true, l.local},
			{&formula{Span: l.Span, kind: disjunction, parts: []*formula{left, right}}, false, l.local},
		}, false)
	case forAll, exists:
		body, restore, err := t.bind(l)
		if err != nil {
			return nil, err
		}
		defer restore()
		return t.cases(body)
	}
	return nil, refuseModality(l)
}

func refuseModality(l literal) error {
	if l.kind == diamond {
		return refusal(l, "it has a diamond, which asks that some run exist")
	}
	return refusal(l, "it has a box in a premise, a test or an equivalence")
}

// bind gives the variable of a quantifier a new position until restore is called, and
// returns the body. That is right only where one value is a witness.
func (t *translator) bind(l literal) (body literal, restore func(), err error) {
	name := l.term.Text
	if l.holds != (l.kind == exists) {
		return body, nil, refusal(l, "the quantifier over "+name+" is left")
	}
	if d := t.declared[name]; d != nil && !d.isVariable {
		return body, nil, l.term.Errorf("%s is a constant, and cannot be quantified", name)
	}
	outer, shadows := t.values[name]
	if t.values[name], err = t.freshVariable(l, name+"_"); err != nil {
		delete(t.values, name)
	}
	restore = func() {
		if delete(t.values, name); shadows {
			t.values[name] = outer
		}
	}
	if err != nil {
		restore()
	}
	local := arguments{}
	for formal, value := range l.local {
		if formal != name {
			local[formal] = value
		}
	}
	return literal{l.parts[0], l.holds, local}, restore, err
}

func (t *translator) join(at source.Place, parts []literal, all bool) (joined union, err error) {
	if all {
		joined = everything()
	}
	for _, part := range parts {
		more, err := t.cases(part)
		if err == nil {
			joined, err = t.combine(at, joined, more, all)
		}
		if err != nil {
			return nil, err
		}
	}
	return joined, nil
}

// combine returns the intersection of two unions, or else their union.
func (t *translator) combine(at source.Place, a, b union, intersect bool) (union, error) {
	if !intersect {
		return append(a, b...), source.Cases.Check(at, len(a)+len(b))
	}
	if err := source.Cases.Check(at, len(a)*len(b)); err != nil {
		return nil, err
	}
	var both union
	for _, left := range a {
		for _, right := range b {
			if err := t.Spend(at, 1+(len(left)+len(right))/8); err != nil {
				return nil, err
			}
			both = append(both, slices.Concat(left, right))
		}
	}
	return both, nil
}

// A branch is a polynomial's value where a condition holds.
type branch struct {
	when  bridge.Condition
	value exact.Poly
}

// branches replaces the outermost extremum of f by each of its two sides. It returns
// none if f has no extremum. The sign is positive if f is the greater of the two
// values, negative if it is the lesser, and 0 if that is not known.
func (t *translator) branches(at source.Place, f exact.Poly) (sides []branch, sign int, err error) {
	v := slices.Max(append(exact.Variables(f), 0))
	if v < firstExtremum {
		return nil, 0, nil
	}
	e := t.extrema[v-firstExtremum]
	if slope, constant := exact.Constant(exact.Derivative(f, v)); constant {
		sign, _ = exact.Sign(slope)
	}
	lead := e.a.Sub(e.b)
	if !e.greater {
		lead, sign = lead.Neg(), -sign
	}
	sides = []branch{{bridge.Condition{Value: lead, Relation: bridge.NonNegative}, e.a}, {bridge.Condition{Value: lead.Neg(), Relation: bridge.Positive}, e.b}}
	for i := 0; i < len(sides) && err == nil; i++ {
		sides[i].value, err = t.Compose(at, f, map[int]exact.Poly{v: sides[i].value})
	}
	return sides, sign, err
}

// split removes the extrema from a condition. A bound on one needs no case
// distinction: abs(x) <= 1 is x <= 1 and -x <= 1.
func (t *translator) split(at source.Place, c bridge.Condition) (result union, err error) {
	sides, sign, err := t.branches(at, c.Value)
	if err != nil {
		return nil, err
	}
	if sides == nil {
		if rest, possible := expr.Simplify([]bridge.Condition{c}); possible {
			return union{rest}, nil
		}
		return nil, nil
	}
	bound := sign != 0 && (c.Relation == bridge.Positive || c.Relation == bridge.NonNegative)
	both := bound && sign < 0
	if both {
		result = everything()
	}
	for _, side := range sides {
		conditions := []bridge.Condition{{Value: side.value, Relation: c.Relation}}
		if !bound {
			conditions = append(conditions, side.when)
		}
		more, err := t.splitAll(at, union{conditions})
		if err == nil {
			result, err = t.combine(at, result, more, both)
		}
		if err != nil {
			return nil, err
		}
	}
	return result, nil
}

// splitAll removes the extrema from a union.
func (t *translator) splitAll(at source.Place, u union) (result union, err error) {
	for _, conditions := range u {
		product := everything()
		for _, c := range conditions {
			more, err := t.split(at, c)
			if err == nil {
				product, err = t.combine(at, product, more, true)
			}
			if err != nil {
				return nil, err
			}
		}
		if result, err = t.combine(at, result, product, false); err != nil {
			return nil, err
		}
	}
	return result, nil
}

// conjuncts returns literals that are all wanted exactly if l is, and that split no further.
func (t *translator) conjuncts(l literal) ([]literal, error) {
	parts, all, err := t.unfold(&l)
	if err != nil || !all {
		return []literal{l}, err
	}
	var flat []literal
	for _, part := range parts {
		more, err := t.conjuncts(part)
		if err != nil {
			return nil, err
		}
		flat = append(flat, more...)
	}
	return flat, nil
}
