// Package work bounds a computation by the steps that it takes, so that its
// result does not depend on the machine or its load.
//
// The methods of real arithmetic may run out of steps anywhere, most often deep
// inside a product of polynomials. Rather than have every operation return an
// error, [Meter.Spend] unwinds the stack to the nearest [Meter.Within]. So no
// half-finished value is ever returned, and a cache must be written only once
// its entry is whole.
package work

import "context"

// pollEvery is how many steps pass between looks at the context.
const pollEvery = 1 << 14

// A Meter counts steps. A step is ten to thirty nanoseconds of arithmetic.
type Meter struct {
	ctx                    context.Context
	spent, limit, nextPoll int
}

// exhausted is what Spend unwinds with.
type exhausted struct{}

// Run calls f with a budget of steps. It returns how many were spent, and the
// context's error if that has ended.
func Run(ctx context.Context, budget int, f func(*Meter)) (int, error) {
	m := &Meter{ctx: ctx, limit: budget}
	m.Within(budget, func() { f(m) })
	return m.spent, ctx.Err()
}

// Context returns the context of the run.
func (m *Meter) Context() context.Context { return m.ctx }

// Left returns how many steps may still be spent.
func (m *Meter) Left() int { return m.limit - m.spent }

// Spend pays for steps that are about to be taken, or gives up if too few are left.
func (m *Meter) Spend(steps int) {
	if steps < 0 || steps > m.Left() {
		m.GiveUp()
	}
	if m.spent += steps; m.spent >= m.nextPoll {
		m.Check(m.ctx.Err())
		m.nextPoll = m.spent + pollEvery
	}
}

// GiveUp leaves the innermost call of Within.
func (m *Meter) GiveUp() { panic(exhausted{}) }

// Check gives up on an error, which is a limit on size or the end of the context.
func (m *Meter) Check(err error) {
	if err != nil {
		m.GiveUp()
	}
}

// Within calls f with at most some of the steps that are left, and reports whether it finished.
func (m *Meter) Within(steps int, f func()) (finished bool) {
	outer := m.limit
	m.limit = m.spent + min(steps, m.Left())
	defer func() {
		m.limit = outer
		if r := recover(); r != nil && r != (exhausted{}) {
			panic(r)
		}
	}()
	f()
	return true
}
