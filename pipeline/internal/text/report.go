// Package text writes a result for people to read. Its phrases and its way of
// arranging an equation serve the other formats that are meant for reading too.
package text

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/printable"
)

// NoEquation stands in place of the equations of the whole space.
const NoEquation = "no equation"

// Report writes the equations of each location, then what is proved of them.
func Report(l Layout) []byte {
	var out bytes.Buffer
	for _, location := range l.Result.Locations {
		for _, block := range l.Blocks(location) {
			indent := ""
			if block.Name == "" {
				indent = "  "
			}
			fmt.Fprintf(&out, "%s%s (%s)\n", indent, strings.TrimSpace(block.Title+" "+printable.Line(block.Name)), block.Size)
			for _, line := range block.Lines {
				fmt.Fprintln(&out, fold(printable.Line(line.String()), indent+"  "))
			}
		}
		out.WriteByte('\n')
	}
	fmt.Fprintln(&out, Verdict(l.Result))
	for _, note := range Notes(l.Result) {
		fmt.Fprintln(&out, "note:", printable.Line(note))
	}
	if hint := boxHint(l.Automaton, l.Result); hint != "" {
		fmt.Fprintln(&out, "hint:", hint)
	}
	return out.Bytes()
}

// Size says how large a set of some dimension is, as in "dimension 2 of 5".
func Size(r *bridge.Result, dimension int) string {
	switch {
	case dimension < 0:
		return "unreachable"
	case r.Observed != nil:
		return fmt.Sprintf("dimension %d of %d", dimension, len(r.Observed))
	}
	return fmt.Sprintf("dimension %d of %d", dimension, len(r.Ring.Variables))
}

// Verdict gives the status of a result and what it means.
func Verdict(r *bridge.Result) string {
	switch {
	case r.Status == bridge.Exact && len(r.Observed) > 0:
		var names []string
		for _, v := range r.Observed {
			names = append(names, printable.Line(r.Ring.Variables[v]))
		}
		return "exact: every polynomial equation that holds among " + strings.Join(names, ", ") + " follows from these."
	case r.Status == bridge.Exact:
		return "exact: every polynomial equation that holds follows from these."
	case slices.ContainsFunc(r.Locations, func(l bridge.Invariant) bool { return l.Closure != nil }):
		return "sound: these equations hold, and each closure and its dimension are proved."
	}
	return "sound: these equations hold, but there may be more."
}

// Notes returns the notes of a result, and then one that lists its assumptions.
func Notes(r *bridge.Result) []string {
	if len(r.Assumptions) == 0 {
		return r.Notes
	}
	return append(slices.Clip(r.Notes), "This assumes "+Assumptions(r.Ring, r.Assumptions)+".")
}

// Assumptions says that some polynomials are not zero.
func Assumptions(ring bridge.Ring, polynomials []bridge.Polynomial) string {
	conditions := make([]string, len(polynomials))
	for i, f := range polynomials {
		conditions[i] = Condition(ring, bridge.Condition{Value: f, Relation: bridge.NonZero})
	}
	return strings.Join(conditions, " and ")
}

// boxHint explains an answer that says little because the initial states fill a
// box. It is empty for any other answer.
func boxHint(a *bridge.Automaton, r *bridge.Result) string {
	if r.Interrupted || len(r.Locations) > 0 && r.Locations[0].Closure != nil || !slices.ContainsFunc(a.Initial, fillsBox) {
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

// fillsBox reports whether a region has an inequality on a variable that none of its equations has.
func fillsBox(region bridge.Region) bool {
	var equations, inequalities []exact.Poly
	for _, c := range region.Conditions {
		switch c.Relation {
		case bridge.Zero:
			equations = append(equations, c.Value)
		case bridge.Positive, bridge.NonNegative:
			inequalities = append(inequalities, c.Value)
		}
	}
	return len(exact.Variables(slices.Concat(equations, inequalities)...)) > len(exact.Variables(equations...))
}

func relatesVariables(e bridge.Equation) bool {
	return len(exact.Variables(e.Value)) > 1
}
