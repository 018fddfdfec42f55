package pipeline_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/pipeline"
)

// released has, for each version of the formats, files as the first release of that version wrote or read them. They are never edited.
const released = "../testdata/released"

// covers reports whether a JSON value has all that an older one had. If only the form
// counts, then strings, numbers and the lengths of lists may differ.
func covers(now, then json.RawMessage, onlyForm bool) bool {
	var nowFields, thenFields map[string]json.RawMessage
	var nowItems, thenItems []json.RawMessage
	switch {
	case json.Unmarshal(then, &thenFields) == nil:
		ok := json.Unmarshal(now, &nowFields) == nil
		for name, value := range thenFields {
			ok = ok && nowFields[name] != nil && covers(nowFields[name], value, onlyForm)
		}
		return ok
	case json.Unmarshal(then, &thenItems) == nil:
		ok := json.Unmarshal(now, &nowItems) == nil && (onlyForm || len(nowItems) == len(thenItems))
		for i := range min(len(nowItems), len(thenItems)) {
			ok = ok && covers(nowItems[i], thenItems[i], onlyForm)
		}
		return ok
	}
	return bytes.Equal(now, then) || onlyForm && (now[0] == '"') == (then[0] == '"')
}

func TestStoredResultsOpenWhole(t *testing.T) {
	models, _ := filepath.Glob(filepath.Join(released, "*", "*.*"))
	count := 0
	for _, path := range models {
		extension := filepath.Ext(path)
		if !strings.Contains(".ha .gens .prob .xml", extension) {
			continue
		}
		count++
		t.Run(filepath.Base(path), func(t *testing.T) {
			stored, err := os.ReadFile(strings.TrimSuffix(path, extension) + ".json")
			if err != nil {
				t.Fatal(err)
			}
			model, err := pipeline.Load(t.Context(), path, pipeline.LoadOptions{})
			if err != nil {
				t.Fatal(err)
			}
			old, err := pipeline.ReadResult(t.Context(), path, bytes.NewReader(stored), model)
			if err != nil {
				t.Fatal(err)
			}
			if again := rendered(t, model, old, pipeline.RenderOptions{Format: "json"}); !covers([]byte(again), stored, false) {
				t.Errorf("the stored result is written again as\n%s", again)
			}
			result, err := pipeline.Solve(t.Context(), model, pipeline.SolveOptions{})
			if err != nil || old.Status == bridge.Exact && result.Status != bridge.Exact {
				t.Fatalf("the model is no longer exact (%v)", err)
			}
			if fresh := rendered(t, model, result, pipeline.RenderOptions{Format: "json"}); !covers([]byte(fresh), stored, true) {
				t.Errorf("a field is gone from\n%s", fresh)
			}
		})
	}
	if count == 0 {
		t.Error("no stored model was found")
	}
}

func TestProofsKeepTheirFields(t *testing.T) {
	stored, err := os.ReadFile(filepath.Join(released, "1", "bouncing-ball.proof"))
	if err != nil {
		t.Fatal(err)
	}
	claims := []pipeline.ClaimText{{Location: "fly", Equation: "x = c*t"}, {Location: "fly", Equation: "y = h"}}
	model, err := pipeline.Load(t.Context(), filepath.Join(released, "1", "bouncing-ball.ha"), pipeline.LoadOptions{Claims: claims})
	if err != nil {
		t.Fatal(err)
	}
	proof, err := pipeline.Prove(t.Context(), model, pipeline.ProveOptions{})
	if err != nil {
		t.Fatal(err)
	}
	var fresh bytes.Buffer
	if err := pipeline.RenderProof(&fresh, model, proof, "json"); err != nil || !covers(fresh.Bytes(), stored, true) {
		t.Errorf("a field is gone (%v) from\n%s", err, &fresh)
	}
}
