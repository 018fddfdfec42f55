package sketch

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
	"github.com/zariski/zariski/native/internal/real/decide"
)

const (
	// drawTries is how many times the unknowns are drawn one by one before a point is solved for.
	drawTries = 12
	// maxAims bounds the parts of an initial set that are set apart for meeting something at once.
	maxAims = 6
)

// An origin is a set of initial states and parameters. Its unknowns are the variables and then the parameters.
type origin struct {
	initial    int
	conditions []condition
	// order lists the unknowns: first those that are free, and then those that an equation gives.
	order []int
	free  int
	// decided has the conditions that each unknown completes, and limits those on each free one that no other kind has.
	decided, limits [][]*condition
	// point is some member, and solution the exact one that was solved for, if any.
	point    []float64
	solution []exact.Scalar
}

// findOrigins keeps the initial sets in which a point was found, and the parts of them that meet
// a bad region or an equality guard at once, which no drawn point would.
func (s *Searcher) findOrigins(ctx context.Context, effort int) error {
	for i, initial := range s.automaton.Initial {
		p := s.places[initial.Location]
		if s.nearest[initial.Location] == none {
			continue
		}
		aims := [][]bridge.Condition{s.automaton.Locations[initial.Location].While}
		for _, e := range slices.Concat(p.bad, p.exits) {
			if aim := p.sources(e.conditions); len(aims) <= maxAims && (len(p.rates) == 0 || slices.ContainsFunc(aim, isEquation) || len(aims) <= len(p.bad)) {
				aims = append(aims, aim)
			}
		}
		for k, aim := range aims {
			o, err := s.newOrigin(ctx, i, slices.Concat(initial.Conditions, aim), effort/(1+maxAims*min(k, 1)))
			if err != nil {
				return err
			}
			if o != nil {
				s.origins = append(s.origins, o)
			}
		}
	}
	return nil
}

func isEquation(c bridge.Condition) bool { return c.Relation == bridge.Zero }

func (p *place) sources(positions []int) (conditions []bridge.Condition) {
	for _, i := range positions {
		conditions = append(conditions, p.watched[i].Condition)
	}
	return conditions
}

// newOrigin returns nil if it finds no point.
func (s *Searcher) newOrigin(ctx context.Context, initial int, conditions []bridge.Condition, effort int) (*origin, error) {
	conditions, err := s.simplify(ctx, conditions)
	if err != nil {
		return nil, err
	}
	o := &origin{initial: initial, conditions: s.conditions(conditions), point: make([]float64, s.vars+s.params)}
	if slices.ContainsFunc(o.conditions, func(c condition) bool { return len(c.variables) == 0 && !c.holds(nil) }) {
		return nil, nil
	}
	for range drawTries {
		o.arrange(s.random)
		if s.spend(o.work()); o.settle(o.point, 0, s.random) {
			return o, nil
		}
	}
	answer, err := decide.NewSolver().Solve(ctx, decide.Query{Conditions: conditions}, effort)
	if s.spend(answer.Work); answer.Point == nil {
		return nil, err
	}
	o.solution = make([]exact.Scalar, len(o.point))
	copy(o.solution, answer.Point.Variables)
	for v, value := range o.solution {
		o.point[v] = float(value)
	}
	return o, nil
}

// simplify makes unknowns of the parameters, and solves the linear equations.
func (l *layout) simplify(ctx context.Context, conditions []bridge.Condition) (simple []bridge.Condition, err error) {
	var linear []exact.Poly
	for _, c := range conditions {
		value := exact.Raise(c.Value, l.vars)
		if denominator := exact.Denominator(c.Value); denominator.HasParams() {
			raised := exact.Raise(exact.Const(denominator), l.vars)
			if simple = append(simple, bridge.Condition{Value: raised, Relation: bridge.NonZero}); !isEquation(c) {
				value = value.Mul(raised)
			}
		}
		if isEquation(c) && value.Degree() == 1 {
			linear = append(linear, value)
		} else {
			simple = append(simple, bridge.Condition{Value: value, Relation: c.Relation})
		}
	}
	linear, err = ideal.Basis(ctx, l.vars+l.params, linear)
	for i := 0; i < len(simple) && err == nil; i++ {
		if simple[i].Value.Degree() <= maxLineDegree {
			simple[i].Value, err = exact.Reduce(ctx, simple[i].Value, linear)
		}
	}
	for _, f := range linear {
		simple = append(simple, bridge.Condition{Value: f})
	}
	return simple, err
}

// arrange chooses an unknown for each equation to give, one that the equations before it do not have.
func (o *origin) arrange(random *rand.Rand) {
	var given, last []int
	seen := make([]bool, len(o.point))
	for _, i := range random.Perm(len(o.conditions)) {
		c := o.conditions[i]
		switch unseen := slices.DeleteFunc(slices.Clone(c.variables), func(v int) bool { return seen[v] }); {
		case !isEquation(c.Condition):
		case c.Value.Degree() == 1:
			// A solved linear equation is alone in having its leading unknown.
			last = append(last, c.variables[0])
		case len(unseen) > 0:
			given = append(given, unseen[random.IntN(len(unseen))])
			for _, v := range unseen {
				seen[v] = true
			}
		}
	}
	given = append(slices.DeleteFunc(given, func(v int) bool { return slices.Contains(last, v) }), last...)
	o.order = slices.DeleteFunc(random.Perm(len(o.point)), func(v int) bool { return slices.Contains(given, v) })
	o.free, o.order = len(o.order), append(o.order, given...)
	o.decided, o.limits = decidedAt(o.conditions, o.order), make([][]*condition, len(o.point))
	for _, list := range o.decided[:o.free] {
		for _, c := range list {
			for _, v := range c.variables {
				o.limits[v] = append(o.limits[v], c)
			}
		}
	}
}

func (o *origin) work() int {
	const unknownWork = 300
	return unknownWork * (len(o.point) + len(o.conditions))
}

// settle chooses the unknowns from some position on, and reports whether the point is then a member.
// Without random it takes the values nearest to those that they have.
func (o *origin) settle(point []float64, from int, random *rand.Rand) bool {
	for i, v := range o.order[from:] {
		found := allowed(o.decided[from+i], point, v)
		if len(found) == 0 {
			return false
		}
		if random == nil {
			point[v] = nearest(found, point[v])
		} else {
			point[v] = found[random.IntN(len(found))].place(0.5 + random.Float64()/4)
		}
	}
	return allHold(o.conditions, point)
}

// nearest returns the place in some windows that is closest to x.
func nearest(found []window, x float64) float64 {
	best := math.Inf(1)
	for _, w := range found {
		candidate := x
		if x <= w.from.at {
			candidate = w.place(0)
		} else if x >= w.to.at {
			candidate = w.place(1)
		}
		if math.Abs(candidate-x) < math.Abs(best-x) {
			best = candidate
		}
	}
	return best
}

// moved returns a member that differs from a point in one free unknown, and in those that follow
// from it, or the point itself. Change picks the new value, given the old one and the windows for it.
func (o *origin) moved(point []float64, v int, random *rand.Rand, change func(old float64, found []window) float64) []float64 {
	next := slices.Clone(point)
	found := allowed(o.limits[v], next, v)
	if len(found) == 0 {
		return point
	}
	if next[v] = change(next[v], found); !o.settle(next, o.free, random) {
		return point
	}
	return next
}
