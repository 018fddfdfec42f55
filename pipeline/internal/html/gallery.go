package html

import (
	"slices"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/text"
)

const (
	maxPictures, maxTimelineSeries = 5, 6
	// maxAxes is how many variables are tried as the axes of a picture.
	maxAxes = 12
	// maxDrawnTerms bounds the equations that are evaluated all over a picture.
	maxDrawnTerms = 400
)

// A gallery has the pictures of the locations, and then the first run against time.
type gallery struct {
	Runs       int
	Parameters string
	// Breaks is set if the first run breaks a claim.
	Breaks bool
	Charts []*chart
}

// A curator draws a document's runs. Its coordinates are the variables and then the clock.
type curator struct {
	Document
	parameters []float64
	runs       [][]sample
	visits     map[int][]sample
	names      []string
	clock      int
	// shown are the variables that the user knows of.
	shown []int
}

// chosenRuns puts a run that breaks a claim first. The pictures hold for one
// choice of the parameters, so runs with another are left out.
func (d Document) chosenRuns() (runs []*native.Run, breaks bool) {
	for _, decision := range d.decisions() {
		if decision.Run != nil {
			others := slices.DeleteFunc(slices.Clone(d.Runs), func(r *native.Run) bool { return !slices.Equal(r.Parameters, decision.Run.Parameters) })
			return append([]*native.Run{decision.Run}, others...), true
		}
	}
	return d.Runs, false
}

func newGallery(d Document) gallery {
	runs, breaks := d.chosenRuns()
	ring := d.Automaton.Ring
	if len(runs) == 0 || len(ring.Variables) == 0 {
		return gallery{}
	}
	c := curator{Document: d, parameters: floats(runs[0].Parameters), visits: map[int][]sample{}, clock: len(ring.Variables)}
	for v, name := range ring.Variables {
		if c.names = append(c.names, expr.Unspell(name)); d.Automaton.Observed == nil || slices.Contains(d.Automaton.Observed, v) {
			c.shown = append(c.shown, v)
		}
	}
	timed := slices.ContainsFunc(runs[0].Steps, func(s native.Step) bool { return s.Kind == native.Wait })
	if c.names = append(c.names, "step"); timed {
		c.names[c.clock] = "time"
	}
	for _, run := range runs {
		c.runs = append(c.runs, samples(run, timed))
	}
	for _, s := range slices.Concat(c.runs...) {
		c.visits[s.location] = append(c.visits[s.location], s)
	}
	var settings []string
	for i, value := range runs[0].Parameters {
		settings = append(settings, ring.Parameters[i]+" = "+text.Decimals(value.Text))
	}
	g := gallery{Runs: len(runs), Breaks: breaks, Parameters: shorten(strings.Join(settings, ", "), 300)}
	for _, location := range c.worthDrawing() {
		if chart, ok := c.picture(c.scene(location)); ok {
			g.Charts = append(g.Charts, chart)
		}
	}
	if chart, ok := c.timeline(); ok {
		g.Charts = append(g.Charts, chart)
	}
	return g
}

// worthDrawing lists the first few locations that have bad states, or else flows, or else runs.
func (c curator) worthDrawing() (locations []int) {
	if len(c.shown) == 0 {
		return nil
	}
	for _, forbidden := range c.Automaton.Forbidden {
		locations = append(locations, forbidden.Location)
	}
	for _, claim := range c.Automaton.Claims {
		locations = append(locations, claim.Location)
	}
	timed := c.names[c.clock] == "time"
	for q, location := range c.Automaton.Locations {
		if len(c.visits[q]) > 1 && (len(location.Flow) > 0 || !timed && q < len(c.Result.Locations)) {
			locations = append(locations, q)
		}
	}
	var first []int
	for _, q := range locations {
		if len(first) < maxPictures && !slices.Contains(first, q) {
			first = append(first, q)
		}
	}
	slices.Sort(first)
	return first
}

func isHuge(e bridge.Equation) bool {
	terms := 0
	for _, f := range append([]exact.Poly{e.Value}, e.Coordinates...) {
		terms += len(exact.Terms(f))
	}
	return terms > maxDrawnTerms
}

// timeline draws the first variables that change on the first run.
func (c curator) timeline() (*chart, bool) {
	var all [][]mark
	var names []string
	for _, v := range c.shown {
		if len(all) == maxTimelineSeries || !varies(c.runs[0], v) {
			continue
		}
		var marks []mark
		for _, s := range c.runs[0] {
			marks = append(marks, mark{vector{s.point[c.clock], s.point[v]}, s.via})
		}
		all, names = append(all, marks), append(names, shorten(c.names[v], maxColumns))
	}
	chart, ok := newChart(c.names[c.clock], "", all)
	if ok {
		chart.plot(all)
		for i, name := range names {
			chart.Series[i].Name = name
		}
	}
	return chart, ok
}
