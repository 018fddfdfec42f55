package sdp

import (
	"math"
	"testing"

	"github.com/zariski/zariski/native/internal/real/work"
)

func TestTheMarginIsTheLeastEigenvalue(t *testing.T) {
	// The matrix has trace 2 and a given entry off its diagonal. Its third row is forced to be zero.
	for _, c := range []struct {
		entry, floor, margin float64
		found                bool
	}{{0.25, -9, 0.75, true}, {3, -9, -2, true}, {3, -1, 0, false}, {1, -1, 0, true}} {
		p := Problem{
			Blocks: []Block{{Size: 3, Marginal: true, Entries: []Entry{{0, 0, 1, 0.5}, {0, 1, 0, 0.5}, {1, 2, 2, 1}}}},
			Free:   [][]Entry{{{Equation: 0, Value: -1}, {Equation: 2, Value: 1}}},
			Right:  []float64{0, 0, c.entry}, Trace: 2, Floor: c.floor,
		}
		var s Solution
		found := false
		_, err := work.Run(t.Context(), 1e6, func(m *work.Meter) { s, found = Solve(m, p) })
		if err != nil || found != c.found || math.Abs(s.Margin-c.margin) > 1e-6+0.05*math.Abs(c.margin) {
			t.Errorf("%+v: got %v, %v, %v", c, s.Margin, found, err)
		}
	}
}
