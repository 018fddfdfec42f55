package simulate

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/factor"
	"github.com/zariski/zariski/native/internal/real/interval"
	"github.com/zariski/zariski/native/internal/real/region"
)

const (
	// watchedStretch bounds an arc of a linear flow along which conditions are checked, since enclosures over long ones are wide.
	watchedStretch = 4
	// leastBits is the accuracy, beside the largest variable, below which a state is blurred.
	leastBits = 34
	// maxShift bounds the power of two that is first tried as the length of an arc.
	maxShift = 200
	// eventSlack is the share of a wait by which floating point may have missed an event.
	eventSlack = 1e-6
)

// wait lets time pass, provided that the goal then holds.
func (m *machine) wait(ctx context.Context, duration exact.Scalar, goal []bridge.Condition) bool {
	step, done := m.travel(ctx, duration)
	if done = done && m.meets(goal, step); done {
		m.steps = append(m.steps, step)
	}
	return done
}

// travel returns the wait for as much of a duration as the staying conditions are proved to allow, and whether that is all.
func (m *machine) travel(ctx context.Context, duration exact.Scalar) (step Step, done bool) {
	now, f, staying := m.now(), m.flow(ctx), m.location().While
	step = Step{Move: Move{Kind: Wait}, Location: now.Location, State: now.State, zeros: now.zeros}
	if f == nil || f.still() {
		return step, false
	}
	var d *drift
	for left, stretch := duration, 0.0; sign(left) > 0; {
		if stretch >= m.patience || m.work > m.limit || ctx.Err() != nil {
			return step, false
		}
		if f.taylor != nil && len(step.arcs) == plainArcs && len(now.State) <= maxDriftVars {
			d = new(drift)
			d.recentre(step.State, make([]float64, len(now.State)))
		}
		a := m.arc(ctx, f, step, left, d)
		if a == nil || !m.watch(f, a, step).stays(ctx, staying, exact.Int(1)) {
			return step, false
		}
		var state []*interval.Value
		if d != nil {
			state = d.state(m.precision)
		} else {
			state = a.end(len(now.State))
		}
		if blurred(state) {
			m.blurred = true
			return step, false
		}
		left, stretch = left.Sub(a.duration), stretch+a.stretch
		step.State, step.arcs, step.Duration = state, append(step.arcs, a), interval.Exactly(duration.Sub(left))
		step.zeros = slices.DeleteFunc(slices.Clone(step.zeros), func(g exact.Poly) bool { return !f.conserves(ctx, g) })
	}
	return step, len(step.arcs) > 0
}

// arc returns the next one of a wait, for some or all of a duration, and advances the drift if there is one.
func (m *machine) arc(ctx context.Context, f *flow, from Step, duration exact.Scalar, d *drift) *arc {
	if f.taylor != nil {
		// An arc is seldom much longer than the one before it. Powers of two keep the times short.
		exponent := 1 - math.Ilogb(max(f.taylor.rate(from.State), tiny))
		if len(from.arcs) > 0 {
			exponent = interval.Exactly(from.arcs[len(from.arcs)-1].duration).Bound().MantExp(nil)
		}
		if longest := exact.Int(2).Pow(max(min(exponent, maxShift), -maxShift)); sign(duration.Sub(longest)) > 0 {
			duration = longest
		}
		if d != nil {
			return d.advance(m.precision, f, duration, &m.work)
		}
		return f.taylor.expand(m.precision, from.State, duration, &m.work)
	}
	// An arc has a few terms for each time constant, and must not overdraw the work by much.
	const termsPerStretch = 16
	longest := min(maxStretch, max(watchedStretch, float64(m.limit/(termsPerStretch*f.entries))))
	if len(m.location().While) > 0 {
		longest = watchedStretch
	}
	// A series that ends may be of any length.
	if stretch := f.norm * interval.Exactly(duration).Float(); stretch <= longest || len(from.arcs) == 0 {
		if a := m.solve(ctx, f, from.State, duration, longest); a != nil {
			return a
		}
	}
	_, exponent := math.Frexp(longest / f.norm / roundUp / roundUp)
	part := exact.Int(2).Pow(exponent - 1)
	if sign(duration.Sub(part)) < 0 {
		part = duration
	}
	return m.solve(ctx, f, from.State, part, longest)
}

// blurred reports whether the enclosures of a state are too wide to be of use.
func blurred(state []*interval.Value) bool {
	largest, widest := new(big.Float), new(big.Float)
	for _, x := range state {
		if x.Unknown() {
			return true
		}
		largest, widest = larger(largest, x.Bound()), larger(widest, x.Radius())
	}
	return widest.Cmp(new(big.Float).SetMantExp(largest, -leastBits)) > 0
}

// waitUntil waits until a polynomial is zero, which floating point has it be after about some time.
func (m *machine) waitUntil(ctx context.Context, event exact.Poly, about float64) bool {
	f := m.flow(ctx)
	if f == nil {
		return false
	}
	if course := m.course(ctx, f, event); m.solvable(course) {
		// An error, as from a full tower, only loses the exact time.
		numbers, time, err := exact.Root(ctx, m.numbers, course, new(big.Rat).SetFloat64(about), factor.Rational)
		if err == nil && m.wait(ctx, time, nil) {
			m.numbers = numbers
			return true
		}
	}
	g, defined := region.Specialise(event, m.parameters)
	if !defined {
		return false
	}
	early := decimal(about*(1-eventSlack), 9)
	step, done := m.travel(ctx, early)
	if !done {
		return false
	}
	a := m.arc(ctx, f, step, decimal(2*about*eventSlack, 1), nil)
	if a == nil {
		return false
	}
	w := m.watch(f, a, step)
	from, to, found := w.crossing(g)
	if !found {
		return false
	}
	// The event is the first zero after from. Up to there g keeps its sign, so a condition that is only a multiple of it holds.
	bounds, others := split(m.location().While, func(c bridge.Condition) bool {
		value, _ := region.Specialise(c.Value, m.parameters)
		return c.Relation == bridge.NonNegative && exact.Monic(value).Equal(exact.Monic(g))
	})
	if !w.stays(ctx, bounds, from) || !w.stays(ctx, others, to) {
		return false
	}
	fraction := w.between(from, to)
	step.State = slices.Clone(step.State)
	for v := range step.State {
		step.State[v] = a.at(v, fraction)
	}
	step.Duration = a.precision.Add(step.Duration, a.precision.Mul(interval.Exactly(a.duration), fraction))
	step.arcs, step.zeros = append(step.arcs, a), append(step.zeros, g)
	for _, v := range exact.Variables(g) {
		if value := m.root(g, v, step.State); value != nil && value.Exact() {
			step.State[v] = value
		}
	}
	m.steps = append(m.steps, step)
	return true
}

func split[T any](items []T, first func(T) bool) (yes, no []T) {
	for _, item := range items {
		if first(item) {
			yes = append(yes, item)
		} else {
			no = append(no, item)
		}
	}
	return yes, no
}

// crossing returns two times, as close as the precision allows, at which g is proved to have opposite signs.
func (w *watch) crossing(g exact.Poly) (from, to exact.Scalar, found bool) {
	signAt := func(time exact.Scalar) int {
		if s, known := w.over(g, time, time).Sign(); known {
			return s
		}
		return 0
	}
	from, to = exact.Int(0), exact.Int(1)
	first := signAt(from)
	if first == 0 || signAt(to) != -first {
		return from, to, false
	}
	// Cutting off the middle keeps a root that is a round number away from the cuts.
	for range w.machine.precision {
		middle := from.Add(to.Sub(from).Mul(exact.Frac(15, 32)))
		switch signAt(middle) {
		case first:
			from = middle
		case -first:
			to = middle
		default:
			return from, to, true
		}
	}
	return from, to, true
}

// root returns the value of v for which g, which has no parameters, is zero, or nil unless g is linear in v.
func (m *machine) root(g exact.Poly, v int, state []*interval.Value) *interval.Value {
	parts := exact.Collect(g, v)
	if len(parts) == 0 || parts[0].Exponent != 1 {
		return nil
	}
	rest := interval.Exactly(exact.Scalar{})
	if len(parts) > 1 {
		rest = m.precision.Evaluate(parts[1].Coeff.Neg(), state)
	}
	inverse := m.precision.Inverse(m.precision.Evaluate(parts[0].Coeff, state))
	if inverse.Unknown() {
		return nil
	}
	return m.precision.Mul(rest, inverse)
}
