package claim

import (
	"context"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/ideal"
	"github.com/zariski/zariski/native/internal/system"
)

// spareDegree is how far above a claim's degree an equation is still worth expanding.
const spareDegree = 16

// Follows reports whether f is shown to vanish wherever some equations hold.
func Follows(ctx context.Context, vars int, f exact.Poly, equations []bridge.Equation) (bool, error) {
	var generators []exact.Poly
	for _, equation := range equations {
		g := equation.Value
		if g.Degree() > f.Degree()+spareDegree {
			continue
		}
		if equation.Coordinates != nil {
			var err error
			if g, err = exact.Substitute(ctx, g, equation.Coordinates); err != nil {
				return false, err
			}
		}
		generators = append(generators, g)
	}
	if divisible, err := system.Divisible(ctx, []exact.Poly{f}, generators); divisible || err != nil {
		return divisible, err
	}
	return ideal.InRadical(ctx, vars, f, generators)
}
