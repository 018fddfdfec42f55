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

// Text writes each claim with its outcome, for people to read.
func Text(a *bridge.Automaton, p *native.Proof) []byte {
	var out bytes.Buffer
	line := func(format, first, second string) {
		fmt.Fprintln(&out, printable.Line(strings.TrimRight(fmt.Sprintf(format, first, second), " ")))
	}
	for _, d := range p.Decisions {
		line("%s: %s", string(d.Outcome), subject(a, d))
		if d.Run == nil {
			if d.Outcome != native.Proved {
				line("%s%s", "  ", d.Reason)
			}
			continue
		}
		rows := runRows(a, d.Run)
		width := 0
		for _, row := range rows {
			width = max(width, len([]rune(row[0])))
		}
		for _, row := range rows {
			line(fmt.Sprintf("  %%-%ds  %%s", width), row[0], row[1])
		}
		if d.Difference.Text != "" {
			line("%s%s", "  ", assignment("left side - right side", d.Difference, false))
		}
	}
	for _, note := range p.Notes {
		line("%s: %s", "note", note)
	}
	return out.Bytes()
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
