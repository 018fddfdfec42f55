package smtlib

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/lazy"
)

// maxRepeat is the highest power that is written as a product.
const maxRepeat = 6

var plainName = lazy.Regexp(`^[A-Za-z_][A-Za-z0-9_~]*$`)

// symbol names the i-th thing of a kind. The prefix keeps it clear of every
// word of SMT-LIB, and a name that is not plain gives way to its position.
func symbol(prefix, name string, i int) string {
	if !plainName().MatchString(name) {
		name = strconv.Itoa(i + 1)
	}
	return prefix + "." + name
}

// apply writes an associative operator, or its unit if there is nothing to apply it to.
func apply(operator, unit string, arguments ...string) string {
	switch arguments = slices.DeleteFunc(slices.Clone(arguments), func(a string) bool { return a == unit }); len(arguments) {
	case 0:
		return unit
	case 1:
		return arguments[0]
	}
	return call(operator, arguments...)
}

func call(function string, arguments ...string) string {
	if len(arguments) == 0 {
		return function
	}
	return "(" + function + " " + strings.Join(arguments, " ") + ")"
}

func sum(terms ...string) string       { return apply("+", "0", terms...) }
func product(factors ...string) string { return apply("*", "1", factors...) }
func all(formulas ...string) string    { return apply("and", "true", formulas...) }
func differ(a, b string) string        { return call("not", call("=", a, b)) }

func rational(r *big.Rat) string {
	text := new(big.Int).Abs(r.Num()).String()
	if !r.IsInt() {
		text = call("/", text, r.Denom().String())
	}
	if r.Sign() < 0 {
		return call("-", text)
	}
	return text
}

// A speller writes terms, and remembers what they need defined or assumed.
type speller struct {
	glossary
	ring bridge.Ring
	// variables are the model's and then their values after a jump; symbols are those of [exact.Parts].
	variables, symbols []string
	// nonZero holds the denominators met, as terms.
	nonZero map[string]bool
}

func newSpeller(ring bridge.Ring) *speller {
	s := &speller{ring: ring, nonZero: map[string]bool{}}
	for _, prefix := range []string{"v", "new"} {
		for i, name := range ring.Variables {
			s.variables = append(s.variables, symbol(prefix, name, i))
		}
	}
	for i, name := range ring.Variables {
		s.declare(s.variables[i], name)
	}
	for j := range exact.MaxNumbers {
		if s.symbols = append(s.symbols, symbol("number", "", j)); j < ring.Numbers.Len() {
			s.declare(s.symbols[j], ring.Numbers.Text(j))
		}
	}
	for i, name := range ring.Parameters {
		s.symbols = append(s.symbols, symbol("p", name, i))
		s.declare(s.symbols[exact.MaxNumbers+i], "parameter "+name)
	}
	return s
}

func (s *speller) poly(f exact.Poly) string { return s.polyIn(f, s.variables) }

func (s *speller) polyIn(f exact.Poly, names []string) string {
	var terms []string
	for _, term := range exact.Terms(f) {
		factors := []string{s.scalar(term.Coeff)}
		for v, exponent := range term.Monomial.All() {
			factors = append(factors, s.power(names[v], exponent)...)
		}
		terms = append(terms, product(factors...))
	}
	return sum(terms...)
}

func (s *speller) power(base string, exponent int) []string {
	if exponent <= maxRepeat {
		return slices.Repeat([]string{base}, exponent)
	}
	function := fmt.Sprint("power.", exponent)
	if _, known := s.entries[function]; !known {
		square := product(append([]string{"half", "half"}, s.power("x", exponent%2)...)...)
		s.define(function, []string{"x"}, "Real", fmt.Sprintf("(let ((half %s)) %s)", product(s.power("x", exponent/2)...), square))
	}
	return []string{call(function, base)}
}

func (s *speller) scalar(c exact.Scalar) string {
	if r, ok := c.Rat(); ok {
		return rational(r)
	}
	num, den := exact.Parts(c)
	if den.Degree() == 0 {
		return s.polyIn(num, s.symbols)
	}
	return call("/", s.polyIn(num, s.symbols), s.assumeNonZero(den))
}

// assumeNonZero records a polynomial in the symbols as a denominator, and writes it.
func (s *speller) assumeNonZero(den exact.Poly) string {
	if den.Degree() > 0 {
		s.nonZero[s.polyIn(exact.Monic(den), s.symbols)] = true
	}
	return s.polyIn(den, s.symbols)
}

// clear returns what clears the denominators of some polynomials, and assumes that it is not zero.
func (s *speller) clear(fs ...exact.Poly) exact.Scalar {
	d := exact.Denominator(fs...)
	if !d.HasParams() {
		return exact.Int(1)
	}
	num, _ := exact.Parts(d)
	s.assumeNonZero(num)
	return d
}

// assume takes some polynomials in the parameters not to be zero.
func (s *speller) assume(assumptions []bridge.Polynomial) {
	for _, f := range assumptions {
		num, _ := exact.Parts(exact.Lead(f).Coeff)
		s.assumeNonZero(num)
	}
}

var operators = [...]string{bridge.Zero: "=", bridge.NonZero: "distinct", bridge.Positive: ">", bridge.NonNegative: ">="}

func (s *speller) conditions(conditions []bridge.Condition) []string {
	return s.conditionsIn(conditions, s.variables)
}

func (s *speller) conditionsIn(conditions []bridge.Condition, names []string) []string {
	var formulas []string
	for _, c := range conditions {
		formulas = append(formulas, call(operators[c.Relation], s.polyIn(c.Value, names), "0"))
	}
	return formulas
}

func (s *speller) anyOf(conditions []bridge.Condition) string {
	return apply("or", "false", s.conditions(conditions)...)
}

// numberDefinition singles out algebraic number j by its minimal polynomial and an isolating interval.
func (s *speller) numberDefinition(ctx context.Context, tower *exact.Tower, j int) (string, error) {
	minimal, number := tower.MinimalPolynomial(j), tower.Number(j)
	images := make([]exact.Poly, j+1)
	for i := range j {
		images[i] = exact.Const(tower.Number(i))
	}
	images[j] = exact.Var(0)
	univariate, err := exact.Substitute(ctx, minimal, images)
	if err != nil {
		return "", err
	}
	roots, err := exact.RealRoots(ctx, univariate)
	if err != nil {
		return "", err
	}
	root := roots[slices.IndexFunc(roots, func(root exact.Interval) bool {
		sign, _ := exact.Sign(exact.FromRat(root.Hi).Sub(number))
		return sign > 0
	})]
	return all(call("=", s.polyIn(minimal, s.symbols), "0"), call("<", rational(root.Lo), s.symbols[j], rational(root.Hi))), nil
}
