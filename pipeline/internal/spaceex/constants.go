package spaceex

import (
	"maps"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// assignValues makes each symbol a variable, a parameter or a number.
func (r *reader) assignValues(initially []*expr.Node) error {
	var mapped []*symbol
	r.symbols = slices.DeleteFunc(r.symbols, func(s *symbol) bool {
		if s.mapped != nil {
			mapped = append(mapped, s)
		}
		return s.mapped != nil
	})
	fixed, err := r.fixedConstants(initially)
	if err != nil {
		return err
	}
	open := model.Definitions{}
	for i, s := range r.symbols {
		if _, ok := fixed[i]; !ok {
			if err := r.declareSymbol(s); err != nil {
				return err
			}
			open[i] = s.value
		}
	}
	if len(r.variables) == 0 {
		return r.file.Errorf("the system has no variables")
	}
	if err := r.Rewrite(r.file, fixed, open); err != nil {
		return err
	}
	for i, value := range fixed {
		r.symbols[i].value = value
		r.Define(expr.Spell(r.symbols[i].path), value)
	}
	r.AllowInputs()
	for _, s := range mapped { // a parent's come before its children's
		if s.value, err = r.Polynomial(s.mapped, r.scope(s.owner, nil)); err != nil {
			return source.Within("the map of "+s.path, err)
		}
	}
	return nil
}

func (r *reader) declareSymbol(s *symbol) (err error) {
	name := expr.Spell(s.path)
	if _, taken := r.Value(name); taken {
		return s.Errorf("two parameters have the path %s", s.path)
	}
	if s.isFixed() {
		s.value, err = r.AddParameter(s, name)
		return err
	}
	s.variable, err = r.AddVariable(s, name)
	s.value, r.variables = exact.Var(s.variable), append(r.variables, s)
	return err
}

// configSymbol returns the position of the symbol that a name in the .cfg file stands for.
func (r *reader) configSymbol(name *expr.Node) (int, error) {
	if name.Kind == expr.Primed {
		return 0, name.Errorf("a set of states cannot mention the derivative %s", name.Brief())
	}
	return byPath(name, "variable or constant", expr.Unspell(name.Text), r.symbols, func(s *symbol) string { return s.path })
}

// fixedConstants solves the equalities that hold in all initial states for the
// constants. Here symbol i is variable i. It takes rounds, because a == 1/b is a
// polynomial equation only once b is known.
func (r *reader) fixedConstants(initially []*expr.Node) (model.Definitions, error) {
	fixed := model.Definitions{}
	for more := slices.ContainsFunc(r.symbols, (*symbol).isFixed); more; {
		conditions, err := r.polynomialConditions(initially, fixed)
		if err != nil {
			return nil, err
		}
		solved, _, err := r.Solve(r.file, model.WithPinned(conditions), r.solvingPriority)
		if err != nil {
			return nil, err
		}
		isState := func(i int) bool { return !r.symbols[i].isFixed() }
		maps.DeleteFunc(solved, func(i int, value exact.Poly) bool {
			return isState(i) || slices.ContainsFunc(exact.Variables(value), isState)
		})
		if err := r.Rewrite(r.file, fixed, solved); err != nil {
			return nil, err
		}
		maps.Copy(fixed, solved)
		more = len(solved) > 0
	}
	return fixed, nil
}

// solvingPriority eliminates states first, and never a constant that the user sets.
func (r *reader) solvingPriority(i int) int {
	switch s := r.symbols[i]; {
	case !s.isFixed():
		return 2
	case r.IsSet(expr.Spell(s.path)):
		return 0
	}
	return 1
}

// polynomialConditions evaluates the comparisons that it can. The faults of the
// others are reported when the initial states are built.
func (r *reader) polynomialConditions(conjuncts []*expr.Node, fixed model.Definitions) ([]bridge.Condition, error) {
	scope := func(name *expr.Node) (exact.Poly, error) {
		i, err := r.configSymbol(name)
		if err != nil && model.IsPi(name) {
			return r.Pi(name)
		}
		if value, ok := fixed[i]; ok {
			return value, err
		}
		return exact.Var(i), err
	}
	var conditions []bridge.Condition
	for _, n := range conjuncts {
		if n.Kind != expr.Comparison || isLocationTest(n) {
			continue
		}
		if c, err := r.Condition(expr.Literal{Node: n}, scope); err == nil {
			conditions = append(conditions, c)
		}
		if err := r.Spend(n, repeatCost); err != nil {
			return nil, err
		}
	}
	return conditions, nil
}

// withoutOverridden drops the conjuncts that the user's values for constants make false.
func (r *reader) withoutOverridden(initially []*expr.Node) []*expr.Node {
	var kept []*expr.Node
	for _, n := range initially {
		if n.Kind == expr.Comparison && !isLocationTest(n) && r.mentionsSetConstant(n) {
			if _, possible, err := r.Conjunction([]expr.Literal{{Node: n}}, r.configScope); err == nil && !possible {
				r.Warn("--set overrides `%s` in `initially`", n.Brief())
				continue
			}
		}
		kept = append(kept, n)
	}
	return kept
}

func (r *reader) mentionsSetConstant(n *expr.Node) bool {
	for name := range n.All() {
		if name.Kind != expr.Name || len(r.Options.Set) == 0 {
			continue
		}
		if i, err := r.configSymbol(name); err == nil && r.solvingPriority(i) == 0 {
			return true
		}
	}
	return false
}
