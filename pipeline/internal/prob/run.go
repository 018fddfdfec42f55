package prob

import (
	"maps"
	"slices"

	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// leaps are the paths that have left the body of a loop early.
type leaps struct{ breaking, continuing []path }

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
		case *assumption:
			paths, _, err = b.test(s.at, s.condition, paths)
		case *leap:
			left := &b.left[len(b.left)-1]
			if s.breaks {
				left.breaking = append(left.breaking, paths...)
			} else {
				left.continuing = append(left.continuing, paths...)
			}
			paths = nil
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
	b.entered = b.entered || len(paths) > 0
	constants := constantsOf(paths)
	if b.Options.Relative && l.head == 0 {
		starts, err := b.RelativeStarts()
		if err != nil {
			return nil, err
		}
		constants = maps.Clone(starts)
	}
	for _, target := range l.targets {
		delete(constants, b.variables[target.Text])
	}
	b.left = append(b.left, leaps{})
	done, exits, err := b.enter(l.at, l.arm, []path{{from: l.head, constants: constants}})
	if err != nil {
		return nil, err
	}
	left := b.left[len(b.left)-1]
	b.left = b.left[:len(b.left)-1]
	return slices.Concat(exits, left.breaking), b.arrive(l.at, slices.Concat(done, left.continuing), l.head)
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
	taken, skipped, err := b.test(at, a.condition, paths)
	if err != nil {
		return nil, nil, err
	}
	done, err = b.run(a.body, taken)
	return done, skipped, err
}

// test splits paths by the cases of a condition, and of its negation. A nil condition may hold or not.
func (b *builder) test(at source.Span, condition *expr.Node, paths []path) (holding, failing []path, err error) {
	if paths, err = b.prepare(at, paths, condition); err != nil || condition == nil {
		return paths, paths, err
	}
	var cases [2][][]expr.Literal
	for i := range cases {
		if cases[i], err = expr.Cases(condition, i == 1); err != nil {
			return nil, nil, err
		}
	}
	holding, err = b.extend(at, paths, func(p path, _ bool) ([]path, error) {
		drawn, err := b.drawAll(p, condition)
		if err != nil {
			return nil, err
		}
		yes, err := b.meet(condition, cases[0], drawn)
		if err != nil {
			return nil, err
		}
		no, err := b.meet(condition, cases[1], drawn)
		failing = append(failing, no...)
		return yes, err
	})
	return holding, failing, err
}

// meet returns a path for each case on each path. A case requires only its own terms to be defined, as in x != 0 and 1/x > 2.
func (b *builder) meet(at source.Place, cases [][]expr.Literal, paths []path) ([]path, error) {
	var result []path
	for _, before := range paths {
		for _, literals := range cases {
			p := before
			conditions, possible, err := b.Conjunction(literals, b.focus(&p))
			if err != nil {
				return nil, err
			}
			if err := b.Spend(at, len(p.guard)+copyCost*len(literals)); err != nil {
				return nil, err
			}
			if p.guard = slices.Concat(p.guard, conditions); possible {
				result = append(result, p)
			}
		}
	}
	return result, nil
}

// copyCost is the work charged for repeating a small piece of the program on one more path.
const copyCost = 16
