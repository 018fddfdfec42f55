package html

import (
	"fmt"
	"math"
	"strings"
)

// The plotting area of a chart, in the units of its 380 by 270 view box.
const (
	chartLeft, chartRight = 56.0, 368.0
	chartTop, chartBottom = 10.0, 228.0
	// hugest keeps the arithmetic on ranges finite.
	hugest = 1e150
)

// A chart is a plot with axes.
type chart struct {
	// Caption names the location of a picture.
	Caption        string
	XName, YName   string
	XTicks, YTicks []line
	Invariant, Bad shape
	// Loose is set if the bad states depend on variables that are not drawn.
	Loose  bool
	Series []series
	// Elsewhere has the flows at other locations.
	Elsewhere string

	low, high vector
}

// A shape has a path to fill and a path to stroke.
type shape struct{ Area, Curves string }

// A series has paths for its flows, its jumps, and the states between those.
type series struct {
	Name               string
	Flows, Jumps, Dots string
}

// A mark is a point of a series, and how it was reached from the one before.
type mark struct {
	vector
	via motion
}

type motion int

const (
	fromElsewhere motion = iota
	byFlow
	byJump
)

func (p vector) plottable() bool { return math.Abs(p.X) < hugest && math.Abs(p.Y) < hugest }

// newChart fits axes round some series. It fails if they have no point.
func newChart(xName, yName string, all [][]mark) (*chart, bool) {
	c := &chart{XName: shorten(xName, 40), YName: shorten(yName, 28), low: vector{hugest, hugest}, high: vector{-hugest, -hugest}}
	for _, marks := range all {
		for _, m := range marks {
			if m.plottable() {
				c.low, c.high = vector{min(c.low.X, m.X), min(c.low.Y, m.Y)}, vector{max(c.high.X, m.X), max(c.high.Y, m.Y)}
			}
		}
	}
	if c.low.X > c.high.X {
		return nil, false
	}
	c.low.X, c.high.X = pad(c.low.X, c.high.X)
	c.low.Y, c.high.Y = pad(c.low.Y, c.high.Y)
	return c, true
}

// plot marks the axes, which must be final, and draws some series.
func (c *chart) plot(all [][]mark) {
	c.XTicks = ticks(c.low.X, c.high.X, func(x float64) vector { return c.locate(vector{X: x}) })
	c.YTicks = ticks(c.low.Y, c.high.Y, func(y float64) vector { return c.locate(vector{Y: y}) })
	for _, marks := range all {
		c.Series = append(c.Series, c.series(marks))
	}
}

func pad(low, high float64) (float64, float64) {
	margin, size := (high-low)*0.08, max(-low, high)
	if margin <= size*1e-7 || margin < 1/hugest {
		margin = max(size/10, 1)
	}
	return low - margin, high + margin
}

// ticks marks a few round numbers in a range.
func ticks(low, high float64, locate func(float64) vector) []line {
	const most = 6
	step := math.Pow(10, math.Floor(math.Log10((high-low)/most)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > most {
			step *= factor
		}
	}
	var marks []line
	for k := math.Ceil(low / step); k*step <= high; k++ {
		label := "0"
		if k != 0 {
			label = strings.Replace(fmt.Sprintf("%.6g", k*step), "-", "−", 1)
		}
		marks = append(marks, line{locate(k * step), label})
	}
	return marks
}

func (c *chart) locate(p vector) vector {
	return vector{
		chartLeft + (chartRight-chartLeft)*(p.X-c.low.X)/(c.high.X-c.low.X),
		chartBottom - (chartBottom-chartTop)*(p.Y-c.low.Y)/(c.high.Y-c.low.Y),
	}
}

func (c *chart) series(marks []mark) series {
	var flows, jumps, dots strings.Builder
	for i, m := range marks {
		if !m.plottable() {
			continue
		}
		at := c.locate(m.vector)
		joined := i > 0 && marks[i-1].plottable()
		if joined && m.via == byFlow {
			fmt.Fprintf(&flows, "L%v", at)
			continue
		}
		if joined && m.via == byJump {
			fmt.Fprintf(&jumps, "M%vL%v", c.locate(marks[i-1].vector), at)
		}
		fmt.Fprintf(&flows, "M%v", at)
		fmt.Fprintf(&dots, "M%vh0", at)
	}
	return series{Flows: flows.String(), Jumps: jumps.String(), Dots: dots.String()}
}
