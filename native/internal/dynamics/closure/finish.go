package closure

import (
	"fmt"
	"slices"

	"github.com/zariski/zariski/native/internal/algebra/implicit"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

var errSpecialWitness = fmt.Errorf("%w: a random point does not single out its component", lift.ErrUnlucky)

// finish drops the pieces that later ones have swallowed, and solves the rest.
func (s *search) finish() (*Outcome, error) {
	outcome := &Outcome{Locations: make([][]*Component, len(s.sites)), Hulls: make([][]modpoly.Poly, len(s.sites)), Split: s.split, Flat: s.affine, Slow: s.slow}
	for q, at := range s.sites {
		outcome.Flat = outcome.Flat && (at.filled || at.hull.Rank() == 0)
		var final []*piece
		for _, v := range slices.Concat(at.kept, at.points) {
			if slices.ContainsFunc(final, func(larger *piece) bool { return larger.dimension() > 0 && s.lies(v.piece, larger) }) {
				continue
			}
			if err := s.solve(v.piece); err != nil {
				return nil, err
			}
			// A piece is tied to its own equations by lying on them, and on no other component.
			if !s.lies(v.piece, v.piece) {
				return nil, errSpecialWitness
			}
			if v.dimension() > 0 && slices.ContainsFunc(final, func(other *piece) bool { return s.lies(other, v.piece) }) {
				return nil, errSpecialWitness
			}
			final = append(final, v.piece)
			outcome.Locations[q] = append(outcome.Locations[q], v.solved)
		}
		if len(final) > 1 && s.affine {
			var err error
			if outcome.Hulls[q], err = s.linearEquations(at.hull); err != nil {
				return nil, err
			}
		}
	}
	return outcome, nil
}

// lies reports whether a piece's witness satisfies a solved piece's equations.
func (s *search) lies(p, on *piece) bool {
	return implicit.Vanishes(s.Ring, on.solved.Basis, s.State(p.witness()))
}
