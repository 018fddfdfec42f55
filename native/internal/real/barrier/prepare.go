package barrier

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/boxes"
	"github.com/zariski/zariski/native/internal/real/decide"
	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/numeric"
	"github.com/zariski/zariski/native/internal/real/squares"
)

// maxCorners is at how many corners of the box of its inputs a step is required.
const maxCorners = 16

type search struct {
	Problem
	table  *formula.Table
	solver *decide.Solver
	// state lists the variables of a barrier, and extent the range of each that matters.
	state  []int
	extent []boxes.Interval
	// chart takes that range to about -1 to 1. The sides and steps are written in it.
	chart squares.Chart
	sides []side
	steps []step
}

// A side is a set on which the barrier of a mode has a sign.
type side struct {
	mode  int
	atoms []formula.Atom
	sign  int64
}

// A step is a flow or a jump, taken from a set, with any of some lists of the state's derivatives or new values.
type step struct {
	from, to int
	flow     bool
	atoms    []formula.Atom
	updates  [][]exact.Poly
}

func (s *search) prepare() {
	s.state = s.stateVariables()
	for i, m := range s.Modes {
		for k, set := range slices.Concat(m.Initial, m.Forbidden) {
			next := side{mode: i, sign: 1}
			if k >= len(m.Initial) {
				next.sign = -1
			}
			if a := s.ask(slices.Concat(set, m.Domain), decide.Quick); a.Verdict != decide.Unsatisfiable {
				next.atoms = s.atomsOf(slices.Concat(set, m.Domain), s.state)
				s.sides = append(s.sides, next)
				s.cover(next.atoms, a.Near)
			}
		}
	}
	s.fitChart()
	for i, side := range s.sides {
		s.sides[i].atoms = s.chart.Atoms(s.table, side.atoms)
	}
	for i, m := range s.Modes {
		if len(m.Flow) > 0 {
			s.addStep(step{from: i, to: i, flow: true}, m.Domain, m.Flow)
		}
	}
	for _, j := range s.Jumps {
		s.addStep(step{from: j.From, to: j.To}, s.enabling(j), j.Values)
	}
}

// stateVariables returns those that change, and the constants that are compared with them at the start or the end.
func (s *search) stateVariables() []int {
	var changing, inputs []int
	for _, m := range s.Modes {
		changing, inputs = slices.AppendSeq(changing, maps.Keys(m.Flow)), append(inputs, m.Inputs...)
	}
	for _, j := range s.Jumps {
		changing = slices.AppendSeq(changing, maps.Keys(j.Values))
	}
	state := slices.Clone(changing)
	for _, m := range s.Modes {
		for _, c := range slices.Concat(slices.Concat(m.Initial, m.Forbidden)...) {
			if variables := exact.Variables(c.Value); meet(variables, changing) {
				state = append(state, variables...)
			}
		}
	}
	slices.Sort(state)
	return slices.DeleteFunc(slices.Compact(state), func(v int) bool { return slices.Contains(inputs, v) })
}

func meet(a, b []int) bool {
	return slices.ContainsFunc(a, func(v int) bool { return slices.Contains(b, v) })
}

// atomsOf returns the conditions that bear on some variables, directly or through others.
func (s *search) atomsOf(conditions []bridge.Condition, variables []int) []formula.Atom {
	var all []formula.Formula
	for _, c := range conditions {
		if !exact.IsRational(c.Value) {
			s.table.Meter.GiveUp()
		}
		all = append(all, s.table.Atom(c.Value, formula.Allowed(c.Relation)))
	}
	rest := formula.And(all...).Atoms()
	var atoms []formula.Atom
	for variables = slices.Clone(variables); ; {
		i := slices.IndexFunc(rest, func(a formula.Atom) bool { return meet(a.Poly.Variables, variables) })
		if i < 0 {
			return atoms
		}
		a := rest[i]
		variables, rest = append(variables, a.Poly.Variables...), slices.Delete(rest, i, i+1)
		if !s.table.PossibleSigns(a.Poly, slices.Concat(atoms, rest)).Within(a.Signs) {
			atoms = append(atoms, a)
		}
	}
}

// cover widens the extent to hold a set or, where that has no bounds, a point of it.
func (s *search) cover(atoms []formula.Atom, point *decide.Point) {
	box := boxes.Bounds(s.table, atoms, s.state)
	for i, v := range s.state {
		if !box[i].Bounded() {
			x := 0.0
			if point != nil && v < len(point.Variables) {
				x = numeric.Float(point.Variables[v])
			}
			if nearest := min(box[i].Hi, max(box[i].Lo, 0)); box[i].Lo > math.Inf(-1) || box[i].Hi < math.Inf(1) {
				x = nearest
			}
			box[i] = boxes.Interval{Lo: x, Hi: x}
		}
		if s.extent != nil {
			box[i] = boxes.Interval{Lo: min(box[i].Lo, s.extent[i].Lo), Hi: max(box[i].Hi, s.extent[i].Hi)}
		}
	}
	s.extent = box
}

// fitChart gives no side of the extent a width far below the others, since runs leave it, and centres it on the origin if that is near.
func (s *search) fitChart() {
	widest := 0.0
	for _, side := range s.extent {
		widest = max(widest, side.Hi-side.Lo)
	}
	if !(widest > 1e-9 && widest < 1e100) {
		widest = 2
	}
	for i, side := range s.extent {
		centre, radius := side.Middle(), max(side.Hi-side.Lo, widest/2)/2
		if math.Abs(centre) < 2*radius {
			centre, radius = 0, max(radius, math.Abs(centre))
		}
		s.extent[i] = boxes.Interval{Lo: centre - radius, Hi: centre + radius}
	}
	s.chart = squares.Fit(s.state, s.extent)
}

// enabling returns the conditions under which a jump is taken, but for the domain that it enters.
func (s *search) enabling(j Jump) []bridge.Condition {
	return slices.Concat(j.Guard, s.Modes[j.From].Domain)
}

func (s *search) addStep(next step, conditions []bridge.Condition, values map[int]exact.Poly) {
	t, update := s.table, make([]exact.Poly, len(s.state))
	for i, v := range s.state {
		value, changes := values[v]
		if !exact.IsRational(value) || len(s.chart) < len(s.state) {
			t.Meter.GiveUp()
		}
		if !next.flow {
			if !changes {
				value = exact.Var(v)
			}
			value = value.Sub(exact.Const(exact.Coefficient(s.chart[v], "")))
		}
		update[i] = exact.Scale(s.chart.Poly(t, value), exact.Lead(s.chart[v]).Coeff.Inv())
	}
	if next.flow {
		// Time is scaled too, so that the same factors λ suit every flow.
		scale := exact.Int(2).Pow(-squares.Magnitude(update...))
		for i, f := range update {
			update[i] = exact.Scale(f, scale)
		}
	}
	next.atoms = s.chart.Atoms(t, s.atomsOf(conditions, slices.Concat(s.state, exact.Variables(update...))))
	next.updates = [][]exact.Poly{update}
	random := rand.New(rand.NewPCG(0, 0))
	for _, v := range exact.Variables(update...) {
		if !slices.Contains(s.state, v) {
			s.takeEnds(&next, v, random)
		}
	}
	s.steps = append(s.steps, next)
}

// takeEnds replaces an input that has only an interval to meet by the ends of that, which are the worst cases if it enters linearly.
func (s *search) takeEnds(next *step, v int, random *rand.Rand) {
	uses := func(a formula.Atom) bool { return slices.Contains(a.Poly.Variables, v) }
	side := boxes.Bounds(s.table, next.atoms, []int{v})[0]
	if !side.Bounded() || slices.ContainsFunc(next.atoms, func(a formula.Atom) bool { return uses(a) && len(a.Poly.Variables) > 1 }) {
		return
	}
	next.atoms = slices.DeleteFunc(next.atoms, uses)
	tolerance := 1e-12 * max(-side.Lo, side.Hi)
	ends := slices.CompactFunc([]exact.Scalar{numeric.Round(side.Lo, tolerance), numeric.Round(side.Hi, tolerance)}, exact.Scalar.Equal)
	var updates [][]exact.Poly
	for _, update := range next.updates {
		chosen := ends
		if len(next.updates) >= maxCorners {
			chosen = ends[random.IntN(len(ends)):][:1]
		}
		for _, end := range chosen {
			fixed := make([]exact.Poly, len(update))
			for i, f := range update {
				fixed[i] = s.table.Compose(f, v, exact.Const(end))
			}
			updates = append(updates, fixed)
		}
	}
	next.updates = updates
}
