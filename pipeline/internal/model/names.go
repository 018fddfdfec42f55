package model

import (
	"maps"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// AddVariable declares a variable and returns its position.
func (b *Builder) AddVariable(at source.Place, name string) (int, error) {
	ring := &b.Automaton.Ring
	v := len(ring.Variables)
	ring.Variables = append(ring.Variables, name)
	b.Define(name, exact.Var(v))
	return v, source.Variables.Check(at, v+1)
}

// AddParameter declares a parameter, or a constant if the options set it, and returns its value.
func (b *Builder) AddParameter(at source.Place, name string) (exact.Poly, error) {
	ring := &b.Automaton.Ring
	if text, ok := b.settings[name]; ok {
		delete(b.settings, name)
		value, err := b.setting(name, text)
		b.Define(name, value)
		return value, err
	}
	value := exact.Const(exact.Param(len(ring.Parameters)))
	ring.Parameters = append(ring.Parameters, name)
	b.Define(name, value)
	return value, source.Parameters.Check(at, len(ring.Parameters))
}

func (b *Builder) setting(name, text string) (exact.Poly, error) {
	n, err := expr.Parse(b.ctx, &source.File{Name: "--set " + name, Text: text}, expr.Dialect{})
	if err != nil {
		return exact.Poly{}, err
	}
	return b.Polynomial(n, func(name *expr.Node) (exact.Poly, error) {
		if IsPi(name) {
			return b.Pi(name)
		}
		return exact.Poly{}, source.WithFix(name.Errorf("expected a number, found %s", name.Brief()),
			"give a value such as 2, 0.5, 1/3 or sqrt(2)")
	})
}

// IsSet reports whether the options give a value to a name.
func (b *Builder) IsSet(name string) bool {
	_, asSpelt := b.Options.Set[name]
	_, bare := b.Options.Set[expr.Unspell(name)]
	return asSpelt || bare
}

// Define gives a name a value.
func (b *Builder) Define(name string, value exact.Poly) { b.values[name] = value }

// Value returns what a name stands for.
func (b *Builder) Value(name string) (exact.Poly, bool) {
	value, ok := b.values[name]
	return value, ok
}

// Scope is the [expr.Scope] of the names declared so far.
func (b *Builder) Scope(name *expr.Node) (exact.Poly, error) {
	if name.Kind == expr.Primed {
		return exact.Poly{}, source.WithFix(name.Errorf("the derivative %s cannot be used in an expression", name.Brief()),
			"write out its value, and put a line end or `;` between equations")
	}
	value, ok := b.values[name.Text]
	if !ok && IsPi(name) {
		return b.Pi(name)
	}
	if !ok {
		return value, source.Suggest(name.Errorf("%s is not declared", name.Brief()), name.Text,
			slices.Sorted(maps.Keys(b.values)), b.undeclaredFix(name.Text))
	}
	return value, nil
}

func (b *Builder) undeclaredFix(name string) string {
	const longest = 64
	for i := range min(len(name), longest) {
		_, left := b.values[name[:i]]
		if _, right := b.values[name[i:]]; left && right {
			return "for a product, write " + name[:i] + "*" + name[i:]
		}
	}
	return "check its spelling, or declare it with var, param or const"
}

func (b *Builder) checkSettings() error {
	if len(b.settings) == 0 {
		return nil
	}
	ring, name := b.Automaton.Ring, slices.Sorted(maps.Keys(b.settings))[0]
	reason := "the model has no parameter of that name"
	if slices.Contains(ring.Variables, name) {
		reason = "it is a variable, not a parameter"
	} else if _, ok := b.values[name]; ok {
		reason = "it is a constant that the model fixes, not a parameter"
	}
	fix := ""
	if len(ring.Parameters) > 0 {
		fix = "the parameters are " + List(ring.Parameters)
	}
	return source.Suggest(b.file.Errorf("cannot set %s: %s", source.Brief(name), reason), name, ring.Parameters, fix)
}
