//go:build unix

package backends_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/zariski/zariski/bridge"
)

// The stand-in and its child both ignore SIGTERM, and the child keeps writing a file.
func TestCancellingEndsGrandchildren(t *testing.T) {
	withStandIns(t, "hang", func(t *testing.T, backend bridge.Backend) {
		heartbeat := filepath.Join(t.TempDir(), "heartbeat")
		t.Setenv(heartbeatVariable, heartbeat)
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		go func() {
			for ctx.Err() == nil && os.Remove(heartbeat) != nil {
				time.Sleep(5 * time.Millisecond)
			}
			cancel()
		}()
		if _, err := backend.Dimension(ctx, line); !errors.Is(err, context.Canceled) {
			t.Fatalf("got the error %v", err)
		}
		_ = os.Remove(heartbeat) // The child may or may not have written it again before it was killed.
		time.Sleep(200 * time.Millisecond)
		if os.Remove(heartbeat) == nil {
			t.Error("the grandchild is still running")
		}
	})
}
