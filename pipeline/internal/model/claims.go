package model

import (
	"slices"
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
	b.Input = nil
	for _, claim := range b.Options.Claims {
		location, err := b.Location(b.file, claim.Location)
		if err != nil {
			return err
		}
		equation, err := b.parseClaim(claim)
		if err != nil {
			return err
		}
		b.AddClaim(location, equation)
	}
	for _, claim := range b.claims {
		evaluated, err := b.claim(claim.equation)
		if err != nil {
			return err
		}
		evaluated.Location, evaluated.Text = claim.location, b.oneLine(claim.equation.Span)
		b.Automaton.Claims = append(b.Automaton.Claims, evaluated)
	}
	return nil
}

// claim evaluates one equation, a lone term that is said to vanish, or any conjunction.
func (b *Builder) claim(n *expr.Node) (bridge.Claim, error) {
	if b.isEquation(n) {
		equation, err := b.ShortEquation(n, b.Scope)
		return bridge.Claim{Value: equation.Value, Coordinates: equation.Coordinates}, err
	}
	conditions, err := b.AllOf([]*expr.Node{n}, b.Scope)
	return bridge.Claim{Conditions: append([]bridge.Condition{}, conditions...)}, err
}

func (b *Builder) isEquation(n *expr.Node) bool {
	_, declared := b.values[n.Text]
	_, truth := n.Truth()
	return n.Kind < expr.Comparison && (declared || !truth) || n.Kind == expr.Comparison && n.Text == "="
}

func (b *Builder) parseClaim(claim Claim) (*expr.Node, error) {
	text, err := source.NewFile("claim", []byte(claim.Equation))
	if err != nil {
		return nil, err
	}
	return expr.Parse(b.ctx, text, expr.Dialect{})
}

// IsAskedInequality reports whether some claim of the options is more than one equation.
func (b *Builder) IsAskedInequality() bool {
	return slices.ContainsFunc(b.Options.Claims, func(claim Claim) bool {
		n, err := b.parseClaim(claim)
		return err == nil && !b.isEquation(n) // an error is reported when the claims are evaluated
	})
}

// HasInequality reports whether more than equations are to be proved. [Builder.Finish] must have evaluated the claims.
func (b *Builder) HasInequality() bool {
	a := b.Automaton
	return len(a.Forbidden) > 0 || slices.ContainsFunc(a.Claims, func(c bridge.Claim) bool { return c.Conditions != nil })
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
