package suite_test

import (
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/suite"
	"github.com/zariski/zariski/pipeline/internal/want"
)

// Expanded, none of these would fit in memory.
func TestShortEquationsAreComparedAsTheyStand(t *testing.T) {
	read := func(equations string) *bridge.Result {
		result, err := want.Parse(t.Context(), "a.want", []byte("location l\n"+equations), bridge.Ring{Variables: []string{"x", "y", "z", "w"}}, model.Factor)
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
	const answer = " (x + y + z)^4970 - (x - y + 1)^267\n w + z - 1"
	for file, difference := range map[string]string{
		" (x - y + 1)^267 = (-x - y - z)^4970\n 2*w = 2 - 2*z":                                      "",
		" (x + y + 1 - w)^4970 - (x - y + 1)^267\n w + z - 1":                                       "",
		answer + "\n (x + y + z)^9940 - (x - y + 1)^534":                                            "",
		" (x + y + z)^4970 - (x - y + 1)^268\n w + z - 1":                                           "at l, the answer does not imply (x + y + z)^4970 - (x - y + 1)^268 = 0",
		" (x + y + z)^9940 - (x - y + 1)^534\n w + z - 1":                                           "at l, the .want file does not imply (x + y + z)^4970 - (x - y + 1)^267 = 0",
		" (x + y + z)^4970 - (x - y + 1)^267\n (w + z - 1)*(x + y + z)^100 + w + z - 1\n w + z = 1": "",
	} {
		got, err := suite.Difference(t.Context(), native.New(native.Options{}), read(answer), read(file))
		if err != nil || got != difference {
			t.Errorf("against\n%s\nfound %q (%v), want %q", file, got, err, difference)
		}
	}
}
