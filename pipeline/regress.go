package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/google/uuid"
	"github.com/sourcegraph/conc/pool"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/atomicfile"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/suite"
	"github.com/zariski/zariski/pipeline/internal/want"
)

// RegressOptions adjust [Regress].
type RegressOptions struct {
	// Shard, from 1 to Shards, picks every Shards-th model. Zeros pick all.
	Shard, Shards int
	// Timeout, if positive, limits the work on each model, and then each backend's.
	Timeout time.Duration
	// Update rewrites the .want files that differ from the answers.
	Update bool
	// Backends also cross-check each answer.
	Backends []bridge.AlgebraSystem
	// Engine, unless nil, is the one whose cache the models share.
	Engine *native.Engine
	// Progress, unless nil, is called at the start and after each model, one call at a time.
	Progress func(done, total int)
}

// A Regression is the report of a run over a suite of models.
type Regression struct {
	RunID string `json:"run_id"`
	// Cases are sorted by path.
	Cases []Case `json:"cases"`
}

// A Case is what became of one model.
type Case struct {
	Model   string  `json:"model"`
	Outcome Outcome `json:"outcome"`
	// Detail gives the reason, unless the model passed. It also says if a comparison was not exact.
	Detail  string  `json:"detail,omitempty"`
	Seconds float64 `json:"seconds"`
}

// An Outcome classifies a [Case].
type Outcome string

const (
	// Passed models have the expected answer.
	Passed Outcome = "passed"
	// Updated models had their .want file rewritten.
	Updated Outcome = "updated"
	// Failed models have another answer, or one that a backend refutes.
	Failed Outcome = "failed"
	// Broken models could not be read or solved.
	Broken Outcome = "broken"
	// Unfinished models ran out of time, or the run was stopped.
	Unfinished Outcome = "unfinished"
	// Unverified models have an answer on which a backend gave no verdict.
	Unverified Outcome = "unverified"
)

// stallGrace is how long a model may outlast its time before it is left behind.
const stallGrace = 800 * time.Millisecond

// Regress solves, in parallel, each model under the paths that has a .want file,
// and compares the ideals. A path may also name one model. A model that fails or
// stalls is a [Case] like any other; an error means that the suite was not found.
func Regress(ctx context.Context, paths []string, o RegressOptions) (*Regression, error) {
	models, err := suite.Find(ctx, paths)
	if err == nil && (o.Shard != 0 || o.Shards != 0) {
		models, err = suite.Shard(models, o.Shard, o.Shards)
	}
	if err != nil {
		return nil, err
	}
	o.Engine = engineOrNew(o.Engine)
	if o.Progress == nil {
		o.Progress = func(int, int) {}
	}
	run := &Regression{RunID: uuid.NewString(), Cases: make([]Case, len(models))}
	var progress sync.Mutex
	done := 0
	o.Progress(done, len(models))
	workers := pool.New().WithMaxGoroutines(runtime.GOMAXPROCS(0))
	for i, path := range models {
		workers.Go(func() {
			started := time.Now()
			outcome, detail := o.run(ctx, path)
			run.Cases[i] = Case{path, outcome, detail, time.Since(started).Round(time.Millisecond).Seconds()}
			progress.Lock()
			defer progress.Unlock()
			done++
			o.Progress(done, len(models))
		})
	}
	workers.Wait()
	return run, nil
}

// An attempt is a solved model, and how its answer differs from the expected one.
type attempt struct {
	model      *Model
	result     *bridge.Result
	difference string
	comparer   suite.Comparer
}

// exactPatience is how long two ideals are compared exactly, if they can be compared modulo a prime.
const exactPatience = 5 * time.Second

func (o RegressOptions) run(ctx context.Context, path string) (Outcome, string) {
	limited, cancel := o.limit(ctx)
	defer cancel()
	a, err := suite.Isolate(limited, stallGrace, func() (attempt, error) { return o.attempt(limited, path) })
	switch {
	case err != nil && limited.Err() != nil:
		return Unfinished, context.Cause(limited).Error()
	case errors.Is(err, errCutShort):
		return Unfinished, err.Error()
	case err != nil:
		return Broken, err.Error()
	case a.difference != "" && !o.Update:
		return Failed, a.difference
	}
	switch outcome, detail := o.crossCheck(ctx, a); {
	case outcome == Passed && a.difference == "" && a.comparer.Modular:
		return Passed, "the exact comparison took too long, so the ideals were compared modulo a random prime"
	case outcome != Passed || a.difference == "":
		return outcome, detail
	}
	if err := atomicfile.Write(suite.WantPath(path), []byte(want.Format(a.model.visible(a.result)))); err != nil {
		return Broken, err.Error()
	}
	return Updated, a.difference
}

func (o RegressOptions) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	if o.Timeout <= 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeoutCause(ctx, o.Timeout, fmt.Errorf("no answer within %s", o.Timeout))
}

var errCutShort = errors.New("the search reached a limit")

func (o RegressOptions) attempt(ctx context.Context, path string) (a attempt, err error) {
	if path == suite.WantPath(path) {
		return a, errors.New("there is no model of this name")
	}
	if a.model, err = Load(ctx, path, LoadOptions{}); err != nil {
		return a, err
	}
	if a.result, err = Solve(ctx, a.model, SolveOptions{Engine: o.Engine}); err != nil {
		return a, err
	}
	if a.result.Interrupted {
		return a, errCutShort
	}
	a.comparer = suite.Comparer{Backend: o.Engine, Patience: exactPatience}
	a.difference, err = a.compare(ctx, suite.WantPath(path))
	if _, unreadable := errors.AsType[*InputError](err); o.Update && (unreadable || errors.Is(err, fs.ErrNotExist)) {
		a.difference, err = "there was no readable .want file", nil
	}
	return a, err
}

func (a *attempt) compare(ctx context.Context, path string) (difference string, err error) {
	got := a.model.visible(a.result)
	data, err := os.ReadFile(path)
	if err != nil || string(data) == want.Format(got) {
		return "", err
	}
	expected, err := want.Parse(ctx, path, data, got.Ring, model.Factor)
	if err != nil {
		return "", err
	}
	// The end of a loop program is compared only if the file has it.
	if last := len(got.Locations) - 1; a.model.exit && !slices.ContainsFunc(expected.Locations, func(l bridge.Invariant) bool { return l.Name == got.Locations[last].Name }) {
		loops := *got
		loops.Locations = got.Locations[:last]
		got = &loops
	}
	return a.comparer.Difference(ctx, got, expected)
}

// crossCheck asks one backend after another, since the models fill the cores.
func (o RegressOptions) crossCheck(ctx context.Context, a attempt) (Outcome, string) {
	var failures []error
	for _, system := range o.Backends {
		limited, cancel := o.limit(ctx)
		report := a.model.crossCheck(limited, system, o.Engine, a.result, 0)
		cancel()
		for _, f := range report.Findings {
			if f.Verdict == bridge.Refuted {
				detail := fmt.Sprintf("%s disagrees at %s (%s): %s", report.Name, f.Location, f.Check, f.Detail)
				if f.Witness != "" {
					detail += ": " + f.Witness
				}
				return Failed, detail
			}
		}
		failures = append(failures, report.Err)
	}
	switch err := errors.Join(failures...); {
	case err == nil:
		return Passed, ""
	case ctx.Err() != nil:
		return Unfinished, context.Cause(ctx).Error()
	default:
		return Unverified, err.Error()
	}
}
