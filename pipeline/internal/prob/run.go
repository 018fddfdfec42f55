package prob

import (
	"maps"
	"slices"

	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// run extends paths through statements, and returns those that come out at the end.
func (b *builder) run(statements []statement, paths []path) (_ []path, err error) {
	for _, s := range statements {
		switch s := s.(type) {
		case *assignment:
			paths, err = b.assign(s, paths)
		case *conditional:
			paths, err = b.branch(s, paths)
		case *loop:
			paths, err = b.repeat(s, paths)
		}
		if err != nil {
			return nil, err
		}
	}
	return paths, nil
}

func (b *builder) repeat(l *loop, paths []path) ([]path, error) {
	if err := b.arrive(l.at, paths, l.head); err != nil {
		return nil, err
	}
	done, exits, err := b.enter(l.at, l.arm, []path{{from: l.head}})
	if err != nil {
		return nil, err
	}
	return exits, b.arrive(l.at, done, l.head)
}

func (b *builder) branch(c *conditional, paths []path) ([]path, error) {
	var all []path
	for _, a := range c.arms {
		done, skipped, err := b.enter(c.at, a, paths)
		if err != nil {
			return nil, err
		}
		all, paths = append(all, done...), skipped
	}
	done, err := b.run(c.otherwise, paths)
	return append(all, done...), err
}

// enter returns the paths that come out of an arm's body, and those that skip it.
func (b *builder) enter(at source.Span, a arm, paths []path) (done, skipped []path, err error) {
	if paths, err = b.prepare(at, paths, a.condition); err != nil {
		return nil, nil, err
	}
	taken, skipped := paths, paths
	if a.condition != nil {
		if taken, err = b.assume(a.condition, false, paths); err != nil {
			return nil, nil, err
		}
		if skipped, err = b.assume(a.condition, true, paths); err != nil {
			return nil, nil, err
		}
	}
	done, err = b.run(a.body, taken)
	return done, skipped, err
}

// assume splits each path by the cases of a condition, or of its negation.
func (b *builder) assume(condition *expr.Node, negated bool, paths []path) ([]path, error) {
	cases, err := expr.Cases(condition, negated)
	if err != nil {
		return nil, err
	}
	var result []path
	for _, p := range paths {
		for _, literals := range cases {
			conditions, possible, err := b.Conjunction(literals, b.scope(p))
			if err != nil {
				return nil, err
			}
			if err := b.Spend(condition, len(p.guard)+copyCost*len(literals)); err != nil {
				return nil, err
			}
			if possible {
				result = append(result, path{from: p.from, guard: slices.Concat(p.guard, conditions), values: p.values})
			}
		}
	}
	return result, nil
}

// copyCost is the work charged for repeating a small piece of the program on one more path.
const copyCost = 16

func (b *builder) assign(a *assignment, paths []path) ([]path, error) {
	if err := a.checkTargets(); err != nil {
		return nil, err
	}
	paths, err := b.prepare(a.at, paths, slices.Concat(a.values...)...)
	if err != nil {
		return nil, err
	}
	var result []path
	for _, p := range paths {
		outcomes, err := b.outcomes(a, p)
		if err != nil {
			return nil, err
		}
		result = append(result, outcomes...)
	}
	return result, nil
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

// outcomes returns a path for each combination of the choices in an assignment.
func (b *builder) outcomes(a *assignment, before path) ([]path, error) {
	choices := make([][]value, len(a.targets))
	count := 1
	for i, target := range a.targets {
		var err error
		if choices[i], err = b.choices(target, a.values[i], b.scope(before)); err != nil {
			return nil, err
		}
		count *= len(choices[i])
		if err := source.Cases.Check(a.at, count); err != nil {
			return nil, err
		}
	}
	if err := b.Spend(a.at, count*(copyCost+len(a.targets)+len(before.values)/copyCost)); err != nil {
		return nil, err
	}
	after := make([]path, count)
	for k := range after {
		values := make(map[int]value, len(before.values)+len(choices))
		maps.Copy(values, before.values)
		digits := k
		for _, options := range choices {
			chosen := options[digits%len(options)]
			values[chosen.Variable], digits = chosen, digits/len(options)
		}
		after[k] = path{from: before.from, guard: before.guard, values: values}
	}
	return after, nil
}
