package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/zariski/zariski/internal/plants"
)

// A plant's answer is short if it is exact or described within these.
const (
	shortTime   = time.Second
	shortMemory = 200 << 20
	shortText   = 2000
)

// plants solves each random plant once.
func (b *bench) plants(ctx context.Context) (*table, error) {
	t := &table{title: "Random plants", header: []string{"Answer", "Plants", "Median time", "Longest time", "Most memory", "Longest text"}}
	path := filepath.Join(filepath.Dir(b.zariski), "plant.ha")
	costs, longest := map[string][]cost{}, map[string]int{}
	var missed []string
	for seed := range b.plantCount {
		if !b.match.MatchString(fmt.Sprint("plant-", seed)) {
			continue
		}
		plant := plants.Draw(seed)
		if err := os.WriteFile(path, []byte(plant.Text), 0o666); err != nil {
			return nil, err
		}
		var text strings.Builder
		c, err := b.measureOnce(ctx, &text, b.zariski, "solve", "--timeout", "5", path)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		kind := "neither"
		if err == nil && strings.Contains(text.String(), "\nexact:") {
			kind = "exact"
		} else if err == nil && strings.Contains(text.String(), "\n  closure") {
			kind = "described"
		}
		costs[kind], longest[kind] = append(costs[kind], c), max(longest[kind], text.Len())
		if kind == "neither" || c.time > shortTime || c.memory > shortMemory || text.Len() > shortText {
			missed = append(missed, fmt.Sprintf("- %d (%s): %s, %s, %d bytes", seed, strings.Join(plant.Kind, ", "), kind, duration(c.time), text.Len()))
		}
	}
	total := 0
	for _, kind := range []string{"exact", "described", "neither"} {
		if all := costs[kind]; all != nil {
			slowest := slices.MaxFunc(all, func(a, b cost) int { return int(a.time - b.time) })
			largest := slices.MaxFunc(all, func(a, b cost) int { return int(a.memory - b.memory) })
			t.add(kind, strconv.Itoa(len(all)), duration(median(all).time), duration(slowest.time), megabytes(largest.memory), fmt.Sprint(longest[kind], " bytes"))
			total += len(all)
		}
	}
	t.note = fmt.Sprintf("The plants of `internal/plants`, each solved once. %d of %d are `exact` or described within %s, %s and %d bytes;\nthe target is 99%%.",
		total-len(missed), total, duration(shortTime), megabytes(shortMemory), shortText)
	if missed != nil {
		t.note += " The others, by seed:\n\n" + strings.Join(missed, "\n")
	}
	return t, nil
}
