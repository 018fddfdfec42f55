package closure

import (
	"slices"

	"github.com/zariski/zariski/native/internal/algebra/implicit"
	"github.com/zariski/zariski/native/internal/algebra/modideal"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/dynamics/group"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

// A piece is an irreducible set, apart from any location. Its points are vectors
// of the problem's space.
type piece struct {
	// draw makes the i-th random point, from the parent's if there is one.
	draw   func(i int) ([]uint32, error)
	points [][]uint32
	// jet makes a fresh random point with its tangent space.
	jet func() (implicit.Jet, error)
	// tangent is the tangent space at the first point.
	tangent *modlinalg.Span

	parent *piece
	// The last step was the sweep by a group, or the image under a reset, or neither.
	sweptBy *group.Group
	reset   int
	// gained is set if the step's choices add to the dimension.
	gained bool

	interpolation *implicit.Interpolation
	solved        *Component
}

func (p *piece) dimension() int {
	return p.tangent.Rank()
}

// witness is the first random point. With high probability, whatever holds there
// holds on the whole piece.
func (p *piece) witness() []uint32 {
	return p.points[0]
}

func (p *piece) point(i int) ([]uint32, error) {
	if p.dimension() == 0 {
		return p.witness(), nil
	}
	for len(p.points) <= i {
		point, err := p.draw(len(p.points))
		if err != nil {
			return nil, err
		}
		p.points = append(p.points, point)
	}
	return p.points[i], nil
}

// keptBy reports whether some directions at the witness are all tangent.
func (p *piece) keptBy(directions ...[]uint32) bool {
	return !slices.ContainsFunc(directions, func(v []uint32) bool { return !p.tangent.Contains(v) })
}

func (s *search) newPiece(witness []uint32, tangents [][]uint32) *piece {
	p := &piece{points: [][]uint32{witness}, tangent: modlinalg.NewSpan(s.field, len(witness)), reset: system.Unchanged}
	for _, v := range tangents {
		p.tangent.Add(v)
	}
	return p
}

// primePiece is the variety of a prime ideal.
func (s *search) primePiece(basis []modpoly.Poly) (*piece, error) {
	sampler, err := modideal.NewSampler(s.ctx, s.Ring, basis)
	if err != nil {
		return nil, err
	}
	jet := func() (implicit.Jet, error) {
		state, err := sampler.Point(s.ctx, s.rng)
		if err != nil {
			return implicit.Jet{}, err
		}
		point, tangents := s.Embed(state, sampler.Tangent(state))
		return implicit.Jet{Point: point, Tangents: tangents}, nil
	}
	first, err := jet()
	if err != nil {
		return nil, err
	}
	p := s.newPiece(first.Point, first.Tangents)
	p.jet = jet
	p.draw = func(int) ([]uint32, error) {
		state, err := sampler.Point(s.ctx, s.rng)
		if err != nil {
			return nil, err
		}
		point, _ := s.Embed(state, nil)
		return point, nil
	}
	p.solved = &Component{implicit.Ideal{Ring: s.Ring, Basis: basis, Degree: implicit.Whole}, p.dimension()}
	return p, nil
}

// derive follows a piece by a step. Each call of choose fixes the step's random
// choices and returns the linear map that it then is; directions, unless nil,
// spans what varying those choices adds to the tangent space.
func (s *search) derive(parent *piece, choose func() func([]uint32) []uint32, directions func([]uint32) [][]uint32) *piece {
	carry := func(point []uint32, tangents [][]uint32) *piece {
		move := choose()
		p := s.newPiece(move(point), nil)
		for _, v := range tangents {
			p.tangent.Add(move(v))
		}
		if directions != nil {
			for _, v := range directions(p.witness()) {
				p.gained = p.tangent.Add(v) || p.gained
			}
		}
		return p
	}
	p := carry(parent.witness(), parent.tangent.Basis())
	p.parent = parent
	p.jet = func() (implicit.Jet, error) {
		before, err := parent.jet()
		if err != nil {
			return implicit.Jet{}, err
		}
		after := carry(before.Point, before.Tangents)
		return implicit.Jet{Point: after.witness(), Tangents: after.tangent.Basis()}, nil
	}
	p.draw = func(i int) ([]uint32, error) {
		point, err := parent.point(i)
		if err != nil {
			return nil, err
		}
		return choose()(point), nil
	}
	return p
}

func (s *search) image(parent *piece, reset int) *piece {
	if reset == system.Unchanged {
		return parent
	}
	move := func(v []uint32) []uint32 { return s.Resets[reset].Apply(s.field, v) }
	p := s.derive(parent, func() func([]uint32) []uint32 { return move }, nil)
	p.reset = reset
	return p
}

func (s *search) sweep(parent *piece, g *group.Group) *piece {
	p := s.derive(parent, func() func([]uint32) []uint32 {
		element := g.Sample(s.rng)
		return func(v []uint32) []uint32 { return g.Apply(element, v) }
	}, g.Directions)
	p.sweptBy = g
	return p
}

// translate sweeps a piece along a subspace, in an affine system. A point has 1 as
// its first coordinate and a tangent has 0, so only points move.
func (s *search) translate(parent *piece, along [][]uint32) *piece {
	if parent.keptBy(along...) {
		return parent
	}
	return s.derive(parent, func() func([]uint32) []uint32 {
		offset := make([]uint32, s.Space.Len())
		for _, v := range along {
			s.field.AddMul(offset, v, s.field.Random(s.rng))
		}
		return func(v []uint32) []uint32 {
			moved := slices.Clone(v)
			s.field.AddMul(moved, offset, v[0])
			return moved
		}
	}, func([]uint32) [][]uint32 { return along })
}

// settle sweeps a piece until some flows keep it. The piece is irreducible, so each
// sweep that changes it raises its dimension.
func (s *search) settle(p *piece, flows []int) (*piece, error) {
	for i, quiet := 0, 0; quiet < len(flows); i, quiet = (i+1)%len(flows), quiet+1 {
		if err := s.ctx.Err(); err != nil {
			return nil, err
		}
		if p.keptBy(s.Flows[flows[i]].Apply(s.field, p.witness())) {
			continue
		}
		g, err := s.flowGroup(flows[i])
		if err != nil {
			return nil, err
		}
		swept := s.sweep(p, g)
		if swept.dimension() <= p.dimension() {
			return nil, errMissedRelation
		}
		p, quiet = swept, 0
	}
	return p, nil
}

func (s *search) flowGroup(flow int) (*group.Group, error) {
	if s.flowGroups[flow] == nil {
		g, err := group.Close(s.ctx, s.problem.Cache, s.problem.Flow(flow), s.Point)
		if err != nil {
			return nil, err
		}
		s.flowGroups[flow] = g
	}
	return s.flowGroups[flow], nil
}

// dwell lets time pass at a location. In an affine system the inputs move states
// along their whole controllable subspace, which is taken in one step.
func (s *search) dwell(p *piece, location int) (*piece, error) {
	normal := s.System.Locations[location]
	if own := len(normal.Flows) - len(normal.Inputs); s.affine && len(normal.Inputs) > 0 {
		controllable := modlinalg.NewSpan(s.field, s.Space.Len())
		for _, input := range normal.Inputs {
			v := make([]uint32, s.Space.Len())
			v[s.Space.Position[input]] = 1
			for controllable.Add(v) && own > 0 {
				v = s.Flows[normal.Flows[0]].Apply(s.field, v)
			}
		}
		p = s.translate(p, controllable.Basis())
	}
	return s.settle(p, normal.Flows)
}
