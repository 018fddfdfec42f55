package simulate

import (
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/sketch"
	"github.com/zariski/zariski/native/internal/real/interval"
)

var x = exact.Var(0)

func number(n, d int64) exact.Poly { return exact.Const(exact.Frac(n, d)) }

// blowUp is x' = x² from 1, whose solution is 1/(1 - t), with an edge at x = 4.
func blowUp(staying ...bridge.Condition) *bridge.Automaton {
	return &bridge.Automaton{
		Ring:      bridge.Ring{Variables: []string{"x"}},
		Locations: []bridge.Location{{While: staying, Flow: []bridge.Update{{Value: x.Mul(x)}}}, {}},
		Edges:     []bridge.Edge{{To: 1, Guard: []bridge.Condition{{Value: x.Sub(number(4, 1))}}}},
		Initial:   []bridge.Region{{Conditions: []bridge.Condition{{Value: x.Sub(number(1, 1))}}}},
	}
}

func from(start float64, steps ...sketch.Step) sketch.Sketch {
	return sketch.Sketch{Start: sketch.Choice{Unknowns: []int{0}, Values: []float64{start}}, Steps: steps}
}

func TestTaylorArcsEncloseTheSolution(t *testing.T) {
	flow, duration := newTaylor([]exact.Poly{x.Mul(x)}), exact.Frac(1, 2)
	for precision := interval.Precision(4); precision <= 200; precision += 7 {
		a := flow.expand(precision, []*interval.Value{interval.Exactly(exact.Int(1))}, duration, new(int))
		// The terms are t^k, so those that were left out are known exactly.
		rest := interval.Exactly(a.duration.Pow(len(a.terms)).Div(exact.Int(1).Sub(a.duration)))
		if a.tails[0].Cmp(rest.Bound()) < 0 {
			t.Errorf("at %d bits the tail is %v, and not %v", precision, rest.Float(), a.tails[0])
		}
		if _, known := precision.Add(a.end(1)[0], interval.Exactly(a.duration.Sub(exact.Int(1)).Inv())).Sign(); known {
			t.Errorf("at %d bits the enclosure misses the solution", precision)
		}
	}
}

// A start on the unit circle stays on it, where nearby ones are drawn in but enclosures would grow without end.
func TestALongWaitStaysSharpAndEnclosesTheSolution(t *testing.T) {
	y := exact.Var(1)
	gap := number(1, 1).Sub(x.Mul(x)).Sub(y.Mul(y))
	for _, pull := range []int64{1, -1} {
		m := newMachine(&bridge.Automaton{
			Ring: bridge.Ring{Variables: []string{"x", "y"}},
			Locations: []bridge.Location{{Flow: []bridge.Update{
				{Variable: 0, Value: x.Mul(gap).Mul(number(pull, 1)).Sub(y)}, {Variable: 1, Value: y.Mul(gap).Mul(number(pull, 1)).Add(x)},
			}}},
		}, firstPrecision, 10_000_000)
		m.steps = []Step{{State: []*interval.Value{interval.Exactly(exact.Frac(3, 5)), interval.Exactly(exact.Frac(4, 5))}}}
		// Where they are pushed away, the enclosures must grow as fast as the errors do.
		step, done := m.travel(t.Context(), exact.Int(18))
		if _, known := m.evaluate(gap, step).Sign(); known || done != (pull > 0) || len(step.arcs) <= plainArcs {
			t.Errorf("with a pull of %d, after %d arcs: done is %t, and the state is off the circle: %t", pull, len(step.arcs), done, known)
		}
	}
}

func TestOnlyTrueSketchesAreConfirmed(t *testing.T) {
	guard := blowUp().Edges[0].Guard[0]
	until, jump := sketch.Step{Duration: 0.75, Until: &guard}, sketch.Step{}
	atMost := func(n int64) bridge.Condition {
		return bridge.Condition{Value: number(n, 1).Sub(x), Relation: bridge.NonNegative}
	}
	// The wall is between x = 2 and x = 2.000001.
	wall := bridge.Condition{Value: x.Sub(number(2, 1)).Mul(x.Sub(number(2_000_001, 1_000_000))), Relation: bridge.NonNegative}
	for name, c := range map[string]struct {
		automaton *bridge.Automaton
		sketch    sketch.Sketch
		want      bool
	}{
		"a jump at an event":          {blowUp(), from(1, until, jump), true},
		"an event on the boundary":    {blowUp(atMost(4)), from(1, until, jump), true},
		"an event past the boundary":  {blowUp(atMost(3)), from(1, until, jump), false},
		"an event on an open one":     {blowUp(bridge.Condition{Value: guard.Value.Neg(), Relation: bridge.Positive}), from(1, until), false},
		"an event that does not come": {blowUp(), from(1, sketch.Step{Duration: 0.5, Until: &guard}), false},
		"a guard that is nearly met":  {blowUp(), from(1, sketch.Step{Duration: 0.7500000001}, jump), false},
		"a thin wall":                 {blowUp(wall), from(1, sketch.Step{Duration: 0.7}), false},
		"a wait past the end of time": {blowUp(), from(1, sketch.Step{Duration: 2}), false},
		"another start":               {blowUp(), from(1.5), false},
	} {
		if got := newMachine(c.automaton, firstPrecision, leastWork).confirm(t.Context(), c.sketch); got != c.want {
			t.Errorf("%s: confirmed is %t", name, got)
		}
	}
}

// In floating point, x is within rounding of the bound from the start.
func TestABreachWithinRoundingIsNoRefutation(t *testing.T) {
	beyond := bridge.Condition{Value: number(1, 1).Sub(x).Sub(exact.Const(exact.Int(10).Pow(-30))), Relation: bridge.NonNegative}
	if refutation, err := Refute(t.Context(), blowUp(), []bridge.Region{{Conditions: []bridge.Condition{beyond}}}, 1_000_000); refutation != nil || err != nil {
		t.Errorf("got %+v, %v", refutation, err)
	}
}
