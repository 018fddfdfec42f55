package native_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/region"
)

// A planting is a random polynomial automaton that keeps its first hidden coordinate at zero.
type planting struct {
	*rand.Rand
	t         testing.TB
	automaton *bridge.Automaton
	// hidden has the hidden coordinates in terms of the variables, and shown the reverse.
	hidden, shown []exact.Poly
	start         []exact.Poly
}

func (p *planting) constant() exact.Poly {
	return exact.Const(exact.Int(int64(1+p.IntN(3)) * int64(1-2*p.IntN(2))))
}

// polynomial has a few terms up to a degree, in the variables other than one.
func (p *planting) polynomial(degree, without int) (f exact.Poly) {
	for k := range 1 + p.IntN(3) {
		term := p.constant()
		for range max(degree-k, p.IntN(degree+1)) {
			if v := p.IntN(len(p.hidden)); v != without {
				term = term.Mul(exact.Var(v))
			}
		}
		f = f.Add(term)
	}
	return f
}

func (p *planting) compose(fs, images []exact.Poly) []exact.Poly {
	composed := make([]exact.Poly, len(fs))
	for i, f := range fs {
		var err error
		if composed[i], err = exact.Substitute(p.t.Context(), f, images); err != nil {
			p.t.Fatal(err)
		}
	}
	return composed
}

func coordinates(vars int) (identity []exact.Poly) {
	for v := range vars {
		identity = append(identity, exact.Var(v))
	}
	return identity
}

// shear adds to one hidden coordinate a polynomial in the others.
func (p *planting) shear(v, degree int) {
	there, back, shift := coordinates(len(p.hidden)), coordinates(len(p.hidden)), p.polynomial(degree, v)
	there[v], back[v] = there[v].Add(shift), back[v].Sub(shift)
	p.hidden, p.shown = p.compose(there, p.hidden), p.compose(p.shown, back)
}

// dynamics returns derivatives or new values of the hidden coordinates, of which the first is a multiple of itself.
func (p *planting) dynamics() []exact.Poly {
	values := []exact.Poly{exact.Var(0).Mul(p.polynomial(p.IntN(2), -1))}
	for v := 1; v < len(p.hidden); v++ {
		values = append(values, p.polynomial(1+p.IntN(2), -1))
	}
	values[1] = values[1].Add(exact.Var(1).Mul(exact.Var(p.IntN(len(values)))))
	if len(p.automaton.Ring.Parameters) > 0 {
		values[1] = values[1].Add(exact.Const(exact.Param(0)))
	}
	return values
}

func updates(values []exact.Poly) (all []bridge.Update) {
	for v, value := range values {
		all = append(all, bridge.Update{Variable: v, Value: value})
	}
	return all
}

func (p *planting) flow() []bridge.Update {
	field, rates := p.dynamics(), make([]exact.Poly, len(p.shown))
	for v, x := range p.shown {
		for u, rate := range field {
			rates[v] = rates[v].Add(exact.Derivative(x, u).Mul(rate))
		}
	}
	return updates(p.compose(rates, p.hidden))
}

func plantInvariant(t testing.TB, seed uint64) *planting {
	p := &planting{Rand: rand.New(rand.NewPCG(seed, 13)), t: t, automaton: &bridge.Automaton{}}
	a, vars := p.automaton, 2+p.IntN(3)
	a.Ring.Variables, p.hidden, p.shown = []string{"x", "y", "z", "w"}[:vars], coordinates(vars), coordinates(vars)
	if p.IntN(4) == 0 {
		a.Ring.Parameters = []string{"k"}
	}
	p.shear(1+p.IntN(vars-1), 1+p.IntN(2)*p.IntN(2))
	p.shear(0, 2)
	flowing, locations := p.IntN(3) > 0, 1+p.IntN(2)
	for q := range locations {
		if a.Locations = append(a.Locations, bridge.Location{Name: fmt.Sprint("l", q)}); flowing {
			a.Locations[q].Flow = p.flow()
		}
	}
	edges := locations - 1 + p.IntN(2)
	for i := 0; i < edges || i == 0 && !flowing; i++ {
		edge := bridge.Edge{From: i % locations, To: (i + 1) % locations, Reset: updates(p.compose(p.compose(p.shown, p.dynamics()), p.hidden))}
		if p.IntN(6) == 0 {
			edge.Guard = []bridge.Condition{{Value: p.polynomial(1, -1), Relation: bridge.Relation(p.IntN(4))}}
		}
		a.Edges = append(a.Edges, edge)
	}
	start := []exact.Poly{{}}
	for len(start) < vars {
		start = append(start, p.constant())
	}
	p.start, a.Initial = p.compose(p.shown, start), []bridge.Region{{}}
	for v, value := range p.start {
		a.Initial[0].Conditions = append(a.Initial[0].Conditions, bridge.Condition{Value: exact.Var(v).Sub(value)})
	}
	return p
}

// seriesOrder is that to which the exact runs follow a flow.
const seriesOrder = 4

// at evaluates polynomials at a state whose values are series in variable 0, with the parameter at 7.
func (p *planting) at(fs, state []exact.Poly) []exact.Poly {
	values := make([]exact.Poly, len(fs))
	for i, f := range fs {
		f, _ = region.Specialise(f, []exact.Scalar{exact.Int(7)})
		for _, term := range exact.Terms(f) {
			product := exact.Const(term.Coeff)
			for v, e := range term.Monomial.All() {
				for range e {
					product = exact.FromTerms(slices.DeleteFunc(slices.Clone(exact.Terms(product.Mul(state[v]))), func(t exact.Term) bool {
						return t.Monomial.Degree() >= seriesOrder
					}))
				}
			}
			values[i] = values[i].Add(product)
		}
	}
	return values
}

func valuesOf(all []bridge.Update) (values []exact.Poly) {
	for _, u := range all {
		values = append(values, u.Value)
	}
	return values
}

// wait solves a flow from a point by Picard's iteration.
func (p *planting) wait(flow []bridge.Update, from []exact.Poly) []exact.Poly {
	state := slices.Clone(from)
	for range seriesOrder {
		for v, rate := range p.at(valuesOf(flow), state) {
			state[v] = from[v]
			for _, term := range exact.Terms(rate) {
				power := term.Monomial.Degree() + 1
				state[v] = state[v].Add(exact.FromTerms([]exact.Term{{Monomial: exact.Power(0, power), Coeff: term.Coeff.Div(exact.Int(int64(power)))}}))
			}
		}
	}
	return state
}

// check evaluates the equations along every exact run of a few jumps and at most one wait.
func (p *planting) check(equations [][]exact.Poly, location int, state []exact.Poly, jumps int, waited bool) {
	for i, value := range p.at(equations[location], state) {
		if !value.IsZero() {
			p.t.Fatalf("%s fails on a run", p.automaton.Ring.Format(equations[location][i]))
		}
	}
	if flow := p.automaton.Locations[location].Flow; !waited && flow != nil {
		p.check(equations, location, p.wait(flow, state), jumps, true)
	}
	for _, edge := range p.automaton.Edges {
		if edge.From == location && jumps > 0 && !slices.ContainsFunc(edge.Guard, func(c bridge.Condition) bool {
			value, constant := exact.Constant(p.at([]exact.Poly{c.Value}, state)[0])
			sign, _ := exact.Sign(value)
			return waited || !constant || !region.Holds(c.Relation, sign)
		}) {
			p.check(equations, edge.To, p.at(valuesOf(edge.Reset), state), jumps-1, waited)
		}
	}
}

func (p *planting) confirm(ctx context.Context, t *testing.T, degree int) {
	result := solve(ctx, t, p.automaton, degree)
	if result.Interrupted {
		t.Errorf("interrupted: %v", result.Notes)
	}
	for _, invariant := range result.Locations {
		if !inIdeal(t, len(p.hidden), p.hidden[0], expand(t, result.Ring, invariant.Variety).Generators) {
			t.Errorf("%s is not found at %s, up to degree %d", result.Ring.Format(p.hidden[0]), invariant.Name, result.Degree)
		}
	}
	p.requireHolds(t, result)
}

func (p *planting) requireHolds(t *testing.T, result *bridge.Result) {
	equations := make([][]exact.Poly, len(result.Locations))
	for q, invariant := range result.Locations {
		equations[q] = expand(t, result.Ring, invariant.Variety).Generators
	}
	if len(result.Assumptions) == 0 {
		p.check(equations, 0, p.start, 2, false)
	}
}
