package main

import (
	"context"
	"fmt"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
	"time"
)

const (
	memoryPollInterval = 20 * time.Millisecond
	// A shortRun ends before it reads any system file or prepares its heap.
	shortRun = 5 * time.Millisecond
	// Huge pages round memory up, so they are used only under a limit of hugePageRoom or more.
	hugePageRoom = 2048 * megabyte
	// garbageAllowance is how far the heap may grow between collections when little
	// of it is live. More would cost as much in page faults as it saves in collections.
	garbageAllowance = 12 * megabyte
	// Go's smallest heap goal is goHeapMinimum at goGCPercent, and scales with the percentage.
	goHeapMinimum = 4 * megabyte
	goGCPercent   = 100
)

// A memoryWatch samples the memory that the process holds.
type memoryWatch struct {
	highest   atomic.Int64
	gcPercent int
}

// watchMemory cancels the work when the process holds more than limit; zero means
// what the system allows. Until ctx ends it also paces the collector.
func watchMemory(ctx context.Context, limit byteSize, cancel context.CancelCauseFunc) *memoryWatch {
	w := new(memoryWatch)
	w.paceCollector(0)
	go func() {
		ticker := time.NewTicker(shortRun)
		defer ticker.Stop()
		for first := true; ; first = false {
			select {
			case <-ctx.Done():
				return
			case <-ticker.C:
			}
			if first {
				ticker.Reset(memoryPollInterval)
				if limit = applyLimit(limit); limit >= hugePageRoom {
					preferHugePages()
				}
			}
			held, live := w.sample()
			if limit > 0 && held > limit {
				cancel(fmt.Errorf("the memory limit of %s ran out (--max-memory)", limit))
			}
			w.paceCollector(live)
		}
	}()
	return w
}

// applyLimit resolves the default limit and makes the collector work to stay below
// it, so that garbage alone does not end a run.
func applyLimit(limit byteSize) byteSize {
	if limit == 0 {
		limit = systemMemory() / 4 * 3
	}
	if limit > 0 {
		debug.SetMemoryLimit(int64(limit / 8 * 7))
	}
	return limit
}

// paceCollector lets a small heap grow by garbageAllowance, and a large one double.
func (w *memoryWatch) paceCollector(live byteSize) {
	percent := goGCPercent * int(max(1, garbageAllowance/max(live, goHeapMinimum)))
	// Setting the percentage stops the world, so it changes only in whole steps.
	if percent != w.gcPercent && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
		w.gcPercent = percent
	}
}

// sample returns the memory that the process holds, and how much of it was live at the last collection.
func (w *memoryWatch) sample() (held, live byteSize) {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/gc/heap/live:bytes"},
	}
	metrics.Read(samples)
	held = byteSize(samples[0].Value.Uint64() - samples[1].Value.Uint64())
	w.highest.Store(max(w.highest.Load(), int64(held)))
	return held, byteSize(samples[2].Value.Uint64())
}

func (w *memoryWatch) peak() byteSize {
	w.sample()
	return byteSize(w.highest.Load())
}
