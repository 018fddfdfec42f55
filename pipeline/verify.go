package pipeline

import (
	"context"
	"errors"
	"io"
	"runtime"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/sourcegraph/conc/iter"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// VerifyOptions adjust [Verify].
type VerifyOptions struct {
	// Backends do the checking; there must be at least one.
	Backends []bridge.AlgebraSystem
	// Result is what to check. If it is nil, the model is solved first, in at
	// most half of the time that is left.
	Result *bridge.Result
	// Degree is how far to look for missing equations; zero chooses.
	Degree int
	// Engine, unless nil, lets several calls share one cache of closures.
	Engine *native.Engine
}

// A Verification is what some backends found of one result.
type Verification struct {
	RunID  string
	Result *bridge.Result
	// Reports are in the order of the backends.
	Reports []BackendReport
}

// A BackendReport is what one backend found.
type BackendReport struct {
	Name string `json:"name"`
	// Version is empty if the backend never answered.
	Version  string           `json:"version,omitempty"`
	Findings []bridge.Finding `json:"findings"`
	// Err says why the backend gave no verdict. There may be findings even so.
	Err error `json:"-"`
}

// Disagrees reports whether the backend refuted something.
func (r BackendReport) Disagrees() bool {
	return slices.ContainsFunc(r.Findings, func(f bridge.Finding) bool { return f.Verdict == bridge.Refuted })
}

// Complete reports whether the backend gave a verdict and left no check open.
func (r BackendReport) Complete() bool {
	return r.Err == nil && !slices.ContainsFunc(r.Findings, func(f bridge.Finding) bool { return f.Verdict == bridge.Unchecked })
}

// ReadResult reads a result of the model in the format "json". An error is an
// [*InputError], or else the context's.
func ReadResult(ctx context.Context, name string, r io.Reader, m *Model) (*bridge.Result, error) {
	data, err := source.ReadAll(name, r)
	if err != nil {
		return nil, err
	}
	result, err := m.decode(ctx, data)
	if err != nil && ctx.Err() == nil {
		return nil, &InputError{File: name, Message: err.Error()}
	}
	return result, err
}

// Verify has each backend check a result of the model with [bridge.CrossCheck].
// A backend that disagrees or fails is no error: its report says so.
func Verify(ctx context.Context, m *Model, o VerifyOptions) (*Verification, error) {
	if len(o.Backends) == 0 || o.Degree < 0 {
		return nil, errors.New("verifying needs a backend, and a degree that is not negative")
	}
	o.Engine = engineOrNew(o.Engine)
	result := o.Result
	if result == nil {
		var err error
		if result, err = m.solveInHalf(ctx, o.Engine); err != nil {
			return nil, err
		}
	}
	inParallel := iter.Mapper[bridge.AlgebraSystem, BackendReport]{MaxGoroutines: runtime.GOMAXPROCS(0)}
	reports := inParallel.Map(o.Backends, func(system *bridge.AlgebraSystem) BackendReport {
		return m.crossCheck(ctx, *system, o.Engine, result, o.Degree)
	})
	return &Verification{RunID: uuid.NewString(), Result: result, Reports: reports}, nil
}

// solveInHalf leaves half of the time for what follows.
func (m *Model) solveInHalf(ctx context.Context, engine *native.Engine) (*bridge.Result, error) {
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	return Solve(ctx, m, SolveOptions{Engine: engine})
}

// lemmas returns the engine's equations among all the variables, on which those of a result may rest.
func (m *Model) lemmas(ctx context.Context, engine *native.Engine) (*bridge.Result, error) {
	whole, automaton := *m, *m.Automaton
	whole.Automaton, automaton.Observed = &automaton, nil
	return whole.solveInHalf(ctx, engine)
}

func (m *Model) crossCheck(ctx context.Context, system bridge.AlgebraSystem, engine *native.Engine, result *bridge.Result, degree int) BackendReport {
	o := bridge.CheckOptions{Degree: degree, Lemmas: func(ctx context.Context) (*bridge.Result, error) { return m.lemmas(ctx, engine) }}
	report := BackendReport{Name: system.Name(), Findings: []bridge.Finding{}}
	findings, err := m.findings(ctx, system, result, o)
	shown := m.visible(result).Locations
	for _, f := range findings {
		// What fails at a helper location must be told; the rest would only distract.
		if f.Verdict != bridge.Confirmed || slices.ContainsFunc(shown, func(l bridge.Invariant) bool { return l.Name == f.Location }) {
			report.Findings = append(report.Findings, m.qualifyFinding(f))
		}
	}
	if report.Err = err; len(findings) > 0 {
		var versionErr error
		report.Version, versionErr = system.Version(ctx)
		report.Err = errors.Join(err, versionErr)
	}
	return report
}

// findings checks a result. If only the loops of a program are exact, those are checked apart from the code after them.
func (m *Model) findings(ctx context.Context, system bridge.AlgebraSystem, result *bridge.Result, o bridge.CheckOptions) ([]bridge.Finding, error) {
	if !m.exit || result.Status != bridge.Exact || len(result.Locations) < len(m.Automaton.Locations) ||
		!m.Automaton.Guarded() && !slices.Contains(result.Notes, epilogueNote) {
		return bridge.CrossCheck(ctx, system, m.Automaton, m.withFlowHelpers(result), o)
	}
	whole := *result
	whole.Status = bridge.Sound
	after, err := bridge.CrossCheck(ctx, system, m.Automaton, &whole, o)
	if err != nil || (BackendReport{Findings: after}).Disagrees() {
		return after, err
	}
	loops, leads := m.withoutEpilogue()
	sharp, beyond := *result, map[string]bool{}
	sharp.Locations = slices.Clone(result.Locations)
	unreached := bridge.Variety{Dimension: -1, Equations: []bridge.Equation{{Value: exact.Const(exact.Int(1))}}}
	for q, l := range sharp.Locations {
		if !leads[q] {
			sharp.Locations[q], beyond[l.Name] = bridge.Invariant{Name: l.Name, Variety: unreached}, true
		}
	}
	before, err := bridge.CrossCheck(ctx, system, loops, &sharp, o)
	return slices.Concat(
		slices.DeleteFunc(before, func(f bridge.Finding) bool { return beyond[f.Location] }),
		slices.DeleteFunc(after, func(f bridge.Finding) bool { return !beyond[f.Location] })), err
}

// qualifyFinding allows for an automaton that has runs which the file does not. What holds of
// it holds of the file, and what it lacks is missing; but the file may have more equations.
func (m *Model) qualifyFinding(f bridge.Finding) bridge.Finding {
	switch ofStrength := f.Check == "elimination" || f.Check == "degree" || f.Check == "closure"; {
	case m.widened && ofStrength && f.Verdict == bridge.Confirmed:
		f.Verdict, f.Detail = bridge.Unchecked, "nothing was found missing, but reading left out a part of the model (see the warnings)"
	case m.widened && (f.Check == "flow" || f.Check == "edges") && f.Verdict == bridge.Refuted:
		f.Detail += ", in the model as it was read (see the warnings)"
	}
	return f
}

// withFlowHelpers completes a result that leaves out helper locations with flows.
// Only matrix generators have those, and they share the ideal of the closure.
func (m *Model) withFlowHelpers(result *bridge.Result) *bridge.Result {
	if m.shown == 0 || len(result.Locations) != m.shown {
		return result
	}
	helpers := m.Automaton.Locations[m.shown:]
	if !slices.ContainsFunc(helpers, func(l bridge.Location) bool { return len(l.Flow) > 0 }) {
		return result
	}
	complete := *result
	complete.Locations = slices.Clone(result.Locations)
	for _, helper := range helpers {
		complete.Locations = append(complete.Locations, bridge.Invariant{Name: helper.Name, Variety: result.Locations[0].Variety})
	}
	return &complete
}
