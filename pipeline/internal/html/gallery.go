package html

import (
	"fmt"
	"html/template"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline/internal/expr"
)

const (
	maxInvariantCharts = 2
	maxTimelineSeries  = 6
	// maxCaptionTerms is the length past which a caption refers to an equation by number.
	maxCaptionTerms = 12
)

// A gallery shows sample runs, and how closely they keep the equations.
type gallery struct {
	Runs, States int
	Parameters   string
	// Error is the largest value of an equation on a state, relative to its terms; empty if none was evaluated.
	Error  string
	Charts []*chart
}

// A sample is a state on a run.
type sample struct {
	location int
	// clock is the time, or the count of steps in runs that take none.
	clock float64
	state []float64
	via   motion
}

type curator struct {
	setter     typesetter
	result     *bridge.Result
	parameters []exact.Scalar
	runs       [][]sample
	clockName  string
}

func newGallery(setter typesetter, r *bridge.Result, runs []*native.Run) gallery {
	g := gallery{Runs: len(runs)}
	if len(runs) == 0 {
		return g
	}
	c := curator{setter: setter, result: r, clockName: "step"}
	var settings []string
	for i, value := range runs[0].Parameters {
		rational := new(big.Rat).SetFloat64(max(-hugest, min(hugest, value.Float)))
		c.parameters = append(c.parameters, exact.FromRat(rational))
		settings = append(settings, r.Ring.Parameters[i]+" = "+value.Text)
	}
	g.Parameters = shorten(strings.Join(settings, ", "), 300)
	if slices.ContainsFunc(runs[0].Steps, func(s native.Step) bool { return s.Kind == native.Wait }) {
		c.clockName = "time"
	}
	for _, run := range runs {
		c.runs = append(c.runs, samples(run, c.clockName == "time"))
		g.States += len(c.runs[len(c.runs)-1])
	}
	candidates, worst := c.survey()
	if worst >= 0 {
		g.Error = fmt.Sprintf("1e%.0f", math.Ceil(math.Log10(max(worst, 2e-16))))
	}
	for _, candidate := range candidates {
		if len(g.Charts) == maxInvariantCharts {
			break
		}
		if chart, ok := c.illustrate(candidate); ok {
			g.Charts = append(g.Charts, chart)
		}
	}
	if chart, ok := c.timeline(); ok {
		g.Charts = append(g.Charts, chart)
	}
	return g
}

func samples(run *native.Run, timed bool) []sample {
	var all []sample
	clock := 0.0
	for i, step := range run.Steps {
		if !timed {
			clock = float64(i)
		}
		for _, state := range step.Trace {
			clock += step.Duration.Float / float64(len(step.Trace))
			all = append(all, sample{step.Location, clock, state, byFlow})
		}
		if step.Kind != native.Wait {
			state := make([]float64, len(step.State))
			for v, value := range step.State {
				state[v] = value.Float
			}
			all = append(all, sample{step.Location, clock, state, byJump})
		}
	}
	return all
}

// A candidate is an equation that a chart could illustrate.
type candidate struct {
	location, number int
	equation         bridge.Equation
	// variables are those of the equation that differ between the samples in the location.
	variables []int
	state     []float64
	visits    int
}

// survey evaluates the equations on the samples. It returns the worst error, or
// -1, and the equations that relate variables, with those that show best first.
func (c curator) survey() (candidates []candidate, worst float64) {
	visits := map[int][]sample{}
	for _, s := range slices.Concat(c.runs...) {
		visits[s.location] = append(visits[s.location], s)
	}
	worst = -1
	for i, location := range c.result.Locations {
		if len(visits[i]) == 0 {
			continue
		}
		for number, equation := range location.Equations {
			f := c.compile(equation)
			for _, s := range visits[i] {
				if value, size := f(s.state); size < hugest {
					worst = max(worst, math.Abs(value)/(1+size))
				}
			}
			variables := slices.DeleteFunc(variablesOf(equation), func(v int) bool { return !varies(visits[i], v) })
			if len(variables) > 1 {
				candidates = append(candidates, candidate{i, number + 1, equation, variables, visits[i][0].state, len(visits[i])})
			}
		}
	}
	rank := func(c candidate) []int {
		return []int{min(len(c.variables), 3), -min(c.equation.Value.Degree(), 2), -c.visits}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return slices.Compare(rank(a), rank(b)) })
	return slices.CompactFunc(candidates, func(a, b candidate) bool { return a.equation.Value.Equal(b.equation.Value) }), worst
}

// varies reports whether a variable takes values that differ by more than rounding.
func varies(samples []sample, v int) bool {
	first := samples[0].state[v]
	return slices.ContainsFunc(samples, func(s sample) bool { return math.Abs(s.state[v]-first) > 1e-9*math.Abs(first) })
}

func variablesOf(e bridge.Equation) []int {
	if e.Coordinates == nil {
		return exact.Variables(e.Value)
	}
	var variables []int
	for _, v := range exact.Variables(e.Value) {
		variables = append(variables, exact.Variables(e.Coordinates[v])...)
	}
	slices.Sort(variables)
	return slices.Compact(variables)
}

// compile returns a function for the value of an equation and the sum of the sizes of its terms.
func (c curator) compile(e bridge.Equation) func(state []float64) (value, size float64) {
	terms := exact.Terms(e.Value)
	coefficients := make([]float64, len(terms))
	for i, term := range terms {
		coefficients[i] = math.NaN()
		if s, defined := exact.SubstituteParams(term.Coeff, c.parameters); defined {
			value, _ := exact.Float(s, 53)
			coefficients[i], _ = value.Float64()
		}
	}
	var coordinates []func([]float64) (float64, float64)
	for _, coordinate := range e.Coordinates {
		coordinates = append(coordinates, c.compile(bridge.Equation{Value: coordinate}))
	}
	return func(state []float64) (value, size float64) {
		for i, term := range terms {
			product, bound := coefficients[i], math.Abs(coefficients[i])
			for v, exponent := range term.Monomial.All() {
				var x, extent float64
				if coordinates == nil {
					x, extent = state[v], math.Abs(state[v])
				} else {
					x, extent = coordinates[v](state)
				}
				product, bound = product*math.Pow(x, float64(exponent)), bound*math.Pow(extent, float64(exponent))
			}
			value, size = value+product, size+bound
		}
		return value, size
	}
}

// project maps the samples of each run that lie in a location to the plane.
func (c curator) project(location int, to func(sample) vector) [][]mark {
	all := make([][]mark, len(c.runs))
	for r, run := range c.runs {
		for i, s := range run {
			if s.location != location {
				continue
			}
			if i == 0 || run[i-1].location != location {
				s.via = fromElsewhere
			}
			all[r] = append(all[r], mark{to(s), s.via})
		}
	}
	return all
}

// illustrate draws the runs on the curve of an equation. With more than two
// variables that change, the plane is that of its first term and of what that term must equal.
func (c curator) illustrate(k candidate) (chart *chart, ok bool) {
	names := c.result.Ring.Variables
	if x, y := k.variables[0], k.variables[1]; len(k.variables) == 2 {
		if exact.DegreeIn(k.equation.Value, y) > exact.DegreeIn(k.equation.Value, x) {
			x, y = y, x
		}
		marks := c.project(k.location, func(s sample) vector { return vector{s.state[x], s.state[y]} })
		if chart, ok = newChart(expr.Unspell(names[x]), expr.Unspell(names[y]), marks); ok {
			f, state := c.compile(k.equation), slices.Clone(k.state)
			chart.trace(func(p vector) float64 {
				state[x], state[y] = p.X, p.Y
				value, _ := f(state)
				return value
			})
		}
	} else {
		chart, ok = c.compareSides(k)
	}
	if ok {
		chart.Caption = template.HTML(fmt.Sprint("Equation ", k.number))
		if len(exact.Terms(k.equation.Value)) <= maxCaptionTerms {
			chart.Caption = c.setter.equation(k.equation)
		}
		chart.Location = shorten(c.result.Locations[k.location].Name, 60)
	}
	return chart, ok
}

func (c curator) compareSides(k candidate) (*chart, bool) {
	whole := exact.Primitive(k.equation.Value)
	first := bridge.Equation{Value: exact.FromTerms(exact.Terms(whole)[:1]), Coordinates: k.equation.Coordinates}
	rest := bridge.Equation{Value: first.Value.Sub(whole), Coordinates: k.equation.Coordinates}
	up, across := c.compile(first), c.compile(rest)
	name := func(e bridge.Equation) string { return exact.FormatIn(c.result.Ring, e.Value, e.Coordinates) }
	chart, ok := newChart(name(rest), name(first), c.project(k.location, func(s sample) (p vector) {
		p.X, _ = across(s.state)
		p.Y, _ = up(s.state)
		return p
	}))
	if ok {
		chart.trace(func(p vector) float64 { return p.Y - p.X })
	}
	return chart, ok
}

// timeline draws the first variables that change on the first run.
func (c curator) timeline() (*chart, bool) {
	var all [][]mark
	var names []string
	for v, name := range c.result.Ring.Variables {
		run := c.runs[0]
		if len(all) == maxTimelineSeries || !varies(run, v) {
			continue
		}
		var marks []mark
		for _, s := range run {
			marks = append(marks, mark{vector{s.clock, s.state[v]}, s.via})
		}
		all, names = append(all, marks), append(names, shorten(expr.Unspell(name), maxColumns))
	}
	chart, ok := newChart(c.clockName, "", all)
	for i := 0; ok && i < len(names); i++ {
		chart.Series[i].Name, chart.Caption = names[i], template.HTML("The first run")
	}
	return chart, ok
}
