// Package barrier looks for polynomials that separate the reachable states of an
// automaton from its forbidden ones.
//
// A barrier has a polynomial B for each mode, not negative initially and negative
// on the forbidden states. It is kept by a flow if B' > λ·B for some polynomial λ,
// and by a jump if B after it is more than λ·B before, for a number λ ≥ 0. For fixed
// factors λ, sums of squares make this a semidefinite program in the coefficients
// of B, and for a fixed B it is one in the factors. The search alternates between
// the two, each time to widen the margin by which the inequalities hold or fail.
// A candidate is rounded to short decimals, and returned only if package decide confirms it.
package barrier

import (
	"context"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/real/decide"
	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/work"
)

// A Problem is an automaton with rational coefficients. Its parameters are variables that nothing changes.
type Problem struct {
	Modes []Mode
	Jumps []Jump
}

// A Mode has a flow, and holds only states of its domain.
type Mode struct {
	// Flow gives derivatives. A variable that it leaves out stays constant, unless it is one of the Inputs.
	Flow   map[int]exact.Poly
	Inputs []int
	Domain []bridge.Condition
	// Initial and Forbidden are unions of conjunctions.
	Initial, Forbidden [][]bridge.Condition
}

// A Jump assigns Values to some variables, where its guard holds. Both may use variables that are no part of the state.
type Jump struct {
	From, To int
	Guard    []bridge.Condition
	Values   map[int]exact.Poly
}

// Find returns a polynomial B for each mode, or nil if it finds none within a
// budget, and the work that it spent. Within the domains, B >= 0 holds initially,
// is kept by the jumps and excludes the forbidden states, and B = 0 implies B' > 0.
func Find(ctx context.Context, solver *decide.Solver, p Problem, budget int) (barriers []exact.Poly, spent int, err error) {
	spent, err = work.Run(ctx, budget, func(m *work.Meter) {
		s := &search{Problem: p, table: formula.NewTable(m), solver: solver}
		s.prepare()
		barriers = s.run()
	})
	return barriers, spent, err
}
