// Package gens reads the generators of a matrix semigroup, and returns an
// automaton whose reachable states at the location "closure" are its elements.
//
// The state is a matrix X. A generator M is the edge X := M*X, and a flow A is a
// location with X' = A*X. A single flow runs in "closure" itself. Several have a
// helper location each, joined to "closure" both ways, so that they apply in any order.
package gens

import (
	"context"
	"fmt"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/source"
)

type builder struct {
	*model.Builder
	file *source.File
}

// Read returns the automaton of a .gens file. With monoid set, the identity is an element.
func Read(ctx context.Context, file *source.File, monoid bool, o model.Options) (*model.Model, error) {
	parameters, generators, err := parse(ctx, file)
	if err != nil {
		return nil, err
	}
	b := builder{model.NewBuilder(ctx, file, o), file}
	size := len(generators[0].rows)
	for i := range size * size {
		if _, err := b.AddVariable(generators[0].keyword, fmt.Sprintf("x%d_%d", i/size+1, i%size+1)); err != nil {
			return nil, err
		}
	}
	if err := b.declare(parameters); err != nil {
		return nil, err
	}
	matrices := map[string][]exact.Matrix{}
	for _, g := range generators {
		m, err := b.evaluate(g)
		if err != nil {
			return nil, err
		}
		matrices[g.keyword.Text] = append(matrices[g.keyword.Text], m)
	}
	starts := matrices["matrix"]
	if monoid || len(matrices["flow"]) > 0 {
		starts = []exact.Matrix{exact.Identity(size)}
	}
	if err := b.addFlows(matrices["flow"]); err != nil {
		return nil, err
	}
	if err := b.addMatrices(matrices["matrix"], starts); err != nil {
		return nil, err
	}
	b.Shown = 1
	return b.Finish()
}

func (b builder) declare(parameters []expr.Token) error {
	for _, name := range parameters {
		if _, taken := b.Value(name.Text); taken {
			return source.WithFix(name.Errorf("%s is already a parameter, or the name of an entry", name.Brief()), "remove or rename it")
		}
		if _, err := b.AddParameter(name, name.Text); err != nil {
			return err
		}
	}
	return nil
}

func (b builder) scope(name *expr.Node) (exact.Poly, error) {
	value, err := b.Scope(name)
	if err != nil {
		return value, source.Suggest(name.Errorf("expected a number or a parameter, found %s", name.Brief()),
			name.Text, b.Automaton.Ring.Parameters, "for a symbolic entry, add the line `param "+source.Brief(name.Text)+"`")
	}
	return value, nil
}

func (b builder) evaluate(g generator) (exact.Matrix, error) {
	m := make(exact.Matrix, len(g.rows))
	work := 0
	for i, row := range g.rows {
		for _, entry := range row.Args {
			value, err := b.Scalar(entry, b.scope, "an entry")
			if err != nil {
				return nil, err
			}
			m[i] = append(m[i], value)
			if !value.IsZero() {
				work += len(m) // it multiplies a whole row of X
			}
		}
	}
	return m, b.Spend(g.keyword, work)
}

func (b builder) addFlows(flows []exact.Matrix) error {
	closure := bridge.Location{Name: "closure"}
	if len(flows) == 1 {
		closure.Flow, flows = leftProduct(flows[0], false), nil
	}
	if _, err := b.AddLocation(b.file, closure); err != nil {
		return err
	}
	for i, flow := range flows {
		helper, err := b.AddLocation(b.file, bridge.Location{Name: fmt.Sprintf("closure.flow%d", i+1), Flow: leftProduct(flow, false)})
		if err != nil {
			return err
		}
		for _, edge := range []bridge.Edge{{To: helper}, {From: helper}} {
			if err := b.AddEdge(b.file, edge); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b builder) addMatrices(matrices, starts []exact.Matrix) error {
	for _, m := range matrices {
		if err := b.AddEdge(b.file, bridge.Edge{Reset: leftProduct(m, true)}); err != nil {
			return err
		}
	}
	for _, m := range starts {
		var region bridge.Region
		for i, row := range m {
			for j, entry := range row {
				region.Conditions = append(region.Conditions, bridge.Condition{Value: exact.Var(i*len(m) + j).Sub(exact.Const(entry))})
			}
		}
		if err := b.AddInitial(b.file, region); err != nil {
			return err
		}
	}
	return nil
}

// leftProduct returns the entries of m*X as a reset or as a flow, leaving out
// those that change nothing.
func leftProduct(m exact.Matrix, reset bool) []bridge.Update {
	var updates []bridge.Update
	size := len(m)
	for v := range size * size {
		terms := make([]exact.Term, size)
		for k, entry := range m[v/size] {
			terms[k] = exact.Term{Monomial: exact.Lead(exact.Var(k*size + v%size)).Monomial, Coeff: entry}
		}
		var idle exact.Poly
		if reset {
			idle = exact.Var(v)
		}
		if value := exact.FromTerms(terms); !value.Equal(idle) {
			updates = append(updates, bridge.Update{Variable: v, Value: value})
		}
	}
	return updates
}
