package source_test

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/zariski/zariski/pipeline/internal/inputtest"
	"github.com/zariski/zariski/pipeline/internal/source"
)

func TestDecodeUndoesSaving(t *testing.T) {
	const text = "# café\nvar x\n"
	for _, saved := range append(inputtest.Saved(text), "# cafe\u0301\nvar x") {
		got, err := source.Decode("m", []byte(saved))
		if err != nil || strings.Join(strings.Fields(got), " ") != "# café var x" || !strings.Contains(got, "\nvar") {
			t.Errorf("Decode(%q) = %q, %v", saved, got, err)
		}
	}
}

func TestUnusableFiles(t *testing.T) {
	_, err := source.Decode("m", []byte("PK\x03\x04\x00\x00zip"))
	inputtest.Refused(t, "a zip file", err, "not a text file")
	_, err = source.ReadAll("m", strings.NewReader(strings.Repeat(" ", source.FileSize.Max+1)))
	inputtest.Refused(t, "a long file", err, "limit on file size")
	_, err = source.ReadFile(filepath.Join(t.TempDir(), "missing.ha"))
	inputtest.Refused(t, "a missing file", err, "cannot read")
	if !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%v does not wrap fs.ErrNotExist", err)
	}
}

func TestErrorShowsItsPlace(t *testing.T) {
	file := &source.File{Name: "m.ha", Text: "first\n\tω = 2x\x1b\nlast"}
	line := file.Slice(6, len(file.Text))
	got := source.WithFix(line.At(strings.Index(line.Text, "x")).Errorf("no operator"), "write 2*x").Error()
	if want := "m.ha:2:7: no operator\n   ω = 2x\ufffd\n        ^\n  fix: write 2*x"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	long := &source.File{Name: "m.ha", Text: strings.Repeat("(", 10_000)}
	if got := long.At(5000).Errorf("deep").Error(); len(got) > 300 || !strings.HasPrefix(got, "m.ha:1:5001:") {
		t.Errorf("a long line is not cut short: %s", got)
	}
}
