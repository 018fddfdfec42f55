package model

import (
	"maps"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
)

// connectInputs adds what is known of each unknown term where it is read, and
// frees the inputs there: on each edge to the location, and while it flows.
func (b *Builder) connectInputs() error {
	if len(b.terms.inputs) == 0 {
		return nil
	}
	a := b.Automaton
	read := make([]map[int]bool, len(a.Locations))
	for i := range a.Locations {
		l := &a.Locations[i]
		read[i] = b.inputsIn(l.While, l.Flow)
		if err := b.confineByFacts(l, read[i]); err != nil {
			return err
		}
	}
	for i := range a.Edges {
		edge := &a.Edges[i]
		inputs := b.inputsIn(edge.Guard, edge.Reset)
		maps.Copy(read[edge.From], inputs)
		if err := b.guardByFacts(edge, inputs); err != nil {
			return err
		}
	}
	free := make([][]bridge.Update, len(a.Locations))
	for i := range a.Locations {
		for _, v := range slices.Sorted(maps.Keys(read[i])) {
			free[i] = append(free[i], bridge.Update{Variable: v, Free: true})
		}
		if l := &a.Locations[i]; len(l.Flow) > 0 {
			l.Flow = slices.Concat(l.Flow, free[i])
		}
		if err := b.grow(b.file, len(free[i])); err != nil {
			return err
		}
	}
	for i, edge := range a.Edges {
		a.Edges[i].Reset = slices.Concat(edge.Reset, free[edge.To])
		if err := b.grow(b.file, len(free[edge.To])); err != nil {
			return err
		}
	}
	return nil
}

// confineByFacts adds what an inequality may need to a staying condition. A state
// in which the flow is not defined may still be reached, so none is ruled out.
func (b *Builder) confineByFacts(l *bridge.Location, inputs map[int]bool) error {
	for _, v := range slices.Sorted(maps.Keys(inputs)) {
		if u, ok := b.meaning(v); ok && b.HasInequality() {
			definition, err := b.Definition(u, exact.Var(v), true)
			if err != nil {
				return err
			}
			l.While = slices.Concat(l.While, b.Doubts.fact(append(u.Range(exact.Var(v)), definition...)))
		}
	}
	return nil
}

// guardByFacts lets an edge be taken only where its terms are defined.
func (b *Builder) guardByFacts(edge *bridge.Edge, inputs map[int]bool) error {
	for _, v := range slices.Sorted(maps.Keys(inputs)) {
		u, ok := b.meaning(v)
		if !ok {
			continue
		}
		facts, err := b.FactsOf(u, exact.Var(v), func(key string) (exact.Poly, bool) {
			value, ok := b.terms.known[key]
			return value, ok && slices.ContainsFunc(exact.Variables(value), func(w int) bool { return w < v && inputs[w] })
		})
		if err == nil {
			err = b.grow(b.file, len(facts))
		}
		if err != nil {
			return err
		}
		edge.Guard = slices.Concat(edge.Guard, facts)
	}
	return nil
}

// meaning returns the term of an input, if it is a function of the automaton's
// variables. A reader may have others of its own, as for derivatives.
func (b *Builder) meaning(v int) (expr.Unknown, bool) {
	u, ok := b.terms.meanings[v]
	return u, ok && !slices.ContainsFunc(exact.Variables(u.Args...), func(w int) bool { return w >= len(b.Automaton.Ring.Variables) })
}

// inputsIn returns the inputs that some conditions and updates read, and those that their terms do.
func (b *Builder) inputsIn(conditions []bridge.Condition, updates []bridge.Update) map[int]bool {
	found := map[int]bool{}
	for waiting := exact.Variables(values(conditions, updates)...); len(waiting) > 0; waiting = waiting[1:] {
		if v := waiting[0]; b.terms.inputs[v] && !found[v] {
			found[v], waiting = true, append(waiting, exact.Variables(b.terms.meanings[v].Args...)...)
		}
	}
	return found
}

func values(conditions []bridge.Condition, updates []bridge.Update) []exact.Poly {
	var all []exact.Poly
	for _, c := range conditions {
		all = append(all, c.Value)
	}
	for _, u := range updates {
		all = append(all, u.Value)
	}
	return all
}
