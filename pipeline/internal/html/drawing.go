package html

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/printable"
	"github.com/zariski/zariski/pipeline/internal/ha"
	"github.com/zariski/zariski/pipeline/internal/text"
)

// Locations stand on a circle, with less detail as they grow in number.
const (
	maxDetailed = 6
	maxNamed    = 24
	maxDrawn    = 400
	maxArrows   = 2000
	// maxLabelled is the most arrows that have room for their guards and resets.
	maxLabelled = 10
	maxLines    = 10
	maxColumns  = 30

	charWidth  = 7.3
	lineHeight = 16.0
)

// A vector is a point of the page, or a displacement.
type vector struct{ X, Y float64 }

func (p vector) plus(q vector, times float64) vector { return vector{p.X + times*q.X, p.Y + times*q.Y} }

func (p vector) String() string { return px(p.X) + " " + px(p.Y) }

func direction(angle float64) vector { return vector{math.Cos(angle), math.Sin(angle)} }

type drawing struct {
	ViewBox string
	Width   float64
	Nodes   []node
	Arrows  []arrow
	// Crowded asks for thin arrows, and Omitted says what is not drawn.
	Crowded bool
	Omitted string

	low, high vector
}

// A block is lines of text round a centre.
type block struct {
	Centre, Half vector
	Lines        []line
}

type line struct {
	At   vector
	Text string
}

type node struct {
	block
	Corner, Size vector
	Name, Class  string
	// outward is the angle of the side that faces away from the other nodes.
	outward float64
}

type arrow struct {
	Path, Title string
	Label       block
}

// newBlock wraps statements between words. It counts those that there is no room for, and cuts none.
func newBlock(statements []string) (b block) {
	var texts []string
	for i, statement := range statements {
		wrapped := wrap(printable.Line(statement))
		if len(texts)+len(wrapped) > maxLines {
			texts = append(texts, fmt.Sprintf("and %d more", len(statements)-i))
			break
		}
		texts = append(texts, wrapped...)
	}
	b.Half.Y = lineHeight * float64(len(texts)) / 2
	for _, text := range texts {
		b.Half.X = max(b.Half.X, charWidth*float64(utf8.RuneCountInString(text))/2)
		b.Lines = append(b.Lines, line{Text: text})
	}
	return b
}

func wrap(statement string) (lines []string) {
	for word := range strings.FieldsSeq(statement) {
		if last := len(lines) - 1; last >= 0 && utf8.RuneCountInString(lines[last]+word) < maxColumns {
			lines[last] += " " + word
			continue
		}
		for piece := range slices.Chunk([]rune(word), 2*maxColumns) {
			lines = append(lines, string(piece))
		}
	}
	return lines
}

// border returns where a ray from the centre leaves the block.
func (b block) border(towards vector) vector {
	return b.Centre.plus(towards, 1/max(math.Abs(towards.X)/b.Half.X, math.Abs(towards.Y)/b.Half.Y))
}

// place centres a block, and makes the drawing large enough for it.
func (d *drawing) place(b *block, centre vector) {
	b.Centre = centre
	for i := range b.Lines {
		b.Lines[i].At = vector{centre.X, centre.Y + lineHeight*(float64(i)-float64(len(b.Lines)-1)/2)}
	}
	d.low = vector{min(d.low.X, centre.X-b.Half.X), min(d.low.Y, centre.Y-b.Half.Y)}
	d.high = vector{max(d.high.X, centre.X+b.Half.X), max(d.high.Y, centre.Y+b.Half.Y)}
}

func draw(a *bridge.Automaton, r *bridge.Result) drawing {
	var d drawing
	d.addNodes(a, r)
	d.addArrows(a)
	const margin = 14
	size := d.high.plus(d.low, -1).plus(vector{2, 2}, margin)
	d.ViewBox, d.Width = d.low.plus(vector{1, 1}, -margin).String()+" "+size.String(), size.X
	if len(a.Locations) > maxDrawn {
		d.Omitted = fmt.Sprintf("Only the first %d locations are drawn.", maxDrawn)
	}
	return d
}

func (d *drawing) addNodes(a *bridge.Automaton, r *bridge.Result) {
	n, spacing := min(len(a.Locations), maxDrawn), 0.0
	for i, location := range a.Locations[:n] {
		v := node{Name: shorten(location.Name, 200), outward: math.Pi + 2*math.Pi*float64(i)/float64(n)}
		switch {
		case n <= maxDetailed:
			v.block = newBlock(append([]string{shorten(location.Name, maxColumns)}, flowLines(a.Ring, location)...))
			v.Half = v.Half.plus(vector{16, 10}, 1)
			spacing = max(spacing, 2*v.Half.X+60+220/float64(n))
		case n <= maxNamed:
			v.block = newBlock([]string{shorten(location.Name, maxColumns/2)})
			v.Half = v.Half.plus(vector{9, 5}, 1)
			spacing = max(spacing, 2*v.Half.X+30, 1200/float64(n))
		default:
			v.Half = vector{1, 1}.plus(vector{1, 1}, min(7, 300/float64(n)))
			spacing = 1500 / float64(n)
		}
		if i < len(r.Locations) && r.Locations[i].Dimension < 0 {
			v.Class = "unreachable"
		}
		d.Nodes = append(d.Nodes, v)
	}
	for _, initial := range a.Initial {
		if initial.Location < n {
			d.Nodes[initial.Location].Class += " initial"
		}
	}
	radius := 0.0
	if n > 1 {
		radius = spacing / 2 / math.Sin(math.Pi/float64(n))
	}
	for i := range d.Nodes {
		v := &d.Nodes[i]
		d.place(&v.block, vector{}.plus(direction(v.outward), radius))
		v.Corner, v.Size = v.Centre.plus(v.Half, -1), v.Half.plus(v.Half, 1)
	}
}

func flowLines(ring bridge.Ring, location bridge.Location) []string {
	var lines []string
	for _, condition := range location.While {
		lines = append(lines, "while "+text.Condition(ring, condition))
	}
	for _, update := range location.Flow {
		rate := "*"
		if !update.Free {
			rate = text.Decimals(ring.Format(update.Value))
		}
		lines = append(lines, ring.Variables[update.Variable]+"′ = "+rate)
	}
	return lines
}

// addArrows draws one arrow for all the edges between two locations.
func (d *drawing) addArrows(a *bridge.Automaton) {
	var pairs [][2]int
	labels := map[[2]int][]string{}
	for _, edge := range a.Edges {
		pair := [2]int{edge.From, edge.To}
		lines, seen := labels[pair]
		switch {
		case max(edge.From, edge.To) >= len(d.Nodes):
			continue
		case seen:
			lines = append(lines, "or")
		case len(pairs) == maxArrows:
			d.Omitted = fmt.Sprintf("Only the first %d arrows are drawn.", maxArrows)
			continue
		default:
			pairs = append(pairs, pair)
		}
		for _, statement := range ha.DescribeEdge(a.Ring, edge) {
			lines = append(lines, text.Decimals(statement))
		}
		labels[pair] = lines
	}
	d.Crowded = len(pairs) > 4*maxLabelled
	for _, pair := range pairs {
		from, to := d.Nodes[pair[0]], d.Nodes[pair[1]]
		w := arrow{Title: from.Name + " → " + to.Name}
		for _, line := range newBlock(labels[pair]).Lines {
			w.Title += "\n" + line.Text
		}
		if len(pairs) <= maxLabelled && len(d.Nodes) <= maxDetailed {
			w.Label = newBlock(labels[pair])
		}
		var apex, away vector
		if pair[0] == pair[1] {
			w.Path, apex, away = loop(from)
		} else {
			w.Path, apex, away = arc(from, to)
		}
		clearance := math.Abs(away.X)*w.Label.Half.X + math.Abs(away.Y)*w.Label.Half.Y + 8
		d.place(&w.Label, apex.plus(away, clearance))
		d.Arrows = append(d.Arrows, w)
	}
}

// loop returns the path from a node to itself, its farthest point, and the direction away from it there.
func loop(v node) (path string, apex, away vector) {
	const opening = 0.35
	away = direction(v.outward)
	reach := min(64, 5*v.Half.Y)
	start, end := v.border(direction(v.outward-opening)), v.border(direction(v.outward+opening))
	first, second := start.plus(direction(v.outward-opening), reach), end.plus(direction(v.outward+opening), reach)
	apex = vector{}.plus(start.plus(end, 1), 1.0/8).plus(first.plus(second, 1), 3.0/8)
	return fmt.Sprintf("M%v C%v %v %v", start, first, second, end), apex, away
}

// arc is like loop for two nodes. It bends to its left, which keeps it clear of the way back.
func arc(from, to node) (path string, apex, away vector) {
	along := to.Centre.plus(from.Centre, -1)
	length := math.Hypot(along.X, along.Y)
	away = vector{along.Y / length, -along.X / length}
	control := from.Centre.plus(along, 0.5).plus(away, min(length/6, 50))
	start, end := from.border(control.plus(from.Centre, -1)), to.border(control.plus(to.Centre, -1))
	apex = vector{}.plus(start.plus(end, 1), 0.25).plus(control, 0.5)
	return fmt.Sprintf("M%v Q%v %v", start, control, end), apex, away
}
