package closure

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/implicit"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
	"github.com/zariski/zariski/native/internal/dynamics/group"
)

// recentGroups is how many of the groups that made a piece are examined.
const recentGroups = 8

var errNotSplit = fmt.Errorf("%w: a torus is not diagonal mod p", lift.ErrUnlucky)

// solveByTorus divides a piece by the torus of a group that keeps it and is diagonal mod p.
func (s *search) solveByTorus(p *piece) (*Component, error) {
	groups := s.toriKeeping(p)
	characters := make([][]group.Character, len(groups))
	for i, g := range groups {
		var err error
		if characters[i], err = g.Characters(s.ctx); err != nil {
			return nil, err
		}
	}
	for i, g := range groups {
		if characters[i] == nil {
			continue
		}
		if solved, err := s.solveInCoordinates(p, g, characters[i], slices.Concat(characters[:i], characters[i+1:])); solved != nil || err != nil {
			return solved, err
		}
	}
	return nil, nil
}

// awaitSplitting asks for another prime if a group that keeps a piece has quadratic
// eigenvalues, since they split at every other one.
func (s *search) awaitSplitting(p *piece) (*Component, error) {
	for _, g := range s.toriKeeping(p) {
		degree, err := g.SplittingDegree(s.ctx)
		if err != nil {
			return nil, err
		}
		if degree == 2 && s.maySkip {
			return nil, errNotSplit
		}
	}
	return nil, nil
}

// toriKeeping returns the groups whose tori move a piece within itself, among
// those that made it and those of the flows.
func (s *search) toriKeeping(p *piece) []*group.Group {
	var groups []*group.Group
	for ancestor := p; ancestor != nil && len(groups) < recentGroups; ancestor = ancestor.parent {
		if g := ancestor.sweptBy; g != nil && !slices.Contains(groups, g) {
			groups = append(groups, g)
		}
	}
	for flow := 0; flow < len(s.Flows) && len(groups) < 2*recentGroups; flow++ {
		if g := s.flowGroups[flow]; g != nil && !slices.Contains(groups, g) {
			groups = append(groups, g)
		}
	}
	return slices.DeleteFunc(groups, func(g *group.Group) bool {
		directions := g.TorusDirections(p.witness())
		return !p.keptBy(directions...) || s.newPiece(p.witness(), directions).dimension() == 0
	})
}

func (s *search) solveInCoordinates(p *piece, g *group.Group, characters []group.Character, others [][]group.Character) (*Component, error) {
	hull := p.interpolation.Hull()
	weighted, err := s.weightedCoordinates(p, characters, others)
	if err != nil || len(weighted)+len(hull) != s.System.Vars {
		return nil, err
	}
	quotient, err := implicit.NewQuotient(s.ctx, s.set(p), weighted, hull)
	if err != nil || !quotient.Helps() {
		return nil, err
	}
	equations, found, err := quotient.Equations(s.ctx, s.problem.Cache, quickColumns)
	if !found {
		return nil, err
	}
	return s.restore(p, quotient, equations, g)
}

// A symmetry is the translations and the torus that keep a piece, found from its
// tangent spaces when first wanted. These may be more than the groups that made it.
type symmetry struct {
	*search
	sought bool
	// quotient is nil if there are none.
	quotient *implicit.Quotient
}

func (y *symmetry) seek(p *piece) error {
	if y.sought || !y.affine {
		return nil
	}
	y.sought = true
	hull := p.interpolation.Hull()
	weighted, err := implicit.Symmetries(y.ctx, y.set(p), hull, y.rng)
	if errors.Is(err, implicit.ErrNotSplit) {
		if y.maySkip {
			return errNotSplit
		}
		err = nil
	}
	if weighted == nil || err != nil {
		return err
	}
	quotient, err := implicit.NewQuotient(y.ctx, y.set(p), weighted, hull)
	if err == nil && quotient.Smaller() {
		y.quotient = quotient
	}
	return err
}

// divide returns a route that interpolates on the quotient.
func (y *symmetry) divide(columns int) func(*piece) (*Component, error) {
	return y.route(func() ([]modpoly.Poly, bool, error) { return y.quotient.Equations(y.ctx, y.problem.Cache, columns) })
}

// weigh returns a route that interpolates in the torus's coordinates, a weight at a time.
func (y *symmetry) weigh(columns int) func(*piece) (*Component, error) {
	return y.route(func() ([]modpoly.Poly, bool, error) {
		return y.quotient.ByWeight(y.ctx, y.problem.Cache, y.rng, columns)
	})
}

func (y *symmetry) route(find func() (equations []modpoly.Poly, found bool, err error)) func(*piece) (*Component, error) {
	return func(p *piece) (*Component, error) {
		if err := y.seek(p); y.quotient == nil {
			return nil, err
		}
		equations, found, err := find()
		if !found {
			return nil, err
		}
		return y.restore(p, y.quotient, equations, y.lastToMove(p, y.quotient.Forms()))
	}
}

// lastToMove returns the last of the groups that made a piece whose torus changes one of some
// affine forms. Failing that it returns the last of them all, or nil.
func (s *search) lastToMove(p *piece, forms []modpoly.Poly) (last *group.Group) {
	state := s.State(p.witness())
	moves := func(direction []uint32) bool {
		moved := slices.Clone(state)
		s.field.AddMul(moved, s.State(direction), 1)
		return slices.ContainsFunc(forms, func(f modpoly.Poly) bool { return s.Ring.Eval(f, moved) != s.Ring.Eval(f, state) })
	}
	for ancestor := p; ancestor != nil; ancestor = ancestor.parent {
		if g := ancestor.sweptBy; g != nil && slices.ContainsFunc(g.TorusDirections(p.witness()), moves) {
			return g
		}
		last = cmp.Or(last, ancestor.sweptBy)
	}
	return last
}

// restore writes equations in a quotient's coordinates back in the piece's own. If they
// have a high degree, it asks instead for coordinates adapted to g, unless that is nil.
func (s *search) restore(p *piece, quotient *implicit.Quotient, equations []modpoly.Poly, g *group.Group) (*Component, error) {
	degree := implicit.TopDegree(equations)
	if s.problem.Adaptable && g != nil && degree > highDegree {
		return nil, &HighDegreeError{Matrix: g.Matrix(), Degree: degree}
	}
	if !implicit.Affordable(equations, quotient.Forms()) {
		return nil, fmt.Errorf("%w: an equation of degree %d has to be expanded", exact.ErrTooLarge, degree)
	}
	ideal, err := quotient.Restore(s.ctx, equations)
	return &Component{ideal, p.dimension()}, err
}

// coordinates are functions that are independent on a piece, also of the constant 1.
type coordinates struct {
	field modular.Field
	// samples has points of the piece as its rows, and chosen spans the functions' values on them.
	samples modlinalg.Matrix
	chosen  *modlinalg.Span
}

func (s *search) newCoordinates(p *piece) (coordinates, error) {
	c := coordinates{field: s.field, samples: modlinalg.New(s.Space.Len()+2, s.Space.Len())}
	for i := range c.samples.Rows {
		point, err := p.point(i)
		if err != nil {
			return coordinates{}, err
		}
		copy(c.samples.Row(i), point)
	}
	c.chosen = modlinalg.NewSpan(s.field, c.samples.Rows)
	c.chosen.Add(slices.Repeat([]uint32{1}, c.samples.Rows))
	return c, nil
}

func (c coordinates) values(function []uint32) []uint32 {
	return modlinalg.Apply(c.field, c.samples, function)
}

// add takes a function if it is independent of the others.
func (c coordinates) add(function []uint32) bool { return c.chosen.Add(c.values(function)) }

func (c coordinates) count() int { return c.chosen.Rank() - 1 }

// weightedCoordinates picks eigenfunctions that are coordinates on a piece's affine
// hull. Any other torus that is diagonal in them adds its weights.
func (s *search) weightedCoordinates(p *piece, characters []group.Character, others [][]group.Character) ([]implicit.Weighted, error) {
	coordinates, err := s.newCoordinates(p)
	if err != nil {
		return nil, err
	}
	var weighted []implicit.Weighted
	var values [][]uint32
	for _, character := range characters {
		for _, function := range character.Functions {
			if coordinates.add(function) {
				weighted = append(weighted, implicit.Weighted{Form: s.Ring.Monic(s.form(function)), Weight: character.Weight})
				values = append(values, coordinates.values(function))
			}
		}
	}
	for _, other := range others {
		weighted = s.alsoWeighted(weighted, values, other, coordinates.samples)
	}
	return weighted, nil
}

// alsoWeighted appends another torus's weights, if each coordinate has one.
func (s *search) alsoWeighted(coordinates []implicit.Weighted, values [][]uint32, characters []group.Character, samples modlinalg.Matrix) []implicit.Weighted {
	spans := make([]*modlinalg.Span, len(characters))
	for i, character := range characters {
		spans[i] = modlinalg.NewSpan(s.field, samples.Rows)
		for _, function := range character.Functions {
			spans[i].Add(modlinalg.Apply(s.field, samples, function))
		}
	}
	extended := slices.Clone(coordinates)
	for j, value := range values {
		i := slices.IndexFunc(spans, func(span *modlinalg.Span) bool { return span.Contains(value) })
		if i < 0 {
			return coordinates
		}
		extended[j].Weight = slices.Concat(extended[j].Weight, characters[i].Weight)
	}
	return extended
}
