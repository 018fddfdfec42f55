package model

import (
	"slices"
	"strings"

	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// Hide leaves a variable out of answers, unless the options name it.
func (b *Builder) Hide(v int) { b.hidden[v] = true }

// observe lists the variables whose equations are wanted, unless all are.
func (b *Builder) observe() error {
	ring := b.Automaton.Ring
	observed := []int{}
	for v := range ring.Variables {
		if len(b.Options.Vars) == 0 && !b.hidden[v] {
			observed = append(observed, v)
		}
	}
	for _, written := range b.Options.Vars {
		name := expr.Spell(expr.Unspell(strings.TrimSpace(written)))
		if v := slices.Index(ring.Variables, name); v >= 0 {
			observed = append(observed, v)
		} else if !slices.Contains(ring.Parameters, name) { // any equation may have those
			return source.Suggest(b.file.Errorf("--vars names %s, which is not a variable of the model", source.Brief(name)),
				name, ring.Variables, "the variables are "+List(ring.Variables))
		}
	}
	slices.Sort(observed)
	if observed = slices.Compact(observed); len(observed) < len(ring.Variables) {
		b.Automaton.Observed = observed
	}
	return nil
}
