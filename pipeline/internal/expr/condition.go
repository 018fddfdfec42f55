package expr

import (
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// A Literal is a comparison or its negation.
type Literal struct {
	*Node
	Negated bool
}

// Cases writes a condition, or its negation, as a union of conjunctions. A nil
// condition is true, which is one empty case; false has no cases.
func Cases(n *Node, negated bool) ([][]Literal, error) {
	if n == nil {
		return [][]Literal{nil}, nil
	}
	if value, ok := n.Truth(); ok {
		if value == negated {
			return nil, nil
		}
		return [][]Literal{nil}, nil
	}
	switch n.Kind {
	case Comparison:
		return [][]Literal{{{n, negated}}}, nil
	case Not:
		return Cases(n.Args[0], !negated)
	case And, Or:
		return joinCases(n, negated)
	}
	return nil, source.WithFix(n.Errorf("expected a comparison, found `%s`", n.Brief()),
		"compare it with something, as in %s = 0", n.Brief())
}

func joinCases(n *Node, negated bool) ([][]Literal, error) {
	union := (n.Kind == Or) != negated
	var cases [][]Literal
	if !union {
		cases = [][]Literal{nil}
	}
	longest := 0
	for _, arg := range n.Args {
		more, err := Cases(arg, negated)
		if err != nil {
			return nil, err
		}
		count := len(cases) * len(more)
		if union {
			count = len(cases) + len(more)
		}
		if err := source.Cases.Check(n, count); err != nil {
			return nil, err
		}
		if union {
			cases = append(cases, more...)
			continue
		}
		longest += longestCase(more)
		if err := source.ModelSize.Check(n, count*longest); err != nil {
			return nil, err
		}
		cases = intersect(cases, more)
	}
	return cases, nil
}

func longestCase(cases [][]Literal) int {
	longest := 0
	for _, literals := range cases {
		longest = max(longest, len(literals))
	}
	return longest
}

// intersect may reuse the storage of left.
func intersect(left, right [][]Literal) [][]Literal {
	both := make([][]Literal, 0, len(left)*len(right))
	for _, a := range left {
		for _, b := range right {
			if len(right) > 1 {
				a = slices.Clip(a)
			}
			both = append(both, append(a, b...))
		}
	}
	return both
}

// Condition evaluates a literal.
func (e *Evaluator) Condition(l Literal, scope Scope) (bridge.Condition, error) {
	relation := l.Text
	if relation == ":=" {
		return bridge.Condition{}, source.WithFix(l.Errorf("expected a comparison, found the assignment `%s`", l.Brief()),
			"write == to compare")
	}
	if l.Negated {
		relation = opposites[relation]
	}
	f, err := e.Difference(l.Node, scope)
	if relation == "<" || relation == "<=" {
		f = f.Neg()
	}
	return bridge.Condition{Value: f, Relation: meanings[relation]}, err
}

var (
	opposites = map[string]string{"=": "!=", "!=": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
	meanings  = map[string]bridge.Relation{
		"=": bridge.Zero, "!=": bridge.NonZero,
		"<": bridge.Positive, ">": bridge.Positive,
		"<=": bridge.NonNegative, ">=": bridge.NonNegative,
	}
)

// Conjunction evaluates literals and then does as [Simplify] does.
func (e *Evaluator) Conjunction(literals []Literal, scope Scope) (conditions []bridge.Condition, possible bool, err error) {
	conditions = make([]bridge.Condition, len(literals))
	for i, literal := range literals {
		if conditions[i], err = e.Condition(literal, scope); err != nil {
			return nil, false, err
		}
	}
	conditions, possible = Simplify(conditions)
	return conditions, possible, nil
}

// AllOf evaluates conditions that have no "or" as one conjunction, which is [Never] if it is plainly false.
func (e *Evaluator) AllOf(nodes []*Node, scope Scope) ([]bridge.Condition, error) {
	var literals []Literal
	satisfiable := true
	for _, n := range nodes {
		cases, err := Cases(n, false)
		if err != nil {
			return nil, err
		}
		satisfiable = satisfiable && len(cases) > 0
		literals = append(literals, slices.Concat(cases...)...) // there is at most one
	}
	conditions, possible, err := e.Conjunction(literals, scope)
	if !possible || !satisfiable {
		conditions = Never()
	}
	return conditions, err
}

// Simplify leaves out the true comparisons of numbers, and reports false if it meets a false one.
func Simplify(conditions []bridge.Condition) (rest []bridge.Condition, possible bool) {
	for _, c := range conditions {
		switch holds, known := decide(c); {
		case !known:
			rest = append(rest, c)
		case !holds:
			return nil, false
		}
	}
	return rest, true
}

func decide(c bridge.Condition) (holds, known bool) {
	s, ok := exact.Constant(c.Value)
	if !ok || s.HasParams() {
		return false, false
	}
	sign, known := exact.Sign(s)
	switch c.Relation {
	case bridge.Zero:
		return sign == 0, known
	case bridge.NonZero:
		return sign != 0, known
	case bridge.Positive:
		return sign > 0, known
	}
	return sign >= 0, known
}

// Never returns a conjunction that no state meets.
func Never() []bridge.Condition {
	return []bridge.Condition{{Value: exact.Const(exact.Int(1)), Relation: bridge.Zero}}
}
