package closure

import (
	"errors"
	"fmt"
	"slices"

	"github.com/zariski/zariski/native/internal/algebra/implicit"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modlinalg"
	"github.com/zariski/zariski/native/internal/dynamics/group"
	"github.com/zariski/zariski/native/internal/dynamics/system"
)

const (
	// Past steepDegree an equation is worth writing in coordinates of its own.
	steepDegree = 6
	// quotientFit bounds the columns spent on a piece's quotient by a torus.
	quotientFit = 3000
	// recentGroups is how many of the groups that made a piece are examined.
	recentGroups = 8
)

var errNotSplit = fmt.Errorf("%w: a torus is not diagonal mod p", lift.ErrUnlucky)

// solveByTorus divides a piece by a torus that keeps it and is diagonal mod p.
func (s *search) solveByTorus(p *piece) error {
	groups := s.toriKeeping(p)
	characters := make([][]group.Character, len(groups))
	quadratic := false
	for i, g := range groups {
		degree, err := g.SplittingDegree(s.ctx)
		if err != nil {
			return err
		}
		quadratic = quadratic || degree == 2
		if characters[i], err = g.Characters(s.ctx); err != nil {
			return err
		}
	}
	for i, g := range groups {
		if characters[i] == nil {
			continue
		}
		if err := s.solveInCoordinates(p, g, characters[i], slices.Concat(characters[:i], characters[i+1:])); p.solved != nil || err != nil {
			return err
		}
	}
	if err := s.solveBySymmetry(p); p.solved != nil || err != nil {
		return err
	}
	// Quadratic eigenvalues split at every other prime.
	if quadratic && s.maySkip {
		return errNotSplit
	}
	return nil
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

func (s *search) solveInCoordinates(p *piece, g *group.Group, characters []group.Character, others [][]group.Character) error {
	hull := p.fit.Hull()
	coordinates, err := s.weightedCoordinates(p, characters, others)
	if err != nil || len(coordinates)+len(hull) != s.System.Vars {
		return err
	}
	quotient, err := implicit.NewQuotient(s.ctx, s.set(p), coordinates, hull)
	if err != nil || !quotient.Helps() {
		return tooSteep(err)
	}
	return s.solveByQuotient(p, quotient, quickFit, g)
}

// solveBySymmetry divides a piece by the translations and the torus that keep it,
// found from its tangent spaces. These may be more than the groups that made it.
func (s *search) solveBySymmetry(p *piece) error {
	hull := p.fit.Hull()
	coordinates, err := implicit.Symmetries(s.ctx, s.Ring, hull, s.rng, func() (implicit.Jet, error) {
		jet, err := p.jet()
		if err != nil {
			return jet, err
		}
		inState := implicit.Jet{Point: s.State(jet.Point)}
		for _, v := range jet.Tangents {
			inState.Tangents = append(inState.Tangents, s.State(v))
		}
		return inState, nil
	})
	if errors.Is(err, implicit.ErrNotSplit) {
		if s.maySkip {
			return errNotSplit
		}
		err = nil
	}
	if coordinates == nil || err != nil {
		return err
	}
	quotient, err := implicit.NewQuotient(s.ctx, s.set(p), coordinates, hull)
	if err != nil || !quotient.Smaller() {
		return tooSteep(err)
	}
	last := p
	for last.sweptBy == nil && last.parent != nil {
		last = last.parent
	}
	return s.solveByQuotient(p, quotient, min(quotientFit, s.fitLimit()), last.sweptBy)
}

// solveByQuotient asks for coordinates adapted to g, unless that is nil, if the equations are steep.
func (s *search) solveByQuotient(p *piece, quotient *implicit.Quotient, columns int, g *group.Group) error {
	equations, found, err := quotient.Equations(s.ctx, s.problem.Cache, columns)
	if !found {
		return tooSteep(err)
	}
	if s.problem.Adaptable && g != nil && implicit.TopDegree(equations) > steepDegree {
		return &SteepError{Matrix: g.Matrix(), Degree: implicit.TopDegree(equations)}
	}
	if !affordable(equations, quotient.Forms()) {
		return fmt.Errorf("%w: an equation of degree %d has to be expanded", system.ErrTooLarge, implicit.TopDegree(equations))
	}
	ideal, err := quotient.Restore(s.ctx, equations)
	p.solved = &Component{ideal, p.dimension()}
	return err
}

func tooSteep(err error) error {
	if errors.Is(err, implicit.ErrTooSteep) {
		return fmt.Errorf("%w: %w", system.ErrTooLarge, err)
	}
	return err
}

// weightedCoordinates picks eigenfunctions that are coordinates on a piece's affine
// hull. Any other torus that is diagonal in them adds its weights.
func (s *search) weightedCoordinates(p *piece, characters []group.Character, others [][]group.Character) ([]implicit.Weighted, error) {
	samples := modlinalg.New(s.Space.Len()+2, s.Space.Len())
	for i := range samples.Rows {
		point, err := p.point(i)
		if err != nil {
			return nil, err
		}
		copy(samples.Row(i), point)
	}
	var coordinates []implicit.Weighted
	var values [][]uint32
	chosen := modlinalg.NewSpan(s.field, samples.Rows)
	chosen.Add(slices.Repeat([]uint32{1}, samples.Rows))
	for _, character := range characters {
		for _, function := range character.Functions {
			if value := modlinalg.Apply(s.field, samples, function); chosen.Add(value) {
				coordinates = append(coordinates, implicit.Weighted{Form: s.Ring.Monic(s.form(function)), Weight: character.Weight})
				values = append(values, value)
			}
		}
	}
	for _, other := range others {
		coordinates = s.alsoWeighted(coordinates, values, other, samples)
	}
	return coordinates, nil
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
