package kyx

import (
	"context"
	"maps"
	"slices"
	"strconv"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// A translator runs the negated goal of a problem symbolically. Each ODE and each
// loop becomes a location, and the discrete code between them becomes edges.
type translator struct {
	*model.Builder
	*symbols
	premises premises
	// values has the variables, parameters and constants in scope.
	values  map[string]exact.Poly
	extrema []extremum
	// fresh has the variables that the statement at hand has introduced, and facts what is known of them.
	fresh []int
	facts []union
	// plain forbids new variables.
	plain bool
	// counts has how many variables or locations have been named after each word.
	counts map[string]int
	// sites has the locations that each annotation is about.
	sites map[source.Span][]int
}

func translate(ctx context.Context, e Entry, p *problem, o model.Options) (*model.Model, error) {
	s, err := survey(p)
	if err != nil {
		return nil, err
	}
	draft, err := newTranslator(ctx, s, o, plan{})
	if err != nil {
		return nil, err
	}
	t, err := newTranslator(ctx, s, o, draft.premises.plan(draft.Automaton.Ring))
	if err != nil {
		return nil, err
	}
	own := len(t.Automaton.Ring.Variables)
	if err := t.forbid(literal{formula: p.goal}, []path{t.beginning()}); err != nil {
		return nil, err
	}
	if len(t.Automaton.Locations) == 0 {
		if _, err := t.newLocation(p.goal, "start", bridge.Location{}); err != nil {
			return nil, err
		}
	}
	// The .ha form of a model needs a variable, and an entry of arithmetic alone has none.
	if len(t.Automaton.Ring.Variables) == 0 {
		if _, err := t.freshVariable(p.goal, "unused"); err != nil {
			return nil, err
		}
	}
	t.Template = e.template(t.sites, own)
	return t.Finish()
}

func newTranslator(ctx context.Context, s *symbols, o model.Options, p plan) (*translator, error) {
	t := &translator{
		Builder: model.NewBuilder(ctx, s.goal.File, o), symbols: s,
		values: map[string]exact.Poly{}, counts: map[string]int{}, sites: map[source.Span][]int{},
	}
	for _, d := range s.declarations {
		name := d.name.text
		if d.sort != "Real" || d.term != nil || len(d.formals) > 0 || !s.used[name] && !t.IsSet(name) {
			continue
		}
		var err error
		if value, fixed := p.fixed[name]; fixed {
			t.values[name] = value
			t.Define(expr.Spell(name), value)
		} else if d.isVariable && s.changed[name] || p.varying[name] {
			_, err = t.AddVariable(d.name, expr.Spell(name))
			t.values[name], _ = t.Value(expr.Spell(name))
		} else {
			t.values[name], err = t.AddParameter(d.name, expr.Spell(name))
		}
		if err != nil {
			return nil, err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(libraryConstants)) {
		if s.used[name] && s.imported(name) {
			var err error
			if t.values[name], err = t.AddParameter(s.goal, name); err != nil {
				return nil, err
			}
			t.Widen("%s is read as any number that agrees with it to six places", name)
		}
	}
	t.premises = t.readPremises()
	return t, nil
}

// beginning is the path of no steps, on which only the library's constants are constrained.
func (t *translator) beginning() path {
	p := path{from: nowhere}
	for _, name := range slices.Sorted(maps.Keys(libraryConstants)) {
		if bounds := libraryConstants[name]; t.used[name] && t.imported(name) {
			p.guard = append(p.guard, between(t.values[name], exact.Const(bounds[0]), exact.Const(bounds[1]))...)
		}
	}
	return p
}

// freshVariable declares a variable that the entry does not have.
func (t *translator) freshVariable(at source.Place, word string) (exact.Poly, error) {
	if t.plain {
		return exact.Poly{}, errNotPlain
	}
	for {
		t.counts[word]++
		name := word + strconv.Itoa(t.counts[word])
		if _, taken := t.Value(name); !taken && t.declared[name] == nil {
			v, err := t.AddVariable(at, name)
			t.Hide(v)
			t.fresh = append(t.fresh, v)
			return exact.Var(v), err
		}
	}
}

// newLocation names the locations of a kind flow, flow2, flow3 and so on.
func (t *translator) newLocation(at source.Place, kind string, location bridge.Location) (int, error) {
	t.counts[" "+kind]++
	if location.Name = kind; t.counts[" "+kind] > 1 {
		location.Name += strconv.Itoa(t.counts[" "+kind])
	}
	return t.AddLocation(at, location)
}

// forbid declares bad whatever continues one of the paths and meets a literal. A
// program changes the state, so in a conjunction only the last part may have one.
func (t *translator) forbid(l literal, paths []path) error {
	parts, err := t.conjuncts(l)
	if err != nil {
		return err
	}
	var modal []literal
	for _, part := range parts {
		if t.modal[part.formula] {
			modal = append(modal, part)
		}
	}
	parts = slices.DeleteFunc(parts, func(part literal) bool { return t.modal[part.formula] })
	if len(modal) == 0 {
		return t.forbidStates(l, parts, paths)
	}
	if paths, err = t.assume(l, parts, paths); err != nil {
		return err
	}
	if len(modal) > 1 {
		return refuseSecondProgram(modal)
	}
	return t.forbidAfterProgram(modal[0], paths)
}

func refuseSecondProgram(modal []literal) error {
	for _, l := range modal {
		if l.program != nil && l.holds != (l.kind == diamond) {
			return refuseModality(l)
		}
	}
	return refusal(modal[1], "it speaks of two programs from the same state at once")
}

func (t *translator) forbidAfterProgram(l literal, paths []path) error {
	parts, _, err := t.unfold(&l)
	switch {
	case err != nil:
		return err
	case parts != nil:
		if paths, err = t.start(l, paths); err != nil {
			return err
		}
		for i := 0; i < len(parts) && err == nil; i++ {
			err = t.forbid(parts[i], paths)
		}
		return err
	case l.kind == equivalence:
		return refusal(l, "it has a program in an equivalence")
	case l.kind == forAll || l.kind == exists:
		body, restore, err := t.bind(l)
		if err != nil {
			return err
		}
		defer restore()
		if paths, err = t.assume(l, nil, paths); err != nil {
			return err
		}
		return t.forbid(body, paths)
	case l.holds != (l.kind == diamond):
		return refuseModality(l)
	}
	if paths, err = t.run(l.program, paths); err != nil {
		return err
	}
	return t.forbid(literal{l.parts[0], l.holds, l.local}, paths)
}

func (t *translator) forbidStates(at source.Place, parts []literal, paths []path) (err error) {
	if paths, err = t.start(at, paths); err != nil {
		return err
	}
	if slices.ContainsFunc(paths, func(p path) bool { return len(p.guard)+len(p.images) > 0 }) {
		if paths, err = t.gather(at, "end", paths); err != nil {
			return err
		}
	}
	if paths, err = t.assume(at, parts, paths); err != nil {
		return err
	}
	for i := 0; i < len(paths) && err == nil; i++ {
		err = t.AddForbidden(at, bridge.Region{Location: paths[i].from, Conditions: paths[i].guard})
	}
	return err
}
