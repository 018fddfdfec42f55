package model

import (
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// A pendingClaim waits until the end, because it may name a relative start.
type pendingClaim struct {
	location int
	equation *expr.Node
}

// AddClaim appends a claim.
func (b *Builder) AddClaim(location int, equation *expr.Node) {
	b.claims = append(b.claims, pendingClaim{location, equation})
}

func (b *Builder) evaluateClaims() error {
	for _, claim := range b.Options.Claims {
		location, err := b.Location(b.file, claim.Location)
		if err != nil {
			return err
		}
		text, err := source.NewFile("claim", []byte(claim.Equation))
		if err != nil {
			return err
		}
		equation, err := expr.Parse(b.ctx, text, expr.Dialect{})
		if err != nil {
			return err
		}
		b.AddClaim(location, equation)
	}
	for _, claim := range b.claims {
		value, err := b.Equation(claim.equation, b.Scope)
		if err != nil {
			return err
		}
		b.Automaton.Claims = append(b.Automaton.Claims, bridge.Claim{Location: claim.location, Value: value, Text: b.oneLine(claim.equation.Span)})
	}
	return nil
}

// oneLine returns an equation in the clean forms of its symbols, without its
// comments, and with one space wherever its author left any.
func (b *Builder) oneLine(s source.Span) string {
	var line strings.Builder
	for p := expr.NewParser(b.ctx, s.File.Slice(s.Start, s.End), expr.Dialect{}); p.Token.Kind != expr.EOF; p.Next() {
		if p.Token.Start > p.Previous.End {
			line.WriteByte(' ')
		}
		line.WriteString(p.Token.Text)
	}
	return line.String()
}
