package native_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// A series is a power series in a small time, cut short. A run that stays a multiple of
// that time in each location has exact series for states, and an invariant vanishes on them.
type series [8]exact.Scalar

func (a series) times(b series) (product series) {
	for i, c := range a {
		for j := 0; i+j < len(product) && !c.IsZero(); j++ {
			product[i+j] = product[i+j].Add(c.Mul(b[j]))
		}
	}
	return product
}

func (a series) power(e int) series {
	if e == 1 {
		return a
	}
	half := a.power(e / 2)
	if e%2 == 0 {
		return half.times(half)
	}
	return half.times(half).times(a)
}

func (a series) isZero() bool {
	return !slices.ContainsFunc(a[:], func(c exact.Scalar) bool { return !c.IsZero() })
}

// A runner follows an automaton whose guards are equations and disequations, at fixed parameters.
type runner struct {
	*rand.Rand
	parameters []exact.Scalar
	state      []series
}

func (r *runner) value(f exact.Poly, state []series) (sum series) {
	for _, term := range exact.Terms(f) {
		var product series
		product[0], _ = exact.SubstituteParams(term.Coeff, r.parameters)
		for v, e := range term.Monomial.All() {
			product = product.times(state[v].power(e))
		}
		for i := range sum {
			sum[i] = sum[i].Add(product[i])
		}
	}
	return sum
}

func (r *runner) holds(equation bridge.Equation) bool {
	point := r.state
	if equation.Coordinates != nil {
		point = nil
		for _, coordinate := range equation.Coordinates {
			point = append(point, r.value(coordinate, r.state))
		}
	}
	return r.value(equation.Value, point).isZero()
}

func (r *runner) small() series { return series{exact.Int(int64(r.IntN(7) - 3))} }

// dwell lets the inputs jump, and then adds the Taylor series of an affine flow.
func (r *runner) dwell(flow []bridge.Update) {
	for _, update := range flow {
		if update.Free {
			r.state[update.Variable] = r.small()
		}
	}
	pace, term := int64(r.IntN(3)), r.state
	for k := int64(1); k < int64(len(series{})) && pace > 0; k++ {
		next := make([]series, len(term))
		for _, update := range flow {
			velocity := update.Value
			if k > 1 {
				velocity = velocity.Sub(exact.Const(exact.Coefficient(velocity, "")))
			}
			next[update.Variable] = series{1: exact.Frac(pace, k)}.times(r.value(velocity, term))
		}
		term, r.state = next, slices.Clone(r.state)
		for v := range term {
			for i, c := range term[v] {
				r.state[v][i] = r.state[v][i].Add(c)
			}
		}
	}
}

// jump takes a random edge out of a location, if one is enabled, and returns where it is then.
func (r *runner) jump(a *bridge.Automaton, location int) int {
	enabled := slices.DeleteFunc(slices.Clone(a.Edges), func(edge bridge.Edge) bool {
		return edge.From != location || slices.ContainsFunc(edge.Guard, func(c bridge.Condition) bool {
			return r.value(c.Value, r.state).isZero() != (c.Relation == bridge.Zero)
		})
	})
	if len(enabled) == 0 {
		return location
	}
	edge, after := enabled[r.IntN(len(enabled))], slices.Clone(r.state)
	for _, update := range edge.Reset {
		if after[update.Variable] = r.value(update.Value, r.state); update.Free {
			after[update.Variable] = r.small()
		}
	}
	r.state = after
	return edge.To
}

// requireHoldsOnRuns follows seeded runs from the state that some equations x = c give.
// Small values of the parameters are special, so they test the result's assumptions.
func requireHoldsOnRuns(t *testing.T, a *bridge.Automaton, start []bridge.Condition, result *bridge.Result, seed uint64) {
	t.Helper()
	const runs, steps = 3, 6
	for run := range uint64(runs) {
		r := &runner{Rand: rand.New(rand.NewPCG(seed, run)), state: make([]series, len(a.Ring.Variables))}
		for range a.Ring.Parameters {
			r.parameters = append(r.parameters, r.small()[0])
		}
		if slices.ContainsFunc(result.Assumptions, func(f exact.Poly) bool { return r.value(f, nil).isZero() }) {
			continue
		}
		for _, condition := range start {
			v := exact.Variables(condition.Value)[0]
			r.state[v] = r.value(exact.Var(v).Sub(exact.Monic(condition.Value)), nil)
		}
		for step, location := 0, 0; step < steps; step, location = step+1, r.jump(a, location) {
			r.dwell(a.Locations[location].Flow)
			for _, equation := range result.Locations[location].Equations {
				if !r.holds(equation) {
					t.Fatalf("run %d breaks %s at q%d, with parameters %v", run, exact.FormatIn(result.Ring, equation.Value, equation.Coordinates), location, r.parameters)
				}
			}
		}
	}
}
