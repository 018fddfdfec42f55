// Package smtlib writes a proof as an SMT-LIB script, in which every check-sat must
// answer unsat: that some equations hold, or that some claims do.
//
// Solvers decide nonlinear real arithmetic slowly but expand products quickly.
// So wherever an equation is a combination of the premises, the script gives the
// multipliers and asks only whether the two sides can differ.
package smtlib

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native"
)

// maxDegree bounds the equations, which a solver has to expand.
const maxDegree = 1000

const inductionArgument = `; Initiation: the initial states satisfy the invariant.
; Jumps: each edge keeps it. Where an equation after the jump is a combination of
;   those before, the query asks whether it can differ from that combination.
; Flows: at every state, on the invariant or not, the derivative of each equation
;   f_i is a combination q_i1*f_1 + ... + q_in*f_n with polynomials q_ij. Along a
;   trajectory the f_i then solve a linear differential equation f' = Q(t)f, whose
;   only solution from f = 0 is f = 0. It would not be enough that the derivatives
;   vanish on the invariant: that of x^2 does at x = 0, even under x' = 1.
;   No equation changes with a free input either, by the same argument.
;   The combination may also use the equations that the staying conditions force,
;   and their derivatives. An input that they determine moves with its value.
`

// Script writes the conditions for a result of an automaton. With forbidden set, it
// adds a query for each forbidden region, which is unsat if the invariant excludes it.
func Script(ctx context.Context, a *bridge.Automaton, r *bridge.Result, forbidden bool) ([]byte, error) {
	if forbidden && len(a.Forbidden) == 0 {
		return nil, errors.New("the model has no forbidden states to ask about")
	}
	w, err := inductive(ctx, a, r)
	if err != nil {
		return nil, err
	}
	for _, region := range a.Forbidden {
		if at := w.locations[region.Location]; forbidden {
			w.query("Forbidden states of "+at.name+": sat means only that the invariant does not exclude them",
				append(w.conditions(slices.Concat(a.Locations[region.Location].While, region.Conditions)), at.holds(w.variables), allowed)...)
		}
	}
	var s script
	s.WriteString("; The equations below are an inductive invariant if every check-sat answers unsat.\n;\n")
	if err := w.writeTo(ctx, &s); err != nil {
		return nil, err
	}
	s.WriteString("\n; All the definitions, for further queries.\n")
	s.define(&w.glossary, w.all())
	return s.Bytes(), nil
}

// A writer gathers the queries on some equations. What they take as given is known only at the end.
type writer struct {
	*speller
	automaton *bridge.Automaton
	// backend helps to find equations on which others rest. The script trusts none of its answers.
	backend   bridge.Backend
	vars      int
	locations []location
	queries   []query
	// open is set if some derivative, or value after an edge, is no combination of the premises.
	open bool
	// strengthened is set if equations were added to those of the result.
	strengthened bool
}

type query struct {
	title      string
	assertions []string
}

func (w *writer) query(title string, assertions ...string) {
	w.queries = append(w.queries, query{title, assertions})
}

// A location has a function for its invariant, and one for each equation.
type location struct {
	name, invariant string
	// used lists the variables of the invariant, which are the arguments of its functions.
	used      []int
	equations []exact.Poly
	functions []string
}

func (l location) arguments(state []string) []string {
	arguments := make([]string, len(l.used))
	for i, v := range l.used {
		arguments[i] = state[v]
	}
	return arguments
}

func (l location) holds(state []string) string { return call(l.invariant, l.arguments(state)...) }

func (l location) equation(i int, state []string) string {
	return call(l.functions[i], l.arguments(state)...)
}

// newWriter prepares the queries that show some equations, by location, to be inductive.
func newWriter(ctx context.Context, a *bridge.Automaton, r *bridge.Result, equations [][]exact.Poly) (*writer, error) {
	w := &writer{speller: newSpeller(r.Ring), automaton: a, backend: native.New(native.Options{}), vars: len(r.Ring.Variables)}
	w.assume(r.Assumptions)
	for _, edge := range a.Edges {
		for _, update := range edge.Reset {
			if update.Free {
				w.declare(w.variables[w.vars+update.Variable], "the value chosen for "+r.Ring.Variables[update.Variable])
			}
		}
	}
	for i := range equations {
		w.defineInvariant(i, equations[i])
	}
	w.defineAllowed(a)
	for _, step := range []func(context.Context) error{w.initiation, w.flows, w.jumps} {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	return w, nil
}

func (w *writer) defineInvariant(i int, equations []exact.Poly) {
	name := w.automaton.Locations[i].Name
	at := location{name: name, invariant: symbol("invariant", name, i), equations: equations, used: exact.Variables(equations...)}
	var zeros []string
	for k, f := range equations {
		at.functions = append(at.functions, fmt.Sprint(symbol("f", name, i), ".", k+1))
		w.define(at.functions[k], at.arguments(w.variables), "Real", w.poly(f))
		zeros = append(zeros, call("=", at.equation(k, w.variables), "0"))
	}
	w.define(at.invariant, at.arguments(w.variables), "Bool", all(zeros...))
	w.locations = append(w.locations, at)
}

func (w *writer) writeTo(ctx context.Context, s *script) error {
	s.WriteString(inductionArgument)
	if w.strengthened {
		s.WriteString(";\n; The first equations of each location rest on those after them, which were added for the proof.\n")
	}
	premises, err := w.defineGiven(ctx)
	for _, q := range w.queries {
		s.ask(&w.glossary, q.title, slices.Concat(premises, q.assertions)...)
	}
	return err
}

// defineGiven says what the algebraic numbers are, and which polynomials in the parameters
// are not zero. It returns the assertion of that, unless there is nothing to say.
func (s *speller) defineGiven(ctx context.Context) ([]string, error) {
	var facts []string
	for j := range s.ring.Numbers.Len() {
		definition, err := s.numberDefinition(ctx, s.ring.Numbers, j)
		if err != nil {
			return nil, err
		}
		facts = append(facts, definition)
	}
	for _, denominator := range slices.Sorted(maps.Keys(s.nonZero)) {
		facts = append(facts, call("distinct", denominator, "0"))
	}
	if len(facts) == 0 {
		return nil, nil
	}
	s.define("given", nil, "Bool", all(facts...))
	return []string{"given"}, nil
}

// allowed names the fact that the parameters admit some initial state.
const allowed = "allowed"

// defineAllowed speaks of that state through constants of its own.
func (s *speller) defineAllowed(a *bridge.Automaton) {
	names := make([]string, len(s.ring.Variables))
	for v, name := range s.ring.Variables {
		names[v] = symbol("start", name, v)
	}
	var cases []string
	for _, region := range a.Initial {
		conditions := restrictive(slices.Concat(region.Conditions, a.Locations[region.Location].While))
		if len(conditions) == 0 {
			cases = []string{"true"}
			break
		}
		for _, c := range conditions {
			for _, v := range exact.Variables(c.Value) {
				s.declare(names[v], "the initial value of "+s.ring.Variables[v])
			}
		}
		cases = append(cases, all(s.conditionsIn(conditions, names)...))
	}
	s.define(allowed, nil, "Bool", apply("or", "false", cases...))
}

// restrictive leaves out conditions that say nothing of the parameters: those that some value of a variable
// meets which occurs in no other, or all of them if there is no parameter in any.
func restrictive(conditions []bridge.Condition) []bridge.Condition {
	if !slices.ContainsFunc(conditions, func(c bridge.Condition) bool { return exact.HasParams(c.Value) }) {
		return nil
	}
	uses := map[int]int{}
	for _, c := range conditions {
		for _, v := range exact.Variables(c.Value) {
			uses[v]++
		}
	}
	return slices.DeleteFunc(conditions, func(c bridge.Condition) bool {
		return slices.ContainsFunc(exact.Variables(c.Value), func(v int) bool {
			slope, linear := exact.Constant(exact.Derivative(c.Value, v))
			return uses[v] == 1 && linear && !slope.HasParams()
		})
	})
}
