package bridge

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/zariski/zariski/internal/chart"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/query"
)

// A site is a location's ideal, in a chart in which no equation has to be expanded.
type site struct {
	chart.Chart
	equations []query.Equation
	// ideal has the equations in the chart, and then its relations.
	ideal query.Polys
	// dimension is that of the ideal in a ring of so many variables. It is nil if the system found no basis in time.
	dimension *query.Answer
	variables int
}

const (
	// expandedDegree is the highest at which equations are expanded rather than put in a loose chart.
	expandedDegree = 160
	// denseTerms is the most that an equation above affordableDegree may have, if a basis is to be waited for.
	denseTerms = 24
	// decomposedDegree is the highest at which a system is asked for radicals and primes.
	decomposedDegree = 4096
)

func queryOf(e Equation) query.Equation {
	return query.Equation{Value: e.Value, Coordinates: e.Coordinates}
}

func queriesOf(equations []Equation) []query.Equation {
	converted := make([]query.Equation, len(equations))
	for i, e := range equations {
		converted[i] = queryOf(e)
	}
	return converted
}

// chartOf returns the chart in which to check some equations.
func (c *checker) chartOf(ctx context.Context, equations []query.Equation) (chart.Chart, error) {
	chosen, err := chart.Of(ctx, c.variables(), equations)
	if chosen.Loose && !slices.ContainsFunc(equations, func(e query.Equation) bool { return e.Degree() > expandedDegree }) {
		return chart.Plain(c.variables()), nil
	}
	return chosen, err
}

// chooseCharts gives each location a chart, all of one width.
func (c *checker) chooseCharts(ctx context.Context) (err error) {
	c.sites, c.width = make([]site, len(c.result.Locations)), c.variables()
	for q, location := range c.result.Locations {
		s := &c.sites[q]
		s.equations = queriesOf(location.Equations)
		if s.Chart, err = c.chartOf(ctx, s.equations); err != nil {
			return err
		}
		c.width = max(c.width, len(s.Coordinates))
	}
	for q := range c.sites {
		s := &c.sites[q]
		s.Chart = s.Padded(c.width)
		if s.ideal, err = s.Ideal(ctx, s.equations); err != nil {
			return err
		}
	}
	return nil
}

func (c *checker) isCharted() bool {
	return slices.ContainsFunc(c.sites, func(s site) bool { return s.Changed })
}

// isHigh reports whether a Gröbner basis of the equations may be out of reach.
func (s site) isHigh() bool {
	return s.Changed || slices.ContainsFunc(s.ideal, func(f Polynomial) bool { return f.Degree() > affordableDegree && len(exact.Terms(f)) > denseTerms })
}

func (c *checker) isHigh() bool { return slices.ContainsFunc(c.sites, site.isHigh) }

// lowEquations returns, in the model's variables, those of which a basis is in reach.
func (s site) lowEquations(ctx context.Context) (query.Polys, error) {
	low := slices.DeleteFunc(slices.Clone(s.equations), func(e query.Equation) bool { return s.isHigh() && e.Degree() > affordableDegree })
	return chart.Plain(len(s.Inverse)).Ideal(ctx, low)
}

// patience shortens a limit if the degrees are high: what does not end at once then seldom ends at all.
func (c *checker) patience(limit time.Duration) time.Duration {
	if c.isHigh() {
		return shortTime / 2
	}
	return limit
}

func (s site) isBeyondDecomposition() bool {
	return s.Loose || s.dimension == nil || slices.ContainsFunc(s.ideal, func(f Polynomial) bool { return f.Degree() > decomposedDegree })
}

// plainChart is that of the initial sets, and of the locations that a result leaves out.
func (c *checker) plainChart() chart.Chart { return chart.Plain(c.variables()).Padded(c.width) }

// chartProgram starts a program whose ring has auxiliary variables after those of the charts.
func (c *checker) chartProgram(title string, auxiliary int) *query.Program {
	return c.newProgram(title, c.width-c.variables()+auxiliary)
}

// defineIdeals puts the ideals of the result into a program.
func (c *checker) defineIdeals(p *query.Program) query.List {
	names := make(query.List, len(c.sites))
	for q, s := range c.sites {
		comment := fmt.Sprintf("The equations that are claimed at location %d.", q+1)
		if s.Changed {
			comment += " They are in coordinates of their own."
		}
		names[q] = p.Let(comment, s.ideal)
	}
	return names
}

// spell writes a polynomial of the chart in the model's names.
func (s site) spell(ring Ring, f Polynomial) string {
	f = exact.Primitive(f)
	if !s.Changed {
		return ring.Format(f)
	}
	for i, e := range s.equations {
		if exact.Primitive(s.ideal[i]).Equal(f) {
			return exact.FormatIn(ring, e.Value, e.Coordinates)
		}
	}
	if e := (query.Equation{Value: f, Coordinates: s.Coordinates}); !chart.IsShort(e) {
		if expanded, err := e.Expand(context.Background()); err == nil {
			return ring.Format(exact.Primitive(expanded))
		}
	}
	return exact.FormatIn(ring, f, s.Coordinates)
}

// inCharts returns the dynamics with each location in its chart.
func (c *checker) inCharts(ctx context.Context, d *dynamics) (*dynamics, error) {
	if !c.isCharted() {
		return d, nil
	}
	at := func(q int) chart.Chart {
		if q >= len(c.automaton.Locations) { // Here an edge's free choices are made, on the way to its target.
			q = d.moves[q][len(d.moves[q])-1].to
		}
		if q < len(c.sites) {
			return c.sites[q].Chart
		}
		return c.plainChart()
	}
	charted := &dynamics{ring: d.ring, starts: make([][]query.Polys, len(d.starts)), moves: make([][]move, len(d.moves))}
	for q := range d.moves {
		for _, basis := range d.starts[q] {
			ideal, err := at(q).ExpressAll(ctx, basis)
			if err != nil {
				return nil, err
			}
			charted.starts[q] = append(charted.starts[q], append(ideal, at(q).Relations...))
		}
		for _, m := range d.moves[q] {
			var err error
			if m.isFlow {
				m.polys, err = at(q).Field(ctx, m.polys)
			} else {
				m.polys, err = at(q).Map(ctx, m.polys, at(m.to))
			}
			if err != nil {
				return nil, err
			}
			charted.moves[q] = append(charted.moves[q], m)
		}
	}
	return charted, nil
}

func variablesAt(positions []int) query.Polys {
	variables := make(query.Polys, len(positions))
	for i, v := range positions {
		variables[i] = exact.Var(v)
	}
	return variables
}
