package html

import (
	"math"
	"testing"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/pipeline/internal/expr"
)

func TestHighPowersKeepTheirSign(t *testing.T) {
	ring := bridge.Ring{Variables: []string{"x", "y"}, Parameters: []string{"k"}}
	equation, err := expr.ParseEquation(t.Context(), &ring, "(x + k*y/2)^4971 = 2*10^900*y^2000", nil)
	if err != nil {
		t.Fatal(err)
	}
	a := newAtom(equation, bridge.Zero, []float64{2})
	root := math.Exp((math.Ln2+900*math.Ln10+2000*math.Log(3))/4971) - 3
	if a.share([]float64{root + 1e-6, 3}) <= 0 || a.share([]float64{root - 1e-6, 3}) >= 0 || a.share([]float64{-99, 3}) != -1 {
		t.Errorf("the sign does not change at %v", root)
	}
}

func TestAnAreaFollowsItsEdge(t *testing.T) {
	c := &chart{low: vector{-2, -2}, high: vector{2, 2}}
	disc := c.sample(func(p vector) bool { return math.Hypot(p.X, p.Y) < 1 })
	area := 0.0
	for cell := range cells * cells {
		outline, _ := disc.walk(cell/cells, cell%cells)
		for i, p := range outline {
			q := outline[(i+1)%len(outline)]
			area += (p.X*q.Y - q.X*p.Y) / 2
		}
	}
	if math.Abs(area-math.Pi) > 0.01 {
		t.Errorf("the unit disc is drawn with area %v", area)
	}
}
