package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"
)

const (
	basicModels = "testdata/corpus/basic"
	scaleModels = "testdata/corpus/scale"
	baselines   = "internal/bench/testdata"
)

func (b *bench) models(folder string) []string { return b.files(folder, ".ha", ".gens") }

func solving(model string) string {
	if filepath.Ext(model) == ".gens" {
		return "closure"
	}
	return "solve"
}

// solve measures a model, whose answer must be exact.
func (b *bench) solve(ctx context.Context, model string) (cost, error) {
	text, err := output(ctx, b.zariski, solving(model), "--format", "json", model)
	if err != nil {
		return cost{}, err
	}
	var result struct{ Status string }
	if err := json.Unmarshal([]byte(text), &result); err != nil || result.Status != "exact" {
		return cost{}, errors.Join(fmt.Errorf("the answer for %s is not exact", model), err)
	}
	return b.measure(ctx, nil, b.zariski, solving(model), model)
}

// solveEach measures the models that succeed, and lists the others as failed.
func (b *bench) solveEach(ctx context.Context, t *table, models []string, use func(model string, c cost) error) (err error) {
	for _, model := range models {
		c, failure := b.solve(ctx, model)
		if failure == nil {
			failure = use(model, c)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if failure != nil {
			t.add(stem(model), "**failed**")
			err = errors.Join(err, failure)
		}
	}
	return err
}

func (b *bench) basic(ctx context.Context) (*table, error) {
	start, err := b.singular(ctx, "-c", "quit;")
	if err != nil {
		return nil, err
	}
	t := &table{title: "Small models", header: []string{"Model", "Time", "Memory", "Time ÷ Singular's start"}}
	add := func(name string, c cost) {
		t.add(name, duration(c.time), megabytes(c.memory), figure(ratio(c.time, start.time)))
	}
	var costs []cost
	err = b.solveEach(ctx, t, b.models(basicModels), func(model string, c cost) error {
		costs = append(costs, c)
		add(stem(model), c)
		return nil
	})
	if len(costs) > 0 {
		add("**median**", median(costs))
	}
	t.note = fmt.Sprintf("The models of `%s`, each `exact`. Singular takes %s and %s to start and quit.",
		basicModels, duration(start.time), megabytes(start.memory))
	return t, err
}

func (b *bench) scale(ctx context.Context) (*table, error) {
	t := &table{
		title:  "Large models",
		note:   fmt.Sprintf("The models of `%s`, each `exact`.", scaleModels),
		header: []string{"Model", "Time", "Memory"},
	}
	return t, b.solveEach(ctx, t, b.models(scaleModels), func(model string, c cost) error {
		t.add(stem(model), duration(c.time), megabytes(c.memory))
		return nil
	})
}

func (b *bench) growth(ctx context.Context) (*table, error) {
	t := &table{
		title:  "Growth",
		note:   "The cost of a large model over that of a smaller one of its family. Targets are in brackets.",
		header: []string{"Models", "Times", "Ratio", "Memory", "Ratio"},
	}
	for _, family := range []struct {
		large, small string
		time, memory float64
	}{{"ring-1000", "ring-100", 15, 15}, {"dense-100", "dense-48", 20, 0}} {
		if !b.match.MatchString(family.large) {
			continue
		}
		large, err := b.solve(ctx, filepath.Join(b.root, scaleModels, family.large+".ha"))
		if err != nil {
			return t, err
		}
		small, err := b.solve(ctx, filepath.Join(b.root, scaleModels, family.small+".ha"))
		if err != nil {
			return t, err
		}
		t.add(family.large+" ÷ "+family.small,
			duration(large.time)+" ÷ "+duration(small.time), atMost(ratio(large.time, small.time), family.time),
			megabytes(large.memory)+" ÷ "+megabytes(small.memory), atMost(ratio(large.memory, small.memory), family.memory))
	}
	return t, nil
}

func (b *bench) closures(ctx context.Context) (*table, error) {
	t := &table{
		title: "Closures beside Singular",
		note: fmt.Sprintf("Singular's scripts in `%s` are handed the closed form, and only eliminate. One that is\n"+
			"stopped after %s counts as that. Targets are in brackets.", baselines, duration(b.limit)),
		header: []string{"Model", "zariski", "Singular", "Speed-up"},
	}
	script := func(model string) string { return filepath.Join(b.root, baselines, stem(model)+".sing") }
	scripts := b.files(baselines, ".sing")
	models := slices.DeleteFunc(b.models(scaleModels), func(model string) bool { return !slices.Contains(scripts, script(model)) })
	return t, b.solveEach(ctx, t, models, func(model string, ours cost) error {
		theirs, err := b.singular(ctx, script(model))
		if err != nil {
			return err
		}
		shown, target := duration(theirs.time), 1.0
		if theirs.time > time.Second {
			target = 20
		}
		if theirs.time == b.limit {
			shown = "stopped"
		}
		t.add(stem(model), duration(ours.time), shown, atLeast(ratio(theirs.time, ours.time), target))
		return nil
	})
}
