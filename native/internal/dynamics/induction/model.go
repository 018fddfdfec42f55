package induction

import (
	"context"
	"fmt"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// maxDegree bounds the polynomials of a model, and those made by substitution.
const maxDegree = 64

// A Model is an automaton and its bad states, with rational coefficients.
type Model struct {
	Ring bridge.Ring
	// Names has a name for each symbol. The first Variables symbols are the variables; the rest never change.
	Names     []string
	Variables int
	Locations []Location
	Edges     []Edge
	// Initial and Bad are unions of regions.
	Initial, Bad []Region
	// Given is what holds of the constant symbols on every run.
	Given []*Clause
	// Assumed lists the denominators that the initial states allow to be zero. The model means nothing there.
	Assumed []exact.Poly
	// allowed shows the part of Given that follows from the initial states.
	allowed     []Obligation
	reciprocals []reciprocal
}

// A Location is a mode of a [Model].
type Location struct {
	Name  string
	While []*Clause
	// Flow has the derivative of each variable that flows.
	Flow map[int]exact.Poly
	// Inputs lists the variables that may take any value at any time.
	Inputs []int
	// Solution has, for each flowing variable that is a polynomial in time, its coefficients from the constant upwards.
	Solution map[int][]exact.Poly
}

// An Edge is a jump of a [Model].
type Edge struct {
	From, To int
	Guard    []*Clause
	Reset    []bridge.Update
}

// A Region is the states of a location that meet some atoms, each of which is a clause.
type Region struct {
	Location int
	Atoms    []*Clause
}

// NewModel prepares the question whether an automaton reaches some bad states.
func NewModel(ctx context.Context, a *bridge.Automaton, bad []bridge.Region, prover *Prover) (*Model, error) {
	m := &Model{Ring: a.Ring, Variables: len(a.Ring.Variables), Names: slices.Concat(a.Ring.Variables, a.Ring.Parameters)}
	for j := range a.Ring.Numbers.Len() {
		m.Names = append(m.Names, a.Ring.Numbers.Text(j))
	}
	// The first reading finds the denominators, and the second makes use of their signs.
	if err := m.read(ctx, a, bad); err != nil {
		return nil, err
	}
	m.findGiven(ctx, prover)
	if len(m.reciprocals) > 0 {
		if err := m.read(ctx, a, bad); err != nil {
			return nil, err
		}
	}
	for i := range m.Locations {
		m.Locations[i].solve()
	}
	return m, ctx.Err()
}

func (m *Model) read(ctx context.Context, a *bridge.Automaton, bad []bridge.Region) (err error) {
	flatten := func(p exact.Poly) exact.Poly {
		flat, failure := m.flatten(ctx, p)
		if failure == nil && flat.Degree() > maxDegree {
			failure = fmt.Errorf("a polynomial of degree %d is %w", flat.Degree(), exact.ErrTooLarge)
		}
		if err == nil && failure != nil {
			err = failure
		}
		if err != nil {
			return exact.Poly{}
		}
		return flat
	}
	atoms := func(conditions []bridge.Condition) (clauses []*Clause) {
		for _, c := range conditions {
			clauses = append(clauses, m.Clause(bridge.Condition{Value: flatten(c.Value), Relation: c.Relation}))
		}
		return clauses
	}
	regions := func(regions []bridge.Region) (read []Region) {
		for _, r := range regions {
			read = append(read, Region{r.Location, atoms(r.Conditions)})
		}
		return read
	}
	m.Locations, m.Edges, m.Initial, m.Bad = nil, nil, regions(a.Initial), regions(bad)
	for _, l := range a.Locations {
		location := Location{Name: l.Name, While: atoms(l.While), Flow: map[int]exact.Poly{}}
		for _, u := range l.Flow {
			if u.Free {
				location.Inputs = append(location.Inputs, u.Variable)
			} else if !u.Value.IsZero() {
				location.Flow[u.Variable] = flatten(u.Value)
			}
		}
		m.Locations = append(m.Locations, location)
	}
	for _, e := range a.Edges {
		edge := Edge{From: e.From, To: e.To, Guard: atoms(e.Guard), Reset: slices.Clone(e.Reset)}
		for i, u := range e.Reset {
			edge.Reset[i].Value = flatten(u.Value)
		}
		m.Edges = append(m.Edges, edge)
	}
	return err
}

// findGiven collects the conditions on the constants that hold in all initial regions.
func (m *Model) findGiven(ctx context.Context, prover *Prover) {
	m.Given = m.numberDefinitions()
	allow := func(c *Clause) bool {
		var shown []Obligation
		for _, region := range m.Initial {
			used, ok := prover.Entails(ctx, assume(assume(nil, m.Given), region.Atoms), c)
			if !ok {
				return false
			}
			shown = append(shown, Obligation{Duty: Allowed, Location: region.Location, Subject: c, Hypotheses: used, Goal: c})
		}
		m.Given, m.allowed = append(m.Given, c), append(m.allowed, shown...)
		return true
	}
	// An initial region may itself divide, so all that follows from it rests on these.
	for _, r := range m.reciprocals {
		nonZero := newClause(bridge.Condition{Value: r.of, Relation: bridge.NonZero})
		if !allow(nonZero) {
			m.Given, m.Assumed = append(m.Given, nonZero), append(m.Assumed, m.Unflatten(r.of))
		}
	}
	for i, r := range m.reciprocals {
		if allow(newClause(bridge.Condition{Value: r.of, Relation: bridge.Positive})) {
			m.reciprocals[i].sign = 1
		} else if allow(newClause(bridge.Condition{Value: r.of.Neg(), Relation: bridge.Positive})) {
			m.reciprocals[i].sign = -1
		}
	}
	tried := map[string]bool{}
	for _, c := range m.Given {
		tried[c.Key] = true
	}
	for _, region := range m.Initial {
		for _, c := range region.Atoms {
			if len(c.Symbols) > 0 && c.Symbols[0] >= m.Variables && !tried[c.Key] {
				tried[c.Key] = true
				allow(c)
			}
		}
	}
}

// Flows reports whether a symbol has a derivative that is not zero.
func (l *Location) Flows(symbol int) bool {
	_, ok := l.Flow[symbol]
	return ok
}

// IsInput reports whether a symbol is an input.
func (l *Location) IsInput(symbol int) bool { return slices.Contains(l.Inputs, symbol) }

// Derivative returns the rate at which the flow changes p, which has no input.
func (l *Location) Derivative(p exact.Poly) (rate exact.Poly) {
	for _, v := range exact.Variables(p) {
		if l.Flows(v) {
			rate = rate.Add(exact.Derivative(p, v).Mul(l.Flow[v]))
		}
	}
	return rate
}

// solve finds the variables whose Taylor series ends, with no input in it.
func (l *Location) solve() {
	const maxOrder, maxTerms = 6, 40
	l.Solution = map[int][]exact.Poly{}
	for v := range l.Flow {
		series := []exact.Poly{exact.Var(v)}
		for k := 1; k <= maxOrder+1; k++ {
			next := exact.Scale(l.Derivative(series[k-1]), exact.Frac(1, int64(k)))
			if next.IsZero() {
				l.Solution[v] = series
			}
			if next.IsZero() || len(exact.Terms(next)) > maxTerms || slices.ContainsFunc(exact.Variables(next), l.IsInput) {
				break
			}
			series = append(series, next)
		}
	}
}
