package pipeline_test

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native"
)

// A replayer follows a run in floating point, by Runge and Kutta's method. It shares
// no code with the prover, and takes from the run only the numbers that are chosen.
type replayer struct {
	automaton  *bridge.Automaton
	parameters []exact.Scalar
	location   int
	state      []float64
}

const replayTolerance = 1e-6

func floats(numbers []native.Number) []float64 {
	values := make([]float64, len(numbers))
	for i, number := range numbers {
		values[i] = number.Float
	}
	return values
}

// function returns the value of f at a state, and the size of its terms.
func (r *replayer) function(f bridge.Polynomial) func([]float64) (value, size float64) {
	var coefficients []float64
	for _, term := range exact.Terms(f) {
		s, _ := exact.SubstituteParams(term.Coeff, r.parameters)
		wide, _ := exact.Float(s, 53)
		c, _ := wide.Float64()
		coefficients = append(coefficients, c)
	}
	return func(state []float64) (value, size float64) {
		for i, term := range exact.Terms(f) {
			product := coefficients[i]
			for v, exponent := range term.Monomial.All() {
				product *= math.Pow(state[v], float64(exponent))
			}
			value, size = value+product, size+math.Abs(product)
		}
		return value, size
	}
}

func (r *replayer) meets(conditions []bridge.Condition) bool {
	return !slices.ContainsFunc(conditions, func(c bridge.Condition) bool {
		value, size := r.function(c.Value)(r.state)
		slack := replayTolerance * (1 + size)
		return !map[bridge.Relation]bool{
			bridge.Zero: math.Abs(value) <= slack, bridge.NonZero: value != 0, bridge.Positive: value > 0, bridge.NonNegative: value >= -slack,
		}[c.Relation]
	})
}

// mayBreak reports whether a condition fails, or is within rounding of a boundary at which it does.
func (r *replayer) mayBreak(c bridge.Condition) bool {
	value, size := r.function(c.Value)(r.state)
	near := math.Abs(value) <= replayTolerance*size
	return map[bridge.Relation]bool{
		bridge.Zero: !near, bridge.NonZero: near, bridge.Positive: near || value < 0, bridge.NonNegative: value < 0,
	}[c.Relation]
}

func (r *replayer) wait(duration float64) bool {
	const steps = 1000
	location := r.automaton.Locations[r.location]
	rates := make([]func([]float64) (float64, float64), len(location.Flow))
	for i, update := range location.Flow {
		rates[i] = r.function(update.Value)
	}
	h := duration / steps
	for range steps {
		probe, next := r.state, slices.Clone(r.state)
		for stage, weight := range []float64{1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6} {
			ahead := slices.Clone(r.state)
			for i, update := range location.Flow {
				rate, _ := rates[i](probe)
				next[update.Variable] += h * weight * rate
				ahead[update.Variable] += h * []float64{0.5, 0.5, 1, 0}[stage] * rate
			}
			probe = ahead
		}
		if r.state = next; !r.meets(location.While) {
			return false
		}
	}
	return duration > 0
}

// step makes a move, and reports whether the automaton allows it.
func (r *replayer) step(step native.Step) bool {
	given, next := floats(step.State), slices.Clone(r.state)
	switch step.Kind {
	case native.Start:
		r.location, r.state = step.Location, given
		return next == nil && slices.ContainsFunc(r.automaton.Initial, func(region bridge.Region) bool {
			return region.Location == r.location && r.meets(region.Conditions)
		})
	case native.Wait:
		return r.wait(step.Duration.Float)
	case native.Input:
		for _, update := range r.automaton.Locations[r.location].Flow {
			if update.Free {
				r.state[update.Variable] = given[update.Variable]
			}
		}
		return true
	}
	edge := r.automaton.Edges[step.Edge]
	allowed := edge.From == r.location && r.meets(edge.Guard)
	for _, update := range edge.Reset {
		if next[update.Variable], _ = r.function(update.Value)(r.state); update.Free {
			next[update.Variable] = given[update.Variable]
		}
	}
	r.location, r.state = edge.To, next
	return allowed
}

// replay returns an error unless the run of a decision is one of the automaton's and breaks the claim.
func replay(a *bridge.Automaton, d native.Decision) error {
	if d.Run == nil {
		return fmt.Errorf("%s, with no run: %s", d.Outcome, d.Reason)
	}
	r := &replayer{automaton: a}
	for _, value := range floats(d.Run.Parameters) {
		r.parameters = append(r.parameters, exact.FromRat(new(big.Rat).SetFloat64(value)))
	}
	for i, step := range d.Run.Steps {
		if !r.step(step) || r.location != step.Location || !r.meets(a.Locations[r.location].While) {
			return fmt.Errorf("step %d is not allowed: %+v", i, step)
		}
		scale := 1 + max(slices.Max(r.state), -slices.Min(r.state))
		if !slices.EqualFunc(r.state, floats(step.State), func(x, y float64) bool { return math.Abs(x-y) <= replayTolerance*scale }) {
			return fmt.Errorf("step %d leads to %v, not %v", i, r.state, step.State)
		}
	}
	if d.Claim.Conditions != nil {
		if r.location != d.Claim.Location || !slices.ContainsFunc(d.Claim.Conditions, r.mayBreak) {
			return fmt.Errorf("the claim holds at %v in location %d", r.state, r.location)
		}
		return nil
	}
	value, size := r.function(d.Claim.Value)(r.state)
	if r.location != d.Claim.Location || math.Abs(value) <= 1e-9*size || math.Abs(value-d.Difference.Float) > 1e-3*math.Abs(value) {
		return fmt.Errorf("the claim's value is %g at location %d, not %s", value, r.location, d.Difference.Text)
	}
	return nil
}
