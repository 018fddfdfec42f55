package text

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

const (
	// Nobody reads a formula of more than maxLetters, and one of more than maxTerms has that many.
	maxLetters, maxTerms = 800, 200
	// A coordinate is given a name if it is written twice and is longer than
	// shortCoordinate, or if it is longer than longCoordinate.
	shortCoordinate, longCoordinate = 24, 80

	leftOut = "(see --full)"
)

// A statement is an equation as it is to be shown, which may stand for two real ones.
type statement struct {
	bridge.Equation
	// ring has, for a complex equation, the square root as one more parameter.
	ring   bridge.Ring
	remark string
}

func (l Layout) statements(equations []bridge.Equation) (all []statement) {
	for i, e := range equations {
		switch ring := l.ring(); {
		case e.Complex == nil:
			all = append(all, statement{Equation: e, ring: ring})
		case i == 0 || equations[i-1].Complex != e.Complex:
			root := "sqrt(" + ring.Format(e.Complex.Square) + ")"
			remark := "(with either sign of the root)"
			if strings.HasPrefix(root, "sqrt(-") {
				remark = "(real and imaginary parts)"
			}
			shown := bridge.Equation{Value: e.Complex.Value}
			for _, coordinate := range e.Complex.Coordinates {
				shown.Coordinates = append(shown.Coordinates, asCoefficient(coordinate, len(ring.Variables), exact.Param(len(ring.Parameters))))
			}
			ring.Parameters = append(slices.Clip(ring.Parameters), root)
			all = append(all, statement{shown, ring, remark})
		}
	}
	return all
}

// asCoefficient puts a scalar in place of a variable.
func asCoefficient(f exact.Poly, v int, value exact.Scalar) (sum exact.Poly) {
	for _, slice := range exact.Collect(f, v) {
		sum = sum.Add(exact.Scale(slice.Coeff, value.Pow(slice.Exponent)))
	}
	return sum
}

// An abbreviator names the coordinates of some statements.
type abbreviator struct {
	Layout
	uses        map[string]int
	names       map[string]string
	definitions []Line
	numbered    int
}

// lines writes equations, then the coordinates that they name, then a count of those too long to read.
func (l Layout) lines(equations []bridge.Equation) (lines []Line) {
	statements := l.statements(equations)
	a := abbreviator{Layout: l, uses: map[string]int{}, names: map[string]string{}}
	var omitted []bridge.Equation
	for _, s := range statements {
		for _, term := range exact.Terms(s.Value) {
			for v := range term.Monomial.All() {
				if s.Coordinates != nil {
					a.uses[exact.Key(s.Coordinates[v])]++
				}
			}
		}
	}
	for _, s := range statements {
		if l.tooLong(s.Value) {
			omitted = append(omitted, s.Equation)
		} else {
			lines = append(lines, Line{Formula: a.equation(s), After: s.remark})
		}
	}
	lines = append(lines, a.definitions...)
	if omitted != nil {
		lines = append(lines, summarise(omitted))
	}
	return lines
}

func (l Layout) tooLong(f exact.Poly) bool { return !l.Full && l.letters(f) > maxLetters }

// letters is about how long f is. It does not look at names, so that all formats agree.
func (l Layout) letters(f exact.Poly) int {
	if terms := len(exact.Terms(f)); terms > maxTerms {
		return terms * maxLetters / (maxTerms - 1)
	}
	return len(bridge.Ring{Numbers: l.Result.Ring.Numbers}.Format(f))
}

func (a *abbreviator) equation(s statement) string {
	if s.Coordinates == nil {
		return Equation(s.ring, s.Equation)
	}
	// The names become variables after the ring's own.
	ring, coordinates := s.ring, slices.Clone(s.Coordinates)
	for _, v := range exact.Variables(s.Value) {
		if name, named := a.name(s.ring, coordinates[v]); named {
			coordinates[v] = exact.Var(len(ring.Variables))
			ring.Variables = append(slices.Clip(ring.Variables), name)
		}
	}
	return Equation(ring, bridge.Equation{Value: s.Value, Coordinates: coordinates})
}

func (a *abbreviator) name(ring bridge.Ring, coordinate exact.Poly) (name string, named bool) {
	key := ring.Format(coordinate)
	if name, named = a.names[key]; named {
		return name, true
	}
	if letters := a.letters(coordinate); letters <= shortCoordinate || letters <= longCoordinate && a.uses[exact.Key(coordinate)] == 1 {
		return "", false
	}
	name = a.newName()
	definition := a.define(name, ring, coordinate)
	definition.Before = "where"
	a.names[key], a.definitions = name, append(a.definitions, definition)
	return name, true
}

// define gives the value of a name, or else its size.
func (l Layout) define(name string, ring bridge.Ring, value exact.Poly) Line {
	if l.tooLong(value) {
		return Line{Formula: name, After: fmt.Sprintf("has degree %d and %d terms %s", value.Degree(), len(exact.Terms(value)), leftOut)}
	}
	return Line{Formula: name + " = " + side(ring, value, nil)}
}

// newName returns the next of m1, m2, ... that the model does not use.
func (a *abbreviator) newName() string {
	ring := a.Result.Ring
	for {
		a.numbered++
		name := "m" + strconv.Itoa(a.numbered)
		if !slices.Contains(ring.Variables, name) && !slices.Contains(ring.Parameters, name) {
			return name
		}
	}
}

func summarise(equations []bridge.Equation) Line {
	var degrees []int
	terms := 0
	for _, e := range equations {
		degrees, terms = append(degrees, degree(e)), terms+len(exact.Terms(e.Value))
	}
	span := strconv.Itoa(slices.Min(degrees))
	if top := slices.Max(degrees); top > slices.Min(degrees) {
		span += " to " + strconv.Itoa(top)
	}
	if len(equations) == 1 {
		return Line{Before: fmt.Sprintf("an equation of degree %s with %d terms", span, terms), After: leftOut}
	}
	return Line{Before: fmt.Sprintf("%d equations of degree %s with %d terms in all", len(equations), span, terms), After: leftOut}
}

// degree is that of an equation's highest term, with its coordinates put in.
func degree(e bridge.Equation) (top int) {
	if e.Coordinates == nil {
		return e.Value.Degree()
	}
	for _, term := range exact.Terms(e.Value) {
		sum := 0
		for v, exponent := range term.Monomial.All() {
			sum += exponent * max(0, e.Coordinates[v].Degree())
		}
		top = max(top, sum)
	}
	return top
}
