package ha

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
)

// lineWidth is the length past which a block or a list is spread over several lines.
const lineWidth = 100

type printer struct {
	strings.Builder
	ring      exact.Ring
	locations []string
}

// Print writes an automaton as .ha text that reads back as the same automaton.
func Print(a *bridge.Automaton) string {
	p := &printer{ring: exact.Ring{Variables: names(a.Ring.Variables), Parameters: names(a.Ring.Parameters), Numbers: a.Ring.Numbers}}
	p.declare("var", p.ring.Variables)
	p.declare("hidden", p.hidden(a.Observed))
	p.declare("param", p.ring.Parameters)
	p.paragraph(len(a.Locations))
	for i, location := range a.Locations {
		p.locations = append(p.locations, quoteIfNeeded(location.Name))
		p.statement("location "+p.locations[i]+p.clause("while", location.While), p.updates(location.Flow, "' = "))
	}
	p.regions("init", a.Initial)
	if len(a.Initial) == 0 && len(a.Locations) > 0 {
		p.regions("init", []bridge.Region{{Conditions: expr.Never()}})
	}
	p.paragraph(len(a.Edges))
	for _, edge := range a.Edges {
		p.statement("edge "+p.locations[edge.From]+" -> "+p.locations[edge.To]+p.clause("when", edge.Guard), p.updates(edge.Reset, " := "))
	}
	p.regions("forbid", a.Forbidden)
	p.paragraph(len(a.Claims))
	for _, claim := range a.Claims {
		fmt.Fprintf(&p.Builder, "claim %s: %s\n", p.locations[claim.Location], p.claim(claim))
	}
	return p.String()
}

func (p *printer) claim(c bridge.Claim) string {
	switch {
	case c.Conditions == nil && c.Coordinates == nil:
		return p.condition(bridge.Condition{Value: c.Value})
	case c.Conditions == nil:
		return exact.FormatIn(p.ring, c.Value, c.Coordinates) + " = 0"
	}
	items := p.conditions(c.Conditions)
	if len(items) == 0 || len(items) == 1 && c.Conditions[0].Relation == bridge.Zero {
		items = append(items, "1 > 0") // a lone equation would be claimed only of generic parameters
	}
	return strings.Join(items, " and ")
}

func quoteIfNeeded(name string) string {
	if slices.Contains(reserved, name) {
		return strconv.Quote(name)
	}
	return expr.Spell(name)
}

func names(spelt []string) []string {
	written := make([]string, len(spelt))
	for i, name := range spelt {
		written[i] = quoteIfNeeded(expr.Unspell(name))
	}
	return written
}

// paragraph leaves a blank line before some statements, if there are any.
func (p *printer) paragraph(statements int) {
	if statements > 0 {
		p.WriteByte('\n')
	}
}

// hidden returns the names of the variables that are not observed.
func (p *printer) hidden(observed []int) []string {
	var names []string
	for v, name := range p.ring.Variables {
		if observed != nil && !slices.Contains(observed, v) {
			names = append(names, name)
		}
	}
	return names
}

func (p *printer) declare(keyword string, names []string) {
	for len(names) > 0 {
		count, width := 1, len(keyword)+1+len(names[0])
		for ; count < len(names) && width+2+len(names[count]) <= lineWidth; count++ {
			width += 2 + len(names[count])
		}
		fmt.Fprintf(&p.Builder, "%s %s\n", keyword, strings.Join(names[:count], ", "))
		names = names[count:]
	}
}

func (p *printer) statement(head string, items []string) {
	switch line := strings.Join(items, "; "); {
	case len(items) == 0:
		fmt.Fprintln(&p.Builder, head)
	case len(head)+len(line)+len(" {  }") <= lineWidth:
		fmt.Fprintf(&p.Builder, "%s { %s }\n", head, line)
	default:
		fmt.Fprintf(&p.Builder, "%s {\n  %s\n}\n", head, strings.Join(items, "\n  "))
	}
}

func (p *printer) regions(keyword string, regions []bridge.Region) {
	p.paragraph(len(regions))
	for _, region := range regions {
		head := keyword + " " + p.locations[region.Location]
		if len(region.Conditions) == 0 {
			head += " {}"
		}
		p.statement(head, p.conditions(region.Conditions))
	}
}

func (p *printer) updates(updates []bridge.Update, operator string) []string {
	items := make([]string, len(updates))
	for i, u := range updates {
		value := "*"
		if !u.Free {
			value = p.ring.Format(u.Value)
		}
		items[i] = p.ring.Variables[u.Variable] + operator + value
	}
	return items
}

func (p *printer) clause(keyword string, conditions []bridge.Condition) string {
	if len(conditions) == 0 {
		return ""
	}
	return " " + keyword + " " + strings.Join(p.conditions(conditions), " and ")
}

func (p *printer) conditions(conditions []bridge.Condition) []string {
	items := make([]string, len(conditions))
	for i, c := range conditions {
		items[i] = p.condition(c)
	}
	return items
}

// condition puts the constant term on the right, and turns -x >= -1 into x <= 1.
func (p *printer) condition(c bridge.Condition) string {
	f := c.Value
	symbol := [...]string{bridge.Zero: "=", bridge.NonZero: "!=", bridge.Positive: ">", bridge.NonNegative: ">="}[c.Relation]
	if f.Degree() < 1 {
		return p.ring.Format(f) + " " + symbol + " 0"
	}
	if sign, _ := exact.Sign(exact.Lead(f).Coeff); sign < 0 {
		f, symbol = f.Neg(), strings.Replace(symbol, ">", "<", 1)
	}
	constant := exact.Const(exact.Coefficient(f, ""))
	return p.ring.Format(f.Sub(constant)) + " " + symbol + " " + p.ring.Format(constant.Neg())
}
