package suite_test

import (
	"testing"
	"time"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/suite"
	"github.com/zariski/zariski/pipeline/internal/want"
)

func read(t *testing.T, equations string) *bridge.Result {
	t.Helper()
	result, err := want.Parse(t.Context(), "a.want", []byte("location l\n"+equations), bridge.Ring{Variables: []string{"x", "y", "z", "w"}}, model.Factor)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// Expanded, none of these would fit in memory.
func TestShortEquationsAreComparedAsTheyStand(t *testing.T) {
	comparer := suite.Comparer{Backend: native.New(native.Options{}), Patience: time.Hour}
	const answer = " (x + y + z)^4970 - (x - y + 1)^267\n w + z - 1"
	for file, difference := range map[string]string{
		" (x - y + 1)^267 = (-x - y - z)^4970\n 2*w = 2 - 2*z":                                      "",
		" (x + y + 1 - w)^4970 - (x - y + 1)^267\n w + z - 1":                                       "",
		answer + "\n (x + y + z)^9940 - (x - y + 1)^534":                                            "",
		" (x + y + z)^4970 - (x - y + 1)^268\n w + z - 1":                                           "at l, the answer does not imply (x + y + z)^4970 - (x - y + 1)^268 = 0",
		" (x + y + z)^9940 - (x - y + 1)^534\n w + z - 1":                                           "at l, the .want file does not imply (x + y + z)^4970 - (x - y + 1)^267 = 0",
		" (x + y + z)^4970 - (x - y + 1)^267\n (w + z - 1)*(x + y + z)^100 + w + z - 1\n w + z = 1": "",
	} {
		got, err := comparer.Difference(t.Context(), read(t, answer), read(t, file))
		if err != nil || got != difference || comparer.Modular {
			t.Errorf("against\n%s\nfound %q (%v), want %q", file, got, err, difference)
		}
	}
}

func TestAComparisonThatTakesTooLongIsModular(t *testing.T) {
	for file, equal := range map[string]bool{" y - x^2\n z - x*y/3": true, " y - x^2\n z - x*y": false} {
		comparer := suite.Comparer{Backend: native.New(native.Options{})}
		got, err := comparer.Difference(t.Context(), read(t, " y - x^2\n 3*z - x^3"), read(t, file))
		if err != nil || (got == "") != equal || !comparer.Modular {
			t.Errorf("against\n%s\nfound %q (%v), modular: %t", file, got, err, comparer.Modular)
		}
	}
}
