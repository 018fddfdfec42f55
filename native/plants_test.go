package native_test

import (
	"bytes"
	"context"
	"flag"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/plants"
	"github.com/zariski/zariski/pipeline"
)

var plantCount = flag.Uint64("plants", 100, "how many random plants to solve")

const (
	// At most one plant in longShare may take more than shortText bytes.
	shortText, longShare = 2000, 100
	runLength            = 4
)

func TestRandomPlantsHaveShortAnswersThatHoldOnRuns(t *testing.T) {
	var described, long uint64
	for seed := *randomFirst; seed < *randomFirst+*plantCount; seed++ {
		plant := plants.Draw(seed)
		model, result := solvePlant(t, plant)
		var text bytes.Buffer
		if err := pipeline.Render(t.Context(), &text, model, result, pipeline.RenderOptions{Format: "text"}); err != nil {
			t.Fatal(err)
		}
		if text.Len() > shortText {
			long++
			t.Logf("plant %d %q takes %d bytes", seed, plant.Kind, text.Len())
		}
		if result.Locations[0].Closure != nil {
			described++
		} else if result.Status != bridge.Exact {
			t.Errorf("plant %d %q is neither exact nor described: %q", seed, plant.Kind, result.Notes)
		}
		if fault := faultOnRuns(t, model.Automaton, result, seed); fault != "" {
			t.Errorf("plant %d: %s\n%s\n%s", seed, fault, plant.Text, &text)
		}
	}
	t.Logf("of %d plants, %d are described and %d are long", *plantCount, described, long)
	if long > 1+*plantCount/longShare {
		t.Errorf("%d plants take over %d bytes", long, shortText)
	}
}

// The guards are inequalities, so the answer may be compared with runs that ignore them.
func TestGuardedPlantsAreSoundAndNotDescribed(t *testing.T) {
	for seed := *randomFirst; seed < *randomFirst+*plantCount/4; seed++ {
		plant := plants.DrawGuarded(seed)
		model, result := solvePlant(t, plant)
		if result.Status != bridge.Sound || result.Interrupted || result.Locations[0].Closure != nil {
			t.Errorf("plant %d %q is %s: %q", seed, plant.Kind, result.Status, result.Notes)
		}
		if fault := faultOnRuns(t, model.Automaton, result, seed); fault != "" {
			t.Errorf("plant %d: %s\n%s", seed, fault, plant.Text)
		}
	}
}

func solvePlant(t *testing.T, plant plants.Plant) (*pipeline.Model, *bridge.Result) {
	t.Helper()
	model, err := pipeline.Read(t.Context(), "plant.ha", strings.NewReader(plant.Text), pipeline.LoadOptions{})
	if err != nil {
		t.Fatalf("%v\n%s", err, plant.Text)
	}
	ctx, cancel := context.WithTimeout(t.Context(), *randomPatience)
	defer cancel()
	return model, solve(ctx, t, model.Automaton, 0)
}

// faultOnRuns says how some seeded runs contradict a result, if they do.
func faultOnRuns(t *testing.T, a *bridge.Automaton, result *bridge.Result, seed uint64) (fault string) {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 2))
	p := newPrecise(t, a, random)
	edges := p.walk(random, runLength)
	var stays []int
	p.run(edges, func() *big.Float { return number(random.Float64()) }, func(location int, state []*big.Float) {
		stays = append(stays, location)
		invariant := result.Locations[location]
		satisfied := func(v bridge.Variety) bool {
			return !slices.ContainsFunc(v.Equations, func(e bridge.Equation) bool { return !p.satisfies(e, state) })
		}
		switch {
		case !satisfied(invariant.Variety):
			fault = "an equation fails at " + invariant.Name
		case invariant.Components != nil && !slices.ContainsFunc(invariant.Components, satisfied):
			fault = "a state lies on no component of " + invariant.Name
		case invariant.Closure != nil && !slices.ContainsFunc(invariant.Closure.Parts, func(part bridge.Part) bool {
			return part.Path != nil || p.reaches(part, state)
		}):
			fault = "a state lies on no part of " + invariant.Name
		}
	})
	if fault != "" || result.Locations[0].Closure == nil {
		return fault
	}
	for stay, rank := range p.ranks(edges, random) {
		if invariant := result.Locations[stays[stay]]; rank > invariant.Closure.Dimension {
			return "the runs fill a higher dimension at " + invariant.Name
		}
	}
	return ""
}
