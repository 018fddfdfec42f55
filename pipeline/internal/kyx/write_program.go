package kyx

import (
	"fmt"
	"slices"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/text"
)

func (w *writer) conditions(lists ...[]bridge.Condition) (formulas []string) {
	for _, c := range slices.Concat(lists...) {
		formulas = append(formulas, text.Condition(w.ring, c))
	}
	return formulas
}

func (w *writer) term(f exact.Poly) string { return text.Decimals(w.ring.Format(f)) }

// at says that the run is in a location. It is empty if there is only one.
func (w *writer) at(location int) []string {
	if w.mode == "" {
		return nil
	}
	return []string{fmt.Sprintf("%s = %d", w.mode, location)}
}

// where returns what formulas say of a location alone.
func (w *writer) where(location int, formulas []string) []string {
	if w.mode == "" || len(formulas) == 0 {
		return formulas
	}
	return []string{"(" + w.at(location)[0] + " -> " + all(formulas) + ")"}
}

// premise has the initial states, and that nothing the automaton divides by is zero.
func (w *writer) premise() string {
	a := w.Automaton
	var cases, parts []string
	var polynomials []exact.Poly
	collect := func(conditions []bridge.Condition, updates []bridge.Update) {
		for _, c := range conditions {
			polynomials = append(polynomials, c.Value)
		}
		for _, u := range updates {
			polynomials = append(polynomials, u.Value)
		}
	}
	for _, region := range a.Initial {
		cases = append(cases, all(append(w.at(region.Location), w.conditions(region.Conditions, a.Locations[region.Location].While)...)))
	}
	for _, region := range slices.Concat(a.Initial, a.Forbidden) {
		collect(region.Conditions, nil)
	}
	for _, location := range a.Locations {
		collect(location.While, location.Flow)
	}
	for _, edge := range a.Edges {
		collect(edge.Guard, edge.Reset)
	}
	for _, claim := range a.Claims {
		collect(claim.Conditions, []bridge.Update{{Value: claim.Value}})
	}
	nonZero := slices.Clone(w.NonZero)
	for _, f := range polynomials {
		nonZero = append(nonZero, exact.Const(exact.Denominator(f)))
	}
	for _, f := range nonZero {
		if !exact.HasParams(f) {
			continue
		}
		if formula := text.Condition(w.ring, bridge.Condition{Value: f, Relation: bridge.NonZero}); !slices.Contains(parts, formula) {
			parts = append(parts, formula)
		}
	}
	return all(append(parts, some(cases)))
}

func (w *writer) goal() string {
	var parts []string
	for _, claim := range w.Automaton.Claims {
		formulas := w.conditions(claim.Conditions)
		if claim.Conditions == nil {
			formulas = []string{text.Equation(w.ring, bridge.Equation{Value: claim.Value, Coordinates: claim.Coordinates})}
		}
		parts = append(parts, w.where(claim.Location, formulas)...)
	}
	for _, region := range w.Automaton.Forbidden {
		parts = append(parts, "!("+all(append(w.at(region.Location), w.conditions(region.Conditions)...))+")")
	}
	if len(parts) == 0 {
		parts = w.invariant()
	}
	return all(parts)
}

func (w *writer) invariant() (parts []string) {
	for location := range w.Automaton.Locations {
		parts = append(parts, w.where(location, w.facts(location))...)
	}
	return parts
}

// program is a loop over the flows and the edges. A free input is chosen before each
// stretch of its flow, so the entry speaks of inputs that are piecewise constant.
func (w *writer) program() string {
	a := w.Automaton
	var moves []string
	for q, location := range a.Locations {
		var steps, equations []string
		for _, u := range location.Flow {
			if name := w.ring.Variables[u.Variable]; u.Free {
				steps = append(steps, name+" := *;")
			} else {
				equations = append(equations, name+"' = "+w.term(u.Value))
			}
		}
		if while := w.conditions(location.While); len(equations) > 0 {
			ode := "{" + all(append([]string{strings.Join(equations, ", ")}, while...)) + "}" + annotation(w.facts(q))
			if len(a.Locations) == 1 && len(a.Edges) == 0 && len(steps) == 0 {
				return ode
			}
			steps = append(steps, ode)
		} else if len(steps) > 0 {
			steps = append(steps, tests(while)...)
		}
		if len(steps) > 0 {
			moves = append(moves, strings.Join(append(tests(w.at(q)), steps...), " "))
		}
	}
	for _, edge := range a.Edges {
		steps := slices.Concat(tests(append(w.at(edge.From), w.conditions(edge.Guard)...)), w.assignments(edge.Reset))
		if edge.From != edge.To {
			steps = append(steps, fmt.Sprintf("%s := %d;", w.mode, edge.To))
		}
		moves = append(moves, join(append(steps, tests(w.conditions(a.Locations[edge.To].While))...), " ", "?true;"))
	}
	var invariant []string
	if facts := w.invariant(); len(facts) > 0 {
		for q, location := range a.Locations {
			facts = append(facts, w.where(q, w.conditions(location.While))...)
		}
		invariant = []string{all(facts)}
	}
	return "{\n       " + join(moves, "\n    ++ ", "?true;") + "\n  }*" + annotation(invariant)
}

func tests(formulas []string) []string {
	if len(formulas) == 0 {
		return nil
	}
	return []string{"?(" + all(formulas) + ");"}
}

// assignments makes a simultaneous reset of sequential ones. A value waits in a
// variable of its own if a later update reads the old one.
func (w *writer) assignments(reset []bridge.Update) []string {
	var now, later []string
	for i, u := range reset {
		name, value := w.ring.Variables[u.Variable], "*"
		if !u.Free {
			value = w.term(u.Value)
		}
		if slices.ContainsFunc(reset[i+1:], func(next bridge.Update) bool { return exact.DegreeIn(next.Value, u.Variable) > 0 }) {
			held := w.newVariable(name + "New")
			later, name = append(later, name+" := "+held+";"), held
		}
		now = append(now, name+" := "+value+";")
	}
	return append(now, later...)
}
