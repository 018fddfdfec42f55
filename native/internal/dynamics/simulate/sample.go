package simulate

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/interval"
	"github.com/zariski/zariski/native/internal/real/region"
)

const (
	sampleRuns      = 4
	sampleJumps     = 10
	sampleSpread    = 3
	samplePrecision = 64
	// sampleWork bounds each run.
	sampleWork = 60_000
)

// Sample returns a few random runs that share the values of their parameters.
func (s *Simulator) Sample(ctx context.Context) ([]*Run, error) {
	var runs []*Run
	for seed := 0; len(s.starts) > 0 && seed < 8*sampleRuns && len(runs) < sampleRuns; seed++ {
		m, err := s.begin(ctx, seed%len(s.starts), seed, sampleSpread, samplePrecision)
		if err != nil {
			return nil, err
		}
		if m == nil {
			continue
		}
		if len(runs) == 0 && len(m.parameters) > 0 {
			if s, err = s.fixParameters(ctx, m.numbers, m.parameters); err != nil {
				return nil, err
			}
		}
		if len(runs) > 0 {
			m.parameters = runs[0].Parameters
		}
		for range sampleJumps {
			m.input()
			if m.work > sampleWork || !m.advance(ctx, s.out[m.now().Location], true) && !m.linger(ctx, nil) {
				break
			}
		}
		// Guards may have let the run jump at once each time.
		if !slices.ContainsFunc(m.steps, func(s Step) bool { return s.Kind == Wait }) {
			m.linger(ctx, nil)
		}
		runs = append(runs, &Run{m.numbers, m.parameters, m.steps})
	}
	return runs, ctx.Err()
}

// fixParameters returns a simulator whose starts are those at the given parameters.
func (s *Simulator) fixParameters(ctx context.Context, numbers *exact.Tower, parameters []exact.Scalar) (*Simulator, error) {
	a := *s.automaton
	a.Ring.Numbers, a.Initial, a.Locations = numbers, nil, slices.Clone(a.Locations)
	fix := func(conditions []bridge.Condition) []bridge.Condition {
		fixed := slices.Clone(conditions)
		for i, c := range fixed {
			var defined bool
			if fixed[i].Value, defined = region.Specialise(c.Value, parameters); !defined {
				fixed[i] = bridge.Condition{Relation: bridge.NonZero}
			}
		}
		return fixed
	}
	for _, initial := range s.automaton.Initial {
		a.Initial = append(a.Initial, bridge.Region{Location: initial.Location, Conditions: fix(initial.Conditions)})
		a.Locations[initial.Location].While = fix(a.Locations[initial.Location].While)
	}
	return New(ctx, &a)
}

// Trace approximates the states at count evenly spaced times of a Wait, its end included.
func (s Step) Trace(count int) [][]float64 {
	if count == 0 {
		return nil
	}
	trace := make([][]float64, count)
	series := make([]*interval.Value, len(s.arc.terms))
	for v := range s.State {
		for k, term := range s.arc.terms {
			series[k] = term[v]
		}
		for i, value := range s.arc.precision.Tabulate(series, count) {
			trace[i] = append(trace[i], value)
		}
	}
	return trace
}
