package want

import (
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/inputtest"
	"github.com/zariski/zariski/pipeline/internal/model"
)

func parse(t *testing.T, text string) (*bridge.Result, error) {
	ring := exact.Ring{Variables: []string{"x", "y", "status", "location"}, Parameters: []string{"g"}}
	return Parse(t.Context(), "m.want", []byte(text), ring, model.Factor)
}

const sample = `status sound
location on~off
  status - 1
  location
  (x + y)^125 - (x - y)^37
location "</script> é"
location last
  1
`

func TestFormatUndoesParse(t *testing.T) {
	typed := "# note\n status sound // why\nlocation\ton~off # both\n\tstatus == 1\n  location\n(x+y)**125 − (x−y)**37\n" +
		"location </script> é\n  location last\n  1"
	for _, text := range append(inputtest.Saved(sample), typed) {
		result, err := parse(t, text)
		if err != nil {
			t.Fatal(err)
		}
		if got := Format(result); got != sample {
			t.Errorf("%q reads as\n%s", text, got)
		}
	}
	if result, err := parse(t, "location a"); err != nil || result.Status != bridge.Exact {
		t.Errorf("without a status: %v, %v", result, err)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range [][2]string{
		{"", "names no location"}, {"  x - 1", "expected `status` or `location`"}, {"status good", "unknown status"},
		{"status exact\nstatus sound", "twice"}, {"location", "expected a name"}, {"location a\nlocation a", "twice"},
		{"location a\n  x - z", "m.want:2:7: z is not a variable"},
	} {
		_, err := parse(t, c[0])
		inputtest.Refused(t, c[0], err, c[1])
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range append(inputtest.Corpus(f, ".want"), sample) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		result, err := parse(t, text)
		if err != nil {
			inputtest.Refused(t, text, err, "")
			return
		}
		again, err := parse(t, Format(result))
		if err != nil || len(again.Locations) != len(result.Locations) || again.Locations[0].Name != result.Locations[0].Name {
			t.Errorf("%q does not read back: %v", Format(result), err)
		}
	})
}
