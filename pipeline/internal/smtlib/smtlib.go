// Package smtlib writes the proof that a result is an inductive invariant as an
// SMT-LIB script, in which every check-sat must answer unsat.
//
// Solvers decide nonlinear real arithmetic slowly but expand products quickly.
// So wherever an equation is a combination of the premises, the script gives the
// multipliers and asks only whether the two sides can differ.
package smtlib

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/printable"
)

// maxDegree bounds the equations, which a solver has to expand.
const maxDegree = 1000

const preamble = `; The equations below are an inductive invariant if every check-sat answers unsat.
;
; Initiation: the initial states satisfy the invariant.
; Jumps: each edge keeps it. Where an equation after the jump is a combination of
;   those before, the query asks whether it can differ from that combination.
; Flows: at every state, on the invariant or not, the derivative of each equation
;   f_i is a combination q_i1*f_1 + ... + q_in*f_n with polynomials q_ij. Along a
;   trajectory the f_i then solve a linear differential equation f' = Q(t)f, whose
;   only solution from f = 0 is f = 0. It would not be enough that the derivatives
;   vanish on the invariant: that of x^2 does at x = 0, even under x' = 1.
;   No equation changes with a free input either, by the same argument.
(set-option :global-declarations true)
(set-logic QF_NRA)
`

// Script writes the conditions for a result of an automaton. With forbidden set, it
// adds a query for each forbidden region, which is unsat if the invariant excludes it.
func Script(ctx context.Context, a *bridge.Automaton, r *bridge.Result, forbidden bool) ([]byte, error) {
	if forbidden && len(a.Forbidden) == 0 {
		return nil, errors.New("the model has no forbidden states to ask about")
	}
	w := &writer{speller: newSpeller(r.Ring), automaton: a, result: r, vars: len(r.Ring.Variables)}
	for _, step := range []func(context.Context) error{w.defineInvariants, w.initiation, w.flows, w.jumps} {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	if forbidden {
		for _, region := range a.Forbidden {
			at := w.locations[region.Location]
			w.query("Forbidden states of "+at.name+": sat means only that the invariant does not exclude them",
				append(w.conditions(slices.Concat(a.Locations[region.Location].While, region.Conditions)), at.holds(w.variables))...)
		}
	}
	return w.assemble(ctx)
}

// A writer gathers definitions and queries. The declarations that they need are known only at the end.
type writer struct {
	*speller
	automaton   *bridge.Automaton
	result      *bridge.Result
	vars        int
	locations   []location
	definitions bytes.Buffer
	queries     []query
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

func (w *writer) defineInvariants(ctx context.Context) error {
	for i, invariant := range w.result.Locations {
		at := location{name: invariant.Name, invariant: symbol("invariant", invariant.Name, i)}
		for k, equation := range invariant.Equations {
			f, err := expand(ctx, equation)
			if err != nil {
				return fmt.Errorf("location %s: %w", invariant.Name, err)
			}
			at.equations, at.used = append(at.equations, f), append(at.used, exact.Variables(f)...)
			at.functions = append(at.functions, fmt.Sprint(symbol("f", invariant.Name, i), ".", k+1))
		}
		slices.Sort(at.used)
		at.used = slices.Compact(at.used)
		var formals, zeros []string
		for _, name := range at.arguments(w.variables) {
			formals = append(formals, call(name, "Real"))
		}
		signature := strings.Join(formals, " ")
		fmt.Fprintf(&w.definitions, "\n; Location %s\n", printable.Line(at.name))
		for k, f := range at.equations {
			fmt.Fprintf(&w.definitions, "(define-fun %s (%s) Real %s)\n", at.functions[k], signature, w.poly(f))
			zeros = append(zeros, call("=", at.equation(k, w.variables), "0"))
		}
		fmt.Fprintf(&w.definitions, "(define-fun %s (%s) Bool %s)\n", at.invariant, signature, all(zeros...))
		w.locations = append(w.locations, at)
	}
	return nil
}

// expand writes an equation in the model's variables, without denominators.
func expand(ctx context.Context, e bridge.Equation) (f exact.Poly, err error) {
	if f = e.Value; f.Degree() > maxDegree {
		return f, fmt.Errorf("an equation has degree %d, and the limit for an SMT-LIB script is %d", f.Degree(), maxDegree)
	}
	if e.Coordinates != nil {
		f, err = exact.Substitute(ctx, f, e.Coordinates)
	}
	return exact.Primitive(f), err
}

func (w *writer) assemble(ctx context.Context) ([]byte, error) {
	out := bytes.NewBufferString(preamble)
	declare := func(symbol, meaning string) {
		fmt.Fprintf(out, "(declare-const %s Real) ; %s\n", symbol, printable.Line(meaning))
	}
	ring := w.result.Ring
	for i, name := range ring.Variables {
		declare(w.variables[i], name)
	}
	for _, v := range chosenVariables(w.automaton) {
		declare(w.variables[w.vars+v], "the value chosen for "+ring.Variables[v])
	}
	for i, name := range ring.Parameters {
		declare(w.symbols[exact.MaxNumbers+i], "parameter "+name)
	}
	var given []string
	for j := range ring.Numbers.Len() {
		declare(w.symbols[j], ring.Numbers.Text(j))
		definition, err := w.numberDefinition(ctx, ring.Numbers, j)
		if err != nil {
			return nil, err
		}
		given = append(given, definition)
	}
	for _, denominator := range slices.Sorted(maps.Keys(w.nonZero)) {
		given = append(given, call("distinct", denominator, "0"))
	}
	for _, line := range w.powerDefinitions() {
		fmt.Fprintln(out, line)
	}
	if len(given) > 0 {
		fmt.Fprintf(out, "\n; What the algebraic numbers are, and which denominators must not vanish\n(define-fun given () Bool %s)\n", all(given...))
	}
	out.Write(w.definitions.Bytes())
	for _, q := range w.queries {
		fmt.Fprintf(out, "\n; %s\n", printable.Line(q.title))
		if len(given) > 0 {
			out.WriteString("(assert given)\n")
		}
		for _, assertion := range q.assertions {
			fmt.Fprintf(out, "(assert %s)\n", assertion)
		}
		out.WriteString("(check-sat)\n(reset-assertions)\n")
	}
	return out.Bytes(), nil
}

// chosenVariables lists the variables to which some edge gives any value.
func chosenVariables(a *bridge.Automaton) []int {
	chosen := map[int]bool{}
	for _, edge := range a.Edges {
		for _, update := range edge.Reset {
			if update.Free {
				chosen[update.Variable] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(chosen))
}
