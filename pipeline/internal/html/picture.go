package html

import (
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native"
)

// A scene is what a picture shows of one location.
type scene struct {
	location  int
	invariant region
	// bad has the forbidden states, and those that break a claim.
	bad    []region
	visits []sample
}

func (c curator) conjunction(conditions ...bridge.Condition) (r region) {
	for _, condition := range conditions {
		r = append(r, []atom{newAtom(bridge.Equation{Value: condition.Value}, condition.Relation, c.parameters)})
	}
	return r
}

var opposite = map[bridge.Relation]bridge.Relation{
	bridge.NonZero: bridge.Zero, bridge.Positive: bridge.NonNegative, bridge.NonNegative: bridge.Positive,
}

func (c curator) scene(location int) scene {
	s := scene{location: location, visits: c.visits[location], invariant: c.conjunction(c.Automaton.Locations[location].While...)}
	for _, equation := range c.equations(location) {
		s.invariant = append(s.invariant, []atom{newAtom(equation, bridge.Zero, c.parameters)})
	}
	for _, d := range c.decisions() {
		if d.Safety == nil {
			continue
		}
		for _, fact := range d.Safety.Invariant {
			if fact.Location == location {
				s.invariant = append(s.invariant, slices.Concat(c.conjunction(fact.AnyOf...)...))
			}
		}
	}
	for _, forbidden := range c.Automaton.Forbidden {
		if forbidden.Location == location {
			s.bad = append(s.bad, c.conjunction(forbidden.Conditions...))
		}
	}
	for _, claim := range c.Automaton.Claims {
		for _, condition := range claim.Conditions {
			// All but a curve breaks an equation, which is no help to draw.
			if claim.Location == location && condition.Relation != bridge.Zero {
				s.bad = append(s.bad, c.conjunction(bridge.Condition{Value: condition.Value.Neg(), Relation: opposite[condition.Relation]}))
			}
		}
	}
	return s
}

// equations returns those of a location that are known to hold, and are short enough to evaluate everywhere.
func (c curator) equations(location int) (all []bridge.Equation) {
	if location < len(c.Result.Locations) {
		all = slices.Clone(c.Result.Locations[location].Equations)
	}
	for _, d := range c.decisions() {
		if d.Outcome == native.Proved && !d.Forbidden && d.Claim.Conditions == nil && d.Claim.Location == location {
			all = append(all, bridge.Equation{Value: d.Claim.Value, Coordinates: d.Claim.Coordinates})
		}
	}
	return slices.DeleteFunc(all, isHuge)
}

// plane picks the two coordinates in which most of a scene can be drawn. The others
// that it returns do not change at the location, so conditions on them can be drawn too.
func (c curator) plane(s scene) (x, y int, steady []int) {
	var moving []int
	for _, v := range c.shown {
		if len(s.visits) > 0 && !varies(s.visits, v) {
			steady = append(steady, v)
		} else if len(moving) < maxAxes {
			moving = append(moving, v)
		}
	}
	if moving == nil {
		moving, steady = steady[:1], steady[1:]
	}
	// The worth of a plane is that of the conditions in it; bad states matter most, and then what relates both axes.
	worth := func(x, y int) (sum int) {
		for i, r := range append([]region{s.invariant}, s.bad...) {
			for _, a := range slices.Concat(r.on(append([]int{x, y}, steady...))...) {
				axes := len(slices.DeleteFunc([]int{x, y}, func(v int) bool { return !slices.Contains(a.variables, v) }))
				sum += axes*axes + 8*min(i, axes, 1)
			}
		}
		return sum
	}
	best := -1
	consider := func(across, up int) {
		if w := worth(across, up); w > best {
			x, y, best = across, up, w
		}
	}
	for i, across := range moving {
		for _, up := range moving[i+1:] {
			consider(across, up)
		}
	}
	for _, up := range moving {
		consider(c.clock, up)
	}
	return x, y, steady
}

// picture draws a location's invariant and bad states, with the runs over them.
func (c curator) picture(s scene) (*chart, bool) {
	x, y, steady := c.plane(s)
	here, elsewhere := make([][]mark, len(c.runs)), []mark{}
	for r, run := range c.runs {
		for i, state := range run {
			m := mark{vector{state.point[x], state.point[y]}, state.via}
			if i == 0 || run[i-1].location != state.location {
				m.via = fromElsewhere
			}
			if state.location == s.location {
				here[r] = append(here[r], m)
			} else {
				elsewhere = append(elsewhere, m)
			}
		}
	}
	chart, ok := newChart(c.names[x], c.names[y], append(slices.Clone(here), elsewhere))
	if !ok {
		return nil, false
	}
	point := make([]float64, len(c.names))
	if len(s.visits) > 0 {
		copy(point, s.visits[0].point)
	}
	at := func(p vector) []float64 { point[x], point[y] = p.X, p.Y; return point }
	plane := append([]int{x, y}, steady...)
	var bad []region
	for _, r := range s.bad {
		if shadow := r.on(plane); len(shadow) > 0 || len(r) == 0 {
			bad, chart.Loose = append(bad, shadow), chart.Loose || len(shadow) < len(r)
		} else {
			chart.Loose = true
		}
	}
	chart.makeRoomFor(bad, at, x == c.clock)
	if invariant := s.invariant.on(plane); len(invariant) > 0 {
		chart.Invariant = chart.shade(invariant, at, x, y)
	}
	for _, r := range bad {
		shape := chart.shade(r, at, x, y)
		chart.Bad.Area, chart.Bad.Curves = chart.Bad.Area+shape.Area, chart.Bad.Curves+shape.Curves
	}
	chart.plot(here)
	chart.Elsewhere = chart.series(elsewhere).Flows
	chart.Caption = shorten(c.Automaton.Locations[s.location].Name, 60)
	return chart, true
}

// shade draws a region as its equations' curves, cut by its inequalities, or else as an area.
func (c *chart) shade(r region, at func(vector) []float64, x, y int) (s shape) {
	curves, area := r.split()
	inside := func(p vector) bool { return area.contains(at(p)) }
	for _, curve := range curves {
		if slices.Contains(curve.variables, x) || slices.Contains(curve.variables, y) {
			s.Curves += c.sample(func(p vector) bool { return curve.share(at(p)) > 0 }).edge(inside)
		}
	}
	if s.Curves == "" && (len(area) > 0 || len(curves) == 0) {
		s.Area = c.sample(inside).area()
	}
	return s
}

// makeRoomFor widens the axes until some of the bad states are in view, unless they are far from the runs.
func (c *chart) makeRoomFor(bad []region, at func(vector) []float64, onlyUp bool) {
	const enough = cells * cells / 25
	low, high := c.low, c.high
	reach := high.plus(low, -1)
	if onlyUp {
		reach.X = 0
	}
	for _, factor := range []float64{0, 0.1, 0.25, 0.5, 1, 2, 4} {
		c.low, c.high = low.plus(reach, -factor), high.plus(reach, factor)
		for _, r := range bad {
			curves, area := r.split()
			seen := c.sample(func(p vector) bool {
				return area.contains(at(p)) && (len(curves) == 0 || curves[0].share(at(p)) > 0)
			}).count
			if seen > enough && (len(curves) == 0 || seen < cells*cells) {
				return
			}
		}
	}
	c.low, c.high = low, high
}
