package closure

import (
	"cmp"
	"context"

	"github.com/zariski/zariski/native/internal/arithmetic/lift"
)

// triesPerDimension is how many pieces that are no larger than the largest so far
// are followed from a location.
const triesPerDimension = 6

// Dimensions returns a lower bound on the dimension of each location of a system
// without guards, or -1 where nothing was reached. It finds no equations.
func (p *Problem) Dimensions(ctx context.Context, point lift.Point) ([]int, error) {
	s, err := p.begin(ctx, point, false)
	if err != nil {
		return nil, err
	}
	dimensions, tries := make([]int, len(s.sites)), make([]int, len(s.sites))
	for q := range dimensions {
		dimensions[q] = -1
	}
	for v := s.pop(); v != nil; v = s.pop() {
		q := v.location
		if v.dimension() > dimensions[q] {
			dimensions[q], tries[q] = v.dimension(), 0
		}
		if tries[q]++; tries[q] > triesPerDimension {
			continue
		}
		larger, err := s.grow(v, append(s.pastCycles(v), s.randomCycles(q, tries[q])...))
		if larger != nil {
			err = s.push(larger)
		}
		for _, e := range s.System.Locations[q].Out {
			err = cmp.Or(err, s.follow(v, e))
		}
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
	}
	return dimensions, nil
}
