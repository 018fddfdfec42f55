package backends_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/zariski/zariski/backends"
	"github.com/zariski/zariski/backends/macaulay2"
	"github.com/zariski/zariski/backends/singular"
	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
)

// The test binary stands in for an algebra system when the first of these is set.
const (
	roleVariable      = "STAND_IN_ROLE"
	heartbeatVariable = "STAND_IN_HEARTBEAT"
)

// longTerms makes a line of over 2 MB.
const longTerms = 220000

func TestMain(m *testing.M) {
	if role := os.Getenv(roleVariable); role != "" {
		if err := standIn(role); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(3)
		}
		return
	}
	os.Exit(m.Run())
}

// standIn plays a role: one of some words, or else the text to print, with END for the end marker.
func standIn(role string) error {
	switch role {
	case "fail":
		return errors.New("out of memory")
	case "complain":
		fmt.Fprintln(os.Stderr, "warning: overflow")
		return standIn("version 1\nanswer\nrow x1\nEND")
	case "die":
		self, err := os.FindProcess(os.Getpid())
		if err != nil {
			return err
		}
		return errors.Join(self.Kill(), standIn("beat"))
	case "flood":
		for line := strings.Repeat("x", 1<<20); ; {
			fmt.Println(line)
		}
	case "long":
		var row strings.Builder
		for i := range longTerms {
			fmt.Fprintf(&row, "x1^%d+", i+1)
		}
		return standIn("version 1\nanswer\nrow " + row.String() + "7\nEND")
	case "hang":
		signal.Ignore(syscall.SIGTERM)
		child := exec.Command(os.Args[0])
		child.Env, child.Stdout = append(os.Environ(), roleVariable+"=beat"), os.Stdout
		return child.Run()
	case "beat":
		signal.Ignore(syscall.SIGTERM)
		for start := time.Now(); time.Since(start) < time.Minute; time.Sleep(5 * time.Millisecond) {
			_ = os.WriteFile(os.Getenv(heartbeatVariable), nil, 0o600) // Only some tests listen.
		}
		return nil
	}
	script, err := os.ReadFile(os.Args[len(os.Args)-1])
	marker := regexp.MustCompile(`end [0-9a-f-]{36}`).Find(script)
	fmt.Println(strings.ReplaceAll(role, "END", string(marker)))
	return err
}

var line = bridge.Ideal{Ring: bridge.Ring{Variables: []string{"x"}}, Generators: []bridge.Polynomial{exact.Var(0)}}

// withStandIns runs a test on both backends, and checks that no file is left.
func withStandIns(t *testing.T, role string, test func(*testing.T, bridge.Backend)) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	options := backends.Options{Program: self}
	for _, backend := range []bridge.Backend{singular.New(options), macaulay2.New(options)} {
		t.Run(backend.Name(), func(t *testing.T) {
			temporary := t.TempDir()
			t.Setenv("TMPDIR", temporary)
			t.Setenv(roleVariable, role)
			test(t, backend)
			if left, err := os.ReadDir(temporary); len(left) > 0 || err != nil {
				t.Errorf("left behind %v (%v)", left, err)
			}
		})
	}
}

func wantFailure(t *testing.T, err error, cause string) {
	t.Helper()
	if _, ok := errors.AsType[*backends.Error](err); !ok || !regexp.MustCompile(cause).MatchString(err.Error()) {
		t.Errorf("got the error %v, want a backend's that says %q", err, cause)
	}
}

func TestFailuresGiveNoAnswer(t *testing.T) {
	for name, c := range map[string]struct{ role, cause string }{
		"exit status":       {"fail", `exit status 3: "out of memory"`},
		"killed":            {"die", "signal: killed|exit status"},
		"error on stderr":   {"complain", "warning: overflow"},
		"error and exit 0":  {"version 1\n   ? `x9` is undefined\nanswer\nrow x1\nEND", "x9` is undefined"},
		"warning":           {"version 1\nanswer\n// ** overflow\nrow x1\nEND", "overflow"},
		"silence":           {" ", "before its end marker"},
		"half an answer":    {"version 1\nanswer\nrow x1", "before its end marker"},
		"another's marker":  {"version 1\nanswer\nrow x1\nend 00000000-0000-0000-0000-000000000000", "unexpected output"},
		"marker alone":      {"version 1\nEND", "0 answers to 1"},
		"no row":            {"version 1\nanswer\nEND", "0 rows"},
		"text after marker": {"version 1\nanswer\nrow x1\nEND\nrow 1", "unexpected output"},
		"cut polynomial":    {"version 1\nanswer\nrow x1+\nEND", "unreadable"},
		"unknown variable":  {"version 1\nanswer\nrow x2\nEND", "unreadable"},
		"division by zero":  {"version 1\nanswer\nrow x1/0\nEND", "unreadable"},
		"endless output":    {"flood", "bytes of output"},
	} {
		t.Run(name, func(t *testing.T) {
			withStandIns(t, c.role, func(t *testing.T, backend bridge.Backend) {
				_, err := backend.GroebnerBasis(t.Context(), line)
				wantFailure(t, err, c.cause)
			})
		})
	}
}

func TestMissingProgram(t *testing.T) {
	t.Setenv("ZARISKI_SINGULAR", filepath.Join(t.TempDir(), "absent"))
	_, err := singular.New(backends.Options{}).Version(t.Context())
	wantFailure(t, err, "not found.*absent")
}

func TestLongLineArrivesWhole(t *testing.T) {
	withStandIns(t, "long", func(t *testing.T, backend bridge.Backend) {
		basis, err := backend.GroebnerBasis(t.Context(), line)
		if err != nil {
			t.Fatal(err)
		}
		if terms := exact.Terms(basis.Generators[0]); len(terms) != longTerms+1 || !terms[longTerms].Coeff.Equal(exact.Int(7)) {
			t.Errorf("got %d terms, want %d that end in 7", len(terms), longTerms+1)
		}
	})
}

// With one thread and many rivals, the reader of the output gets its turn long after the program has ended.
func TestOutputArrivesWholeOnABusyMachine(t *testing.T) {
	const rivals = 40
	withStandIns(t, "version 1\nanswer\nrow x1\nEND", func(t *testing.T, backend bridge.Backend) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
		var done atomic.Bool
		defer done.Store(true)
		for range rivals {
			go func() {
				for !done.Load() {
					runtime.KeepAlive(&done)
				}
			}()
		}
		if _, err := backend.GroebnerBasis(t.Context(), line); err != nil {
			t.Error(err)
		}
	})
}

func TestTimeOut(t *testing.T) {
	withStandIns(t, "beat", func(t *testing.T, backend bridge.Backend) {
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer cancel()
		_, err := backend.Dimension(ctx, line)
		wantFailure(t, err, "no answer in time")
	})
}
