package spaceex

import (
	"maps"
	"slices"
	"strings"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// A symbol is a variable, constant or label of the whole network. Maps make
// several instances share one.
type symbol struct {
	param
	// path is the dotted path of the parameter that introduced the symbol.
	path string
	// users are the positions of the base instances that declare it.
	users []int
	// controllers are those of them that control it. If there are any, jumps keep its value.
	controllers []int
	// assigned is set if some transition gives it a new value, and flowing if some flow has its derivative.
	assigned, flowing bool
	// mapped, if set, is the expression that a map put for it, in the names of owner.
	mapped *expr.Node
	owner  *instance

	value exact.Poly
	// variable is its position among the variables, or -1.
	variable int
}

// isFixed reports whether the symbol has one value for a whole run.
func (s *symbol) isFixed() bool { return s.constant && !s.assigned }

func (in *instance) markAssigned(t *transition) {
	for _, conjunct := range t.assignment {
		if sides := conjunct.Args; conjunct.Kind == expr.Comparison && conjunct.Text == "=" && sides[1].Kind == expr.Name && sides[0].Text == sides[1].Text {
			continue // c := c leaves a constant constant
		}
		in.forPrimed(conjunct, func(s *symbol) { s.assigned = true })
	}
}

func (in *instance) forPrimed(conjunct *expr.Node, mark func(*symbol)) {
	for n := range conjunct.All() {
		if s := in.symbols[expr.Unspell(n.Text)]; s != nil && n.Kind == expr.Primed {
			mark(s)
		}
	}
}

// lookUp returns the symbol that a name in the instance's own expressions stands for.
func (in *instance) lookUp(name *expr.Node) (*symbol, error) {
	s := in.symbols[expr.Unspell(name.Text)]
	if s == nil {
		return nil, source.Suggest(name.Errorf("component %s has no parameter %s", in.id, source.Brief(name.Text)),
			name.Text, slices.Sorted(maps.Keys(in.symbols)), "declare it with <param>")
	}
	if s.label {
		return nil, name.Errorf("%s is a label, not a number", name.Text)
	}
	return s, nil
}

// byPath finds the one item whose path is name, or else ends with it after a dot.
func byPath[T any](at source.Place, what, name string, items []T, path func(T) string) (int, error) {
	if i := slices.IndexFunc(items, func(item T) bool { return path(item) == name }); i >= 0 {
		return i, nil
	}
	var all, matches []string
	found := 0
	for i, item := range items {
		if all = append(all, path(item)); strings.HasSuffix(path(item), "."+name) {
			found, matches = i, append(matches, path(item))
		}
	}
	switch len(matches) {
	case 0:
		return 0, source.Suggest(at.Errorf("the system has no %s %q", what, source.Brief(name)), name, all, "it has "+model.List(all))
	case 1:
		return found, nil
	}
	return 0, source.WithFix(at.Errorf("the name %s is ambiguous", name), "write one of %s", model.List(matches))
}
