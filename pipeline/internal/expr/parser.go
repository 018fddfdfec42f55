package expr

import (
	"context"
	"slices"
	"strings"

	"github.com/zariski/zariski/pipeline/internal/source"
)

// A Dialect is the ways in which a language's expressions differ from the others'.
type Dialect struct {
	// Reserved words are names only in quotes.
	Reserved []string
	// Lines makes a line end a token, except inside brackets and after an operator.
	Lines bool
	// Logic allows "or" and "not".
	Logic bool
	// SpaceEx groups ^ to the left, takes a sign into the number after it, and reads := as a
	// comparison and loc(a) == b as naming a location.
	// It also compares lists in brackets, entry by entry.
	SpaceEx bool
	// Assigning reads a single = as :=.
	Assigning bool
	// Indexed takes an index into the name before it, as in x[1] and x[1,2].
	Indexed bool
	// Comment, if set, may object to a comment that follows a token on its line.
	Comment func(after Token, comment source.Span) error
}

// A Parser reads one file. After its first error it sees only the end of the file,
// so that its callers' loops end and they need check [Parser.Err] just once.
type Parser struct {
	// Token is the next token, and Previous the last one taken.
	Token, Previous Token
	// Mixed has the conditions so far that join by both "and" and "or" with no brackets.
	Mixed []source.Span

	ctx      context.Context
	dialect  Dialect
	lexer    lexer
	count    int // tokens read
	depth    int // nesting of the rules being applied
	brackets int // round and square brackets that are open
	termEnd  int // the offset after the last operand
	err      error
}

// NewParser returns a parser at the first token of a file.
func NewParser(ctx context.Context, file *source.File, dialect Dialect) *Parser {
	p := &Parser{ctx: ctx, dialect: dialect, lexer: lexer{file: file, indexed: dialect.Indexed}}
	p.Token = Token{Span: file.At(0), Kind: LineEnd}
	p.Next()
	return p
}

// Parse reads a file that is a single expression or condition.
func Parse(ctx context.Context, file *source.File, dialect Dialect) (*Node, error) {
	p := NewParser(ctx, file, dialect)
	n := p.Condition()
	if p.Token.Kind != EOF {
		p.Unexpected("the end of the expression")
	}
	return n, p.Err()
}

// Err returns the first error.
func (p *Parser) Err() error { return p.err }

// Fail records err, unless it is nil or not the first.
func (p *Parser) Fail(err error) {
	if p.err == nil && err != nil {
		p.err = err
		p.Token = Token{Span: p.Token.Span, Kind: EOF}
	}
}

// Next takes the next token and returns it.
func (p *Parser) Next() Token {
	taken := p.Token
	p.Previous = taken
	switch {
	case p.Is("(") || p.Is("["):
		p.brackets++
	case p.Is(")") || p.Is("]"):
		p.brackets--
	}
	p.scan()
	if p.brackets > 0 || !p.dialect.Lines {
		p.SkipLines()
	}
	return taken
}

func (p *Parser) scan() {
	if p.count%1024 == 0 {
		p.Fail(p.ctx.Err())
	}
	if p.count++; p.count > source.Tokens.Max {
		p.Fail(source.Tokens.Exceeded(p.Token.Span))
	}
	if p.dialect.Comment != nil && p.Token.Kind > LineEnd {
		p.Fail(p.dialect.Comment(p.Token, p.lexer.skipBlanks()))
	}
	if p.err != nil {
		return
	}
	token, err := p.lexer.next()
	if p.Fail(err); err == nil {
		p.Token = token
	}
}

// SkipLines moves past any line ends.
func (p *Parser) SkipLines() {
	for p.Token.Kind == LineEnd {
		p.scan()
	}
}

// Is reports whether the next token is the given symbol or keyword.
func (p *Parser) Is(text string) bool { return p.Token.Text == text && !p.Token.Quoted }

// Accept takes the next token if it is the given symbol or keyword.
func (p *Parser) Accept(text string) bool {
	if !p.Is(text) {
		return false
	}
	p.Next()
	return true
}

// Continue is [Parser.Accept] for a token that cannot end a statement, and so may end a line.
func (p *Parser) Continue(text string) bool {
	if !p.Accept(text) {
		return false
	}
	p.SkipLines()
	return true
}

// Expect takes the given symbol or keyword, or fails.
func (p *Parser) Expect(text string) {
	if !p.Accept(text) {
		p.Unexpected("`" + text + "`")
	}
}

// ExpectWithFix is [Parser.Expect] where the caller knows best what is likely to be wrong.
func (p *Parser) ExpectWithFix(text, fix string) {
	if !p.Accept(text) {
		p.unexpected("`"+text+"`", fix)
	}
}

// Close takes the bracket that matches open, or fails.
func (p *Parser) Close(open Token, bracket string) {
	if p.Accept(bracket) || p.err != nil {
		return
	}
	// The fault is more likely at the opening if the search has run on to another line.
	if p.Token.Kind == EOF || strings.Contains(open.To(p.Token.Span).Text(), "\n") && !p.AtDecimalComma() {
		p.Fail(source.WithFix(open.Errorf("this `%s` is not closed", open.Text), "add the matching `%s`", bracket))
	}
	p.Unexpected("`" + bracket + "`")
}

// Name takes a name, or fails. What says what the name is for.
func (p *Parser) Name(what string) Token {
	if p.Token.Kind != Name {
		p.Unexpected(what)
	} else if p.atReserved() {
		p.Fail(source.WithFix(p.Token.Errorf("expected %s, found the reserved word `%s`", what, p.Token.Text),
			"if it is meant as a name, choose another or write %q", p.Token.Text))
	}
	return p.Next()
}

func (p *Parser) atReserved() bool {
	return !p.Token.Quoted && slices.Contains(p.dialect.Reserved, p.Token.Text)
}

// AtStatementEnd reports whether a line end, a semicolon or the end of the file is next.
func (p *Parser) AtStatementEnd() bool { return p.Token.Kind <= LineEnd || p.Is(";") }

// EndStatement fails unless a statement may end here.
func (p *Parser) EndStatement() {
	if !p.AtStatementEnd() {
		p.Unexpected("a line end or `;`")
	}
}

// MoreStatements moves past empty statements, and reports whether anything is left.
func (p *Parser) MoreStatements() bool {
	for p.Token.Kind == LineEnd || p.Is(";") {
		p.Next()
	}
	return p.Token.Kind != EOF
}

// Nested applies a rule one level deeper, within the limit on nesting.
func (p *Parser) Nested(rule func()) {
	if p.depth++; p.depth > source.Nesting.Max {
		p.Fail(source.Nesting.Exceeded(p.Token.Span))
	}
	rule()
	p.depth--
}
