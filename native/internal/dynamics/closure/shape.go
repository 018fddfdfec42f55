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

// A shape is an irreducible set, apart from any location. Its points are vectors
// of the problem's space.
type shape struct {
	// draw makes the i-th random point, from the parent's if there is one.
	draw   func(i int) ([]uint32, error)
	points [][]uint32
	// jet makes a fresh random point with its tangent space.
	jet func() (implicit.Jet, error)
	// tangent is the tangent space at the first point.
	tangent *modlinalg.Span

	parent *shape
	// The last step was the sweep by a group, or the image under a reset, or neither.
	sweptBy *group.Group
	reset   int
	// gained is set if the step's choices add to the dimension.
	gained bool

	fit    *implicit.Fit
	solved *Component
}

func (sh *shape) dimension() int {
	return sh.tangent.Rank()
}

// witness is the first random point. With high probability, whatever holds there
// holds on the whole shape.
func (sh *shape) witness() []uint32 {
	return sh.points[0]
}

func (sh *shape) point(i int) ([]uint32, error) {
	if sh.dimension() == 0 {
		return sh.witness(), nil
	}
	for len(sh.points) <= i {
		point, err := sh.draw(len(sh.points))
		if err != nil {
			return nil, err
		}
		sh.points = append(sh.points, point)
	}
	return sh.points[i], nil
}

// keptBy reports whether some directions at the witness are all tangent.
func (sh *shape) keptBy(directions ...[]uint32) bool {
	return !slices.ContainsFunc(directions, func(v []uint32) bool { return !sh.tangent.Contains(v) })
}

func (s *search) newShape(witness []uint32, tangents [][]uint32) *shape {
	sh := &shape{points: [][]uint32{witness}, tangent: modlinalg.NewSpan(s.field, len(witness)), reset: system.Unchanged}
	for _, v := range tangents {
		sh.tangent.Add(v)
	}
	return sh
}

// primeShape is the variety of a prime ideal.
func (s *search) primeShape(basis []modpoly.Poly) (*shape, error) {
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
	sh := s.newShape(first.Point, first.Tangents)
	sh.jet = jet
	sh.draw = func(int) ([]uint32, error) {
		state, err := sampler.Point(s.ctx, s.rng)
		if err != nil {
			return nil, err
		}
		point, _ := s.Embed(state, nil)
		return point, nil
	}
	sh.solved = &Component{implicit.Ideal{Ring: s.Ring, Basis: basis, Degree: implicit.Whole}, sh.dimension()}
	return sh, nil
}

// derive follows a shape by a step. Each call of choose fixes the step's random
// choices and returns the linear map that it then is; directions, unless nil,
// spans what varying those choices adds to the tangent space.
func (s *search) derive(parent *shape, choose func() func([]uint32) []uint32, directions func([]uint32) [][]uint32) *shape {
	carry := func(point []uint32, tangents [][]uint32) *shape {
		move := choose()
		sh := s.newShape(move(point), nil)
		for _, v := range tangents {
			sh.tangent.Add(move(v))
		}
		if directions != nil {
			for _, v := range directions(sh.witness()) {
				sh.gained = sh.tangent.Add(v) || sh.gained
			}
		}
		return sh
	}
	sh := carry(parent.witness(), parent.tangent.Basis())
	sh.parent = parent
	sh.jet = func() (implicit.Jet, error) {
		before, err := parent.jet()
		if err != nil {
			return implicit.Jet{}, err
		}
		after := carry(before.Point, before.Tangents)
		return implicit.Jet{Point: after.witness(), Tangents: after.tangent.Basis()}, nil
	}
	sh.draw = func(i int) ([]uint32, error) {
		point, err := parent.point(i)
		if err != nil {
			return nil, err
		}
		return choose()(point), nil
	}
	return sh
}

func (s *search) image(parent *shape, reset int) *shape {
	if reset == system.Unchanged {
		return parent
	}
	move := func(v []uint32) []uint32 { return s.Resets[reset].Apply(s.field, v) }
	sh := s.derive(parent, func() func([]uint32) []uint32 { return move }, nil)
	sh.reset = reset
	return sh
}

func (s *search) sweep(parent *shape, g *group.Group) *shape {
	sh := s.derive(parent, func() func([]uint32) []uint32 {
		element := g.Sample(s.rng)
		return func(v []uint32) []uint32 { return g.Apply(element, v) }
	}, g.Directions)
	sh.sweptBy = g
	return sh
}

// translate sweeps a shape along a subspace, in an affine system. A point has 1 as
// its first coordinate and a tangent has 0, so only points move.
func (s *search) translate(parent *shape, along [][]uint32) *shape {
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

// settle sweeps a shape until some flows keep it. The shape is irreducible, so each
// sweep that changes it raises its dimension.
func (s *search) settle(sh *shape, flows []int) (*shape, error) {
	for i, quiet := 0, 0; quiet < len(flows); i, quiet = (i+1)%len(flows), quiet+1 {
		if err := s.ctx.Err(); err != nil {
			return nil, err
		}
		if sh.keptBy(s.Flows[flows[i]].Apply(s.field, sh.witness())) {
			continue
		}
		g, err := s.flowGroup(flows[i])
		if err != nil {
			return nil, err
		}
		swept := s.sweep(sh, g)
		if swept.dimension() <= sh.dimension() {
			return nil, errMissedRelation
		}
		sh, quiet = swept, 0
	}
	return sh, nil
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
func (s *search) dwell(sh *shape, location int) (*shape, error) {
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
		sh = s.translate(sh, controllable.Basis())
	}
	return s.settle(sh, normal.Flows)
}
