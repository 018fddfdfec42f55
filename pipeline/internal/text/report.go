// Package text writes a result for people to read. Its phrases and its way of
// arranging an equation serve the other formats that are meant for reading too.
package text

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/printable"
)

// NoEquation stands in place of the equations of the whole space.
const NoEquation = "no equation"

// Report writes the equations of each location, then what is proved of them.
func Report(a *bridge.Automaton, r *bridge.Result) []byte {
	var out bytes.Buffer
	for _, location := range r.Locations {
		fmt.Fprintf(&out, "location %s (%s)\n", printable.Line(location.Name), Size(r, location.Variety))
		writeEquations(&out, "  ", r.Ring, location.Variety)
		for i, component := range location.Components {
			fmt.Fprintf(&out, "  component %d of %d (%s)\n", i+1, len(location.Components), Size(r, component))
			writeEquations(&out, "    ", r.Ring, component)
		}
		out.WriteByte('\n')
	}
	fmt.Fprintln(&out, Verdict(r))
	for _, note := range r.Notes {
		fmt.Fprintln(&out, "note:", printable.Line(note))
	}
	if hint := boxHint(a, r); hint != "" {
		fmt.Fprintln(&out, "hint:", hint)
	}
	return out.Bytes()
}

func writeEquations(out *bytes.Buffer, indent string, ring bridge.Ring, v bridge.Variety) {
	if v.Dimension < 0 {
		return
	}
	if len(v.Equations) == 0 {
		fmt.Fprintln(out, indent+NoEquation)
	}
	for _, equation := range v.Equations {
		fmt.Fprintln(out, fold(printable.Line(Equation(ring, equation)), indent))
	}
}

// Size says how large a variety of the result is, as in "dimension 2 of 5".
func Size(r *bridge.Result, v bridge.Variety) string {
	if v.Dimension < 0 {
		return "unreachable"
	}
	return fmt.Sprintf("dimension %d of %d", v.Dimension, len(r.Ring.Variables))
}

// Verdict gives the status of a result and what it means.
func Verdict(r *bridge.Result) string {
	if r.Status == bridge.Exact {
		return "exact: every polynomial equation that holds follows from these."
	}
	return "sound: these equations hold, but there may be more."
}

// boxHint explains an answer that says little because the initial states fill a
// box. It is empty for any other answer.
func boxHint(a *bridge.Automaton, r *bridge.Result) string {
	if r.Interrupted || !slices.ContainsFunc(a.Initial, hasInequality) {
		return ""
	}
	finding := ""
	for _, location := range r.Locations {
		switch {
		case location.Dimension <= 0:
		case slices.ContainsFunc(location.Equations, relatesVariables):
			return ""
		case len(location.Equations) > 0:
			finding = "no equation relates two variables"
		case finding == "":
			finding = "no equation was found"
		}
	}
	if finding == "" {
		return ""
	}
	return finding + ", as is usual when the initial states fill a box.\n" +
		"      Try --relative, which finds what is conserved from any one start."
}

func hasInequality(region bridge.Region) bool {
	return slices.ContainsFunc(region.Conditions, func(c bridge.Condition) bool {
		return c.Relation == bridge.Positive || c.Relation == bridge.NonNegative
	})
}

func relatesVariables(e bridge.Equation) bool {
	return len(exact.Variables(e.Value)) > 1
}
