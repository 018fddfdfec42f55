package simulate

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/factor"
	"github.com/zariski/zariski/native/internal/real/region"
)

const (
	// maxCrossingDegree bounds the degree in time of a condition whose zeros are found.
	maxCrossingDegree = 4
	// maxFieldDegree bounds the number field of a run.
	maxFieldDegree = 8
	// rootWork is what the rational roots of a linear polynomial cost, in operations. Longer runs have longer numbers.
	rootWork = 200
	// durations is how many random dwell times are tried on a guard.
	durations = 8
)

// duration draws a dwell time: a multiple of the flow's unit at first, and of other powers of ten on later tries.
func (m *machine) duration(f *flow, try int) exact.Scalar {
	scale := exact.Int(10).Pow([]int{0, -1, 0, 1, -2, 1, -3, 2}[try%durations])
	return f.unit(m.now().State).Mul(scale).Mul(exact.Int(int64(1 + m.random.IntN(min(m.spread, 9)))))
}

// linger waits for some time after which the goal holds.
func (m *machine) linger(ctx context.Context, goal []bridge.Condition) bool {
	f := m.flow(ctx)
	if f == nil || f.still() {
		return false
	}
	for _, c := range goal {
		if c.Relation != bridge.NonZero && m.waitForCrossing(ctx, f, c, goal) {
			return true
		}
	}
	for try := range durations {
		if m.wait(ctx, m.duration(f, try), goal) {
			return true
		}
	}
	return false
}

// waitForCrossing waits until the value of a condition is zero, or a little longer
// for a strict one. It can do so only if that value is a polynomial in time.
func (m *machine) waitForCrossing(ctx context.Context, f *flow, c bridge.Condition, goal []bridge.Condition) bool {
	course := m.course(ctx, f, c.Value)
	if !m.solvable(course) {
		return false
	}
	// An error here, as from a full tower, only loses these dwell times.
	roots, _ := exact.RealRoots(ctx, course)
	for _, root := range roots {
		if root.Hi.Sign() <= 0 {
			continue
		}
		if c.Relation == bridge.Positive {
			if m.wait(ctx, exact.FromRat(root.Hi), goal) {
				return true
			}
			continue
		}
		numbers, time, err := exact.Adjoin(ctx, m.numbers, course, root, factor.Rational)
		if err == nil && sign(time) > 0 && m.wait(ctx, time, goal) {
			m.numbers = numbers
			return true
		}
	}
	return false
}

// solvable reports whether the roots of a polynomial in one variable are worth finding exactly, and if so counts the work.
func (m *machine) solvable(f exact.Poly) bool {
	if f.Degree() < 1 || f.Degree()*m.numbers.Degree() > maxFieldDegree && f.Degree() > 1 {
		return false
	}
	m.work += rootWork * f.Degree() * m.numbers.Degree() * m.numbers.Degree() * (1 + min(len(m.steps), 256)/8)
	return true
}

// course returns the value of g along the flow as a polynomial in time, or zero if it is not exactly one.
func (m *machine) course(ctx context.Context, f *flow, g exact.Poly) exact.Poly {
	g, defined := region.Specialise(g, m.parameters)
	var terms []exact.Term
	for k := 0; defined && k <= maxCrossingDegree; k++ {
		value, known := m.evaluate(g, m.now()).Scalar()
		slope, err := f.field.Derive(ctx, g)
		if !known || err != nil {
			break
		}
		terms = append(terms, exact.Term{Monomial: exact.Power(0, k), Coeff: value})
		if g = exact.Scale(slope, exact.Frac(1, int64(k+1))); g.IsZero() {
			return exact.FromTerms(terms)
		}
	}
	return exact.Poly{}
}

// advance takes one of some edges, after a wait if that is wanted or a guard needs it.
func (m *machine) advance(ctx context.Context, edges []int, wantWait bool) bool {
	steps := len(m.steps)
	for _, i := range m.random.Perm(len(edges)) {
		edge := m.automaton.Edges[edges[i]]
		if !wantWait && m.jump(edges[i]) {
			return true
		}
		// A staying condition of the target often says when a jump is due.
		goal := edge.Guard
		if len(edge.Reset) == 0 {
			goal = slices.Concat(goal, m.unsettled(edge.To, nil))
		}
		if m.linger(ctx, goal) && m.jump(edges[i]) {
			return true
		}
		if m.steps = m.steps[:steps]; wantWait && m.jump(edges[i]) {
			return true
		}
	}
	return false
}
