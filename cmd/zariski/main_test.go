package main

import (
	"errors"
	"flag"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/zariski/zariski/internal/installed"
)

var update = flag.Bool("update", false, "rewrite the output shown in scripts and in the manual")

// repository is the root of the module, as seen from this package.
const repository = "../.."

// TestMain puts the test binary on the PATH under the name zariski.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"zariski": main})
}

// TestScripts runs testdata/script. Scripts find models under $EXAMPLES and $CORPUS,
// and have two more commands:
//
//	exits CODE PROGRAM ARG...   runs a program, which must end with that exit code
//	needs PROGRAM...            skips the script unless the programs are installed
func TestScripts(t *testing.T) {
	root, err := filepath.Abs(repository)
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:           filepath.Join("testdata", "script"),
		UpdateScripts: *update,
		Setup: func(env *testscript.Env) error {
			env.Setenv("EXAMPLES", filepath.Join(root, "examples"))
			env.Setenv("CORPUS", filepath.Join(root, "testdata", "corpus"))
			env.Values[testKey{}] = env.T()
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits,
			"needs": func(ts *testscript.TestScript, _ bool, programs []string) {
				for _, program := range programs {
					installed.Need(ts.Value(testKey{}).(testscript.T), program)
				}
			},
		},
	})
}

type testKey struct{}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM ARG...")
	}
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}
