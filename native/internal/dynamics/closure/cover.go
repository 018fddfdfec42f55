package closure

import (
	"encoding/binary"
	"slices"

	"github.com/zariski/zariski/native/internal/algebra/implicit"
)

// A piece whose equations are hard is probed up to maxProbes times, by probeWalks
// walks of probeSteps edges more than there are locations.
const maxProbes, probeWalks, probeSteps = 3, 3, 12

// plainlyCovered reports whether equations already known put a piece inside a kept one.
func (s *search) plainlyCovered(p *piece) bool {
	at := &s.sites[p.location]
	if p.dimension() == 0 && at.seen[wordsKey(p.witness())] {
		return true
	}
	return slices.ContainsFunc(at.kept, func(kept *piece) bool {
		return kept.shape == p.shape || kept.dimension() >= p.dimension() && kept.solved != nil && s.lies(p.shape, kept.shape)
	})
}

// covered reports whether a piece lies inside a kept one. Before it works hard on
// the equations of one, it looks for a larger piece that may make them needless,
// and returns that instead.
func (s *search) covered(p *piece) (inside bool, larger *piece, err error) {
	at := &s.sites[p.location]
	for i := 0; i < len(at.kept) && at.kept[i].dimension() >= p.dimension(); i++ {
		kept := at.kept[i]
		if kept.solved == nil {
			apart, err := s.separate(kept.shape, p.shape)
			if err != nil {
				return false, nil, err
			}
			if apart {
				continue
			}
		}
		if kept.solved == nil {
			if s.swallowed(kept, at.kept[:i]) {
				continue
			}
			if larger, err = s.probe(kept); larger != nil || err != nil {
				return false, larger, err
			}
			if err := s.solve(kept.shape); err != nil {
				return false, nil, err
			}
		}
		if s.lies(p.shape, kept.shape) {
			return true, nil, nil
		}
	}
	return false, nil, nil
}

// swallowed reports whether a kept piece is known to lie on a larger one.
func (s *search) swallowed(p *piece, earlier []*piece) bool {
	return slices.ContainsFunc(earlier, func(other *piece) bool {
		return other.dimension() > p.dimension() && other.solved != nil && s.lies(p.shape, other.shape)
	})
}

// separate fits a shape's equations for as long as that is quick, and stops early
// if one of them fails on the other shape.
func (s *search) separate(sh, other *shape) (apart bool, err error) {
	if s.inherit(sh); sh.solved != nil {
		return false, nil
	}
	fit, state := s.fitOf(sh), s.State(other.witness())
	for {
		ideal, complete := fit.Ideal()
		switch {
		case complete:
			sh.solved = &Component{ideal, sh.dimension()}
			return false, nil
		case !implicit.Vanishes(s.Ring, ideal.Basis, state):
			return true, nil
		case !fit.Within(s.quickColumns()):
			return false, nil
		}
		if err := fit.Step(s.ctx); err != nil {
			return false, err
		}
	}
}

// probe walks at random from a piece in search of a new one of higher dimension.
func (s *search) probe(from *piece) (*piece, error) {
	if from.probes++; from.probes > maxProbes {
		return nil, nil
	}
	for range probeWalks {
		p := from
		for range probeSteps + len(s.sites) {
			e, ok := s.randomEdge(p.location)
			if !ok || !s.passes(e, p.witness()) {
				break
			}
			next, err := s.cross(p, e)
			if err != nil {
				return nil, err
			}
			if next.dimension() < from.dimension() {
				continue
			}
			p = next
			if p.dimension() == from.dimension() {
				if next, err = s.grow(p, slices.Concat(s.pastCycles(p), s.randomCycles(p.location, 1))); err != nil {
					return nil, err
				}
			}
			if next != nil && !s.sites[next.location].filled && !s.plainlyCovered(next) {
				return next, nil
			}
		}
	}
	from.probes = maxProbes
	return nil, nil
}

func wordsKey(words []uint32) string {
	key := make([]byte, 0, 4*len(words))
	for _, word := range words {
		key = binary.LittleEndian.AppendUint32(key, word)
	}
	return string(key)
}
