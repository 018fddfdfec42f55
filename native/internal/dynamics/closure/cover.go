package closure

import (
	"encoding/binary"
	"slices"
)

// A piece whose equations are hard is probed up to maxProbes times, by probeWalks
// walks of probeSteps edges more than there are locations.
const maxProbes, probeWalks, probeSteps = 3, 3, 12

// plainlyCovered reports whether equations already known put a piece inside a kept one.
func (s *search) plainlyCovered(v *visit) bool {
	at := &s.sites[v.location]
	if v.dimension() == 0 && at.seen[wordsKey(v.witness())] {
		return true
	}
	return slices.ContainsFunc(at.kept, func(kept *visit) bool {
		return kept.piece == v.piece || kept.dimension() >= v.dimension() && kept.solved != nil && s.lies(v.piece, kept.piece)
	})
}

// covered reports whether a piece lies inside a kept one. Before it works hard on
// the equations of one, it looks for a larger piece that may make them needless,
// and returns that instead.
func (s *search) covered(v *visit) (inside bool, larger *visit, err error) {
	at := &s.sites[v.location]
	for i := 0; i < len(at.kept) && at.kept[i].dimension() >= v.dimension(); i++ {
		kept := at.kept[i]
		if kept.solved == nil {
			apart, err := s.separate(kept.piece, v.piece)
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
			if err := s.solve(kept.piece); err != nil {
				return false, nil, err
			}
		}
		if s.lies(v.piece, kept.piece) {
			return true, nil, nil
		}
	}
	return false, nil, nil
}

// swallowed reports whether a kept piece is known to lie on a larger one.
func (s *search) swallowed(v *visit, earlier []*visit) bool {
	return slices.ContainsFunc(earlier, func(other *visit) bool {
		return other.dimension() > v.dimension() && other.solved != nil && s.lies(v.piece, other.piece)
	})
}

// probe walks at random from a piece in search of a new one of higher dimension.
func (s *search) probe(from *visit) (*visit, error) {
	if from.probes++; from.probes > maxProbes {
		return nil, nil
	}
	for range probeWalks {
		v := from
		for range probeSteps + len(s.sites) {
			e, ok := s.randomEdge(v.location)
			if !ok || !s.passes(e, v.witness()) {
				break
			}
			next, err := s.cross(v, e)
			if err != nil {
				return nil, err
			}
			if next.dimension() < from.dimension() {
				continue
			}
			v = next
			if v.dimension() == from.dimension() {
				if next, err = s.grow(v, slices.Concat(s.pastCycles(v), s.randomCycles(v.location, 1))); err != nil {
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
