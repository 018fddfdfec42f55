package html

import (
	"fmt"
	"strings"
)

// A shape is traced on a grid of cells by cells, and its edge found by halving a cell's side.
const cells, halvings = 72, 7

// A grid has a test's answer at each corner of a chart's cells.
type grid struct {
	chart  *chart
	test   func(vector) bool
	inside [cells + 1][cells + 1]bool
	count  int
}

func (c *chart) corner(i, j int) vector {
	return vector{c.low.X + (c.high.X-c.low.X)*float64(i)/cells, c.low.Y + (c.high.Y-c.low.Y)*float64(j)/cells}
}

func (c *chart) sample(test func(vector) bool) *grid {
	g := &grid{chart: c, test: test}
	for i := range g.inside {
		for j := range g.inside[i] {
			if g.inside[i][j] = test(c.corner(i, j)); g.inside[i][j] {
				g.count++
			}
		}
	}
	return g
}

// walk goes round a cell. It returns the corners that pass the test, in order with
// the places where the answer changes, and then those places alone.
func (g *grid) walk(i, j int) (outline, crossings []vector) {
	round := [5][2]int{{i, j}, {i + 1, j}, {i + 1, j + 1}, {i, j + 1}, {i, j}}
	for side, from := range round[:4] {
		to := round[side+1]
		a, b, passes := g.chart.corner(from[0], from[1]), g.chart.corner(to[0], to[1]), g.inside[from[0]][from[1]]
		if passes {
			outline = append(outline, a)
		}
		if passes == g.inside[to[0]][to[1]] {
			continue
		}
		for range halvings {
			if middle := a.plus(b.plus(a, -1), 0.5); g.test(middle) == passes {
				a = middle
			} else {
				b = middle
			}
		}
		outline, crossings = append(outline, a), append(crossings, a)
	}
	return outline, crossings
}

// area returns a path that fills the places which pass the test. Whole cells in a row are one rectangle.
func (g *grid) area() string {
	var path strings.Builder
	polygon := func(corners ...vector) {
		for k, corner := range corners {
			fmt.Fprintf(&path, "%c%v", "ML"[min(k, 1)], g.chart.locate(corner))
		}
	}
	whole := func(i, j int) bool {
		return i < cells && g.inside[i][j] && g.inside[i+1][j] && g.inside[i][j+1] && g.inside[i+1][j+1]
	}
	for j := range cells {
		for i := 0; i < cells; i++ {
			first := i
			for whole(i, j) {
				i++
			}
			if corner := g.chart.corner; i > first {
				polygon(corner(first, j), corner(i, j), corner(i, j+1), corner(first, j+1))
			}
			if i < cells {
				outline, _ := g.walk(i, j)
				polygon(outline...)
			}
		}
	}
	return path.String()
}

// edge returns a path along which the test's answer changes, as far as it is wanted.
func (g *grid) edge(wanted func(vector) bool) string {
	var path strings.Builder
	for cell := range cells * cells {
		for _, crossings := g.walk(cell/cells, cell%cells); len(crossings) >= 2; crossings = crossings[2:] {
			if wanted(crossings[0]) || wanted(crossings[1]) {
				fmt.Fprintf(&path, "M%vL%v", g.chart.locate(crossings[0]), g.chart.locate(crossings[1]))
			}
		}
	}
	return path.String()
}
