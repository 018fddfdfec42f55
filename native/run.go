package native

import (
	"context"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/simulate"
	"github.com/zariski/zariski/native/internal/real/interval"
	"github.com/zariski/zariski/native/internal/trace"
)

const (
	shownDigits = 10
	// A search for a run into bad states may take this many floating-point operations, before a proof is sought and after.
	quickRefutation, longRefutation = 10_000_000, 1_000_000_000
)

// A Run is a real execution of an automaton. It is proved to meet every guard,
// and every staying condition at all times.
type Run struct {
	// Parameters has the exact value of each parameter.
	Parameters []Number
	Steps      []Step
}

// A Step is one move of a [Run], and the location and state after it. The first
// state is exact. So are the durations and the values chosen for free variables,
// unless they must meet an equation that has no exact solution.
type Step struct {
	Kind     StepKind
	Location int
	// Edge is the position of the edge that a [Jump] takes.
	Edge int
	// Duration is how long a [Wait] lasts.
	Duration Number
	State    []Number
	// Trace has the states at evenly spaced times of a [Wait] up to its end.
	Trace [][]float64
}

// A StepKind is what a [Step] does.
type StepKind string

const (
	// Start is the first step, which gives an initial state.
	Start StepKind = "start"
	// Wait follows the location's flow, with its free inputs held.
	Wait StepKind = "wait"
	// Input gives new values to the location's free inputs.
	Input StepKind = "input"
	// Jump takes an edge.
	Jump StepKind = "jump"
)

// A Number is a real number in a [Run].
type Number struct {
	// Text is an expression in the model syntax if Exact is set, and otherwise a
	// decimal whose last digit may be off by one.
	Text  string
	Exact bool
	Float float64
}

// SampleRuns returns a few typical runs of an automaton, the same at each call, that
// share the values of their parameters. There are none if no real initial state is found.
func (e *Engine) SampleRuns(ctx context.Context, a *bridge.Automaton) ([]*Run, error) {
	samples, err := simulate.Sample(ctx, a)
	if err != nil {
		return nil, err
	}
	runs := make([]*Run, len(samples))
	for i, sample := range samples {
		runs[i] = publishRun(bridge.Ring{Numbers: sample.Numbers}, sample)
	}
	return runs, nil
}

// refute looks for a run that ends in one of some bad regions, for about some work. It may return nil.
func (e *Engine) refute(ctx context.Context, a *bridge.Automaton, bad []bridge.Region, work int) (*Run, error) {
	run, err := simulate.Refute(ctx, a, bad, work)
	if run == nil {
		return nil, err
	}
	trace.Route(ctx, "simulation", "a run in floating point met the bad states, and was confirmed")
	return publishRun(bridge.Ring{Numbers: run.Numbers}, run.Run), nil
}

func publishRun(ring bridge.Ring, run *simulate.Run) *Run {
	kinds := map[simulate.Kind]StepKind{simulate.Start: Start, simulate.Wait: Wait, simulate.Input: Input, simulate.Jump: Jump}
	public := &Run{}
	for _, value := range run.Parameters {
		public.Parameters = append(public.Parameters, publishNumber(ring, interval.Exactly(value)))
	}
	for _, s := range run.Steps {
		step := Step{Kind: kinds[s.Kind], Location: s.Location, Edge: s.Edge}
		if s.Kind == simulate.Wait {
			step.Duration, step.Trace = publishNumber(ring, s.Duration), s.Trace()
		}
		for _, value := range s.State {
			step.State = append(step.State, publishNumber(ring, value))
		}
		public.Steps = append(public.Steps, step)
	}
	return public
}

func publishNumber(ring bridge.Ring, value *interval.Value) Number {
	if scalar, known := value.Scalar(); known {
		return Number{Text: ring.Format(exact.Const(scalar)), Exact: true, Float: value.Float()}
	}
	return Number{Text: value.Decimal(shownDigits), Float: value.Float()}
}
