package model

import (
	"slices"
	"strings"

	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// observe lists the variables whose equations are wanted, unless all are.
func (b *Builder) observe() error {
	if len(b.Options.Vars) == 0 {
		return nil
	}
	ring := b.Automaton.Ring
	observed := []int{}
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
