package suite

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestShardsPartitionTheSuite(t *testing.T) {
	models := strings.Fields("a b c d e f g")
	for shards := 1; shards <= len(models)+1; shards++ {
		var dealt []string
		for shard := 1; shard <= shards; shard++ {
			hand, err := Shard(models, shard, shards)
			if err != nil {
				t.Fatal(err)
			}
			dealt = append(dealt, hand...)
		}
		if slices.Sort(dealt); !slices.Equal(dealt, models) {
			t.Errorf("%d shards hold %v", shards, dealt)
		}
	}
}

func TestIsolateSurvivesAPanic(t *testing.T) {
	_, err := Isolate(t.Context(), time.Second, func() (int, error) { panic("bug\nstack") })
	if err == nil || err.Error() != "internal error: bug" {
		t.Errorf("got the error %v", err)
	}
}

func TestIsolateLeavesStalledWorkBehind(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Isolate(ctx, time.Millisecond, func() (int, error) {
		cancel()
		<-t.Context().Done()
		return 1, nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got the error %v", err)
	}
}
