package closure

import "errors"

// ErrNotModest ends a search that was to stay with the equations that are short as they stand.
var ErrNotModest = errors.New("a piece has equations of high degree, or a large section")

// A modest search finds equations up to modestDegree, in at most modestColumns.
const modestDegree, modestColumns = 4, 1000

// Past modestSection points, a proof of primality takes longer than the modes do. They need
// no section, as for the n conserved quadrics of n undamped masses, whose section has 2ⁿ points.
const modestSection = 256

// modestRoutes end in an error.
func (s *search) modestRoutes() []route {
	return []route{
		{"inherited equations", "it lies on a piece that it came from", s.inherit},
		{"interpolation", "its equations have few monomials", func(p *piece) (*Component, error) {
			return s.interpolate(p, s.quickLimit(), modestDegree)
		}},
		{"interpolation by weight", "a diagonal torus keeps it, and its equations have a low degree", func(p *piece) (*Component, error) {
			return s.interpolateByWeight(p, modestColumns, modestDegree)
		}},
		{"interpolation", "its equations have a low degree", func(p *piece) (*Component, error) {
			return s.interpolate(p, modestColumns, lowDegree)
		}},
		{solve: func(*piece) (*Component, error) { return nil, ErrNotModest }},
	}
}
