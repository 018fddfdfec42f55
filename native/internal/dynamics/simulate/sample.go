package simulate

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/sketch"
	"github.com/zariski/zariski/native/internal/real/interval"
)

const (
	sampleRuns = 4
	// sketchWork bounds the search for initial states, and sampleWork each run.
	sketchWork, sampleWork = 100_000_000, 300_000
	samplePrecision        = 96
	// A trace has some states for each of the flow's time constants, within bounds.
	traceDensity, leastTrace, mostTrace = 4, 48, 400
)

// Sample returns a few typical runs that share the values of their parameters.
func Sample(ctx context.Context, a *bridge.Automaton) ([]*Run, error) {
	searcher, err := sketch.New(ctx, a, nil, sketchWork)
	if err != nil {
		return nil, err
	}
	var runs []*Run
	for _, s := range searcher.Typical(sampleRuns) {
		m := newMachine(a, samplePrecision, sampleWork)
		// Numbers of one run must be comparable with those of the next.
		if len(runs) > 0 {
			m.numbers = runs[len(runs)-1].Numbers
		}
		// What is confirmed of a sketch is a run, even if the rest is not.
		m.confirm(ctx, s)
		if len(m.steps) > 0 && (len(runs) == 0 || slices.EqualFunc(m.parameters, runs[0].Parameters, exact.Scalar.Equal)) {
			runs = append(runs, m.run())
		}
	}
	return runs, ctx.Err()
}

// Trace approximates the states at evenly spaced times of a Wait, its end included, closely enough to be drawn.
func (s Step) Trace() [][]float64 {
	stretch := 0.0
	for _, a := range s.arcs {
		stretch += a.stretch
	}
	trace := make([][]float64, int(min(max(traceDensity*stretch, leastTrace), mostTrace)))
	arcs, begun, duration := s.arcs, 0.0, s.Duration.Float()
	length := func() float64 { return interval.Exactly(arcs[0].duration).Float() }
	for i := range trace {
		time := duration * float64(i+1) / float64(len(trace))
		for len(arcs) > 1 && time > begun+length() {
			begun, arcs = begun+length(), arcs[1:]
		}
		series, fraction := make([]*interval.Value, len(arcs[0].terms)), 1.0
		if time-begun < length() {
			fraction = (time - begun) / length()
		}
		for v := range s.State {
			for k, term := range arcs[0].terms {
				series[k] = term[v]
			}
			trace[i] = append(trace[i], arcs[0].precision.Approximate(series, fraction))
		}
	}
	return trace
}
