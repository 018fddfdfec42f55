package simulate

import (
	"context"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/interval"
	"github.com/zariski/zariski/native/internal/real/region"
)

const (
	// maxBisections bounds the depth to which an arc is cut, and maxCuts their number.
	maxBisections, maxCuts = 30, 200
	// maxDerivatives is the order of contact with a boundary that can be followed.
	maxDerivatives = 2
)

// meets reports whether the state after a step is proved to satisfy some conditions.
func (m *machine) meets(conditions []bridge.Condition, at Step) bool {
	for _, c := range conditions {
		if value := m.evaluate(c.Value, at); value == nil || !holds(c.Relation, value) {
			return false
		}
	}
	return true
}

func holds(relation bridge.Relation, value *interval.Value) bool {
	sign, known := value.Sign()
	return known && region.Holds(relation, sign)
}

// stays reports whether conditions that hold at the start of an arc are proved to hold up to a time.
func (w *watch) stays(ctx context.Context, conditions []bridge.Condition, until exact.Scalar) bool {
	for _, c := range conditions {
		g, defined := region.Specialise(c.Value, w.machine.parameters)
		// What is conserved stays true, which no enclosure could show of an equation.
		if defined && w.flow.conserves(ctx, g) {
			continue
		}
		always := func(g exact.Poly, relation bridge.Relation) bool {
			return defined && w.throughout(ctx, g, relation, exact.Int(0), until, maxBisections)
		}
		var ok bool
		switch c.Relation {
		case bridge.Zero:
			ok = always(g, bridge.NonNegative) && always(g.Neg(), bridge.NonNegative)
		case bridge.NonZero:
			ok = always(g, bridge.Positive) || always(g.Neg(), bridge.Positive)
		default:
			ok = always(g, c.Relation)
		}
		if !ok {
			return false
		}
	}
	return true
}

// A watch bounds polynomials along an arc. Times are fractions of the arc's.
type watch struct {
	machine *machine
	flow    *flow
	arc     *arc
	// start is the step at which the arc begins.
	start Step
	cuts  int
}

func (m *machine) watch(f *flow, a *arc, start Step) *watch {
	return &watch{machine: m, flow: f, arc: a, start: start}
}

// throughout proves an inequality between two times, by bisection.
func (w *watch) throughout(ctx context.Context, g exact.Poly, relation bridge.Relation, from, to exact.Scalar, bisections int) bool {
	if !holds(relation, w.over(g, from, from)) || !holds(relation, w.over(g, to, to)) {
		return false
	}
	if w.bounded(ctx, g, relation, from, to, maxDerivatives) {
		return true
	}
	middle := from.Add(to).Mul(exact.Frac(1, 2))
	w.cuts++
	return bisections > 0 && w.cuts <= maxCuts && ctx.Err() == nil &&
		w.throughout(ctx, g, relation, from, middle, bisections-1) && w.throughout(ctx, g, relation, middle, to, bisections-1)
}

// bounded proves an inequality between two times from one enclosure of g, or else,
// as is needed where g touches zero, from g growing away from one end.
func (w *watch) bounded(ctx context.Context, g exact.Poly, relation bridge.Relation, from, to exact.Scalar, derivatives int) bool {
	if holds(relation, w.over(g, from, to)) {
		return true
	}
	if derivatives == 0 {
		return false
	}
	slope, err := w.flow.field.Derive(ctx, g)
	return err == nil &&
		(holds(relation, w.over(g, from, from)) && w.bounded(ctx, slope, bridge.NonNegative, from, to, derivatives-1) ||
			holds(relation, w.over(g, to, to)) && w.bounded(ctx, slope.Neg(), bridge.NonNegative, from, to, derivatives-1))
}

// between encloses the times from one to another.
func (w *watch) between(from, to exact.Scalar) *interval.Value {
	half := to.Sub(from).Mul(exact.Frac(1, 2))
	if half.IsZero() {
		return interval.Exactly(from)
	}
	return w.arc.precision.Widen(interval.Exactly(from.Add(half)), interval.Exactly(half).Bound())
}

// over encloses the values of g between two times.
func (w *watch) over(g exact.Poly, from, to exact.Scalar) *interval.Value {
	if to.IsZero() {
		return w.machine.evaluate(g, w.start)
	}
	time, state := w.between(from, to), make([]*interval.Value, len(w.flow.field))
	for _, v := range exact.Variables(g) {
		state[v] = w.arc.at(v, time)
		w.machine.work += len(w.arc.terms)
	}
	return w.arc.precision.Evaluate(g, state)
}
