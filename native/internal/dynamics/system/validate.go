package system

import (
	"errors"
	"fmt"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// ErrUnsupported is wrapped by the error for a model outside the class.
var ErrUnsupported = errors.New("unsupported model")

// Validate checks the positions in an automaton, which a program may have built.
func Validate(a *bridge.Automaton) error {
	var first error
	within := func(what string, position, count int) {
		if first == nil && (position < 0 || position >= count) {
			first = fmt.Errorf("%w: it refers to %s %d but has %d", ErrUnsupported, what, position, count)
		}
	}
	polynomial := func(f exact.Poly) {
		for _, v := range exact.Variables(f) {
			within("variable", v, len(a.Ring.Variables))
		}
	}
	parts := func(conditions []bridge.Condition, updates []bridge.Update, locations ...int) {
		for _, condition := range conditions {
			polynomial(condition.Value)
		}
		for _, update := range updates {
			within("variable", update.Variable, len(a.Ring.Variables))
			polynomial(update.Value)
		}
		for _, location := range locations {
			within("location", location, len(a.Locations))
		}
	}
	for i, v := range a.Observed {
		within("variable", v, len(a.Ring.Variables))
		if first == nil && i > 0 && v <= a.Observed[i-1] {
			first = fmt.Errorf("%w: its observed variables are not in rising order", ErrUnsupported)
		}
	}
	for _, location := range a.Locations {
		parts(location.While, location.Flow)
	}
	for _, edge := range a.Edges {
		parts(edge.Guard, edge.Reset, edge.From, edge.To)
	}
	for _, initial := range a.Initial {
		parts(initial.Conditions, nil, initial.Location)
	}
	return first
}
