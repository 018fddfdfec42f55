package html

import (
	"math"

	"github.com/zariski/zariski/native"
)

// A sample is a state on a run.
type sample struct {
	location int
	// point has the variables and then the clock: the time, or the count of steps in runs that take none.
	point []float64
	via   motion
}

func floats(numbers []native.Number) []float64 {
	values := make([]float64, len(numbers))
	for i, number := range numbers {
		values[i] = number.Float
	}
	return values
}

func samples(run *native.Run, timed bool) []sample {
	var all []sample
	clock := 0.0
	for i, step := range run.Steps {
		states, via := step.Trace, byFlow
		if len(states) == 0 {
			states, via = [][]float64{floats(step.State)}, byJump
		}
		for _, state := range states {
			if clock += step.Duration.Float / float64(len(states)); !timed {
				clock = float64(i)
			}
			all = append(all, sample{step.Location, append(state[:len(state):len(state)], clock), via})
		}
	}
	return all
}

// varies reports whether a coordinate takes values that differ by more than rounding.
func varies(samples []sample, v int) bool {
	for _, s := range samples {
		if first := samples[0].point[v]; math.Abs(s.point[v]-first) > 1e-9*math.Abs(first) {
			return true
		}
	}
	return false
}
