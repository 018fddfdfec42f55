package native

import (
	"context"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/native/internal/dynamics/modes"
	"github.com/zariski/zariski/native/internal/trace"
)

// Up to inductedDegree, an expanded claim is as quickly proved by induction.
const inductedDegree = 8

// inModes proves an equation of high degree by its value on the envelopes, without expanding it.
func (q *inquiry) inModes(ctx context.Context) (Decision, error) {
	equation := bridge.Equation{Value: q.claim.Value, Coordinates: q.claim.Coordinates}
	short := equation.Coordinates != nil || equation.Value.Degree() > inductedDegree
	if q.claim.Conditions != nil || !short || !modes.Suits(q.system) {
		return Decision{}, nil
	}
	trace.Route(ctx, "modes", "the claim has high powers")
	shown, err := modes.Proves(ctx, q.system, q.claim.Location, equation)
	if err = passIfUnsuited(ctx, err); err != nil {
		return Decision{}, err
	}
	if !shown {
		// A false claim is far sooner seen to fail on a run than expanded.
		return q.walk(ctx, shortWalkWork)
	}
	q.assumed = append(q.assumed, q.system.Assumed...)
	return Decision{Outcome: Proved, Reason: "It follows from the equations among the modes."}, nil
}
