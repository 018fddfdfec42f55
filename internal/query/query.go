// Package query describes work for a computer algebra system without naming the
// system. A [Program] holds polynomials, integers and calls of the procedures in
// scripts/. It has no place for a user's text, so none can reach a script.
package query

import (
	"context"
	"fmt"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// An Evaluator runs programs.
type Evaluator interface {
	// Evaluate runs p and, if it succeeds, fills in its answers.
	Evaluate(ctx context.Context, p *Program) error
}

// A Ring is where a program computes.
type Ring struct {
	Variables, Parameters int
	Numbers               *exact.Tower
	// Characteristic is zero, or a prime that divides no denominator.
	Characteristic int
}

// RingOf returns the ring of r's polynomials.
func RingOf(r exact.Ring) Ring {
	return Ring{Variables: len(r.Variables), Parameters: len(r.Parameters), Numbers: r.Numbers}
}

// An Expr is a value in a script: [Polys], [Int], [List], [Name] or a [Call].
type Expr interface{ expr() }

type (
	// Polys is a sequence of polynomials, often the generators of an ideal.
	Polys []exact.Poly
	// Int is a small integer.
	Int int
	// List is a sequence of values.
	List []Expr
	// Name stands for a value that [Program.Let] has defined.
	Name string
	// A Call applies a procedure of the library.
	Call struct {
		Procedure string
		Arguments []Expr
	}
)

func (Polys) expr() {}
func (Int) expr()   {}
func (List) expr()  {}
func (Name) expr()  {}
func (Call) expr()  {}

// An Equation is a polynomial in Coordinates or, if that is nil, in the variables.
type Equation struct {
	Value       exact.Poly
	Coordinates []exact.Poly
}

// Expand returns the equation in the variables.
func (e Equation) Expand(ctx context.Context) (exact.Poly, error) {
	if e.Coordinates == nil {
		return e.Value, nil
	}
	return exact.Substitute(ctx, e.Value, e.Coordinates)
}

// Mentions reports whether a variable is written in the equation.
func (e Equation) Mentions(variable int) bool {
	return slices.ContainsFunc(exact.Variables(e.Value), func(v int) bool {
		return e.Coordinates == nil && v == variable || e.Coordinates != nil && exact.DegreeIn(e.Coordinates[v], variable) > 0
	})
}

// Degree bounds that of the expanded equation.
func (e Equation) Degree() int {
	if e.Coordinates == nil {
		return e.Value.Degree()
	}
	highest := -1
	for _, term := range exact.Terms(e.Value) {
		degree := 0
		for v, exponent := range term.Monomial.All() {
			degree += exponent * max(e.Coordinates[v].Degree(), 0)
		}
		highest = max(highest, degree)
	}
	return highest
}

// Apply returns a call of a procedure.
func Apply(procedure string, arguments ...Expr) Call {
	return Call{procedure, arguments}
}

// Bool returns 1 for true and 0 for false.
func Bool(b bool) Int {
	if b {
		return 1
	}
	return 0
}

// Variables returns count consecutive variables.
func Variables(first, count int) Polys {
	variables := make(Polys, count)
	for i := range variables {
		variables[i] = exact.Var(first + i)
	}
	return variables
}

// A Program is a sequence of definitions and questions.
type Program struct {
	// Title says what the program is for, in lower-case words joined by hyphens.
	Title      string
	Ring       Ring
	Statements []Statement
}

// A Statement defines Name or, if Answer is set, prints a list of rows.
type Statement struct {
	Comment string
	Name    Name
	Value   Expr
	Answer  *Answer
}

// An Answer is filled in when its program has run.
type Answer struct {
	// Count is how many rows there must be, or [AnyCount].
	Count int
	// Rows leave out zeros. An integer is a constant polynomial.
	Rows [][]exact.Poly
}

// AnyCount lets an answer have any number of rows.
const AnyCount = -1

// Let defines a value. The comment must be generated text, on one line.
func (p *Program) Let(comment string, value Expr) Name {
	name := Name(fmt.Sprintf("given%d", len(p.Statements)+1))
	p.Statements = append(p.Statements, Statement{Comment: comment, Name: name, Value: value})
	return name
}

// Ask asks for a sequence of polynomials or an integer, as a single row.
func (p *Program) Ask(comment string, value Expr) *Answer {
	return p.AskRows(comment, List{value}, 1)
}

// AskRows asks for a list of count rows.
func (p *Program) AskRows(comment string, list Expr, count int) *Answer {
	answer := &Answer{Count: count}
	p.Statements = append(p.Statements, Statement{Comment: comment, Value: list, Answer: answer})
	return answer
}

// Row returns the first row.
func (a *Answer) Row() []exact.Poly { return a.Rows[0] }

// Int returns the integer in the first row.
func (a *Answer) Int() (int, error) {
	values, err := Ints(a.Row())
	if err != nil || len(values) == 0 {
		return 0, err
	}
	return values[0], nil
}

// Ints reads a row of integers.
func Ints(row []exact.Poly) ([]int, error) {
	values := make([]int, len(row))
	for i, f := range row {
		c, constant := exact.Constant(f)
		r, rational := c.Rat()
		if !constant || !rational || !r.IsInt() || r.Num().BitLen() > 31 {
			return nil, fmt.Errorf("entry %d of an answer is not an integer", i+1)
		}
		values[i] = int(r.Num().Int64())
	}
	return values, nil
}
