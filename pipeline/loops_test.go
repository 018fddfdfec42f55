package pipeline

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/zariski/zariski/native"
)

var claimComment = regexp.MustCompile(`(?m)^# claim (\w+): (.*)$`)

func TestClassicLoops(t *testing.T) {
	paths, err := filepath.Glob("testdata/loops/*.prob")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no programs: %v", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			var o LoadOptions
			for _, claim := range claimComment.FindAllStringSubmatch(string(text), -1) {
				o.Claims = append(o.Claims, ClaimText{claim[1], claim[2]})
			}
			p, err := Prove(t.Context(), readText(t, path, string(text), o), ProveOptions{})
			if err != nil {
				t.Fatal(err)
			}
			for _, d := range p.Decisions {
				if d.Outcome != native.Proved {
					t.Errorf("%s: %s. %s", d.Claim.Text, d.Outcome, d.Reason)
				}
			}
		})
	}
}
