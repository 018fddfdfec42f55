package prob

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

func (b *builder) assign(a *assignment, paths []path) ([]path, error) {
	if err := a.checkTargets(); err != nil {
		return nil, err
	}
	nodes := slices.Concat(a.values...)
	paths, err := b.prepare(a.at, paths, nodes...)
	if err != nil {
		return nil, err
	}
	return b.extend(a.at, paths, func(p path, last bool) ([]path, error) {
		drawn, err := b.drawAll(p, nodes...)
		var result []path
		for i := 0; i < len(drawn) && err == nil; i++ {
			var more []path
			more, err = b.outcomes(a, drawn[i], last)
			result = append(result, more...)
		}
		return result, err
	})
}

func (a *assignment) checkTargets() error {
	seen := map[string]bool{}
	for _, target := range a.targets {
		if seen[target.Text] {
			return target.Errorf("%s is assigned twice in one statement", target.Brief())
		}
		seen[target.Text] = true
	}
	return nil
}

// A choice is the updates so far of an assignment, on a path that has only the values from before it.
type choice struct {
	path
	updates []bridge.Update
}

// outcomes returns a path for each combination of the alternatives in an assignment.
// If this is the last try, a value that is too long to expand becomes unknown.
func (b *builder) outcomes(a *assignment, before path, last bool) ([]path, error) {
	choices := []choice{{path: before}}
	for i, target := range a.targets {
		var longer []choice
		for _, c := range choices {
			more, err := b.choose(c, target, a.values[i], last)
			if err != nil {
				return nil, err
			}
			longer = append(longer, more...)
			if err := source.Cases.Check(a.at, len(longer)); err != nil {
				return nil, err
			}
		}
		choices = longer
	}
	if err := b.Spend(a.at, len(choices)*(copyCost+len(a.targets)+len(before.values)/copyCost)); err != nil {
		return nil, err
	}
	after := make([]path, len(choices))
	for k, c := range choices {
		after[k] = c.path
		after[k].values = make(map[int]bridge.Update, len(before.values)+len(c.updates))
		maps.Copy(after[k].values, before.values)
		for _, u := range c.updates {
			after[k].values[u.Variable] = u
		}
	}
	return after, nil
}

// choose extends a choice by each value that one target may be given.
func (b *builder) choose(before choice, target expr.Token, alternatives []*expr.Node, last bool) ([]choice, error) {
	v := b.variables[target.Text]
	var choices []choice
	add := func(p path, u bridge.Update) {
		choices = append(choices, choice{p, append(slices.Clip(before.updates), u)})
	}
	if len(alternatives) == 0 {
		u, err := b.anyValue(&before.path, v, target.Span, support{})
		add(before.path, u)
		return choices, err
	}
	for _, n := range alternatives {
		p := before.path
		s, err := b.supportOrAnything(&p, n, last)
		if err == nil && s.infinite {
			var u bridge.Update
			if u, err = b.anyValue(&p, v, n.Span, s); u.Free && len(p.guard) == len(before.guard) {
				return []choice{{p, append(slices.Clip(before.updates), u)}}, nil // it covers every other
			}
			add(p, u)
		}
		for _, value := range s.values {
			add(p, bridge.Update{Variable: v, Value: value})
		}
		if err := cmp.Or(err, source.Cases.Check(n, len(choices))); err != nil {
			return nil, err
		}
	}
	return choices, nil
}

func (b *builder) supportOrAnything(p *path, n *expr.Node, last bool) (s support, err error) {
	if !last || len(b.variablesIn(n)) == 0 {
		return b.support(n, b.focus(p))
	}
	const parts = 2
	err = b.Attempt(parts, func() (err error) {
		s, err = b.support(n, b.focus(p))
		return err
	})
	if errors.Is(err, expr.ErrTooLong) {
		b.Widen("`%s` is past the limit on expansion size, so it is taken to have any value", n.Brief())
		return support{infinite: true}, nil
	}
	return s, err
}
