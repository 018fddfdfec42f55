// Package written lets the tests of real arithmetic write polynomials and conditions as text.
// It is for tests only, and panics on a text that it cannot read.
package written

import (
	"context"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/work"
)

// letters names the variables, in order.
const letters = "xyzuvwabcdefghijklmnopqrst"

var (
	token    = regexp.MustCompile(`[0-9.]+|\S`)
	relation = regexp.MustCompile(`[<>!]?=|<|>`)
)

// Clauses reads clauses between commas, each made of conditions between "or".
func Clauses(text string) [][]bridge.Condition {
	var clauses [][]bridge.Condition
	for clause := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' }) {
		clauses = append(clauses, nil)
		for part := range strings.SplitSeq(clause, " or ") {
			clauses[len(clauses)-1] = append(clauses[len(clauses)-1], condition(part))
		}
	}
	return clauses
}

// Conditions reads conditions between commas.
func Conditions(text string) []bridge.Condition { return slices.Concat(Clauses(text)...) }

// WithAtoms calls f with a conjunction, and panics unless f finishes within a second or so of work.
func WithAtoms(ctx context.Context, text string, f func(*formula.Table, []formula.Atom)) {
	finished := false
	_, err := work.Run(ctx, 100_000_000, func(m *work.Meter) {
		t := formula.NewTable(m)
		var atoms []formula.Atom
		for _, c := range Conditions(text) {
			atoms = append(atoms, t.Atom(c.Value, formula.Allowed(c.Relation)).Atom)
		}
		f(t, atoms)
		finished = true
	})
	if err != nil || !finished {
		panic("gave up on " + text)
	}
}

func condition(text string) bridge.Condition {
	sides, sign := relation.Split(text, 2), relation.FindString(text)
	f := Poly(sides[0]).Sub(Poly(sides[1]))
	if sign[0] == '<' {
		f = f.Neg()
	}
	relations := map[string]bridge.Relation{
		"=": bridge.Zero, "!=": bridge.NonZero,
		"<": bridge.Positive, ">": bridge.Positive, "<=": bridge.NonNegative, ">=": bridge.NonNegative,
	}
	return bridge.Condition{Value: f, Relation: relations[sign]}
}

// Poly reads a polynomial. The letters x, y, z, u, v, w, a, b, ... are its variables, and A, B, ... its parameters.
func Poly(text string) exact.Poly {
	r := reader(append(token.FindAllString(text, -1), "$"))
	f := r.sum()
	if !r.takes("$") {
		panic("cannot read " + text)
	}
	return f
}

type reader []string

func (r *reader) next() string {
	first := (*r)[0]
	*r = (*r)[1:]
	return first
}

func (r *reader) takes(wanted string) bool { return (*r)[0] == wanted && r.next() == wanted }

func (r *reader) sum() exact.Poly {
	f := r.product()
	for r.takes("+") || (*r)[0] == "-" {
		f = f.Add(r.product())
	}
	return f
}

func (r *reader) product() exact.Poly {
	for f := r.power(); ; {
		switch {
		case r.takes("*"):
			f = f.Mul(r.power())
		case r.takes("/"):
			f = exact.Scale(f, exact.Lead(r.power()).Coeff.Inv())
		default:
			return f
		}
	}
}

func (r *reader) power() exact.Poly {
	var f exact.Poly
	switch word := r.next(); {
	case word == "-":
		return r.power().Neg()
	case word == "(":
		f = r.sum()
		r.takes(")")
	case strings.Contains(letters, word):
		f = exact.Var(strings.Index(letters, word))
	case word[0] >= 'A' && word[0] <= 'Z':
		f = exact.Const(exact.Param(int(word[0] - 'A')))
	default:
		value, _ := new(big.Rat).SetString(word)
		f = exact.Const(exact.FromRat(value))
	}
	if !r.takes("^") {
		return f
	}
	e, err := strconv.Atoi(r.next())
	if err != nil {
		panic(err)
	}
	power := f
	for range e - 1 {
		power = power.Mul(f)
	}
	return power
}
