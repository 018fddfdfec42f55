// Package proof writes the decisions on a model's claims, with the runs that break the false ones.
package proof

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/printable"
	"github.com/zariski/zariski/native"
)

// longNumber is the length past which an exact state is shown as a decimal.
const longNumber = 40

// A page is lines of text that are safe to print.
type page struct{ bytes.Buffer }

func (p *page) line(text string) { p.WriteString(printable.Line(strings.TrimRight(text, " ")) + "\n") }

// table writes indented rows of two columns. A long first cell does not widen its column.
func (p *page) table(indent string, rows [][2]string) {
	const widest = 60
	width := 0
	for _, row := range rows {
		if length := len([]rune(row[0])); length <= widest {
			width = max(width, length)
		}
	}
	for _, row := range rows {
		p.line(fmt.Sprintf("%s%-*s  %s", indent, width, row[0], row[1]))
	}
}

// Text writes each claim with its outcome, for people to read.
func Text(a *bridge.Automaton, p *native.Proof) []byte {
	var out page
	for _, d := range p.Decisions {
		out.line(string(d.Outcome) + ": " + subject(a, d))
		switch {
		case d.Run != nil:
			out.table("  ", runRows(a, d.Run))
			if d.Difference.Text != "" {
				out.line("  " + assignment("left side - right side", d.Difference, false))
			}
		case d.Safety != nil:
			out.invariant(a, d)
		case d.Outcome != native.Proved:
			out.line("  " + d.Reason)
		}
	}
	if len(p.Assumptions) > 0 {
		out.line(assuming(a, p.Assumptions))
	}
	for _, note := range p.Notes {
		out.line("note: " + note)
	}
	return out.Bytes()
}

// invariant writes the facts that a proof rests on, by location.
func (p *page) invariant(a *bridge.Automaton, d native.Decision) {
	rows := make([][][2]string, len(a.Locations))
	for _, f := range d.Safety.Invariant {
		if f.Location != native.Everywhere {
			rows[f.Location] = append(rows[f.Location], [2]string{f.Text, "# " + f.Rule})
		}
	}
	before := p.Len()
	for location, facts := range rows {
		if len(facts) > 0 {
			p.line("  invariant at " + a.Locations[location].Name + ":")
			p.table("    ", facts)
		}
	}
	if p.Len() == before {
		p.line("  " + d.Reason)
	}
	if len(d.Safety.Assumptions) > 0 {
		p.line("  " + assuming(a, d.Safety.Assumptions) + ", since the model divides by it")
	}
}

func assuming(a *bridge.Automaton, assumptions []bridge.Polynomial) string {
	return "assuming " + strings.Join(format(a, assumptions), " != 0 and ") + " != 0"
}

func format(a *bridge.Automaton, polynomials []bridge.Polynomial) (texts []string) {
	for _, p := range polynomials {
		texts = append(texts, a.Ring.Format(p))
	}
	return texts
}

const forbiddenClaim = "no forbidden state is reached"

// subject says what a decision is about.
func subject(a *bridge.Automaton, d native.Decision) string {
	if d.Forbidden {
		return forbiddenClaim
	}
	return "at " + a.Locations[d.Claim.Location].Name + ", " + d.Claim.Text
}

// runRows describes each step and its effect. The first and last give the whole state.
func runRows(a *bridge.Automaton, run *native.Run) [][2]string {
	list := func(names []string, values, before []native.Number, brief bool) string {
		var parts []string
		for i, value := range values {
			if before == nil || before[i] != value {
				parts = append(parts, assignment(names[i], value, !brief))
			}
		}
		return strings.Join(parts, ", ")
	}
	var rows [][2]string
	if len(run.Parameters) > 0 {
		rows = append(rows, [2]string{"with", list(a.Ring.Parameters, run.Parameters, nil, false)})
	}
	var last native.Step
	for _, step := range run.Steps {
		name := a.Locations[step.Location].Name
		action := map[native.StepKind]string{
			native.Start: "start in " + name,
			native.Wait:  "wait " + step.Duration.Text,
			native.Input: "set the inputs",
			native.Jump:  fmt.Sprintf("take edge %d to %s", step.Edge+1, name),
		}[step.Kind]
		rows = append(rows, [2]string{action, list(a.Ring.Variables, step.State, last.State, step.Kind != native.Start)})
		last = step
	}
	if len(run.Steps) > 1 {
		rows = append(rows, [2]string{"end in " + a.Locations[last.Location].Name, list(a.Ring.Variables, last.State, nil, true)})
	}
	return rows
}

// assignment writes name = value, or name ≈ value if that is rounded.
func assignment(name string, value native.Number, inFull bool) string {
	const smallest, largest = 1e-300, 1e300
	size := max(value.Float, -value.Float)
	switch {
	case !value.Exact:
		return name + " ≈ " + value.Text
	case !inFull && len(value.Text) > longNumber && smallest < size && size < largest:
		return fmt.Sprintf("%s ≈ %.10g", name, value.Float)
	}
	return name + " = " + value.Text
}
