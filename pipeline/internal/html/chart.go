package html

import (
	"fmt"
	"html/template"
	"math"
	"strings"
)

// The plotting area of a chart, in the units of its 380 by 270 view box.
const (
	chartLeft, chartRight = 56.0, 368.0
	chartTop, chartBottom = 10.0, 228.0
	// cells is the side of the grid on which a curve is traced.
	cells = 96
	// hugest keeps the arithmetic on ranges finite.
	hugest = 1e150
)

// A chart is a plot with axes.
type chart struct {
	Caption        template.HTML
	Location       string
	XName, YName   string
	XTicks, YTicks []line
	// Band is where the invariant lies.
	Band   string
	Series []series

	low, high vector
}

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

// newChart fits axes round some series and plots them. It fails if they have no point.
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
	c.XTicks = ticks(c.low.X, c.high.X, func(x float64) vector { return c.locate(vector{X: x}) })
	c.YTicks = ticks(c.low.Y, c.high.Y, func(y float64) vector { return c.locate(vector{Y: y}) })
	for _, marks := range all {
		c.Series = append(c.Series, c.plot(marks))
	}
	return c, true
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

func (c *chart) plot(marks []mark) series {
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

// trace sets the band to the zeros of f, joining the places in each cell of a grid where f changes sign.
func (c *chart) trace(f func(vector) float64) {
	corner := func(i, j int) vector {
		return vector{c.low.X + (c.high.X-c.low.X)*float64(i)/cells, c.low.Y + (c.high.Y-c.low.Y)*float64(j)/cells}
	}
	var values [cells + 1][cells + 1]float64
	for i := range values {
		for j := range values[i] {
			values[i][j] = f(corner(i, j))
		}
	}
	var band strings.Builder
	for cell := range cells * cells {
		i, j := cell/cells, cell%cells
		round := [5][2]int{{i, j}, {i + 1, j}, {i + 1, j + 1}, {i, j + 1}, {i, j}}
		var crossings []vector
		for side, from := range round[:4] {
			to := round[side+1]
			a, b := values[from[0]][from[1]], values[to[0]][to[1]]
			if share := a / (a - b); (a < 0) != (b < 0) && share >= 0 && share <= 1 {
				p := corner(from[0], from[1])
				crossings = append(crossings, c.locate(p.plus(corner(to[0], to[1]).plus(p, -1), share)))
			}
		}
		for ; len(crossings) >= 2; crossings = crossings[2:] {
			fmt.Fprintf(&band, "M%vL%v", crossings[0], crossings[1])
		}
	}
	c.Band = band.String()
}
