package kyx

import (
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// run continues the paths through a program.
func (t *translator) run(p *program, paths []path) (_ []path, err error) {
	if err := t.Spend(p, 1); err != nil {
		return nil, err
	}
	if p.kind == assignment || p.kind == choice {
		paths, err = t.start(p, paths)
	}
	if len(paths) > maxPaths && p.kind != ode && p.kind != loop && err == nil {
		paths, err = t.gather(p, "join", paths)
	}
	if err != nil {
		return nil, err
	}
	switch p.kind {
	case assignment:
		return t.runAssignment(p, paths)
	case test:
		return t.assume(p, []literal{{formula: p.condition, holds: true}}, paths)
	case ode:
		return t.runODE(p, paths)
	case loop:
		return t.runLoop(p, paths)
	case call:
		d, _, err := t.definition(&expr.Node{Span: p.Span, Text: p.name}, "HP", nil)
		if err != nil {
			return nil, err
		}
		if d.program == nil {
			return nil, refusal(p, "the program "+p.name+" has no definition")
		}
		return t.run(d.program, paths)
	case choice:
		var ends []path
		for _, part := range p.parts {
			more, err := t.run(part, paths)
			if err != nil {
				return nil, err
			}
			ends = append(ends, more...)
		}
		return ends, nil
	}
	for i := 0; i < len(p.parts) && err == nil; i++ {
		paths, err = t.run(p.parts[i], paths)
	}
	return paths, err
}

// variable returns the position of a variable that is to change.
func (t *translator) variable(name token) (int, error) {
	d := t.declared[name.text]
	if value, known := t.values[name.text]; known && (d == nil || d.isVariable) && value.Degree() == 1 {
		return exact.Variables(value)[0], nil
	}
	if d == nil {
		return 0, source.WithFix(name.Errorf("%s is not declared", name.Brief()), "declare it under ProgramVariables")
	}
	return 0, source.WithFix(name.Errorf("%s is a constant, and cannot change", name.Brief()), "move it to ProgramVariables")
}

func (t *translator) runAssignment(p *program, paths []path) ([]path, error) {
	u := p.updates[0]
	v, err := t.variable(u.variable)
	if err != nil {
		return nil, err
	}
	if u.value == nil {
		return t.gather(p, "choose", paths, v)
	}
	value, err := t.term(u.value, nil)
	if err == nil {
		paths, err = t.chooseFresh(p, paths)
	}
	if err != nil {
		return nil, err
	}
	return t.assign(p, paths, v, value)
}

func (t *translator) runLoop(p *program, paths []path) ([]path, error) {
	head, err := t.gather(p, "loop", paths)
	if err != nil {
		return nil, err
	}
	t.addHints(p, head[0].from)
	if paths, err = t.run(p.parts[0], head); err != nil {
		return nil, err
	}
	return t.enter(p, head[0].from, paths)
}

// runODE makes a location of an ODE. Its unknowns are free inputs. A staying condition
// is a conjunction, so any other part of the domain is asked for only at both ends.
func (t *translator) runODE(p *program, paths []path) (_ []path, err error) {
	var location bridge.Location
	if location.Flow, err = t.flow(p); err != nil {
		return nil, err
	}
	var atEnds []literal
	if p.condition != nil {
		if location.While, atEnds, err = t.domain(p.condition); err != nil {
			return nil, err
		}
	}
	inputs, facts := t.fresh, t.facts
	t.fresh, t.facts = nil, nil
	for _, fact := range facts {
		if fact, err = t.splitAll(p, fact); err != nil {
			return nil, err
		} else if len(fact) == 1 {
			location.While = append(location.While, fact[0]...)
		}
	}
	for _, v := range inputs {
		location.Flow = append(location.Flow, bridge.Update{Variable: v, Free: true})
	}
	slices.SortFunc(location.Flow, func(a, b bridge.Update) int { return a.Variable - b.Variable })
	if paths, err = t.assume(p, atEnds, paths); err != nil {
		return nil, err
	}
	position, err := t.newLocation(p, "flow", location)
	if err != nil {
		return nil, err
	}
	t.addHints(p, position)
	if paths, err = t.enter(p, position, paths, inputs...); err != nil {
		return nil, err
	}
	return t.assume(p, atEnds, paths)
}

func (t *translator) flow(p *program) (flow []bridge.Update, _ error) {
	seen := map[int]bool{}
	for _, u := range p.updates {
		v, err := t.variable(u.variable)
		if err != nil {
			return nil, err
		}
		if seen[v] {
			return nil, u.variable.Errorf("%s has two equations", u.variable.text)
		}
		seen[v] = true
		value, err := t.term(u.value, nil)
		if err == nil && slices.Max(append(exact.Variables(value), 0)) >= firstExtremum {
			piecewise := value
			value, err = t.unknown(u.value, func(u exact.Poly) union { return only(u.Sub(piecewise), bridge.Zero) })
		}
		if err != nil {
			return nil, err
		}
		flow = append(flow, bridge.Update{Variable: v, Value: value})
	}
	return flow, nil
}

// domain returns the staying condition of an ODE, and the parts of its domain that do not fit in one.
func (t *translator) domain(f *formula) (while []bridge.Condition, rest []literal, err error) {
	parts, err := t.conjuncts(literal{formula: f, holds: true})
	if err != nil {
		return nil, nil, err
	}
	for _, part := range parts {
		before := len(t.fresh)
		switch cases, err := t.cases(part); {
		case err != nil:
			return nil, nil, err
		case len(cases) == 0:
			return expr.Never(), nil, nil
		case len(cases) == 1:
			while = append(while, cases[0]...)
		default:
			t.Widen("the domain `%s` is a disjunction, and is imposed only where the flow starts and ends", part.Brief())
			// The arguments of a predicate may hold inputs, whose values outside the flow mean nothing.
			if len(part.local) == 0 || before == 0 {
				rest = append(rest, part)
			}
		}
	}
	return while, rest, nil
}

// addHints keeps those annotations that are conditions on the state. One with old(x) or a derivative is not.
func (t *translator) addHints(p *program, location int) {
	t.sites[p.annotation] = append(t.sites[p.annotation], location)
	t.plain = true
	defer func() { t.plain = false }()
	for _, hint := range p.hints {
		parts, _ := t.conjuncts(literal{formula: hint, holds: true})
		for _, part := range parts {
			cases, _ := t.cases(part)
			for _, conditions := range cases {
				if len(conditions) > 0 {
					t.Automaton.Hints = append(t.Automaton.Hints, bridge.Region{Location: location, Conditions: conditions})
				}
			}
		}
	}
}
