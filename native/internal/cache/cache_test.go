package cache

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"

	"github.com/sourcegraph/conc"
)

type sized int64

func (s sized) Bytes() int64 { return int64(s) }

func fetch(t *testing.T, c *Cache, name string, value sized) sized {
	t.Helper()
	got, err := Get(t.Context(), c, Describe(name).Key(), func() (sized, error) { return value, nil })
	if err != nil {
		t.Fatal(err)
	}
	return got
}

func TestEvictsLeastRecentlyUsedByBytes(t *testing.T) {
	c := New(2500)
	fetch(t, c, "a", 1000)
	fetch(t, c, "b", 1000)
	fetch(t, c, "a", 1)
	fetch(t, c, "c", 1000)
	fetch(t, c, "too large to store", 3000)
	if a, b := fetch(t, c, "a", 1), fetch(t, c, "b", 1); a != 1000 || b != 1 {
		t.Errorf("a = %d, b = %d: want a kept and b evicted", a, b)
	}
	if stats := c.Stats(); stats.Bytes > 2500 || stats.Hits != 2 || stats.Evictions != 1 {
		t.Errorf("stats = %+v", stats)
	}
}

func TestComputesOnceForManyCallers(t *testing.T) {
	c := New(1 << 20)
	var calls, arrived atomic.Int32
	everyone := make(chan struct{})
	var callers conc.WaitGroup
	for range 16 {
		callers.Go(func() {
			if arrived.Add(1) == 16 {
				close(everyone)
			}
			got, err := Get(t.Context(), c, Describe("shared").Key(), func() (sized, error) {
				calls.Add(1)
				<-everyone
				return 7, nil
			})
			if got != 7 || err != nil {
				t.Errorf("Get = %d, %v", got, err)
			}
		})
	}
	callers.Wait()
	if calls.Load() != 1 {
		t.Errorf("computed %d times", calls.Load())
	}
}

func TestAnAnswerCutShortIsNotReused(t *testing.T) {
	c := New(1 << 20)
	_, err := Get(t.Context(), c, Describe("a").Key(), func() (sized, error) { return 1, context.DeadlineExceeded })
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Fatalf("err = %v", err)
	}
	if got := fetch(t, c, "a", 2); got != 2 {
		t.Errorf("got the partial answer %d", got)
	}
}

func TestPartsOfAKeyDoNotRunTogether(t *testing.T) {
	if Describe("a").Text("bc").Key() == Describe("ab").Text("c").Key() {
		t.Error("different parts have one key")
	}
}
