// Package cache is a least-recently-used store, keyed by content and bounded in
// bytes, that computes a value once however many goroutines ask for it.
package cache

import (
	"context"
	"math"
	"sync"

	"github.com/hashicorp/golang-lru/v2/simplelru"
)

// A Value is never changed once stored.
type Value interface {
	// Bytes estimates the memory that the value keeps alive.
	Bytes() int64
}

// entryOverhead covers an entry's key, list node and map slot.
const entryOverhead = 160

// A Cache is safe for concurrent use. A nil Cache remembers nothing.
type Cache struct {
	mu      sync.Mutex
	budget  int64
	entries *simplelru.LRU[Key, Value]
	running map[Key]chan struct{}
	stats   Stats
}

// Stats count what a cache has done, and the bytes that it holds.
type Stats struct {
	Hits, Misses, Evictions, Bytes int64
}

// New returns a cache of at most budget bytes, or nil if budget is not positive.
func New(budget int64) *Cache {
	// The library bounds the number of entries only, so the bytes are counted here.
	entries, err := simplelru.NewLRU[Key, Value](math.MaxInt32, nil)
	if budget <= 0 || err != nil {
		return nil
	}
	return &Cache{budget: budget, entries: entries, running: map[Key]chan struct{}{}}
}

// Stats returns the counts so far.
func (c *Cache) Stats() Stats {
	if c == nil {
		return Stats{}
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.stats
}

// Get returns the value under key, computing it if need be. A computation that
// fails is not stored or shared: it may have met its own caller's limit, so the
// next in line tries for itself.
func Get[V Value](ctx context.Context, c *Cache, key Key, compute func() (V, error)) (V, error) {
	if c == nil {
		return compute()
	}
	stored, err := c.claim(ctx, key)
	if value, found := stored.(V); found || err != nil {
		return value, err
	}
	defer c.release(key)
	value, err := compute()
	if err == nil {
		c.store(key, value)
	}
	return value, err
}

// claim returns the stored value, or nil once the caller alone is to compute it.
func (c *Cache) claim(ctx context.Context, key Key) (Value, error) {
	for {
		c.mu.Lock()
		value, found := c.entries.Get(key)
		finished, running := c.running[key]
		switch {
		case found:
			c.stats.Hits++
		case !running:
			c.stats.Misses++
			c.running[key] = make(chan struct{})
		}
		c.mu.Unlock()
		if found || !running {
			return value, nil
		}
		select {
		case <-finished:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func (c *Cache) release(key Key) {
	c.mu.Lock()
	defer c.mu.Unlock()
	close(c.running[key])
	delete(c.running, key)
}

func (c *Cache) store(key Key, value Value) {
	size := value.Bytes() + entryOverhead
	if size > c.budget {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries.Add(key, value)
	c.stats.Bytes += size
	for c.stats.Bytes > c.budget {
		_, oldest, _ := c.entries.RemoveOldest()
		c.stats.Bytes -= oldest.Bytes() + entryOverhead
		c.stats.Evictions++
	}
}
