package spaceex

import (
	"errors"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// repeatCost is the work charged for handling a small predicate once more.
const repeatCost = 16

// primes is the first position past any variable. In a relation, variable primes+v is v with a prime.
var primes = source.Variables.Max + 1

// A part is a location or a transition of an instance.
type part struct {
	in *instance
	e  *element
}

// predicates are a part's invariant or guard, and its flow or assignment.
type predicates struct {
	// cases is a union of conjunctions. An invariant has exactly one.
	cases [][]bridge.Condition
	// relation has the derivatives, or the new values, as variables with primes.
	relation []bridge.Condition
	// impossible is set if the relation is false, as in a flow of `false`.
	impossible bool
	// origins has the conjunct that mentions each primed variable.
	origins map[int]*expr.Node
}

// scope evaluates names in an instance. Primed gives the value of a primed name; if it is nil they are refused.
func (r *reader) scope(in *instance, primed func(*symbol) exact.Poly) expr.Scope {
	return func(name *expr.Node) (exact.Poly, error) {
		s, err := in.lookUp(name)
		switch {
		case err != nil && model.IsPi(name):
			return r.Pi(name)
		case err != nil:
			return exact.Poly{}, err
		case name.Kind == expr.Name:
			return s.value, nil
		case primed == nil:
			return exact.Poly{}, name.Errorf("%s has a prime, which only a flow or an assignment may have", name.Brief())
		case s.variable < 0 && s.value.Degree() > 0:
			return exact.Poly{}, name.Errorf("%s is mapped to an expression in variables, so it cannot have a prime", s.path)
		}
		return primed(s), nil
	}
}

func (r *reader) configScope(name *expr.Node) (exact.Poly, error) {
	i, err := r.configSymbol(name)
	if err != nil && model.IsPi(name) {
		return r.Pi(name)
	}
	if err != nil {
		return exact.Poly{}, err
	}
	return r.symbols[i].value, nil
}

func (r *reader) locationPredicates(in *instance, l *location) (*predicates, error) {
	if p, ok := r.evaluated[part{in, l.element}]; ok {
		return p, nil
	}
	p := &predicates{}
	r.evaluated[part{in, l.element}] = p
	where := "the invariant of location " + l.name
	var convex []*expr.Node
	for _, n := range l.invariant {
		if cases, err := expr.Cases(n, false); err == nil && len(cases) > 1 {
			r.Widen("in %s, `%s` is dropped, because it is a disjunction", where, n.Brief())
		} else {
			convex = append(convex, n)
		}
	}
	var err error
	if p.cases, err = r.cases(convex, r.scope(in, nil), where); err != nil {
		return nil, err
	}
	if len(p.cases) == 0 {
		p.cases = [][]bridge.Condition{expr.Never()}
	}
	return p, source.Within("the flow of location "+l.name, r.relate(p, in, l.flow, func(*symbol) exact.Poly { return exact.Poly{} }))
}

func (r *reader) transitionPredicates(in *instance, from *location, t *transition) (*predicates, error) {
	if p, ok := r.evaluated[part{in, t.element}]; ok {
		return p, nil
	}
	p := &predicates{}
	r.evaluated[part{in, t.element}] = p
	edge := from.name + " -> " + in.locations[t.target].name
	var err error
	if p.cases, err = r.cases(t.guard, r.scope(in, nil), "the guard of "+edge); err != nil {
		return nil, err
	}
	return p, source.Within("the assignment of "+edge, r.relate(p, in, t.assignment, func(s *symbol) exact.Poly { return s.value }))
}

// relate evaluates a flow or an assignment. Unchanging gives the value of a primed constant.
func (r *reader) relate(p *predicates, in *instance, conjuncts []*expr.Node, unchanging func(*symbol) exact.Poly) error {
	p.origins = map[int]*expr.Node{}
	for _, n := range conjuncts {
		if value, ok := n.Truth(); ok {
			p.impossible = p.impossible || !value
			continue
		}
		if n.Kind != expr.Comparison || !hasPrime(n) {
			return source.WithFix(n.Errorf("`%s` is not a comparison with a primed variable", n.Brief()), "write x' == e, and join such equations by &")
		}
		c, err := r.Condition(expr.Literal{Node: n}, r.scope(in, func(s *symbol) exact.Poly {
			if s.variable < 0 {
				return unchanging(s)
			}
			p.origins[s.variable] = n
			return exact.Var(primes + s.variable)
		}))
		if err != nil {
			return err
		}
		rest, possible := expr.Simplify([]bridge.Condition{c})
		if !possible {
			return source.WithFix(n.Errorf("`%s` changes a constant", n.Brief()), `declare it with dynamics="any", and map it to a variable`)
		}
		p.relation = append(p.relation, rest...)
	}
	p.relation = model.WithPinned(p.relation)
	return nil
}

// cases evaluates a conjunction of predicates as a union, leaving out the cases that are plainly false.
func (r *reader) cases(conjuncts []*expr.Node, scope expr.Scope, where string) ([][]bridge.Condition, error) {
	written, err := casesOf(conjuncts)
	if err != nil {
		return nil, source.Within(where, err)
	}
	var cases [][]bridge.Condition
	for _, literals := range written {
		conditions, possible, err := r.conjunction(literals, scope, where)
		if err != nil {
			return nil, err
		}
		if possible {
			cases = append(cases, conditions)
		}
	}
	return cases, nil
}

func casesOf(conjuncts []*expr.Node) ([][]expr.Literal, error) {
	if len(conjuncts) == 0 {
		return expr.Cases(nil, false)
	}
	return expr.Cases(&expr.Node{Span: conjuncts[0].Span, Kind: expr.And, Args: conjuncts}, false)
}

// conjunction drops the comparisons that are not polynomial, which only adds states.
func (r *reader) conjunction(literals []expr.Literal, scope expr.Scope, where string) (conditions []bridge.Condition, possible bool, err error) {
	r.Input = nil
	defer r.AllowInputs()
	for _, literal := range literals {
		c, err := r.Condition(literal, scope)
		if err == nil {
			conditions = append(conditions, c)
			err = r.Spend(literal, repeatCost)
		}
		if errors.Is(err, expr.ErrNotPolynomial) || errors.Is(err, expr.ErrNoSuchFunction) {
			r.drop("in %s, `%s` is dropped, because it is not polynomial", where, literal.Brief())
		} else if err != nil {
			return nil, false, source.Within(where, err)
		}
	}
	conditions, possible = expr.Simplify(conditions)
	return conditions, possible, nil
}
