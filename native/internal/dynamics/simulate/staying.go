package simulate

import (
	"context"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/interval"
	"github.com/zariski/zariski/native/internal/real/region"
)

const (
	maxBisections = 7
	// maxDerivatives is the order of contact with a boundary that can be followed.
	maxDerivatives = 2
)

// meets reports whether a state is proved to satisfy some conditions.
func (m *machine) meets(conditions []bridge.Condition, state []*interval.Value) bool {
	for _, c := range conditions {
		if value := m.evaluate(c.Value, state); value == nil || !holds(c.Relation, value) {
			return false
		}
	}
	return true
}

func holds(relation bridge.Relation, value *interval.Value) bool {
	sign, known := value.Sign()
	return known && region.Holds(relation, sign)
}

// stays reports whether conditions that hold at the start of an arc are proved to hold all along it.
func (m *machine) stays(ctx context.Context, conditions []bridge.Condition, f *flow, a *arc) bool {
	w := watch{m, f, a}
	for _, c := range conditions {
		g, defined := region.Specialise(c.Value, m.parameters)
		// What is conserved stays true, which no enclosure could show of an equation.
		if slope, err := f.field.Derive(ctx, g); err == nil && slope.IsZero() {
			continue
		}
		always := func(g exact.Poly, relation bridge.Relation) bool {
			return defined && w.throughout(ctx, g, relation, exact.Int(0), exact.Int(1), maxBisections)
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
}

// throughout proves an inequality between two times, by bisection.
func (w watch) throughout(ctx context.Context, g exact.Poly, relation bridge.Relation, from, to exact.Scalar, bisections int) bool {
	if !holds(relation, w.over(g, from, from)) || !holds(relation, w.over(g, to, to)) {
		return false
	}
	if w.bounded(ctx, g, relation, from, to, maxDerivatives) {
		return true
	}
	middle := from.Add(to).Mul(exact.Frac(1, 2))
	return bisections > 0 && ctx.Err() == nil &&
		w.throughout(ctx, g, relation, from, middle, bisections-1) && w.throughout(ctx, g, relation, middle, to, bisections-1)
}

// bounded proves an inequality between two times from one enclosure of g, or else,
// as is needed where g touches zero, from g growing away from one end.
func (w watch) bounded(ctx context.Context, g exact.Poly, relation bridge.Relation, from, to exact.Scalar, derivatives int) bool {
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

// over encloses the values of g between two times.
func (w watch) over(g exact.Poly, from, to exact.Scalar) *interval.Value {
	time := interval.Exactly(from)
	if half := to.Sub(from).Mul(exact.Frac(1, 2)); !half.IsZero() {
		time = w.arc.precision.Widen(interval.Exactly(from.Add(half)), interval.Exactly(half).Bound())
	}
	state := make([]*interval.Value, len(w.flow.field))
	for _, v := range exact.Variables(g) {
		state[v] = w.arc.at(v, time)
		w.machine.work += len(w.arc.terms)
	}
	return w.arc.precision.Evaluate(g, state)
}
