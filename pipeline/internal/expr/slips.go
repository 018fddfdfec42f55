package expr

import (
	"strings"

	"github.com/zariski/zariski/pipeline/internal/source"
)

// AtDecimalComma reports whether the next token is a comma with a digit on each side.
func (p *Parser) AtDecimalComma() bool {
	return p.Is(",") && p.Previous.Kind == Number && p.Previous.End == p.Token.Start && digitsLength(p.lexer.rest()) > 0
}

// Unexpected fails at the next token, with the likely fix for the common slips.
func (p *Parser) Unexpected(expected string) {
	if p.err == nil {
		p.unexpected(expected, p.likelyFix())
	}
}

func (p *Parser) unexpected(expected, fix string) {
	found := "`" + p.Token.Brief() + "`"
	switch p.Token.Kind {
	case EOF:
		found = "the end of the text"
	case LineEnd:
		found = "the end of the line"
	}
	p.Fail(source.WithFix(p.Token.Errorf("expected %s, found %s", expected, found), "%s", fix))
}

func (p *Parser) likelyFix() string {
	before, after := p.Previous.Brief(), p.Token.Brief()
	afterTerm := p.Previous.End == p.termEnd && p.termEnd > 0
	switch {
	case p.AtDecimalComma():
		rest := p.lexer.rest()
		digits := source.Brief(rest[:digitsLength(rest)])
		if len(digits) == 3 && before != "0" {
			return "write " + before + "." + digits + " for a decimal, or " + before + digits + " for thousands"
		}
		return "write decimals with a point: " + before + "." + digits
	case p.Is("/") && strings.HasPrefix(p.lexer.rest(), "*"):
		return "a comment starts with # or //, and runs to the end of its line"
	case p.Is("%") || p.Previous.Text == "%" || afterTerm && strings.HasSuffix(strings.TrimSpace(p.lexer.file.Text[:p.Previous.Start]), "%"):
		return "% gives a remainder; a comment starts with #, and 5% is written 0.05"
	case p.Is("=") && strings.HasPrefix(p.lexer.rest(), ">"):
		return "write -> for an arrow"
	case afterTerm && p.Is("in"):
		return "write a range as a chain, such as 0 <= x <= 1"
	case afterTerm && p.Is(":="):
		return "a condition compares with ="
	case !afterTerm && p.Is("|"):
		return "write abs(x) for an absolute value; in a condition, |x| <= 1 is better written -1 <= x <= 1"
	case p.Is("or") || p.Is("|"):
		return "conditions are joined only by `and`; give each case its own edge or init block"
	case p.Previous.Kind == Number && p.Token.Kind == Number:
		return "write one number with no separators inside it, or put an operator or a comma between two"
	case afterTerm && (p.Token.Kind >= Number || p.Is("(")) && !p.atReserved():
		return "for a product, write " + before + "*" + after
	case p.Previous.Text == "=" && (p.Is("<") || p.Is(">")):
		return "write " + after + "="
	case p.Is(")") || p.Is("]") || p.Is("}"):
		return "check that the brackets match, and that nothing is missing before this one"
	}
	return ""
}
