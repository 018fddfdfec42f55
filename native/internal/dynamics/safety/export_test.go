package safety

import (
	"context"

	"github.com/zariski/zariski/native/internal/dynamics/induction"
)

// Facts returns all that the first stages establish with no samples to guide them, by location.
func (s *Search) Facts(ctx context.Context, work int) [][]*induction.Fact {
	s.search.prover.Limit = work
	for _, stage := range quickStages {
		stage.offer(s.search, ctx)
		s.search.establish(ctx)
	}
	return s.search.known
}
