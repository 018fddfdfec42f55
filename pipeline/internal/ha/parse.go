// Package ha reads and prints the .ha language of hybrid automata, which
// docs/language.md describes.
package ha

import (
	"context"
	"slices"
	"strings"

	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

var (
	statementWords = []string{"var", "param", "const", "location", "init", "edge", "switching", "claim", "forbid", "hidden"}
	// The words forbid and hidden are not reserved: they have their meanings only at the start of a statement.
	reserved = []string{
		"var", "param", "const", "location", "init", "edge", "switching", "claim", "while", "when", "and", "sqrt", "root",
	}
)

// A statement has the fields that its keyword calls for.
type statement struct {
	keyword expr.Token
	// name is what the statement declares, or the location that it is about.
	name   expr.Token
	target expr.Token
	// value is a constant's value or a claim's equation.
	value      *expr.Node
	conditions []*expr.Node
	updates    []update
}

// An update is x' = value or x := value. A nil value stands for *.
type update struct {
	variable expr.Token
	value    *expr.Node
}

type parser struct {
	*expr.Parser
	statements []statement
}

func parse(ctx context.Context, file *source.File) ([]statement, error) {
	p := parser{Parser: expr.NewParser(ctx, file, expr.Dialect{Reserved: reserved, Lines: true})}
	for p.MoreStatements() {
		p.statement()
		if p.Previous.Text != "}" {
			p.EndStatement()
		}
	}
	return p.statements, p.Err()
}

func (p *parser) statement() {
	s := statement{keyword: p.Token}
	switch {
	case p.Accept("var"), p.Accept("hidden"), p.Accept("param"), p.Accept("const"):
		p.declarations(s)
		return
	case p.Accept("location"):
		s.name = p.Name("the name of a location")
		p.guardedUpdates(&s, "while", p.derivative)
	case p.Accept("edge"):
		s.name = p.Name("the name of a location")
		p.Expect("->")
		s.target = p.Name("the name of a location")
		p.guardedUpdates(&s, "when", p.assignment)
	case p.Accept("init"), p.Accept("forbid"):
		if p.Is("{") {
			p.Fail(source.WithFix(p.Token.Errorf("expected the name of a location, found `{`"), "write %s LOCATION { ... }", s.keyword.Text))
		}
		s.name = p.Name("the name of a location")
		p.block(func() { s.conditions = append(s.conditions, p.Condition()) })
	case p.Accept("claim"):
		s.name = p.Name("the name of a location")
		p.ExpectWithFix(":", "write claim LOCATION: CONDITION")
		s.value = p.Condition()
	case p.Accept("switching"):
	case p.Is("<"):
		p.Fail(source.WithFix(p.Token.Errorf("expected a statement, found what looks like XML"), "for a SpaceEx model, give --from xml"))
	case p.Token.Kind == expr.Name:
		fix := "a statement starts with var, hidden, param, const, location, init, edge, switching, claim or forbid"
		if len(p.statements) == 0 {
			fix += "; for a loop program or matrices, give --from prob or --from gens"
		}
		p.Fail(source.Suggest(p.Token.Errorf("expected a statement, found `%s`", p.Token.Brief()), p.Token.Text, statementWords, fix))
	default:
		p.Unexpected("a statement")
	}
	p.statements = append(p.statements, s)
}

// declarations makes a statement of each name in a list.
func (p *parser) declarations(s statement) {
	for more := true; more; more = !p.AtDecimalComma() && p.Continue(",") {
		s.name = p.Name("a name")
		switch {
		case s.keyword.Text == "const":
			p.Expect("=")
			s.value = p.Term()
		case p.Is("=") || p.Is(":="):
			p.Fail(source.WithFix(p.Token.Errorf("`%s` gives no value", s.keyword.Text),
				"put a starting value in an init block, or name a fixed value with const"))
		case p.Token.Kind == expr.Name:
			p.Fail(source.WithFix(p.Token.Errorf("expected `,` or a line end, found `%s`", p.Token.Brief()), "put commas between the names"))
		}
		p.statements = append(p.statements, s)
	}
}

func (p *parser) guardedUpdates(s *statement, word string, operator func(variable expr.Token)) {
	if p.ahead(word) {
		p.Continue(word)
		s.conditions = []*expr.Node{p.Condition()}
	} else if p.Token.Kind == expr.Name {
		p.Fail(source.WithFix(p.Token.Errorf("expected `%s`, `{` or a line end, found `%s`", word, p.Token.Brief()),
			"a condition here starts with `%s`, and a name is one word", word))
	}
	p.block(func() {
		u := update{variable: p.Name("a variable or `}`")}
		operator(u.variable)
		if !p.Accept("*") {
			u.value = p.Term()
		}
		s.updates = append(s.updates, u)
	})
}

func (p *parser) derivative(variable expr.Token) {
	if p.Accept("'") && p.Accept("=") {
		return
	}
	name := variable.Brief()
	if p.Is("/") && len(name) > 1 { // dx/dt
		name = strings.TrimPrefix(name, "d")
	}
	fix := "a location gives first derivatives: %s' = ..."
	if p.Is("'") {
		fix = "name the first derivative, as in %s' = v; v' = ..."
	}
	p.Fail(source.WithFix(p.Token.Errorf("expected `' =` after %s", variable.Brief()), fix, name))
}

func (p *parser) assignment(variable expr.Token) {
	if p.Accept(":=") {
		return
	}
	fix := "an edge assigns with %s := ..., and its condition goes after `when`"
	if p.Is(",") {
		fix = "write %s := ... for each variable; the assignments are simultaneous"
	}
	p.Fail(source.WithFix(p.Token.Errorf("expected `:=` after %s", variable.Brief()), fix, variable.Brief()))
}

// ahead moves to a token if it is next, on this line or a later one.
func (p *parser) ahead(text string) bool {
	look := *p.Parser
	look.SkipLines()
	if look.Is(text) {
		*p.Parser = look
	}
	return p.Is(text)
}

// block reads items in braces, if there are braces.
func (p *parser) block(item func()) {
	if !p.ahead("{") {
		if p.Is(":") {
			p.ExpectWithFix("{", "put the body in braces")
		}
		return
	}
	open := p.Next()
	for p.MoreStatements() && !p.Is("}") && !p.atStatement() {
		item()
		if !p.Is("}") && (p.AtDecimalComma() || !p.Accept(",") && !p.Accept("and") && !p.Accept("&")) {
			p.EndStatement()
		}
	}
	p.Close(open, "}")
}

// atStatement reports whether a word that can only start a statement is next.
func (p *parser) atStatement() bool {
	for _, word := range statementWords {
		if p.Is(word) && slices.Contains(reserved, word) {
			return true
		}
	}
	return false
}
