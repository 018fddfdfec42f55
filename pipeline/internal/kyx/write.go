package kyx

import (
	"fmt"
	"slices"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/printable"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/text"
)

// A Fact says that at least one of some conditions, or else an equation, holds at a location.
type Fact struct {
	// Location is negative for a fact that holds at all of them.
	Location int
	AnyOf    []bridge.Condition
	Equation *bridge.Equation
}

// A Document is an automaton to be written as an entry.
type Document struct {
	Name      string
	Automaton *bridge.Automaton
	// Template, unless nil, is the entry that the automaton was read from.
	Template *model.Template
	// Numbers are the algebraic numbers of the facts.
	Numbers *exact.Tower
	Facts   []Fact
	// NonZero are assumed of the parameters.
	NonZero []bridge.Polynomial
}

type writer struct {
	Document
	ring  bridge.Ring
	names namer
	// mode is the variable that holds the location, if there are several.
	mode string
	// extra are the variables that the entry has and the automaton does not.
	extra []string
}

// Write returns an entry whose annotations are the facts. Its goal is that the automaton
// keeps its claims and reaches no forbidden state, or else that the facts hold.
func Write(d Document) ([]byte, error) {
	w := &writer{Document: d, ring: d.Automaton.Ring, names: namer{}}
	if d.Numbers.Len() > w.ring.Numbers.Len() {
		w.ring.Numbers = d.Numbers
	}
	for j := range w.ring.Numbers.Len() {
		if number := w.ring.Numbers.Text(j); strings.Contains(number, "root(") {
			return nil, fmt.Errorf("KeYmaera X has no way to write the number %s", number)
		}
	}
	if d.Template != nil && w.ring.Numbers.Len() == 0 {
		return w.fill(), nil
	}
	names := w.names.legalise(slices.Concat(w.ring.Variables, w.ring.Parameters))
	w.ring.Variables, w.ring.Parameters = names[:len(w.ring.Variables)], names[len(w.ring.Variables):]
	if len(d.Automaton.Locations) > 1 {
		w.mode = w.newVariable("mode")
	}
	return w.entry(), nil
}

// fill writes the facts into the entry that was read. A gap with none keeps its text.
func (w *writer) fill() []byte {
	var out strings.Builder
	for i, gap := range w.Template.Gaps {
		out.WriteString(w.Template.Pieces[i])
		var cases []string
		for _, location := range gap.Locations {
			cases = append(cases, all(w.facts(location)))
		}
		switch {
		case slices.Contains(cases, "true"):
			out.WriteString(gap.Text)
		case len(cases) > 1:
			out.WriteString(annotation([]string{some(cases)}))
		case len(w.Automaton.Locations[gap.Locations[0]].Flow) == 0:
			out.WriteString(annotation(cases)) // a loop takes one formula, and an ODE a list of cuts
		default:
			out.WriteString(annotation(w.facts(gap.Locations[0])))
		}
	}
	out.WriteString(w.Template.Pieces[len(w.Template.Gaps)])
	return []byte(out.String())
}

// facts writes those of a location that can be written in the entry's names.
func (w *writer) facts(location int) (formulas []string) {
	for _, fact := range w.Facts {
		var cases []string
		var polynomials []exact.Poly
		for _, c := range fact.AnyOf {
			cases, polynomials = append(cases, text.Condition(w.ring, c)), append(polynomials, c.Value)
		}
		if e := fact.Equation; e != nil && e.Coordinates == nil {
			cases, polynomials = []string{text.Equation(w.ring, *e)}, []exact.Poly{e.Value}
		} else if e != nil {
			cases = []string{text.Equation(w.ring, *e)}
			for _, v := range exact.Variables(e.Value) {
				polynomials = append(polynomials, e.Coordinates[v])
			}
		}
		foreign := w.Template != nil && w.ring.Numbers.Len() == 0 && slices.Max(append(exact.Variables(polynomials...), -1)) >= w.Template.Variables
		if !foreign && (fact.Location == location || fact.Location < 0) {
			formulas = append(formulas, some(cases))
		}
	}
	return formulas
}

func (w *writer) newVariable(name string) string {
	name = w.names.fresh(name)
	w.extra = append(w.extra, name)
	return name
}

func (w *writer) entry() []byte {
	premise, program, goal := w.premise(), w.program(), w.goal()
	var out strings.Builder
	fmt.Fprintf(&out, "ArchiveEntry \"%s\"\n\n", strings.NewReplacer(`"`, `'`, `\`, `/`).Replace(printable.Line(w.Name)))
	var definitions []string
	if w.ring.Numbers.Len() > 0 {
		definitions = append(definitions, "import kyx.math.sqrt;")
	}
	block := func(title string, lines []string, names []string) {
		if len(names) > 0 {
			lines = append(lines, "Real "+strings.Join(names, ", ")+";")
		}
		if len(lines) > 0 {
			fmt.Fprintf(&out, "%s\n  %s\nEnd.\n\n", title, strings.Join(lines, "\n  "))
		}
	}
	block("Definitions", definitions, w.ring.Parameters)
	block("ProgramVariables", nil, slices.Concat(w.ring.Variables, w.extra))
	block("Problem", []string{premise, "->", "[" + program + "]", "(" + goal + ")"}, nil)
	block(`Tactic "auto"`, []string{"auto"}, nil)
	out.WriteString("End.\n")
	return []byte(out.String())
}

func join(formulas []string, operator, empty string) string {
	if len(formulas) == 0 {
		return empty
	}
	return strings.Join(formulas, operator)
}

func all(formulas []string) string { return join(formulas, " & ", "true") }

func some(formulas []string) string {
	if len(formulas) > 1 {
		return "(" + strings.Join(formulas, " | ") + ")"
	}
	return join(formulas, "", "false")
}

func annotation(formulas []string) string {
	if len(formulas) == 0 {
		return ""
	}
	return "@invariant(" + strings.Join(formulas, ", ") + ")"
}
