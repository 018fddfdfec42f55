package closure

import (
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/implicit"
	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/trace"
)

// guardedRounds is how often a cycle is run on a piece to see whether its guards stop it.
const guardedRounds = 256

// guardedPieces is how many pieces of a dimension one location may hold before a
// search with guards gives up.
func guardedPieces(dimension int) int {
	if dimension == 0 {
		return 2 * guardedRounds
	}
	return 32
}

// enabled returns the irreducible parts of a piece that an edge's guard lets through.
func (s *search) enabled(v *visit, e int) ([]*visit, error) {
	edge := s.System.Edges[e]
	parts := []*visit{v}
	if !s.allVanish(edge.Zero, v.witness()) {
		var err error
		if parts, err = s.cut(v, edge.Zero); err != nil {
			return nil, err
		}
	}
	return slices.DeleteFunc(parts, func(part *visit) bool { return !s.passes(e, part.witness()) }), nil
}

// cut intersects a piece with some equations that fail on it. The parts start new histories.
func (s *search) cut(v *visit, equations []exact.Poly) ([]*visit, error) {
	if v.dimension() == 0 {
		return nil, nil
	}
	guards, err := s.Polys(equations)
	if err != nil {
		return nil, err
	}
	if err := s.solve(v.piece); err != nil {
		return nil, err
	}
	if !decomposable(v.solved.Basis) {
		return nil, ErrNoFixedPoint
	}
	trace.Route(s.ctx, "cut", "an equality guard fails on a piece of dimension %d", v.dimension())
	primes, err := modideal.Primes(s.ctx, s.Ring, slices.Concat(v.solved.Basis, guards))
	if err != nil {
		return nil, err
	}
	s.split = s.split || len(primes) > 1
	parts := make([]*visit, len(primes))
	for i, prime := range primes {
		p, err := s.primePiece(prime)
		if err != nil {
			return nil, err
		}
		parts[i] = &visit{piece: p, location: v.location}
	}
	return parts, nil
}

// decomposable reports whether equations are simple enough to cut and split. Each
// round of cutting and sweeping raises the degree, so past this no fixed point is near.
func decomposable(equations []modpoly.Poly) bool {
	const maxDegree, maxTerms = 4, 150
	terms := 0
	for _, f := range equations {
		if f.Degree() > 1 {
			terms += f.Len()
		}
	}
	return terms <= maxTerms || len(equations) == 1 && equations[0].Degree() <= maxDegree
}

// passes reports whether a point meets an edge's guard.
func (s *search) passes(e int, point []uint32) bool {
	edge := s.System.Edges[e]
	return s.allVanish(edge.Zero, point) &&
		!slices.ContainsFunc(edge.NonZero, func(f exact.Poly) bool { return s.allVanish([]exact.Poly{f}, point) })
}

// allVanish is false too if a denominator vanishes; the exact check has the last word.
func (s *search) allVanish(equations []exact.Poly, point []uint32) bool {
	if len(equations) == 0 {
		return true
	}
	residues, err := s.Polys(equations)
	return err == nil && implicit.Vanishes(s.Ring, residues, s.State(point))
}

// repeatable reports whether a cycle's guards let a point go round it many times.
func (s *search) repeatable(c *cycle, point []uint32) bool {
	if !slices.ContainsFunc(c.word, func(l letter) bool { return l.kind == guardLetter }) {
		return true
	}
	for range guardedRounds {
		for _, l := range c.word {
			if l.kind != guardLetter {
				point = s.letters[l].operator.Apply(s.field, point)
			} else if !s.passes(l.index, point) {
				return false
			}
		}
	}
	return true
}
