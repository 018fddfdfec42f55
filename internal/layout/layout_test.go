package layout

import (
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const (
	module     = "github.com/zariski/zariski"
	repository = "../.."
)

// mayImport gives, for each top-level folder, the others that its code may import.
var mayImport = map[string][]string{
	"cmd":      {"pipeline", "native", "backends", "bridge", "internal"},
	"pipeline": {"native", "backends", "bridge", "internal"},
	"native":   {"bridge", "internal"},
	"backends": {"scripts", "bridge", "internal"},
	"bridge":   {"internal"},
	"scripts":  {},
	"internal": {},
}

func TestImportsRunOneWay(t *testing.T) {
	for folder, allowed := range mayImport {
		for file, imports := range importsUnder(t, folder) {
			for _, path := range imports {
				rest, ours := strings.CutPrefix(path, module+"/")
				target, _, _ := strings.Cut(rest, "/")
				if ours && target != folder && !slices.Contains(allowed, target) {
					t.Errorf("%s imports %s", file, path)
				}
			}
		}
	}
}

// wings are the engine's groups of packages. Each uses only itself, those before it and the utilities.
var (
	wings     = []string{"arithmetic", "algebra", "real", "dynamics"}
	utilities = []string{"cache", "graph", "trace"}
)

func TestWingsUseOnlyThoseBeforeThem(t *testing.T) {
	folders, err := os.ReadDir(filepath.Join(repository, "native", "internal"))
	if err != nil {
		t.Fatal(err)
	}
	for _, folder := range folders {
		rank := slices.Index(wings, folder.Name())
		if rank < 0 && !slices.Contains(utilities, folder.Name()) {
			t.Errorf("native/internal/%s is in no wing", folder.Name())
		}
		for file, imports := range importsUnder(t, filepath.Join("native", "internal", folder.Name())) {
			for _, path := range imports {
				rest, internal := strings.CutPrefix(path, module+"/native/internal/")
				wing, _, _ := strings.Cut(rest, "/")
				if internal && slices.Index(wings, wing) > rank {
					t.Errorf("%s imports %s", file, path)
				}
			}
		}
	}
}

// What checks the engine's answers must not share its mistakes.
func TestTheEngineUsesNoPartOfTheCrossCheck(t *testing.T) {
	for file, imports := range importsUnder(t, "native") {
		for _, path := range imports {
			if slices.Contains([]string{"realset", "chart", "lemma"}, strings.TrimPrefix(path, module+"/internal/")) {
				t.Errorf("%s imports %s", file, path)
			}
		}
	}
}

func TestTheEngineIsPureGoAndStartsNoProcess(t *testing.T) {
	for file, imports := range importsUnder(t, "native") {
		for _, path := range imports {
			if path == "C" || path == "os/exec" || path == "github.com/go-cmd/cmd" {
				t.Errorf("%s imports %s", file, path)
			}
		}
	}
}

// importsUnder lists the imports of each Go file in a tree, tests apart.
func importsUnder(t *testing.T, folder string) map[string][]string {
	imports := map[string][]string{}
	err := filepath.WalkDir(filepath.Join(repository, folder), func(path string, _ fs.DirEntry, err error) error {
		if filepath.Base(path) == "testdata" {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			imports[path] = append(imports[path], strings.Trim(spec.Path.Value, `"`))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return imports
}

func TestAnotherModuleUsesTheAPI(t *testing.T) {
	root, err := filepath.Abs(repository)
	if err != nil {
		t.Fatal(err)
	}
	read := func(path ...string) string {
		data, err := os.ReadFile(filepath.Join(path...))
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	// The client repeats this module's requirements, so that it needs no network.
	manifest := strings.Replace(read(root, "go.mod"), module, "example.com/client", 1) +
		fmt.Sprintf("require %s v0.0.0\nreplace %[1]s => %q\n", module, root)
	client := t.TempDir()
	example := read(root, "pipeline", "example_simulation_test.go")
	for name, text := range map[string]string{"go.mod": manifest, "go.sum": read(root, "go.sum"), "example_test.go": example} {
		if err := os.WriteFile(filepath.Join(client, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	run := exec.CommandContext(t.Context(), "go", "test", "-v", ".")
	run.Dir = client
	run.Env = append(os.Environ(), "GOWORK=off")
	got, err := run.CombinedOutput()
	if want := "--- PASS: Example_simulation"; err != nil || !strings.Contains(string(got), want) {
		t.Errorf("the client printed %q (%v), want %q", got, err, want)
	}
}
