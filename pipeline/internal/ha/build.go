package ha

import (
	"context"
	"errors"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/source"
)

type builder struct {
	*model.Builder
	// declared has every variable, parameter and constant, and places every location.
	declared, places map[string]*statement
	evaluating       map[string]bool
	switching        bool
}

// Read returns the model in a .ha file.
func Read(ctx context.Context, file *source.File, o model.Options) (*model.Model, error) {
	statements, err := parse(ctx, file)
	if err != nil {
		return nil, err
	}
	if len(statements) == 0 {
		return nil, source.WithFix(file.At(0).Errorf("the model is empty"), "a model needs at least `var`, `location` and `init`")
	}
	b := builder{
		Builder:  model.NewBuilder(ctx, file, o),
		declared: map[string]*statement{}, places: map[string]*statement{}, evaluating: map[string]bool{},
	}
	b.AllowInputs()
	// Three passes, so that statements may come in any order.
	for _, pass := range []func(*statement) error{b.declare, b.define, b.connect} {
		for i := range statements {
			if err := pass(&statements[i]); err != nil {
				return nil, err
			}
		}
	}
	if err := b.checkComplete(statements[len(statements)-1].keyword); err != nil {
		return nil, err
	}
	return b.Finish()
}

func (b *builder) checkComplete(last source.Place) error {
	switch a := b.Automaton; {
	case len(a.Locations) == 0:
		return source.WithFix(last.Errorf("the model has no location"), "add one, as in location run { x' = 1 }")
	case len(a.Initial) == 0:
		return source.WithFix(last.Errorf("the model has no initial state"), "add init %s { ... }", quoteIfNeeded(a.Locations[0].Name))
	case len(a.Ring.Variables) == 0:
		return source.WithFix(last.Errorf("the model has no variables"), "declare them, as in var x, y")
	}
	return nil
}

func (b *builder) declare(s *statement) (err error) {
	names := b.declared
	switch s.keyword.Text {
	case "var":
		_, err = b.AddVariable(s.name, s.name.Text)
	case "param":
		_, err = b.AddParameter(s.name, s.name.Text)
	case "const":
	case "location":
		names = b.places
	default:
		return nil
	}
	if first, ok := names[s.name.Text]; ok {
		return source.WithFix(s.name.Errorf("%s is already declared, by `%s` on line %d", s.name.Brief(), first.keyword.Text, first.name.Line()),
			"remove or rename one of the two")
	}
	names[s.name.Text] = s
	return err
}

func (b *builder) define(s *statement) error {
	switch s.keyword.Text {
	case "const":
		return b.defineConstant(s)
	case "hidden":
		v, err := b.variable(s.name)
		b.Hide(v)
		return err
	case "location":
		while, err := b.AllOf(s.conditions, b.scope)
		if err != nil {
			return err
		}
		flow, err := b.updates(s.updates, "the flow of location "+s.name.Text)
		if err != nil {
			return err
		}
		_, err = b.AddLocation(s.name, bridge.Location{Name: expr.Unspell(s.name.Text), While: while, Flow: flow})
		return err
	}
	return nil
}

func (b *builder) defineConstant(s *statement) error {
	name := s.name.Text
	if _, done := b.Value(name); done {
		return nil
	}
	if b.evaluating[name] {
		return s.name.Errorf("the constant %s is defined in terms of itself", s.name.Brief())
	}
	b.evaluating[name] = true
	value, err := b.Scalar(s.value, b.scope, "a constant")
	b.Define(name, exact.Const(value))
	return err
}

// scope evaluates a constant when it is first needed.
func (b *builder) scope(name *expr.Node) (exact.Poly, error) {
	if s, ok := b.declared[name.Text]; ok && s.keyword.Text == "const" {
		if err := b.defineConstant(s); err != nil {
			return exact.Poly{}, err
		}
	}
	return b.Scope(name)
}

func (b *builder) connect(s *statement) error {
	if s.keyword.Text == "switching" {
		return b.joinAll(s.keyword)
	}
	if !slices.Contains([]string{"init", "forbid", "edge", "claim"}, s.keyword.Text) {
		return nil
	}
	location, err := b.Location(s.name, expr.Unspell(s.name.Text))
	if err != nil {
		return err
	}
	if s.keyword.Text == "forbid" {
		return b.forbid(s, location)
	}
	conditions, err := b.AllOf(s.conditions, b.scope)
	if err != nil {
		return err
	}
	switch s.keyword.Text {
	case "init":
		return b.AddInitial(s.name, bridge.Region{Location: location, Conditions: conditions})
	case "edge":
		return b.edge(s, bridge.Edge{From: location, Guard: conditions})
	}
	b.AddClaim(location, s.value)
	return nil
}

// forbid drops the comparisons that are not polynomial, which only forbids more.
func (b *builder) forbid(s *statement, location int) error {
	b.Input = nil
	defer b.AllowInputs()
	region := bridge.Region{Location: location}
	for _, n := range (&expr.Node{Kind: expr.And, Args: s.conditions}).Conjuncts() {
		conditions, err := b.AllOf([]*expr.Node{n}, b.scope)
		if errors.Is(err, expr.ErrNotPolynomial) {
			b.ForbidMore("in forbid %s, `%s` is dropped, because it is not polynomial", s.name.Brief(), n.Brief())
			continue
		}
		if err != nil {
			return err
		}
		region.Conditions = append(region.Conditions, conditions...)
	}
	if _, possible := expr.Simplify(region.Conditions); !possible {
		region.Conditions = expr.Never()
	}
	return b.AddForbidden(s.name, region)
}

func (b *builder) edge(s *statement, edge bridge.Edge) (err error) {
	if edge.To, err = b.Location(s.target, expr.Unspell(s.target.Text)); err != nil {
		return err
	}
	if edge.Reset, err = b.updates(s.updates, "the edge "+s.name.Text+" -> "+s.target.Text); err != nil {
		return err
	}
	return b.AddEdge(s.keyword, edge)
}

func (b *builder) joinAll(at source.Place) error {
	if b.switching {
		return nil
	}
	b.switching = true
	for from := range b.Automaton.Locations {
		for to := range b.Automaton.Locations {
			if from == to {
				continue
			}
			if err := b.AddEdge(at, bridge.Edge{From: from, To: to}); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *builder) updates(written []update, part string) ([]bridge.Update, error) {
	var updates []bridge.Update
	seen := map[int]bool{}
	for _, w := range written {
		v, err := b.variable(w.variable)
		if err != nil {
			return nil, err
		}
		if seen[v] {
			return nil, source.WithFix(w.variable.Errorf("%s is given twice in %s", w.variable.Brief(), part),
				"keep one; the statements of a block take effect together")
		}
		seen[v] = true
		u := bridge.Update{Variable: v, Free: w.value == nil}
		if !u.Free {
			if u.Value, err = b.Polynomial(w.value, b.scope); err != nil {
				return nil, err
			}
		}
		updates = append(updates, u)
	}
	return updates, nil
}

func (b *builder) variable(name expr.Token) (int, error) {
	value, err := b.scope(&expr.Node{Span: name.Span, Kind: expr.Name, Text: name.Text})
	if err != nil {
		return 0, err
	}
	if value.Degree() < 1 {
		return 0, source.WithFix(name.Errorf("%s is a parameter or a constant, so it cannot change", name.Brief()), "declare it with var")
	}
	return exact.Variables(value)[0], nil
}
